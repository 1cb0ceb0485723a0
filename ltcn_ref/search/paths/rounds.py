"""Bellman and Ford's method in NumPy, one round of edges at a time.

It is several times as fast as plain Python on a large graph whose shortest paths have few edges.
On any other it gives up after a counted amount of work.
"""

from collections.abc import Sequence

import numpy as np

from ltcn_ref.model.effort import check_budget
from ltcn_ref.search.matrices import Array, dtype_for
from ltcn_ref.search.paths.graph import Graph

_VISITS_PER_EDGE = 30
"""Plain Python would have been done with the graph by the time of a few times as many."""
_VISITS_PER_ROUND = 3_000
"""What starting a round costs, in visits of an edge."""


class Rounds:
    """The edges of a graph, sorted by the point that they are followed from."""

    def __init__(self, graph: Graph, backwards: bool) -> None:
        near, far = (graph.heads, graph.tails) if backwards else (graph.tails, graph.heads)
        starts = np.array(near)
        order = starts.argsort()
        self._graph = graph
        self._far = np.array(far)[order]
        self._weights = np.array(graph.weights, np.int64)[order]
        self._counts = np.bincount(starts, minlength=graph.size)
        self._firsts = self._counts.cumsum() - self._counts

    @staticmethod
    def suit(graph: Graph) -> bool:
        """Whether machine integers hold the weight of every path."""
        return dtype_for(graph.grid) is not object

    def shortest_from(self, sources: Sequence[int]) -> list[int] | None:
        """The least weight of a path from any source to each point, unless that takes too long."""
        moved: Array = np.array(sources)
        least = np.full(self._graph.size, self._graph.grid.infinite, np.int64)
        least[moved] = 0
        visits_left = _VISITS_PER_EDGE * len(self._weights)
        # A path has fewer edges than there are points, so no sum here can overflow.
        for _ in range(self._graph.size):
            check_budget()
            counts = self._counts[moved]
            ends = counts.cumsum()
            visits_left -= ends[-1] + _VISITS_PER_ROUND
            if visits_left < 0:
                return None
            edges = np.arange(ends[-1]) + np.repeat(self._firsts[moved] - (ends - counts), counts)
            reached, sums = self._far[edges], np.repeat(least[moved], counts) + self._weights[edges]
            before = least.copy()
            np.minimum.at(least, reached, sums)
            (moved,) = np.nonzero(least < before)
            if not moved.size:
                found: list[int] = least.tolist()
                return found
        return None
