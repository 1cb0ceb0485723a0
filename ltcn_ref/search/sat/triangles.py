"""The triples of points on which transitivity has to be stated.

Orders on the edges of a chordal graph extend to an order of all its points if each of its triangles
is in order. A sparse network's graph, filled in to be chordal, has few of all the triples.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from ltcn_ref.algebra.index import positions
from ltcn_ref.model.effort import check_budget
from ltcn_ref.search.matrices import Array

MAX_TRIANGLES = 1_000_000
"""Those of 180 points that are all joined. Each takes six clauses."""


class Triangles:
    """A chordal graph that grows. Its points have one fixed order of elimination, their rank."""

    def __init__(self, order: list[int]) -> None:
        self._point = np.array(order, np.intp)
        self._rank = {point: rank for rank, point in enumerate(order)}
        self._later = [0] * len(order)
        """Each point's neighbours of higher rank, as bits. They are all joined to each other."""

    def has_edge(self, p: int, q: int) -> bool:
        """Return whether two points are joined."""
        low, high = sorted((self._rank[p], self._rank[q]))
        return low == high or bool(self._later[low] >> high & 1)

    def join(self, pairs: Iterable[tuple[int, int]]) -> Iterator[tuple[int, Array, Array]]:
        """Add edges and their fill-in. Yield (point, new neighbours, old ones) for each change."""
        wanted: dict[int, int] = {}
        for p, q in pairs:
            if not self.has_edge(p, q):
                low, high = sorted((self._rank[p], self._rank[q]))
                wanted[low] = wanted.get(low, 0) | 1 << high
        while wanted:
            rank = min(wanted)
            old = self._later[rank]
            new = wanted.pop(rank) & ~old
            if new:
                later = self._later[rank] = old | new
                lowest = later & -later
                parent = lowest.bit_length() - 1
                wanted[parent] = wanted.get(parent, 0) | later ^ lowest
                yield int(self._point[rank]), self._points(new), self._points(old)

    def _points(self, ranks: int) -> Array:
        return self._point[list(positions(ranks))]


def elimination_order(size: int, pairs: Iterable[tuple[int, int]]) -> list[int] | None:
    """Return a minimum-degree elimination order, or `None` if it makes too many triangles."""
    neighbours = {point: 1 << point for point in range(size)}
    for p, q in pairs:
        neighbours[p] |= 1 << q
        neighbours[q] |= 1 << p
    counts = {point: bits.bit_count() for point, bits in neighbours.items()}
    order, triangles = [], 0
    while counts:
        check_budget()
        point = min(counts, key=counts.__getitem__)
        others, count = neighbours[point] ^ 1 << point, counts.pop(point) - 1
        for other in positions(others):
            neighbours[other] = (neighbours[other] | others) ^ 1 << point
            counts[other] = neighbours[other].bit_count()
        order.append(point)
        triangles += count * (count - 1) // 2
        if triangles > MAX_TRIANGLES:
            return None
    return order
