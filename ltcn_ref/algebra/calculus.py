"""The algebra beneath the labels. Section 7.4 notes that it need not be the metric one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from ltcn_ref.algebra import ranges

V = TypeVar("V")


@dataclass(frozen=True)
class Calculus(Generic[V]):
    """The operations on elemental constraints that the labeled ones are built from."""

    universal: V
    identity: V
    """The constraint from a node to itself."""
    compose: Callable[[V, V], V]
    intersect: Callable[[V, V], V | None]
    inverse: Callable[[V], V]
    is_within: Callable[[V, V], bool]


METRIC = Calculus(
    ranges.UNIVERSAL,
    ranges.ZERO,
    ranges.compose,
    ranges.intersect,
    ranges.inverse,
    ranges.is_within,
)
