"""Cells: the convex sets of assignments on which every comparison keeps its truth.

If one assignment of a cell is a solution, all are. A distance takes an unbroken range of values
in a cell, and shortest paths give its ends.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import ceil, floor, lcm

from ltcn_oracle.encoding import AtMost
from ltcn_oracle.session import Session
from ltcn_ref.model import Number, Range
from ltcn_ref.model.effort import check_budget

_Bounds = dict[int, tuple[Number, bool]]
"""Maps a point to (upper bound, whether the bound is attained). An absent point has no bound."""
_INFINITE = (None, False)


def around(comparisons: Iterable[AtMost], at: Sequence[Number]) -> list[AtMost]:
    """Return the cell of an assignment: each comparison or its negation, whichever holds there."""

    def holds(one: AtMost) -> bool:
        distance = at[one.to] - at[one.start]
        return distance < one.limit if one.strict else distance <= one.limit

    return [one if holds(one) else one.negated() for one in comparisons]


class Cell:
    """The assignments that satisfy some comparisons. There must be at least one.

    Its shortest paths are found only from the points that are asked about.
    """

    def __init__(self, comparisons: Sequence[AtMost], size: int, integer: bool) -> None:
        self._comparisons = comparisons
        self._forwards: list[_Bounds] = [{} for _ in range(size)]
        self._backwards: list[_Bounds] = [{} for _ in range(size)]
        for p, q, limit, strict in comparisons:
            whole = ceil(limit) - 1 if strict else floor(limit)
            bound = (whole, True) if integer else (limit, not strict)
            tightest = min(bound, self._forwards[p].get(q, bound))
            self._forwards[p][q] = self._backwards[q][p] = tightest
        self._most: dict[int, _Bounds] = {}
        """most[p][q] bounds x[q] - x[p]."""
        self._most_before: dict[int, _Bounds] = {}
        """most_before[p][q] bounds x[p] - x[q]."""

    def extent(self, p: int, q: int, *, from_few_points: bool = False) -> Range:
        """Return the values of x[q] - x[p].

        `from_few_points` searches from `p` in both directions: faster if few `p` are ever used.
        """
        upper, upper_reached = _row(self._most, self._forwards, p).get(q, _INFINITE)
        if from_few_points:
            below, lower_reached = _row(self._most_before, self._backwards, p).get(q, _INFINITE)
        else:
            below, lower_reached = _row(self._most, self._forwards, q).get(p, _INFINITE)
        return Range(None if below is None else -below, upper, not lower_reached, not upper_reached)

    def confirm(self, solver: Session) -> None:
        """Have z3 show that the cell holds only solutions, and reaches each end found so far.

        `solver` must have the points declared, and `solution` defined. The bounds from one point
        are all reached at once, so one check serves each point. A true end is a sum of limits, so
        it lies on their common grid, and none exceeds their total. To come within one step of an
        open end, or to pass the total, therefore shows that the end is not overstated.
        """
        limits = [one.limit for one in self._comparisons]
        step = Fraction(1, lcm(*(limit.denominator for limit in limits)))
        beyond = sum(max(limit, -limit) + 1 for limit in limits)
        with solver.assuming(*(one.term() for one in self._comparisons)):
            with solver.assuming("(not solution)"):
                _ensure(not solver.satisfiable(), "holds an assignment that is no solution")
            for rows, is_backwards in ((self._most, False), (self._most_before, True)):
                for p, row in rows.items():
                    short = []
                    for q in range(len(self._forwards)):
                        limit, is_reached = row.get(q, (beyond + step, False))
                        ends = (q, p) if is_backwards else (p, q)
                        short.append(
                            AtMost(*ends, limit if is_reached else limit - step, is_reached)
                        )
                    with solver.assuming(*(one.negated().term() for one in short)):
                        _ensure(solver.satisfiable(), "does not reach the ends found for it")


def _row(known: dict[int, _Bounds], edges: Sequence[_Bounds], source: int) -> _Bounds:
    """Return the shortest paths from one point, by Bellman-Ford. They are cached in `known`."""
    if source not in known:
        row: _Bounds = {source: (0, True)}
        changed = {source: None}
        while changed:
            check_budget()
            current, changed = changed, {}
            for p in current:
                first, reached = row[p]
                for q, (second, also) in edges[p].items():
                    bound = (first + second, reached and also)
                    if q not in row or bound < row[q]:
                        row[q], changed[q] = bound, None
        known[source] = row
    return known[source]


def _ensure(condition: bool, otherwise: str) -> None:
    if not condition:
        raise AssertionError(f"a fault in the oracle: by z3, a cell {otherwise}")
