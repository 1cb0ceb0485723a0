"""A long cycle that clashes whichever alternatives are taken, found without trying any of them.

The hull of some ranges runs from their lowest end to their highest. Making a conflict minimal costs
one decision for each of its constraints, so for a long one this short cut is worth having.
"""

from collections.abc import Sequence
from dataclasses import replace

from ltcn_ref.algebra import RangeSet
from ltcn_ref.encoding.end_orders import is_convex
from ltcn_ref.model import Allen, AllOf, Constraint, Distance, Formula, Problem, Range, Unsupported
from ltcn_ref.search.paths import negative_cycle
from ltcn_ref.search.paths.conflicts import Bound

MANY_CONSTRAINTS = 100
"""Among fewer, a conflict is soon made minimal by any means."""

_TRUE = AllOf(())


def cycle_of_hulls(
    problem: Problem, context: str, formulas: Sequence[Formula] = ()
) -> tuple[Bound, ...] | None:
    """Bounds of hulls that do not add up, if their constraints are surely a minimal conflict.

    The formulas count as constraints after the problem's own.
    """
    integer = problem.time == "integer"
    stated = [constraint.formula for constraint in problem.constraints]
    try:
        hulls = [_hull(formula, integer) for formula in stated]
        cycle = negative_cycle(_restated(problem, hulls), context, formulas)
        if cycle is None:
            return None
        # One scenario stands for all: what solves it without some constraint solves the original.
        scenario: list[Formula] = [_TRUE] * len(stated)
        for bound in cycle:
            if bound.constraint is not None and bound.constraint < len(stated):
                scenario[bound.constraint] = _loosest(stated[bound.constraint], bound, integer)
        needed = negative_cycle(_restated(problem, scenario), context, formulas)
    except Unsupported:
        return None
    return cycle if needed is not None and owners(needed) == owners(cycle) else None


def owners(cycle: Sequence[Bound]) -> tuple[int, ...]:
    """The indexes of a cycle's constraints."""
    return tuple(sorted({bound.constraint for bound in cycle if bound.constraint is not None}))


def _restated(problem: Problem, formulas: Sequence[Formula]) -> Problem:
    both = zip(formulas, problem.constraints, strict=True)
    return replace(problem, constraints=tuple(Constraint(f, context=c.context) for f, c in both))


def _hull(formula: Formula, integer: bool) -> Formula:
    if isinstance(formula, Allen) and is_convex(formula.relations):
        return formula
    if not isinstance(formula, Distance):
        return _TRUE
    ranges = RangeSet(formula.ranges, integer=integer).ranges
    if len(ranges) > 1:
        first, last = ranges[0], ranges[-1]
        ranges = (Range(first.lower, last.upper, first.lower_open, last.upper_open),)
    return replace(formula, ranges=ranges)


def _loosest(formula: Formula, bound: Bound, integer: bool) -> Formula:
    """The alternative that gives a bound of the formula's hull."""
    if not isinstance(formula, Distance):
        return formula
    ranges = RangeSet(formula.ranges, integer=integer).ranges
    is_upper = (bound.source, bound.target) == (formula.source, formula.target)
    return replace(formula, ranges=ranges[-1:] if is_upper else ranges[:1])
