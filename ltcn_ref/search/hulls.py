"""Relaxing a formula to its *hull*: bounds without disjunctions that the formula implies.

The hull of some ranges runs from their lowest end to their highest. If the hulls of some
constraints have no solution, neither have the constraints, and no disjunct need be tried.
"""

from collections.abc import Iterable
from typing import NamedTuple

from ltcn_ref.algebra import RangeSet, ranges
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
from ltcn_ref.model.questions import Pair
from ltcn_ref.search.one_pair import as_one_distance


class Hull(NamedTuple):
    """The bounds that a formula implies, whichever of its disjuncts hold."""

    bounds: list[Distance] | None
    """Distances with one range each, or `None` if the formula is plainly false."""
    is_whole: bool
    """Whether the bounds are equivalent to the formula."""


_FALSE = Hull(None, True)


def spanning(disjuncts: Iterable[Range]) -> Range:
    """Return the smallest range that holds all of these. There must be at least one."""
    lowest, *others = disjuncts
    highest = lowest
    for one in others:
        if ranges.starts_before(one, lowest):
            lowest = one
        if ranges.ends_after(one, highest):
            highest = one
    if lowest is highest:
        return lowest
    return Range(lowest.lower, highest.upper, lowest.lower_open, highest.upper_open)


def hull_of(formula: Formula, integer: bool, truth: bool = True) -> Hull:
    """Return the hull of a formula, or of its negation if `truth` is false."""
    match formula:
        case Distance(source, target, disjuncts):
            values = RangeSet(disjuncts, integer=integer)
            if not truth:
                values = ~values
            if not values:
                return _FALSE
            return Hull([Distance(source, target, (spanning(values),))], len(values) == 1)
        case Allen(left, right, relations):
            if not truth:
                formula = Allen(left, right, tuple(r for r in RELATIONS if r not in relations))
            if not formula.relations:
                return _FALSE
            return Hull(agreed_bounds(formula), is_convex(formula.relations))
        case Not(part):
            return hull_of(part, integer, not truth)
        case AllOf((part,)) | AnyOf((part,)):
            return hull_of(part, integer, truth)
        case AllOf(parts) if truth:
            return _all([hull_of(part, integer) for part in parts])
        case AnyOf() if truth and (distance := as_one_distance(formula, integer)):
            return Hull(hull_of(distance, integer).bounds, False)
        case AnyOf(parts) if not truth:
            return _all([hull_of(part, integer, False) for part in parts])
        case Implies(premise, conclusion) if not truth:
            return _all([hull_of(premise, integer), hull_of(conclusion, integer, False)])
    return Hull([], False)


def loosest(formula: Formula, pair: Pair, integer: bool) -> Formula:
    """Return the formula with each disjunction narrowed to one disjunct, where it can be.

    The result implies the formula. It keeps the range that allows the largest distance on `pair`.
    """
    match formula:
        case Distance(source, target, disjuncts):
            in_order = RangeSet(disjuncts, integer=integer).ranges
            kept = in_order[-1:] if (source, target) == pair else in_order[:1]
            return Distance(source, target, kept)
        case Allen(left, right, relations) if not is_convex(relations):
            return Allen(left, right, relations[:1])
        case AllOf(parts):
            return AllOf(tuple(loosest(part, pair, integer) for part in parts))
        case AnyOf() if distance := as_one_distance(formula, integer):
            return loosest(distance, pair, integer)
    return formula


def _all(parts: list[Hull]) -> Hull:
    bounds = []
    for part in parts:
        if part.bounds is None:
            return _FALSE
        bounds += part.bounds
    return Hull(bounds, all(part.is_whole for part in parts))
