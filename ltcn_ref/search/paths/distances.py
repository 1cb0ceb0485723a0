"""Shortest paths in one graph, each by the cheapest means for its size and shape."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from functools import cached_property
from heapq import heappop, heappush
from typing import TYPE_CHECKING

from ltcn_ref.model.effort import check_budget
from ltcn_ref.search.paths.earliest import Cycle, earliest
from ltcn_ref.search.paths.graph import Graph

if TYPE_CHECKING:
    from ltcn_ref.search.paths.rounds import Rounds

_EDGES_WORTH_NUMPY = 30_000
"""Plain Python follows fewer edges in less time than it takes to fill the arrays."""
_LARGEST_MATRIX = 5_000
"""Points. Two such matrices of the widest machine integers take 400 MB."""
_ENTRIES_PER_EDGE = 500
"""The machine integers that NumPy updates in a matrix while Python follows one edge."""


class Distances:
    """The minimal network of a graph, worked out only where it is asked for."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._rounds: dict[bool, Rounds] = {}
        self._try_rounds = len(graph.weights) >= _EDGES_WORTH_NUMPY

    @cached_property
    def earliest(self) -> list[int] | Cycle:
        """The earliest solution, or the reason that there is none. All else needs a solution."""
        least = self._by_rounds(range(self.graph.size), backwards=True)
        return earliest(self.graph) if least is None else [-bound for bound in least]

    def between(self, pairs: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
        """For each pair p, q: the most that q - p can be, and the most that p - q can."""
        sources, targets = Counter(p for p, _ in pairs), Counter(q for _, q in pairs)
        if len(targets) < len(sources):
            return [(most, least) for least, most in self.between([(q, p) for p, q in pairs])]
        if self.is_matrix_cheaper(searches=2 * len(sources)):
            from ltcn_ref.search.paths.dense import minimal_matrix

            most, (p, q) = minimal_matrix(self.graph), map(list, zip(*pairs, strict=True))
            return list(zip(most[p, q].tolist(), most[q, p].tolist(), strict=True))
        wanted: dict[int, list[int]] = defaultdict(list)
        for source, target in pairs:
            wanted[source].append(target)
        rows = {
            source: zip(self.row(source, ends), self.row(source, ends, backwards=True), strict=True)
            for source, ends in wanted.items()
        }
        return [next(rows[source]) for source, _ in pairs]

    def is_matrix_cheaper(self, searches: int) -> bool:
        """Whether closing the whole matrix costs less than so many calls of `row`."""
        size, followed = self.graph.size, searches * len(self.graph.weights)
        is_machine_size = self.graph.grid.infinite.bit_length() < 62
        return (
            followed >= _EDGES_WORTH_NUMPY
            and size <= _LARGEST_MATRIX
            and size**3 < followed * (_ENTRIES_PER_EDGE if is_machine_size else 2)
        )

    def row(self, source: int, targets: Sequence[int], backwards: bool = False) -> list[int]:
        """The most that each target can lie after the source, or if `backwards`, before it."""
        times = self.earliest
        assert not isinstance(times, Cycle), "only a graph with a solution has distances"
        if backwards and source == self.graph.origin:
            # Nothing precedes the origin, so it is at zero in the earliest solution.
            return [-times[target] for target in targets]
        if (least := self._by_rounds([source], backwards)) is not None:
            return [least[target] for target in targets]
        if backwards:
            times = [-time for time in times]
        slack, infinite = self._least_slack(times, source, set(targets), backwards), self._infinite
        at_source = times[source]
        return [
            infinite if slack[target] == infinite else slack[target] + times[target] - at_source
            for target in targets
        ]

    @property
    def _infinite(self) -> int:
        return self.graph.grid.infinite

    def _least_slack(
        self, times: list[int], source: int, targets: Collection[int], backwards: bool
    ) -> list[int]:
        """Dijkstra's search on what a solution leaves of each weight, which is never negative."""
        check_budget()
        graph, weights = self.graph, self.graph.weights
        onward, far = (graph.entering, graph.tails) if backwards else (graph.leaving, graph.heads)
        least = [self._infinite] * graph.size
        least[source] = 0
        queue, missing = [(0, source)], len(targets)
        while queue and missing:
            slack, point = heappop(queue)
            if slack > least[point]:
                continue
            if point in targets:
                missing -= 1
            latest = slack + times[point]
            for edge in onward[point]:
                other = far[edge]
                total = latest + weights[edge] - times[other]
                if total < least[other]:
                    least[other] = total
                    heappush(queue, (total, other))
        return least

    def _by_rounds(self, sources: Sequence[int], backwards: bool) -> list[int] | None:
        """NumPy's result. Once it has given up on this graph, it is not tried again."""
        if not self._try_rounds:
            return None
        from ltcn_ref.search.paths.rounds import Rounds

        least = None
        if Rounds.suit(self.graph):
            if backwards not in self._rounds:
                self._rounds[backwards] = Rounds(self.graph, backwards)
            least = self._rounds[backwards].shortest_from(sources)
        self._try_rounds = least is not None
        return least
