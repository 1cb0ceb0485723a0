"""The laws that need no oracle: changes to a problem that must not change its answers."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

from ltcn_properties.cases import Case
from ltcn_properties.laws.base import Inapplicable, Trial, law, only_if, require
from ltcn_properties.rewriting import everywhere, renamed, turned_round, with_ends, with_numbers
from ltcn_ref.algebra import ILSets, RangeSet
from ltcn_ref.encoding.allen_algebra import inverse
from ltcn_ref.formats.flattening import flat_problem
from ltcn_ref.model import ROOT, Constraint, InputError, Problem, Question
from ltcn_ref.model.formulas import labels_used, walk

_COMPARED = ("consistent", "network", "il_sets", "relations")

Meaning = dict[tuple[str, ...], Any]
"""Answers in a form that does not depend on order, direction or merging."""


def _question(trial: Trial, context: str | None = None) -> Question:
    only_if(not trial.subject.capabilities.approximate)
    asks = tuple(ask for ask in trial.case.question.asks if ask in _COMPARED)
    return Question(asks, context=context or trial.context)


def _meaning(trial: Trial, problem: Problem, question: Question) -> Meaning:
    answer = trial.answer(Case(problem, question))
    found: Meaning = {("consistent",): answer.consistent, ("il_sets",): ILSets.of(answer.il_sets)}
    for pair in answer.network:
        values = RangeSet(pair.ranges, integer=problem.time == "integer")
        found["network", pair.source, pair.target] = values
        found["network", pair.target, pair.source] = -values
    for one in answer.relations:
        found["relations", one.left, one.right] = sorted(set(one.relations))
        found["relations", one.right, one.left] = sorted(inverse(frozenset(one.relations)))
    return found


def _same(first: Meaning, second: Meaning, change: str) -> None:
    for key in sorted(first.keys() | second.keys()):
        before, after = first.get(key), second.get(key)
        require(before == after, f"{change}, {' '.join(key)} goes from {before} to {after}")


def _unchanged(trial: Trial, problem: Problem, change: str, context: str | None = None) -> None:
    question = _question(trial, context)
    _same(_meaning(trial, trial.problem, question), _meaning(trial, problem, question), change)


def _without(problem: Problem, indexes: set[int]) -> Problem:
    try:
        kept = (c for index, c in enumerate(problem.constraints) if index not in indexes)
        return replace(problem, constraints=tuple(kept))
    except InputError:
        raise Inapplicable from None  # Another constraint uses their labels.


@law()
def order_changes_nothing(trial: Trial) -> None:
    """Asserting the constraints in another order gives the same answers."""
    waiting, done, known = list(trial.problem.constraints), list[Constraint](), {"R0"}
    only_if(len(waiting) > 1)
    while waiting:
        # The latest constraint whose labels are all there.
        ready = (
            index
            for index in reversed(range(len(waiting)))
            if all(known.issuperset(labels_used(part)) for part in walk(waiting[index].formula))
        )
        done.append(waiting.pop(next(ready)))
        known.update(done[-1].labels)
    _unchanged(trial, replace(trial.problem, constraints=tuple(done)), "in reverse order")


@law()
def renaming_changes_nothing(trial: Trial) -> None:
    """Exchanging the names of points, intervals, labels and contexts exchanges the answers."""
    problem, question = trial.problem, _question(trial)

    def mirrored(*groups: Any) -> dict[str, str]:
        return {a: b for names in groups for a, b in zip(names, reversed(names), strict=True)}

    names, labels = mirrored(problem.points, problem.intervals), mirrored([*problem.statements()])
    contexts = mirrored([context.name for context in problem.contexts if context.name != ROOT])
    other = renamed(Case(problem, question), names, labels, contexts)
    names |= dict(zip(problem.all_points, other.problem.all_points, strict=True))
    before = _meaning(trial, problem, question)
    expected = {(key[0], *map(names.__getitem__, key[1:])): value for key, value in before.items()}
    expected["il_sets",] = ILSets.of([labels.get(n, n) for n in one] for one in before["il_sets",])
    _same(expected, _meaning(trial, *other), "under other names")


@law()
def reversing_changes_nothing(trial: Trial) -> None:
    """Writing every distance and relation from its other side gives the same answers."""
    _unchanged(trial, everywhere(trial.case, turned_round).problem, "with every edge reversed")


@law()
def scaling_changes_nothing(trial: Trial) -> None:
    """In rational time, multiplying every number by one factor multiplies every distance by it."""
    only_if(trial.problem.time == "rational")
    factor = Fraction(7, 3) if "fractions" in trial.subject.capabilities.features else 3
    question = _question(trial)
    expected = {
        key: RangeSet(with_ends(one, lambda end: end * factor) for one in value)
        if key[0] == "network"
        else value
        for key, value in _meaning(trial, trial.problem, question).items()
    }
    scaled = with_numbers(trial.case, lambda number: number * factor).problem
    _same(expected, _meaning(trial, scaled, question), f"scaled by {factor}")


@law()
def rejection_changes_nothing(trial: Trial) -> None:
    """Later updates fare as they would have if a rejected one had never been tried."""
    only_if("accepted" in trial.case.question.asks and not trial.subject.capabilities.approximate)
    question = Question(("accepted",))
    verdicts = trial.answer(Case(trial.problem, question)).accepted
    only_if(False in verdicts)
    first = verdicts.index(False)
    others = trial.answer(Case(_without(trial.problem, {first}), question)).accepted
    expected = verdicts[:first] + verdicts[first + 1 :]
    require(others == expected, f"without constraint {first}, {expected} becomes {others}")


@law(in_contexts=12)
def context_is_its_flat_problem(trial: Trial) -> None:
    """A context answers as the problem of its own and its ancestors' constraints does.

    If it is complete, that problem also says that the constraints of some child hold.
    """
    only_if(trial.problem.contexts)
    flat = _meaning(trial, flat_problem(trial.problem, trial.context), _question(trial, ROOT))
    _same(flat, _meaning(trial, trial.problem, _question(trial)), "from flat to nested")


@law()
def assertions_stay_in_their_context(trial: Trial) -> None:
    """An assertion never changes a sibling, nor an ancestor unless the partition is complete."""
    problem, tree = trial.problem, trial.problem.tree
    owners = [c.context for c in problem.constraints if c.context != ROOT]
    only_if(owners)
    parent = tree.contexts[owners[-1]].parent
    unmoved = [other for other in tree.children[parent] if other != owners[-1]][:1]
    unmoved += [] if tree.contexts[parent].complete else [parent]
    only_if(unmoved)
    below = set(tree.subtree(owners[-1]))
    bare = _without(problem, {k for k, c in enumerate(problem.constraints) if c.context in below})
    for context in unmoved:
        _unchanged(trial, bare, f"in {context}, without what {owners[-1]} asserts", context)
