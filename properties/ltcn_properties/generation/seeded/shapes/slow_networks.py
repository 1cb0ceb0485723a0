"""Breeding networks of Allen relations on which propagation takes many rounds.

On a random network nearly every inference can be made in several ways, so propagation that loses
some still ends in the right place. On one that takes many rounds, each rests on the one before.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from ltcn_properties.generation.seeded.shapes.relation_networks import (
    Edge,
    RelationNetwork,
)
from ltcn_ref.search.sat.possible import after_a_round

# The rounds roughly double in this many generations, and grow little after them.
_GENERATIONS, _OFFSPRING = 12, 12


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
    """How many rounds each takes before it rests or clashes, and whether it clashes."""
    masks = np.stack([network.table() for network in networks])
    rounds = np.zeros(len(networks), dtype=np.int64)
    goes_on = np.ones(len(networks), dtype=np.bool_)
    while goes_on.any():
        before, masks = masks, after_a_round(masks)
        rounds += goes_on
        goes_on &= (masks != before).any(axis=(1, 2)) & masks.all(axis=(1, 2))
    return rounds, np.asarray(~masks.all(axis=(1, 2)))


def last_losses(network: RelationNetwork) -> list[tuple[Edge, int]]:
    """What the last round of propagation takes from which edge. Nothing if it clashes."""
    masks = network.table()
    losses: list[tuple[Edge, int]] = []
    while True:
        before, masks = masks, after_a_round(masks)
        lost = before ^ masks
        if not lost.any():
            return losses if masks.all() else []
        losses = [(edge, int(lost[edge])) for edge in network.edges() if lost[edge]] or losses
