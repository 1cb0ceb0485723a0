"""Finds, by hill climbing, networks of Allen relations on which propagation takes many rounds.

On a random network nearly every inference can be made in several ways, so propagation that skips
some still gets the right result. Where it takes many rounds, each inference needs the one before.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from ltcn_properties.generation.seeded.shapes.relation_networks import RelationNetwork
from ltcn_ref.search.sat.possible import after_a_round

# The rounds roughly double in this many moves, and grow little after them.
_MOVES, _CANDIDATES = 12, 12


def slowest(
    network: RelationNetwork, mutated: Callable[[RelationNetwork], RelationNetwork], *, clash: bool
) -> RelationNetwork:
    """Return the mutation of a network that takes most rounds, and ends in a clash if `clash`."""
    for _ in range(_MOVES):
        # The first of equals wins, so the unchanged network comes last, to keep the search moving.
        candidates = [*(mutated(network) for _ in range(_CANDIDATES)), network]
        rounds, clashes = _propagated(candidates)
        network = candidates[int(np.argmax(np.where(clashes == clash, rounds, -1)))]
    return network


def _propagated(
    networks: Sequence[RelationNetwork],
) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
    """Return for each network the rounds to its fixed point or clash, and whether it clashes."""
    masks = np.stack([network.table() for network in networks])
    rounds = np.zeros(len(networks), dtype=np.int64)
    goes_on = np.ones(len(networks), dtype=np.bool_)
    while goes_on.any():
        before, masks = masks, after_a_round(masks)
        rounds += goes_on
        goes_on &= (masks != before).any(axis=(1, 2)) & masks.all(axis=(1, 2))
    return rounds, np.asarray(~masks.all(axis=(1, 2)))
