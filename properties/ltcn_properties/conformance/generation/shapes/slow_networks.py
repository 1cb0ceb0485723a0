"""Breeding networks of Allen relations on which propagation takes many rounds.

On a random network nearly every inference can be made in several ways, so propagation that loses
some still ends in the right place. On one that takes many rounds, each rests on the one before.
"""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ltcn_properties.conformance.generation.shapes.relation_networks import (
    RelationNetwork,
    composed,
)

Masks = NDArray[np.uint16]

# The rounds roughly double in this many generations, and grow little after them.
_GENERATIONS, _OFFSPRING = 12, 12
# A table for all pairs of sets would have 2²⁶ entries, so each set is split after this many bits.
_LOW_BITS = 7
_HALVES = (range(1 << _LOW_BITS), range(0, 1 << 13, 1 << _LOW_BITS))


def slowest(
    network: RelationNetwork, varied: Callable[[RelationNetwork], RelationNetwork], *, clash: bool
) -> RelationNetwork:
    """The descendant on which propagation takes longest, and ends in a clash or does not."""
    for _ in range(_GENERATIONS):
        # Of equals the first wins, and the parent comes last, so that the search keeps moving.
        family = [*(varied(network) for _ in range(_OFFSPRING)), network]
        rounds, clashes = _propagated(family)
        network = family[int(np.argmax(np.where(clashes == clash, rounds, -1)))]
    return network


def _propagated(
    networks: Sequence[RelationNetwork],
) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
    """How many rounds each takes if a round revises all pairs at once, and whether it clashes."""
    masks = np.array([network.rows for network in networks], dtype=np.uint16)
    rounds = np.zeros(len(networks), dtype=np.int64)
    clashes = np.zeros(len(networks), dtype=np.bool_)
    active = np.arange(len(networks))
    while len(active):
        revised = masks & np.bitwise_and.reduce(_through_each_interval(masks), axis=2)
        rounds[active] += 1
        clashes[active] = (revised == 0).any(axis=(1, 2))
        goes_on = (revised != masks).any(axis=(1, 2)) & ~clashes[active]
        masks, active = revised[goes_on], active[goes_on]
    return rounds, clashes


def _through_each_interval(masks: Masks) -> Masks:
    """At [n, i, k, j], what network n says of i and j by way of k."""
    halves = (masks & ((1 << _LOW_BITS) - 1), masks >> _LOW_BITS)
    found = np.zeros((*masks.shape, masks.shape[-1]), dtype=np.uint16)
    for a, first in enumerate(halves):
        for b, second in enumerate(halves):
            found |= _table(a, b).take((first[:, :, :, None] << _LOW_BITS) | second[:, None, :, :])
    return found


@cache
def _table(first_half: int, second_half: int) -> Masks:
    table = np.zeros((1 << _LOW_BITS, 1 << _LOW_BITS), dtype=np.uint16)
    for row, first in enumerate(_HALVES[first_half]):
        seconds = _HALVES[second_half]
        table[row, : len(seconds)] = [composed(first, second) for second in seconds]
    return table
