"""A solution that is repaired as edges come and go, so that a change costs only what it moves."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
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
        """Share an edge's excess between moving its head earlier and its tail later.

        Each move is followed as if it took the whole excess, the cheaper first, until a share is
        found at which both die out. A point that they pull apart by more lies on a negative cycle.
        """
        check_budget()
        graph = self.graph
        if graph.tails[edge] == graph.heads[edge]:
            return Cycle([edge])
        earlier = _Shift(self, graph.heads[edge], excess, self._leaving, graph.heads)
        later = _Shift(self, graph.tails[edge], excess, self._entering, graph.tails)
        while earlier.waiting() + later.waiting() > excess:
            one, other = (earlier, later) if earlier.work() <= later.work() else (later, earlier)
            for point in one.spread():
                if one.amounts[point] + other.amounts.get(point, 0) > excess:
                    there = reversed(earlier.path_back(point, graph.tails))
                    return Cycle([edge, *there, *later.path_back(point, graph.heads)])
        tails_share = earlier.waiting()
        for point, amount in earlier.amounts.items():
            self.times[point] -= max(amount - tails_share, 0)
        for point, amount in later.amounts.items():
            self.times[point] += max(amount - (excess - tails_share), 0)
        return None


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
        self._queue = [(-amount, point)]
        self._moved_along: dict[int, int] = {}
        self._edges_followed = 0

    def waiting(self) -> int:
        """The largest move that has not been passed on."""
        return -self._queue[0][0] if self._queue else 0

    def work(self) -> int:
        """The edges that will have been followed after the next step."""
        return self._edges_followed + len(self._onward[self._queue[0][1]])

    def spread(self) -> Iterator[int]:
        """Pass that move on, less each edge's slack. Gives each point that must now move more."""
        negated, point = heappop(self._queue)
        if -negated < self.amounts[point]:
            return
        graph, times = self._schedule.graph, self._schedule.times
        self._edges_followed += len(self._onward[point])
        for edge in self._onward[point]:
            slack = graph.weights[edge] - times[graph.heads[edge]] + times[graph.tails[edge]]
            other, amount = self._far_ends[edge], -negated - slack
            if amount > self.amounts.get(other, 0):
                self.amounts[other], self._moved_along[other] = amount, edge
                heappush(self._queue, (-amount, other))
                yield other

    def path_back(self, point: int, near_ends: Sequence[int]) -> list[int]:
        """The edges along which the move reached a point, the last first."""
        edges = []
        while point in self._moved_along:
            edges.append(self._moved_along[point])
            point = near_ends[edges[-1]]
        return edges
