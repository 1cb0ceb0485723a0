"""Changes that leave a problem as hard as it was. A failure *minds* one that can make it go."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from typing import TypeVar

from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import everywhere, turned_round, with_numbers
from ltcn_properties.generation.random_source import RandomSource
from ltcn_properties.shrinking.removals import stating
from ltcn_ref.algebra import ranges
from ltcn_ref.model import Allen, Distance, Formula, InputError

T = TypeVar("T")

_SHUFFLES = 5
_BACKWARDS = dict(
    zip(
        ("b", "bi", "m", "mi", "o", "oi", "s", "si", "d", "di", "f", "fi", "e"),
        ("bi", "b", "mi", "m", "oi", "o", "f", "fi", "d", "di", "s", "si", "e"),
        strict=True,
    )
)
"""What each relation becomes when time runs the other way."""


def _other_orders(items: Sequence[T]) -> Iterator[tuple[T, ...]]:
    """Backwards, and then shuffled."""
    random, seen = RandomSource("orders"), {tuple(items)}
    shuffles = (tuple(random.shuffled(items)) for _ in range(_SHUFFLES))
    for order in chain([tuple(reversed(items))], shuffles):
        if order not in seen:
            seen.add(order)
            yield order


def _points_reordered(case: Case) -> Iterator[Case]:
    yield from (stating(case, points=order) for order in _other_orders(case.problem.points))
    yield from (stating(case, intervals=order) for order in _other_orders(case.problem.intervals))


def _constraints_reordered(case: Case) -> Iterator[Case]:
    for order in () if case.question.history else _other_orders(case.problem.constraints):
        # A label may not be used before its constraint.
        with suppress(InputError):
            yield stating(case, constraints=order)


def reordered(case: Case) -> Iterator[Case]:
    """The case, and the same in two other orders. A fault in an algorithm may show in only some."""
    yield case
    yield from islice(_points_reordered(case), 1)
    yield from islice(_constraints_reordered(case), 1)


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
OF_ORDER = frozenset({"order of points", "order of constraints", "idle points"})
"""Those that only change the order in which a reasoner meets things."""
