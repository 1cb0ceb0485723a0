"""A model of ranges in which it is also unknown whether an end is open, closed or infinite.

A template fixes the kind of each end, and six ranges have over half a million combinations of
kinds. Here one run covers them all. `test_any_size` proves that the operations of `MODEL` are those
of the reference's ranges.
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import z3

from ltcn_oracle.proving import Numbers, holds
from ltcn_oracle.proving.terms import Formula
from ltcn_properties.proofs.truth import value
from ltcn_ref.algebra import Calculus
from ltcn_ref.model import Range


@dataclass(frozen=True, eq=False)
class Bound:
    """An upper bound on a distance. Each field is a z3 expression."""

    limit: Any
    is_open: Formula
    is_infinite: Formula


ZERO = Bound(z3.RealVal(0), z3.BoolVal(False), z3.BoolVal(False))
INFINITE = Bound(z3.RealVal(0), z3.BoolVal(True), z3.BoolVal(True))


@cache
def any_bound(name: str) -> Bound:
    """Return an arbitrary bound. Its flags are signs of reals, as `Refuted` holds only numbers."""
    return Bound(z3.Real(name), z3.Real(f"{name} open") > 0, z3.Real(f"{name} infinite") > 0)


def allows(bound: Bound, distance: Any) -> Formula:
    """Return the formula that a distance keeps to a bound."""
    is_below = z3.If(bound.is_open, distance < bound.limit, distance <= bound.limit)
    return z3.Or(bound.is_infinite, is_below)


@cache
def plus(a: Bound, b: Bound) -> Bound:
    """Return the bound on the sum of two distances."""
    return Bound(
        a.limit + b.limit, z3.Or(a.is_open, b.is_open), z3.Or(a.is_infinite, b.is_infinite)
    )


@cache
def at_most(a: Bound, b: Bound) -> Formula:
    """Return the formula that `a` is as tight as `b`, or tighter."""
    is_below = z3.If(z3.Implies(b.is_open, a.is_open), a.limit <= b.limit, a.limit < b.limit)
    return z3.Or(b.is_infinite, z3.And(z3.Not(a.is_infinite), is_below))


@cache
def tighter(a: Bound, b: Bound) -> Bound:
    """Return the tighter of two bounds."""
    first = at_most(a, b)
    return Bound(
        z3.If(first, a.limit, b.limit),
        z3.If(first, a.is_open, b.is_open),
        z3.And(a.is_infinite, b.is_infinite),
    )


@dataclass(frozen=True, eq=False)
class Bounds:
    """A range, as upper bounds on a distance and on its negative. `==` can fork a symbolic run."""

    forward: Bound
    backward: Bound

    def is_within(self, other: "Bounds") -> Formula:
        """Return the formula that `other` allows every distance that this range does."""
        return z3.And(at_most(self.forward, other.forward), at_most(self.backward, other.backward))

    def equals(self, other: "Bounds") -> Formula:
        """Return the formula that two ranges are the same."""
        return z3.And(self.is_within(other), other.is_within(self))

    def has_a_value(self) -> Formula:
        """Return the formula that the range is not empty."""
        return at_most(ZERO, plus(self.forward, self.backward))

    def intersection(self, other: "Bounds") -> "Bounds":
        """Return the range of the distances that both allow. It may be empty."""
        return Bounds(tighter(self.forward, other.forward), tighter(self.backward, other.backward))

    def __eq__(self, other: Any) -> bool:
        return holds(self.equals(other))

    def __hash__(self) -> int:
        return 0


def _intersect(a: Bounds, b: Bounds) -> Bounds | None:
    common = a.intersection(b)
    return common if holds(common.has_a_value()) else None


MODEL = Calculus(
    universal=Bounds(INFINITE, INFINITE),
    identity=Bounds(ZERO, ZERO),
    compose=lambda a, b: Bounds(plus(a.forward, b.forward), plus(a.backward, b.backward)),
    intersect=_intersect,
    inverse=lambda a: Bounds(a.backward, a.forward),
    is_within=lambda a, b: holds(a.is_within(b)),
)


def as_bounds(one: Range | Bounds) -> Bounds:
    """Return a range of the reference as one of the model."""
    if isinstance(one, Bounds):
        return one
    forward, backward = INFINITE, INFINITE
    if one.upper is not None:
        forward = Bound(value(one.upper), z3.BoolVal(one.upper_open), z3.BoolVal(False))
    if one.lower is not None:
        backward = Bound(-value(one.lower), z3.BoolVal(one.lower_open), z3.BoolVal(False))
    return Bounds(forward, backward)


def as_range(one: Bounds, numbers: Numbers) -> Range:
    """Return the `Range` that bounds made by `any_bound`, or `INFINITE`, have at these numbers."""

    def end(bound: Bound) -> tuple[Any, bool]:
        name = str(bound.limit)
        if bound is INFINITE or numbers(f"{name} infinite") > 0:
            return None, True
        return numbers(name), numbers(f"{name} open") > 0

    (upper, upper_open), (below, lower_open) = end(one.forward), end(one.backward)
    return Range(None if below is None else -below, upper, lower_open, upper_open)
