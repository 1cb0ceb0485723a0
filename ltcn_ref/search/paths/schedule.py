"""A solution that is repaired as edges come and go, so that a change costs only what it moves."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from heapq import heappop, heappush

from ltcn_ref.model.effort import check_budget
from ltcn_ref.search.paths.earliest import Cycle
from ltcn_ref.search.paths.graph import Graph


class Schedule:
    """Times that meet some of a graph's edges. It starts with none of them."""

    def __init__(self, graph: Graph, times: list[int]) -> None:
        self.graph = graph
        self.times = times
        self._leaving: dict[int, dict[int, None]] = defaultdict(dict)
        self._entering: dict[int, dict[int, None]] = defaultdict(dict)

    def add(self, edges: Sequence[int]) -> Cycle | None:
        """Take on all of these edges, or else none, and give the cycle that they would close."""
        graph, times = self.graph, self.times
        for edge in edges:
            tail, head = graph.tails[edge], graph.heads[edge]
            excess = times[head] - times[tail] - graph.weights[edge]
            if excess > 0 and (cycle := self._make_room(edge, excess)):
                self.remove(edges[: edges.index(edge)])
                return cycle
            self._leaving[tail][edge] = self._entering[head][edge] = None
        return None

    def remove(self, edges: Iterable[int]) -> None:
        """Drop edges. The times still meet the others."""
        for edge in edges:
            del self._leaving[self.graph.tails[edge]][edge]
            del self._entering[self.graph.heads[edge]][edge]

    def _make_room(self, edge: int, excess: int) -> Cycle | None:
        """Move the edge's head earlier or its tail later: both are tried, and the cheaper done."""
        check_budget()
        graph = self.graph
        tail, head = graph.tails[edge], graph.heads[edge]
        earlier = _Shift(self, head, excess, self._leaving, graph.heads)
        later = _Shift(self, tail, excess, self._entering, graph.tails)
        while tail not in earlier.amounts:
            if head in later.amounts:
                return Cycle([edge, *later.path_back(head, graph.heads)])
            for shift, direction in ((earlier, -1), (later, 1)):
                if not shift.queue:
                    for point, amount in shift.amounts.items():
                        self.times[point] += direction * amount
                    return None
            (earlier if earlier.work() <= later.work() else later).spread()
        return Cycle([edge, *reversed(earlier.path_back(tail, graph.tails))])


class _Shift:
    """How far each point must move with one that does: Dijkstra's search, a step at a time."""

    def __init__(
        self,
        schedule: Schedule,
        point: int,
        amount: int,
        onward: Mapping[int, Mapping[int, None]],
        far_ends: Sequence[int],
    ) -> None:
        self._schedule, self._onward, self._far_ends = schedule, onward, far_ends
        self.amounts = {point: amount}
        self.queue = [(-amount, point)]
        self._moved_along: dict[int, int] = {}
        self._edges_followed = 0

    def work(self) -> int:
        """The edges that will have been followed after the next step."""
        return self._edges_followed + len(self._onward[self.queue[0][1]])

    def spread(self) -> None:
        """Pass the largest move that is waiting on to its neighbours, less each edge's slack."""
        negated, point = heappop(self.queue)
        if -negated < self.amounts[point]:
            return
        graph, times = self._schedule.graph, self._schedule.times
        self._edges_followed += len(self._onward[point])
        for edge in self._onward[point]:
            slack = graph.weights[edge] - times[graph.heads[edge]] + times[graph.tails[edge]]
            other, amount = self._far_ends[edge], -negated - slack
            if amount > self.amounts.get(other, 0):
                self.amounts[other], self._moved_along[other] = amount, edge
                heappush(self.queue, (-amount, other))

    def path_back(self, point: int, near_ends: Sequence[int]) -> list[int]:
        """The edges along which the move reached a point, the last first."""
        edges = []
        while point in self._moved_along:
            edges.append(self._moved_along[point])
            point = near_ends[edges[-1]]
        return edges
