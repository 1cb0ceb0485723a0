"""The earliest solution of a graph, or a negative cycle, by Bellman and Ford's method.

Every point starts at zero. An edge that is broken pushes its tail later, which may break more.
Two refinements keep long chains and deep plans from taking quadratic time:

- The first pass takes the points in the order of their precedences.
- When a point moves, all that it had pushed must move again, so none of those pushes on until it
  has (Tarjan's subtree disassembly). A point that is pushed by one of them closes a negative cycle.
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
    """The least times from zero on that meet every edge, on the graph's grid."""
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
    """Each point before those that must not precede it, as far as cycles allow."""
    entering, tails, weights, _ = backwards
    # Python's garbage collector passes over tuples of numbers, but never over lists.
    later = [tuple([tails[slot] for slot in slots if weights[slot] <= 0]) for slots in entering]
    return finishing_order(later)[::-1]


def finishing_order(successors: Sequence[Sequence[int]]) -> list[int]:
    """The points in the order that a depth-first search is done with them."""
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
    """The earliest times off the grid, with strict bounds met by as simple a margin as will do."""
    step, denominator = graph.grid.step, graph.grid.denominator
    # A time is some whole steps and some margins. So many margins must fit into one step.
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
