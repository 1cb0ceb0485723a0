"""What experiments show of a small failure. The failures of one fault have like profiles."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from random import Random
from typing import TypeVar

from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import everywhere, turned_round, with_numbers
from ltcn_properties.conformance.outcomes import Outcome, Result, Sort
from ltcn_properties.conformance.triage.experiments import Experiments
from ltcn_properties.conformance.triage.reducing import Reduced
from ltcn_properties.shrinking.removals import stating
from ltcn_ref.algebra import ranges
from ltcn_ref.model import Allen, Ask, Distance, Formula, InputError, Pop, Retract

T = TypeVar("T")

_ORDERS_TRIED = 5
_BACKWARDS = dict(
    zip(
        ("b", "bi", "m", "mi", "o", "oi", "s", "si", "d", "di", "f", "fi", "e"),
        ("bi", "b", "mi", "m", "oi", "o", "f", "fi", "d", "di", "s", "si", "e"),
        strict=True,
    )
)
"""What each relation becomes when time runs the other way."""


@dataclass(frozen=True)
class Profile:
    """A *mark* is a trigger that it needs, a change that it minds, or a trait of its history."""

    sort: Sort
    has_direction: bool
    """Whether `sort.is_unsound` says something. A wrong solution is just wrong."""
    statements: int
    """Its constraints and queries."""
    points: int
    marks: frozenset[str]
    untried: frozenset[str]
    """The marks of which nothing is known."""
    wrong_too: frozenset[str]
    """The other asks that go wrong when they are put the same point."""
    is_unfinished: bool
    """It could not be made small, so all of this says little."""


def _orders(items: Sequence[T]) -> Iterator[tuple[T, ...]]:
    if len(items) > 1:
        yield tuple(reversed(items))
        for seed in range(_ORDERS_TRIED):
            yield tuple(Random(seed).sample(items, len(items)))


def _points_reordered(case: Case) -> Iterator[Case]:
    yield from (stating(case, points=order) for order in _orders(case.problem.points))
    yield from (stating(case, intervals=order) for order in _orders(case.problem.intervals))


def _constraints_reordered(case: Case) -> Iterator[Case]:
    if not case.question.history:
        yield from (stating(case, constraints=o) for o in _orders(case.problem.constraints))


def _backwards(case: Case) -> Iterator[Case]:
    def mirrored(formula: Formula) -> Formula:
        if isinstance(formula, Distance):
            return replace(formula, ranges=tuple(map(ranges.inverse, formula.ranges)))
        if isinstance(formula, Allen):
            return replace(formula, relations=tuple(_BACKWARDS[r] for r in formula.relations))
        return formula

    # An origin comes first, and so does an interval's start, whichever way a distance runs.
    may_name_ends = case.problem.intervals and any(case.ranges())
    if case.problem.origin is None and not may_name_ends:
        yield everywhere(case, mirrored)


def _with_idle_points(case: Case) -> Iterator[Case]:
    problem = case.problem
    if problem.points:
        yield stating(case, points=(*problem.points, "y1", "y2", "y3"))
    else:
        yield stating(case, intervals=(*problem.intervals, "Y1", "Y2"))


CHANGES: dict[str, Callable[[Case], Iterator[Case]]] = {
    "order of points": _points_reordered,
    "order of constraints": _constraints_reordered,
    "side written": lambda case: iter([everywhere(case, turned_round)]),
    "direction of time": _backwards,
    "scale": lambda case: iter([with_numbers(case, lambda number: 12 * number)]),
    "idle points": _with_idle_points,
}
"""These leave a problem as hard as it was. A failure *minds* one if it can make it go away."""


def profile_of(found: Reduced, experiments: Experiments) -> Profile:
    """That of a failure whose `needs` have been found."""
    result, (problem, question) = found.result, found.result.case
    marks, untried, wrong_too = {*found.needs, *_of_its_history(result)}, set(CHANGES), set[str]()
    # Any other failure would cost a restart, a wait or a long reply for each try.
    if result.outcome is Outcome.WRONG and not result.earlier and not result.case.is_large:
        for name, change in CHANGES.items():
            with suppress(InputError):
                if changed := list(filter(experiments.may_send, change(result.case))):
                    untried.remove(name)
                    if not all(experiments.failure_like(result, one) for one in changed):
                        marks.add(name)
        if result.ask not in ("consistent", "history"):
            others = (ask for ask in experiments.asks if ask != result.ask)
            wrong_too = {ask for ask in others if experiments.failure_in(ask, result)}
    if not {"fractions", "large numbers"}.isdisjoint(marks):
        marks.add("numbers")
    last_steps = (step for step in question.history[-1:] if isinstance(step, Ask))
    asks = {result.ask, *(ask for step in last_steps for ask in step.asks)}
    return Profile(
        sort=result.sort,
        has_direction=result.outcome is Outcome.WRONG and "solution" not in asks,
        statements=len(problem.constraints) + len(question.queries),
        points=len(problem.all_points),
        marks=frozenset(marks),
        untried=frozenset(untried),
        wrong_too=frozenset(wrong_too),
        is_unfinished=bool(found.shortfall) and not result.threshold and not result.earlier,
    )


def _of_its_history(result: Result) -> Iterator[str]:
    """What comes before its last step, which is the wrong one."""
    steps = result.case.question.history[:-1]
    if any(isinstance(step, Ask) for step in steps):
        yield "earlier ask"
    if sum(isinstance(step, Retract | Pop) for step in steps) > 1:
        yield "two undos"
    entries = (result.reply or {}).get("history")
    if isinstance(entries, list) and False in entries[: len(steps)]:
        yield "rejection"
