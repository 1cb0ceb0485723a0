"""The plain bounds that a formula implies, whichever of its disjuncts hold."""

from typing import NamedTuple

from ltcn_ref.algebra import RangeSet
from ltcn_ref.encoding.end_orders import agreed_bounds, is_convex
from ltcn_ref.model import (
    RELATIONS,
    Allen,
    AllOf,
    AnyOf,
    Distance,
    Formula,
    Implies,
    Not,
    Range,
)


class ConvexPart(NamedTuple):
    """What a formula says without a choice."""

    bounds: list[Distance] | None
    """Distances with one range each, or `None` if the formula is plainly false."""
    is_whole: bool
    """Whether the formula says nothing more."""


_FALSE = ConvexPart(None, True)


def convex_part(formula: Formula, integer: bool, truth: bool = True) -> ConvexPart:
    """The bounds that hold wherever a formula is true, or wherever it is false."""
    match formula:
        case Distance(source, target, ranges):
            values = RangeSet(ranges, integer=integer)
            return _hull(source, target, values if truth else ~values)
        case Allen(left, right, relations):
            if not truth:
                formula = Allen(left, right, tuple(r for r in RELATIONS if r not in relations))
            if not formula.relations:
                return _FALSE
            return ConvexPart(agreed_bounds(formula), is_convex(formula.relations))
        case Not(part):
            return convex_part(part, integer, not truth)
        case AllOf((part,)) | AnyOf((part,)):
            return convex_part(part, integer, truth)
        case AllOf(parts) if truth:
            return _all([convex_part(part, integer) for part in parts])
        case AnyOf(parts) if not truth:
            return _all([convex_part(part, integer, False) for part in parts])
        case Implies(premise, conclusion) if not truth:
            return _all([convex_part(premise, integer), convex_part(conclusion, integer, False)])
    return ConvexPart([], False)


def _hull(source: str, target: str, values: RangeSet) -> ConvexPart:
    if not values:
        return _FALSE
    first, last = values.ranges[0], values.ranges[-1]
    hull = Range(first.lower, last.upper, first.lower_open, last.upper_open)
    return ConvexPart([Distance(source, target, (hull,))], len(values) == 1)


def _all(parts: list[ConvexPart]) -> ConvexPart:
    bounds = []
    for part in parts:
        if part.bounds is None:
            return _FALSE
        bounds += part.bounds
    return ConvexPart(bounds, all(part.is_whole for part in parts))
