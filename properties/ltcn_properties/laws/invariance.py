"""The laws that need no oracle: changes to a problem that must not change its answers.

They compare answers with each other, so they apply only where a subject promises the exact truth.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from ltcn_properties.capabilities.paper_promises import is_exact_as_printed
from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import (
    everywhere,
    renamed,
    turned_round,
    with_ends,
    with_numbers,
)
from ltcn_properties.laws.base import Inapplicable, Trial, Violation, law, only_ask, only_if
from ltcn_ref.algebra import ILSets, RangeSet
from ltcn_ref.encoding.allen_algebra import inverse
from ltcn_ref.formats.flattening import flat_problem
from ltcn_ref.model import ROOT, Constraint, InputError, Problem, Question
from ltcn_ref.model.formulas import ALWAYS, labels_used, walk

_COMPARED = ("consistent", "network", "windows", "il_sets", "relations")


class _Meaning(NamedTuple):
    """An answer in a form that does not depend on order, direction or merging."""

    case: Case
    values: dict[tuple[str, ...], Any]
    """Each key is an ask, followed by the pair that the value is about, if there is one."""


def _question(trial: Trial, context: str | None = None) -> Question:
    asks = tuple(ask for ask in trial.case.question.asks if ask in _COMPARED)
    return Question(asks, context=context or trial.context)


def _exact_asks(trial: Trial, first: Case, second: Case) -> Sequence[str]:
    """The asks for which the subject promises the exact truth in both cases."""
    asks = first.question.asks
    if trial.capabilities.follows_paper:
        # How short its I-L-Sets come out depends even on the direction of an edge.
        asks = tuple(ask for ask in asks if ask != "il_sets")
        return [a for a in asks if is_exact_as_printed(first, a) and is_exact_as_printed(second, a)]
    return asks


def _meaning(trial: Trial, problem: Problem, question: Question) -> _Meaning:
    only_if(trial.capabilities.is_exact and not trial.capabilities.tolerance)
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
        found["relations", one.right, one.left] = sorted(inverse(frozenset(one.relations)))
    return _Meaning(case, found)


def _same(trial: Trial, first: _Meaning, second: _Meaning, change: str) -> None:
    asks = _exact_asks(trial, first.case, second.case)
    only_if(asks)
    for key in sorted(first.values.keys() | second.values.keys()):
        before, after = first.values.get(key), second.values.get(key)
        if key[0] in asks and before != after:
            doubted = (Case(p, only_ask(q, key[0])) for p, q in (first.case, second.case))
            message = f"{change}, {' '.join(key)} goes from {before} to {after}"
            raise Violation(message, doubted=tuple(doubted))


def _unchanged(trial: Trial, problem: Problem, change: str, context: str | None = None) -> None:
    question = _question(trial, context)
    before, after = _meaning(trial, trial.problem, question), _meaning(trial, problem, question)
    _same(trial, before, after, change)


def _without(problem: Problem, indexes: set[int]) -> Problem:
    try:
        kept = (c for index, c in enumerate(problem.constraints) if index not in indexes)
        return replace(problem, constraints=tuple(kept))
    except InputError:
        raise Inapplicable from None  # Another constraint uses their labels.


@law(*_COMPARED)
def order_changes_nothing(trial: Trial) -> None:
    """Asserting the constraints in another order gives the same answers."""
    waiting, done, known = list(trial.problem.constraints), list[Constraint](), {ALWAYS}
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


def _mirrored(names: Sequence[str]) -> dict[str, str]:
    """The first name for the last, the second for the last but one, and so on."""
    return dict(zip(names, reversed(names), strict=True))


@law(*_COMPARED)
def renaming_changes_nothing(trial: Trial) -> None:
    """Exchanging the names of points, intervals, labels and contexts exchanges the answers."""
    problem, question = trial.problem, _question(trial)
    names = _mirrored(problem.points) | _mirrored(problem.intervals)
    labels = _mirrored(list(problem.statements()))
    contexts = _mirrored([context.name for context in problem.contexts if context.name != ROOT])
    other = renamed(Case(problem, question), names, labels, contexts)
    names |= dict(zip(problem.all_points, other.problem.all_points, strict=True))

    before = _meaning(trial, problem, question)
    expected = {}
    for (ask, *pair), value in before.values.items():
        if ask == "il_sets":
            value = ILSets.of([labels.get(label, label) for label in one] for one in value)
        expected[ask, *(names.get(name, name) for name in pair)] = value
    _same(trial, before._replace(values=expected), _meaning(trial, *other), "under other names")


@law(*_COMPARED)
def reversing_changes_nothing(trial: Trial) -> None:
    """Writing every distance and relation from its other side gives the same answers."""
    _unchanged(trial, everywhere(trial.case, turned_round).problem, "with every edge reversed")


@law(*_COMPARED)
def scaling_changes_nothing(trial: Trial) -> None:
    """In rational time, multiplying every number by one factor multiplies every distance by it."""
    only_if(trial.problem.time == "rational")
    factor = Fraction(7, 3) if "fractions" in trial.capabilities.features else 3
    question = _question(trial)
    try:
        scaled = with_numbers(trial.case, lambda number: number * factor).problem
    except InputError:
        raise Inapplicable from None  # A number has grown past the limit on digits.
    before = _meaning(trial, trial.problem, question)
    expected = dict(before.values)
    for key, value in before.values.items():
        if isinstance(value, RangeSet):
            expected[key] = RangeSet(with_ends(one, lambda end: end * factor) for one in value)
    after = _meaning(trial, scaled, question)
    _same(trial, before._replace(values=expected), after, f"scaled by {factor}")


@law("accepted")
def rejection_changes_nothing(trial: Trial) -> None:
    """Later updates fare as they would have if a rejected one had never been tried."""
    promised = trial.capabilities
    only_if("accepted" in trial.case.question.asks and promised.is_exact and not promised.tolerance)
    whole = Case(trial.problem, Question(("accepted",)))
    verdicts = trial.answer(whole).accepted
    only_if(False in verdicts)
    first = verdicts.index(False)
    rest = Case(_without(trial.problem, {first}), whole.question)
    only_if(_exact_asks(trial, whole, rest))
    expected, others = verdicts[:first] + verdicts[first + 1 :], trial.answer(rest).accepted
    if others != expected:
        message = f"without constraint {first}, {expected} becomes {others}"
        raise Violation(message, doubted=(whole, rest))


@law(*_COMPARED, in_contexts=12)
def context_is_its_flat_problem(trial: Trial) -> None:
    """A context answers as the problem of its own and its ancestors' constraints does.

    If it is complete, that problem also says that the constraints of some child hold.
    """
    only_if(trial.problem.contexts)
    flat = _meaning(trial, flat_problem(trial.problem, trial.context), _question(trial, ROOT))
    _same(trial, flat, _meaning(trial, trial.problem, _question(trial)), "from flat to nested")


@law(*_COMPARED)
def assertions_stay_in_their_context(trial: Trial) -> None:
    """An assertion never changes a sibling, nor an ancestor unless the partition is complete."""
    problem, tree = trial.problem, trial.problem.tree
    owners = [c.context for c in problem.constraints if c.context != ROOT]
    only_if(owners)
    owner = owners[-1]
    parent = tree.contexts[owner].parent
    unmoved = [sibling for sibling in tree.children[parent] if sibling != owner][:1]
    if not tree.contexts[parent].complete:
        unmoved.append(parent)
    only_if(unmoved)
    below = set(tree.subtree(owner))
    bare = _without(problem, {k for k, c in enumerate(problem.constraints) if c.context in below})
    for context in unmoved:
        _unchanged(trial, bare, f"in {context}, without what {owner} asserts", context)
