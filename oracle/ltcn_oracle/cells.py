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


def around(comparisons: Iterable[AtMost], at: Sequence[Number]) -> list[AtMost]:
    """The comparisons, each turned so that it holds of an assignment."""

    def holds(one: AtMost) -> bool:
        distance = at[one.to] - at[one.start]
        return distance < one.limit if one.strict else distance <= one.limit

    return [one if holds(one) else one.negated() for one in comparisons]


class Cell:
    """The assignments that satisfy some comparisons. There must be at least one."""

    def __init__(self, comparisons: Sequence[AtMost], size: int, integer: bool) -> None:
        self._comparisons = comparisons
        # most[p][q] bounds x[q] - x[p]: (limit, whether it is reached). Absent is infinite.
        self._most: list[dict[int, tuple[Number, bool]]] = [{p: (0, True)} for p in range(size)]
        for p, q, limit, strict in comparisons:
            whole = ceil(limit) - 1 if strict else floor(limit)
            bound = (whole, True) if integer else (limit, not strict)
            self._most[p][q] = min(bound, self._most[p].get(q, bound))
        for via, onward in enumerate(self._most):
            check_budget()
            for row in self._most:
                if via in row and row is not onward:
                    first, reached = row[via]
                    for q, (second, also) in onward.items():
                        bound = (first + second, reached and also)
                        if q not in row or bound < row[q]:
                            row[q] = bound

    def extent(self, p: int, q: int) -> Range:
        """The values of x[q] - x[p]."""
        upper, upper_reached = self._most[p].get(q, (None, False))
        below, lower_reached = self._most[q].get(p, (None, False))
        return Range(None if below is None else -below, upper, not lower_reached, not upper_reached)

    def confirm(self, solver: Session) -> None:
        """Have z3 show that the cell holds only solutions, and reaches each end of each extent.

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
            for p, row in enumerate(self._most):
                short = [
                    AtMost(p, q, beyond, False)
                    if q not in row
                    else AtMost(p, q, row[q][0] - (0 if row[q][1] else step), row[q][1])
                    for q in range(len(self._most))
                ]
                with solver.assuming(*(one.negated().term() for one in short)):
                    _ensure(solver.satisfiable(), "does not reach the ends found for it")


def _ensure(condition: bool, otherwise: str) -> None:
    if not condition:
        raise AssertionError(f"a fault in the oracle: by z3, a cell {otherwise}")
