"""The earliest solution of a graph, or a negative cycle, by the Bellman-Ford algorithm.

Every point starts at zero. A violated edge *pushes* its tail later, which may violate more edges.
Two refinements keep long chains and deep plans from taking quadratic time:

- The first pass takes the points in topological order, as far as there is one.
- Tarjan's subtree disassembly: when a point moves, the points that it had pushed are not scanned
  until they have moved again. If one of them is what pushed it, there is a negative cycle.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ltcn_ref.model import Number
from ltcn_ref.model.effort import check_budget
from ltcn_ref.search.paths.graph import Graph, Onward

_NOBODY = -1


class Cycle(NamedTuple):
    """Edges of negative total weight, each starting where the one before ends."""

    edges: list[int]


def earliest(graph: Graph, backwards: Onward) -> list[int] | Cycle:
    """Return the least times, none negative, that satisfy every edge; or a negative cycle."""
    entering, tails, weights, edge_in = backwards
    times = [0] * graph.size
    pushed_along = [_NOBODY] * graph.size
    pusher = [_NOBODY] * graph.size
    pushed: list[Sequence[int]] = [()] * graph.size
    is_due = [True] * graph.size
    queue = _in_order_of_precedence(backwards)
    while queue:
        check_budget()
        current, queue = queue, []
        for point in current:
            if not is_due[point]:
                continue
            is_due[point] = False
            now, moved = times[point], []
            for slot in entering[point]:
                tail = tails[slot]
                if now - weights[slot] <= times[tail]:
                    continue
                stale = [tail]
                for one in stale:
                    if one == point:
                        return _cycle(graph, edge_in, pushed_along, slot)
                    for other in pushed[one]:
                        if pusher[other] == one:
                            pusher[other], is_due[other] = _NOBODY, False
                            stale.append(other)
                    pushed[one] = ()
                times[tail] = now - weights[slot]
                pusher[tail], pushed_along[tail], is_due[tail] = point, slot, True
                moved.append(tail)
            pushed[point] = tuple(moved)
            queue += moved
    return times


def _cycle(graph: Graph, edge_in: Sequence[int], pushed_along: list[int], closing: int) -> Cycle:
    edges = [edge_in[closing]]
    while (point := graph.heads[edges[-1]]) != graph.tails[edges[0]]:
        edges.append(edge_in[pushed_along[point]])
    return Cycle(edges)


def _in_order_of_precedence(backwards: Onward) -> list[int]:
    """Return the points, each before those that cannot precede it, as far as cycles allow."""
    entering, tails, weights, _ = backwards
    # Python's garbage collector stops tracking tuples of numbers, but always scans lists.
    later = [tuple([tails[slot] for slot in slots if weights[slot] <= 0]) for slots in entering]
    return finishing_order(later)[::-1]


def finishing_order(successors: Sequence[Sequence[int]]) -> list[int]:
    """Return the points in depth-first postorder."""
    is_seen = [False] * len(successors)
    finished = []
    for root, first in enumerate(successors):
        if is_seen[root]:
            continue
        is_seen[root] = True
        path, onward = [root], [iter(first)]
        while path:
            for point in onward[-1]:
                if not is_seen[point]:
                    is_seen[point] = True
                    path.append(point)
                    onward.append(iter(successors[point]))
                    break
            else:
                finished.append(path.pop())
                onward.pop()
    return finished


def as_numbers(graph: Graph, times: Sequence[int]) -> list[Number]:
    """Return a solution unscaled. Strict bounds hold by the largest margin ε = 1/k that fits."""
    step, denominator = graph.grid.step, graph.grid.denominator
    # A scaled time is a · step + b, meaning a + b · ε. Find the least k for which ε = 1/k works.
    margins_in_a_step = 1
    if step > 1:
        for tail, head, weight in zip(graph.tails, graph.heads, graph.weights, strict=True):
            limit = -(-weight // step)
            spare_steps = limit - (times[head] // step - times[tail] // step)
            if spare_steps:
                margins = times[head] % step - times[tail] % step + limit * step - weight
                margins_in_a_step = max(margins_in_a_step, -(-margins // spare_steps))
    counts = [time // step * margins_in_a_step + time % step for time in times]
    unit = denominator * margins_in_a_step
    return [count if unit == 1 else Fraction(count, unit) for count in counts]
