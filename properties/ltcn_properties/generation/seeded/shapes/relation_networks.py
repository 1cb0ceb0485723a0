"""Networks of Allen relations as bit masks, for the shapes that must know what propagation finds.

The propagation is the search's, and only guides a shape. No expected answer comes from it.
"""

from collections.abc import Iterable
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from ltcn_ref.model import RELATIONS
from ltcn_ref.model.formulas import CONVERSE
from ltcn_ref.search.sat.possible import composed, path_consistent

Edge = tuple[int, int]
"""Two intervals, by number."""

ANY_RELATION = (1 << len(RELATIONS)) - 1


def mask_of(relations: Iterable[str]) -> int:
    """Return the mask that has a bit for each of the relations."""
    return sum(1 << RELATIONS.index(relation) for relation in set(relations))


@cache
def relations_in(mask: int) -> tuple[str, ...]:
    """Return the relations of a mask."""
    return tuple(relation for k, relation in enumerate(RELATIONS) if mask >> k & 1)


@cache
def bits(mask: int) -> tuple[int, ...]:
    """Return a mask for each single relation of a mask."""
    return tuple(1 << k for k in range(len(RELATIONS)) if mask >> k & 1)


@cache
def _converse(mask: int) -> int:
    return mask_of(CONVERSE[relation] for relation in relations_in(mask))


@lru_cache(maxsize=2**17)
def _composed(first: int, second: int) -> int:
    return int(composed(np.array(first), np.array(second)))


class RelationNetwork:
    """The relations that each pair of intervals may still have."""

    def __init__(self, rows: list[list[int]]) -> None:
        self.size = len(rows)
        self.rows = rows
        """The mask of each pair. Those of an interval with itself say nothing."""

    @staticmethod
    def unconstrained(size: int) -> "RelationNetwork":
        """Return the network in which each pair may have any relation."""
        return RelationNetwork([[ANY_RELATION] * size for _ in range(size)])

    def __getitem__(self, edge: Edge) -> int:
        return self.rows[edge[0]][edge[1]]

    def __setitem__(self, edge: Edge, mask: int) -> None:
        i, j = edge
        self.rows[i][j], self.rows[j][i] = mask, _converse(mask)

    def edges(self) -> list[Edge]:
        """Return every pair, in an order that completes each triangle as early as possible."""
        return [(i, j) for j in range(self.size) for i in range(j)]

    def choices(self) -> list[Edge]:
        """Return the pairs that have several relations."""
        return [edge for edge in self.edges() if self[edge].bit_count() > 1]

    def count_relations(self) -> int:
        """Return how many relations are left on all pairs."""
        return sum(mask.bit_count() for i, row in enumerate(self.rows) for mask in row[:i])

    def table(self) -> NDArray[np.uint16]:
        """Return the masks as the array that the search takes."""
        return np.array(self.rows, np.uint16).reshape(self.size, self.size)

    def changed(self, edge: Edge, mask: int) -> "RelationNetwork":
        """Return a copy with other relations on one edge."""
        other = RelationNetwork([list(row) for row in self.rows])
        other[edge] = mask
        return other

    def narrowed(self, edge: Edge, mask: int) -> "RelationNetwork | None":
        """Return the network with a narrower edge, made path-consistent again, or `None`."""
        if mask in (0, self[edge]):
            return self if mask else None
        return self.changed(edge, mask).closed()

    def closed(self) -> "RelationNetwork | None":
        """Return the network made path-consistent, or `None` if a pair loses every relation."""
        masks = path_consistent(self.table())
        return RelationNetwork(masks.tolist()) if masks.all() else None

    def scenario(self, last: "RelationNetwork | None" = None) -> "RelationNetwork | None":
        """Return a solution of this path-consistent network, as one relation a pair, or `None`.

        It is the scenario `last` only if there is no other.
        """
        edge = min(self.choices(), key=lambda edge: self[edge].bit_count(), default=None)
        if edge is None:
            return self
        for one in sorted(bits(self[edge]), key=lambda one: last is not None and one == last[edge]):
            if (narrower := self.narrowed(edge, one)) and (found := narrower.scenario(last)):
                return found
        return None

    def has_small_tree(self, most_nodes: int, most_scenarios: int) -> bool:
        """Return whether the whole tree of a backtracker without propagation is within limits."""
        edges, chosen = self.edges(), RelationNetwork.unconstrained(self.size)
        pending = [(0, one) for one in bits(self[edges[0]])] if edges else []
        while pending and most_nodes >= 0 and most_scenarios >= 0:
            depth, one = pending.pop()
            chosen[edges[depth]] = one
            most_nodes -= 1
            if depth + 1 == len(edges):
                most_scenarios -= 1
                continue
            j, k = edges[depth + 1]
            fitting = self[j, k]
            for i in range(j):
                fitting &= _composed(chosen[j, i], chosen[i, k])
            pending += [(depth + 1, one) for one in bits(fitting)]
        return most_nodes >= 0 and most_scenarios >= 0
