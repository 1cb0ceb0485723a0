"""Metamorphic tests: comparing an engine's answers to two problems that must be answered alike.

This needs no oracle. It applies only where the engine promises exact answers.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ltcn_properties.capabilities.paper_promises import is_exact_as_printed
from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import renamed, with_ends
from ltcn_properties.claims import Inapplicable, Violation, only_if
from ltcn_properties.laws.trial import Trial, only_ask
from ltcn_ref.algebra import ILSets, RangeSet
from ltcn_ref.model import ROOT, Constraint, InputError, Number, Problem, Question
from ltcn_ref.model.formulas import ALWAYS, CONVERSE, labels_used, walk

COMPARED = ("consistent", "network", "windows", "il_sets", "relations")


class Meaning(NamedTuple):
    """An answer in a form that does not depend on order, direction or merging."""

    case: Case
    values: dict[tuple[str, ...], Any]
    """Each key is an ask, followed by the pair that the value is about, if there is one."""


def compared_question(trial: Trial, context: str | None = None) -> Question:
    """Return the case's question, limited to the asks that have just one right answer."""
    asks = tuple(ask for ask in trial.case.question.asks if ask in COMPARED)
    return Question(asks, context=context or trial.context)


def exact_asks(trial: Trial, first: Case, second: Case) -> Sequence[str]:
    """Return the asks for which the subject promises an exact answer in both cases."""
    asks = first.question.asks
    if trial.capabilities.follows_paper:
        # Which I-L-Sets the printed algorithm finds depends even on the direction of an edge.
        asks = tuple(ask for ask in asks if ask != "il_sets")
        return [a for a in asks if is_exact_as_printed(first, a) and is_exact_as_printed(second, a)]
    return asks


def meaning(trial: Trial, problem: Problem, question: Question) -> Meaning:
    """Return the subject's answer to a question, in a form that can be compared."""
    only_if(not trial.capabilities.tolerance)
    case = Case(problem, question)
    answer = trial.answer(case)
    found: dict[tuple[str, ...], Any] = {
        ("consistent",): answer.consistent,
        ("il_sets",): ILSets.of(answer.il_sets),
    }
    for ask, pairs in (("network", answer.network), ("windows", answer.windows)):
        for pair in pairs:
            values = RangeSet(pair.ranges, integer=problem.time == "integer")
            found[ask, pair.source, pair.target] = values
            found[ask, pair.target, pair.source] = -values
    for one in answer.relations:
        found["relations", one.left, one.right] = sorted(set(one.relations))
        found["relations", one.right, one.left] = sorted({CONVERSE[r] for r in one.relations})
    return Meaning(case, found)


def require_same(trial: Trial, first: Meaning, second: Meaning, change: str) -> None:
    """Fail the law if two answers differ. `change` says how their problems differ."""
    asks = exact_asks(trial, first.case, second.case)
    only_if(asks)
    for key in sorted(first.values.keys() | second.values.keys()):
        before, after = first.values.get(key), second.values.get(key)
        if key[0] in asks and before != after:
            doubted = (Case(p, only_ask(q, key[0])) for p, q in (first.case, second.case))
            message = f"{change}, {' '.join(key)} goes from {before} to {after}"
            raise Violation(message, doubted=tuple(doubted))


def require_unchanged(
    trial: Trial, problem: Problem, change: str, context: str | None = None
) -> None:
    """Fail the law if the subject answers `problem` differently from the trial's own problem."""
    question = compared_question(trial, context)
    before, after = meaning(trial, trial.problem, question), meaning(trial, problem, question)
    require_same(trial, before, after, change)


def without(problem: Problem, indexes: set[int]) -> Problem:
    """Return the problem without the constraints at these indexes."""
    try:
        kept = (c for index, c in enumerate(problem.constraints) if index not in indexes)
        return replace(problem, constraints=tuple(kept))
    except InputError:
        raise Inapplicable from None  # Another constraint uses their labels.


def in_reverse_order(problem: Problem) -> Problem:
    """Return the problem in reverse order, but with each label defined before it is used."""
    waiting, done, known = list(problem.constraints), list[Constraint](), {ALWAYS}
    while waiting:
        ready = (
            index
            for index in reversed(range(len(waiting)))
            if all(known.issuperset(labels_used(part)) for part in walk(waiting[index].formula))
        )
        done.append(waiting.pop(next(ready)))
        known.update(done[-1].labels)
    return replace(problem, constraints=tuple(done))


def with_names_exchanged(before: Meaning) -> Meaning:
    """Return a case and its answer renamed: the first point swaps names with the last, and so on.

    Intervals, labels and contexts are renamed in the same way.
    """
    problem = before.case.problem
    names = _reversed_names(problem.points) | _reversed_names(problem.intervals)
    labels = _reversed_names(list(problem.statements()))
    contexts = _reversed_names(
        [context.name for context in problem.contexts if context.name != ROOT]
    )
    case = renamed(before.case, names, labels, contexts)
    names |= dict(zip(problem.all_points, case.problem.all_points, strict=True))
    values = {}
    for (ask, *pair), value in before.values.items():
        if ask == "il_sets":
            value = ILSets.of([labels.get(label, label) for label in one] for one in value)
        values[ask, *(names.get(name, name) for name in pair)] = value
    return Meaning(case, values)


def _reversed_names(names: Sequence[str]) -> dict[str, str]:
    return dict(zip(names, reversed(names), strict=True))


def with_distances(before: Meaning, change: Callable[[Number], Number]) -> Meaning:
    """Return an answer with a function applied to each end of each of its ranges."""
    values = dict(before.values)
    for key, value in before.values.items():
        if isinstance(value, RangeSet):
            values[key] = RangeSet(with_ends(one, change) for one in value)
    return before._replace(values=values)
