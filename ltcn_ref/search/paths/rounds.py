"""Bellman and Ford's method in NumPy, one round of edges at a time.

It is several times as fast as plain Python on a large graph whose shortest paths have few edges.
On any other it gives up after a counted amount of work.
"""

from collections.abc import Sequence

import numpy as np

from ltcn_ref.model.effort import check_budget
from ltcn_ref.search.matrices import Array
from ltcn_ref.search.paths.graph import Graph

_VISITS_PER_EDGE = 30
"""Plain Python would have been done with the graph by the time of a few times as many."""
_VISITS_PER_ROUND = 3_000
"""What starting a round costs, in visits of an edge."""
_POINTS_PER_VISIT = 20
"""A round also looks at every point, but far more quickly."""


class Rounds:
    """A graph in arrays. Its weights must fit 64 bits."""

    def __init__(self, graph: Graph) -> None:
        self._size, self._infinite = graph.size, graph.grid.infinite
        self._tails, self._heads, self._weights = (
            np.fromiter(column, np.int64, len(column))
            for column in (graph.tails, graph.heads, graph.weights)
        )

    def shortest_from(self, sources: Sequence[int], backwards: bool) -> list[int] | None:
        """The least weight of a path from any source to each point, unless that takes too long."""
        near, far = (self._heads, self._tails) if backwards else (self._tails, self._heads)
        order = near.argsort()
        far, weights = far[order], self._weights[order]
        degrees = np.bincount(near, minlength=self._size)
        firsts = degrees.cumsum() - degrees
        moved: Array = np.array(sources)
        least = np.full(self._size, self._infinite, np.int64)
        least[moved] = 0
        visits_left = _VISITS_PER_EDGE * len(weights)
        # A path has fewer edges than there are points, so no sum here can overflow.
        for _ in range(self._size):
            check_budget()
            counts = degrees[moved]
            visits = counts.sum()
            visits_left -= visits + _VISITS_PER_ROUND + self._size // _POINTS_PER_VISIT
            if visits_left < 0:
                return None
            # The edges from the points that moved: one run of consecutive numbers for each.
            edges = np.arange(visits) + np.repeat(firsts[moved] - counts.cumsum() + counts, counts)
            before = least.copy()
            np.minimum.at(least, far[edges], np.repeat(least[moved], counts) + weights[edges])
            (moved,) = np.nonzero(least < before)
            if not moved.size:
                found: list[int] = least.tolist()
                return found
        return None
