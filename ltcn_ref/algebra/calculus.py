"""The operations on values without labels. Section 7.4 notes that they need not be metric."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from ltcn_ref.algebra import ranges

V = TypeVar("V")


@dataclass(frozen=True)
class Calculus(Generic[V]):
    """The operations on elemental constraints that the labeled ones are built from.

    A value may be of any type that can be hashed. `intersect` gives `None` if two have nothing in
    common, and `is_within(a, b)` says whether `b` allows all that `a` does.
    """

    universal: V
    identity: V
    """The constraint from a node to itself."""
    compose: Callable[[V, V], V]
    intersect: Callable[[V, V], V | None]
    inverse: Callable[[V], V]
    is_within: Callable[[V, V], bool]


METRIC = Calculus(
    universal=ranges.UNIVERSAL,
    identity=ranges.ZERO,
    compose=ranges.compose,
    intersect=ranges.intersect,
    inverse=ranges.inverse,
    is_within=ranges.is_within,
)
