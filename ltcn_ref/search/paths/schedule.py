"""Incremental consistency: a solution that is repaired as edges are added and removed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush

from ltcn_ref.model.effort import check_budget
from ltcn_ref.search.paths.earliest import Cycle
from ltcn_ref.search.paths.graph import Graph


class Schedule:
    """Times that satisfy the edges added so far. It starts with no edge."""

    def __init__(self, graph: Graph, times: list[int]) -> None:
        self.graph = graph
        self.times = times
        self._leaving: dict[int, dict[int, None]] = defaultdict(dict)
        self._entering: dict[int, dict[int, None]] = defaultdict(dict)

    def add(self, edges: Sequence[int]) -> Cycle | None:
        """Add all of the edges; or add none, and return the negative cycle that they close."""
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
        """Remove edges. The times still satisfy the others."""
        for edge in edges:
            del self._leaving[self.graph.tails[edge]][edge]
            del self._entering[self.graph.heads[edge]][edge]

    def _make_room(self, edge: int, excess: int) -> Cycle | None:
        """Move points until a violated edge holds, or return the negative cycle that it closes.

        The edge's head can move earlier and its tail later. Two Dijkstra searches, taking turns,
        find what must move if either end takes the whole excess. They stop when the moves still
        waiting add up to no more than the excess, which shows how to share it. A point that the two
        would move by more than the excess in all lies on a negative cycle.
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
    """Dijkstra's search, a point at a time, for how far points must move when one of them does."""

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
        """Return the largest move that has not been passed on to neighbours yet."""
        return -self._queue[0][0] if self._queue else 0

    def work(self) -> int:
        """Return how many edges will have been followed after the next `spread`."""
        return self._edges_followed + len(self._onward[self._queue[0][1]])

    def spread(self) -> Iterator[int]:
        """Pass on the largest move, less each edge's slack. Yield each point that moves more."""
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
        """Return the edges along which the move reached a point, the last first."""
        edges = []
        while point in self._moved_along:
            edges.append(self._moved_along[point])
            point = near_ends[edges[-1]]
        return edges
