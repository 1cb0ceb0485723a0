"""Shortest paths in one graph, by Dijkstra, Bellman-Ford or Floyd-Warshall, as is cheapest."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cached_property
from heapq import heappop, heappush
from typing import TYPE_CHECKING

from ltcn_ref.model.effort import check_budget
from ltcn_ref.search.paths.earliest import Cycle, earliest
from ltcn_ref.search.paths.graph import Graph, Onward

if TYPE_CHECKING:
    from ltcn_ref.search.matrices import Array
    from ltcn_ref.search.paths.rounds import Rounds

_EDGES_WORTH_ROUNDS = 30_000
"""The fewest edges for which `Rounds` is used. A smaller graph is solved before NumPy loads."""
_EDGES_WORTH_A_MATRIX = 3_000
"""Pure Python follows fewer edges in the millisecond that even a small matrix takes."""
_LARGEST_MATRIX = 5_000
"""The most points in a matrix. Two such matrices of 64-bit integers take 400 MB."""
_ENTRIES_PER_EDGE = 500
"""The machine integers that NumPy updates in a matrix while Python follows one edge.

If the entries are Python's unbounded integers, it updates only two.
"""


class Distances:
    """The minimal network of a graph, computed only for the pairs that are asked for."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._onward: dict[bool, Onward] = {}
        self._is_large = len(graph.weights) >= _EDGES_WORTH_ROUNDS and graph.grid.fits(64)
        self._try_rounds = self._is_large

    @cached_property
    def earliest(self) -> list[int] | Cycle:
        """The earliest solution, or a negative cycle. The other methods need a solution."""
        # A cheap trial from one point turns `Rounds` off if the paths are too long for it.
        self._by_rounds([0], backwards=False)
        least = self._by_rounds(range(self.graph.size), backwards=True)
        if least is None:
            return earliest(self.graph, self._edges(backwards=True))
        return [-bound for bound in least]

    def has_solution(self) -> bool:
        """Return whether the graph has no negative cycle."""
        return not isinstance(self.earliest, Cycle)

    @cached_property
    def matrix(self) -> "Array":
        """The bound on every pair of points."""
        from ltcn_ref.search.matrices import closed

        graph = self.graph
        return closed(graph.size, graph.grid, graph.tails, graph.heads, graph.weights)

    def between(
        self, sources: Sequence[int], targets: Sequence[int]
    ) -> tuple[list[int], list[int]]:
        """Return the upper bounds on target - source, and those on source - target."""
        searches = len(set(sources))
        if len(set(targets)) < searches:
            least, most = self.between(targets, sources)
            return most, least
        if self._is_matrix_cheaper(2 * searches):
            return self.matrix[sources, targets].tolist(), self.matrix[targets, sources].tolist()
        wanted: dict[int, list[int]] = defaultdict(list)
        for source, target in zip(sources, targets, strict=True):
            wanted[source].append(target)

        def bounds(backwards: bool) -> list[int]:
            rows = {source: iter(self.row(source, wanted[source], backwards)) for source in wanted}
            return [next(rows[source]) for source in sources]

        return bounds(backwards=False), bounds(backwards=True)

    def table(
        self, sources: Sequence[int], targets: Sequence[int], backwards: bool = False
    ) -> "Array":
        """Return the bounds that `row` gives, as a NumPy array indexed by [source, target]."""
        import numpy as np

        from ltcn_ref.search.matrices import dtype_for

        if self._is_matrix_cheaper(searches=len(sources)):
            return (self.matrix.T if backwards else self.matrix).take(sources, 0).take(targets, 1)
        rows = [self.row(source, targets, backwards) for source in sources]
        return np.array(rows, dtype_for(self.graph.grid))

    def _is_matrix_cheaper(self, searches: int) -> bool:
        """Return whether Floyd-Warshall costs less than this many calls of `row`."""
        size, followed = self.graph.size, searches * len(self.graph.weights)
        entries_per_edge = _ENTRIES_PER_EDGE if self.graph.grid.fits(64) else 2
        return (
            followed >= _EDGES_WORTH_A_MATRIX
            and size <= _LARGEST_MATRIX
            and size**3 < followed * entries_per_edge
        )

    def row(self, source: int, targets: Sequence[int], backwards: bool = False) -> list[int]:
        """Return the upper bounds on target - source, or if `backwards` on source - target."""
        times = self.earliest
        assert not isinstance(times, Cycle), "only a graph with a solution has distances"
        if backwards and source == self.graph.origin:
            # Nothing precedes the origin, so it is at zero in the earliest solution.
            return [-times[target] for target in targets]
        if (least := self._by_rounds([source], backwards)) is not None:
            return [least[target] for target in targets]
        if backwards:
            times = [-time for time in times]
        slack = self._least_slack(times, source, set(targets), backwards)
        infinite, at_source = self.graph.grid.infinite, times[source]
        return [
            infinite if slack[target] == infinite else slack[target] + times[target] - at_source
            for target in targets
        ]

    def _least_slack(
        self, times: list[int], source: int, targets: Collection[int], backwards: bool
    ) -> list[int]:
        """Run Dijkstra's algorithm on the slack of each edge in a solution, as Johnson does."""
        check_budget()
        onward, far, weights, _ = self._edges(backwards)
        least = [self.graph.grid.infinite] * self.graph.size
        least[source] = 0
        queue, missing = [(0, source)], len(targets)
        while queue and missing:
            slack, point = heappop(queue)
            if slack > least[point]:
                continue
            if point in targets:
                missing -= 1
            latest = slack + times[point]
            for slot in onward[point]:
                other = far[slot]
                total = latest + weights[slot] - times[other]
                if total < least[other]:
                    least[other] = total
                    heappush(queue, (total, other))
        return least

    def _edges(self, backwards: bool) -> Onward:
        if backwards not in self._onward:
            source = self._rounds if self._is_large else self.graph
            self._onward[backwards] = source.onward(backwards)
        return self._onward[backwards]

    @cached_property
    def _rounds(self) -> "Rounds":
        from ltcn_ref.search.paths.rounds import Rounds

        return Rounds(self.graph)

    def _by_rounds(self, sources: Sequence[int], backwards: bool) -> list[int] | None:
        """Return the distances that `Rounds` finds, or `None` once it has given up."""
        if not self._try_rounds:
            return None
        least = self._rounds.shortest_from(sources, backwards)
        self._try_rounds = least is not None
        return least
