"""The Bellman-Ford algorithm in NumPy, relaxing one round of edges at a time.

It is several times as fast as pure Python on a large graph whose shortest paths have few edges. On
any other it gives up after a counted amount of work.
"""

from collections.abc import Sequence

import numpy as np

from ltcn_ref.model.effort import check_budget
from ltcn_ref.search.matrices import Array
from ltcn_ref.search.paths.graph import Graph, Onward

_VISITS_PER_EDGE = 30
"""How often an edge may be relaxed, on average, before pure Python takes over."""
_MOST_ROUNDS = 200
"""A graph that takes more has long paths, and few points move in each round."""


class Rounds:
    """A graph in arrays. Its weights must fit 64 bits."""

    def __init__(self, graph: Graph) -> None:
        self._size, self._infinite = graph.size, graph.grid.infinite
        self._by_direction: dict[bool, tuple[Array, Array, Array, Array]] = {}
        self._tails, self._heads, self._weights = (
            np.fromiter(column, np.int64, len(column))
            for column in (graph.tails, graph.heads, graph.weights)
        )

    def onward(self, backwards: bool) -> Onward:
        """Return what `Graph.onward` does, with each point's edges together in memory."""
        edges, far, weights, degrees = self._sorted(backwards)
        ends = degrees.cumsum(dtype=np.intp).tolist()
        return Onward(
            list(map(range, [0, *ends], ends)), far.tolist(), weights.tolist(), edges.tolist()
        )

    def _sorted(self, backwards: bool) -> tuple[Array, Array, Array, Array]:
        """Return the edges' numbers, far ends and weights, sorted by near end; and the degrees."""
        if backwards not in self._by_direction:
            near, far = (self._heads, self._tails) if backwards else (self._tails, self._heads)
            # Ties must fall the same way on every machine, or a different cycle might be found.
            edges = (near * len(near) + np.arange(len(near), dtype=np.int64)).argsort()
            degrees = np.bincount(near, minlength=self._size)
            self._by_direction[backwards] = (edges, far[edges], self._weights[edges], degrees)
        return self._by_direction[backwards]

    def shortest_from(self, sources: Sequence[int], backwards: bool) -> list[int] | None:
        """Return each point's distance from the nearest source, or `None` on giving up."""
        _, far, weights, degrees = self._sorted(backwards)
        firsts = degrees.cumsum(dtype=np.intp) - degrees
        moved: Array = np.array(sources, np.intp)
        least = np.full(self._size, self._infinite, np.int64)
        least[moved] = 0
        visits_left = _VISITS_PER_EDGE * len(weights)
        # A path has fewer edges than there are points, so no sum here can overflow.
        for _ in range(min(self._size, _MOST_ROUNDS)):
            check_budget()
            counts = degrees[moved]
            visits = counts.sum(dtype=np.int64)
            visits_left -= visits
            if visits_left < 0:
                return None
            # The edges from the points that moved: one run of consecutive numbers for each.
            offsets = firsts[moved] - counts.cumsum(dtype=np.intp) + counts
            edges = np.arange(visits, dtype=np.intp) + np.repeat(offsets, counts)
            before = least.copy()
            np.minimum.at(least, far[edges], np.repeat(least[moved], counts) + weights[edges])
            (moved,) = np.nonzero(least < before)
            if not moved.size:
                found: list[int] = least.tolist()
                return found
        return None
