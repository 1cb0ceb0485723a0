"""Calling the methods of a `Network` as a program would, and having z3 judge each result."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any

from ltcn_oracle.judging import faults
from ltcn_properties.cases import is_plain
from ltcn_properties.claims import Violation, only_if, require, require_equal
from ltcn_properties.laws.trial import Trial
from ltcn_ref import Inconsistent, Network, RangeSet
from ltcn_ref.algebra import LabeledConstraint
from ltcn_ref.algebra.labels import Label
from ltcn_ref.answering.replies import il_sets_reply, labeled_reply
from ltcn_ref.model import (
    ROOT,
    Allen,
    Answer,
    Constraint,
    Distance,
    Holds,
    Problem,
    Query,
    Question,
    Range,
)
from ltcn_ref.model.formulas import labels_used, walk
from ltcn_ref.model.questions import Pair, window_pairs

_MOST_WAYS = 64
"""The most combinations of labels that `ways_to_choose` returns. Each costs a call of z3."""

QUERIES = (
    "consistent",
    "solution",
    "network",
    "windows",
    "il_sets",
    "relations",
    "labeled",
)
"""The asks that a `Network` has a method for, besides `can` and `must`."""


def require_right_answers(
    trial: Trial, network: Network, context: str, asks: Collection[str] = ("network", "il_sets")
) -> None:
    """Fail the law if z3 finds a fault in what a network's methods give in a context."""
    defined = (ask for ask in asks if ask != "labeled" or is_plain(network.problem))
    formulas = [one.formula for one in trial.case.question.queries if "queries" in asks]
    queries = tuple(Query(mode, formula) for formula in formulas for mode in ("can", "must"))
    question = Question(tuple(defined), context=context, queries=queries)
    answer = Answer(
        asks=question.asks, **{ask: _by_method(network, ask, question) for ask in question.asks}
    )
    for fault in faults(trial.truth_in(context, network.problem), question, answer):
        raise Violation(f"in {context}, {fault}" if network.problem.contexts else str(fault))


def require_right_reply(trial: Trial, context: str, *asks: str) -> None:
    """Fail the law if z3 finds a fault in the reference's answer. An undefined ask is skipped."""
    defined = tuple(ask for ask in asks if ask != "labeled" or is_plain(trial.problem))
    if defined:
        question = Question(defined, context=context)
        for fault in faults(trial.truth_in(context), question, trial.network.answer(question)):
            raise Violation(f"in {context}, {fault}" if trial.problem.contexts else str(fault))


def _by_method(network: Network, ask: str, question: Question) -> Any:
    problem, context = network.problem, question.context
    pairs = question.point_pairs(problem)
    match ask:
        case "consistent":
            return network.is_consistent(context=context)
        case "solution":
            times = network.solution(context=context)
            return None if times is None else tuple(times.items())
        case "network":
            return tuple(
                Distance(p, q, network.distance(p, q, context=context).ranges) for p, q in pairs
            )
        case "windows":
            windows = network.windows(context=context)
            # The points that stand for a file's Booleans have no window.
            return tuple(
                Distance(p, q, windows.get(q, network.distance(p, q, context=context)).ranges)
                for p, q in window_pairs(problem)
            )
        case "il_sets":
            return il_sets_reply(network.il_sets(context=context))
        case "relations":
            return tuple(
                Allen(a, b, network.relations(a, b, context=context))
                for a, b in question.interval_pairs(problem)
            )
        case "labeled":
            return tuple(
                labeled_reply(p, q, network.labeled(p, q, context=context)) for p, q in pairs
            )
    methods = {"can": network.can, "must": network.must}
    return tuple(methods[one.mode](one.formula, context=context) for one in question.queries)


def ways_to_choose(trial: Trial, labels: Collection[Label]) -> list[tuple[str, ...]]:
    """Return each way to take one label of every choice that has one of these labels.

    The law does not apply if there are too many.
    """
    choices = [c.labels for c in trial.problem.constraints if set(c.labels).intersection(labels)]
    only_if(prod(map(len, choices)) <= _MOST_WAYS)
    return list(product(*choices))


def require_exact_with(
    trial: Trial, chosen: Sequence[str], found: Mapping[Pair, LabeledConstraint[Range]]
) -> None:
    """Fail the law unless the elements on some labels give just the distances that they allow."""
    problem, context = trial.problem, trial.context
    holding = tuple(Constraint(Holds(label), context=context) for label in chosen)
    given = replace(problem, constraints=problem.constraints + holding)
    for (p, q), expected in trial.truth_in(context, given).distances(list(found)).items():
        if expected:
            values = (value for value, labels in found[p, q] if labels <= set(chosen))
            what = f"{q} - {p} is {found[p, q]}, which with {{{' '.join(chosen)}}}"
            covered = RangeSet(values, integer=problem.time == "integer")
            require_equal(what, covered.ranges, expected)


def incomplete(problem: Problem) -> Problem:
    """Return the problem with no context marked complete."""
    return replace(problem, contexts=tuple(replace(c, complete=False) for c in problem.contexts))


def growing(trial: Trial) -> Iterator[Network]:
    """Yield the network after each `add`. A point or a context is declared only when first used."""
    problem, tree = trial.case.problem, trial.case.problem.tree
    network = Network(
        intervals=problem.intervals,
        time=problem.time,
        origin=problem.origin,
        complete=tree.contexts[ROOT].complete,
    )
    yield network
    lost_labels: set[str] = set()
    for constraint in problem.constraints:
        for name in reversed(tree.path(constraint.context)):
            if name not in network.problem.tree.contexts:
                context = tree.contexts[name]
                network = network.add_context(name, context.parent, complete=context.complete)
        used = (label for part in walk(constraint.formula) for label in labels_used(part))
        larger = added(trial, network, constraint) if lost_labels.isdisjoint(used) else network
        if larger is network:
            lost_labels.update(constraint.labels)
        network = larger
        yield network


def added(trial: Trial, network: Network, constraint: Constraint) -> Network:
    """Return the network with one more constraint, or unchanged if that is rejected.

    The law fails if z3 disagrees with the verdict.
    """
    try:
        larger = network.add(constraint)
    except Inconsistent:
        constraints = (*network.problem.constraints, constraint)
        with_it = replace(network.problem, points=trial.problem.points, constraints=constraints)
        times = trial.truth_in(constraint.context, with_it).solution()
        require(times is None, f"{constraint} is rejected, though {times} is a solution with it.")
        return network
    times = trial.truth_in(constraint.context, larger.problem).solution()
    require(times is not None, f"{constraint} is accepted, though it leaves no solution.")
    return larger
