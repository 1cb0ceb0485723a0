"""The transitive closure of `<` and `≤` in bit sets, and the relations of intervals from it.

There is no `≠`, so orders that the closure allows on each pair of ends are also allowed together,
as in any minimal network without disjunctions. A pair's relations then take a few look-ups.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from ltcn_ref.encoding.end_orders import admitted_by
from ltcn_ref.model.effort import check_budget
from ltcn_ref.search.method import bits_of
from ltcn_ref.search.paths.earliest import finishing_order
from ltcn_ref.search.paths.graph import Graph


class Order(NamedTuple):
    """For each point, bit sets of the points that must lie at or after it, and strictly after."""

    at_or_after: list[int]
    after: list[int]


def is_only_orders(graph: Graph) -> bool:
    """Return whether every edge says `≤` or `<`, so that no distance matters."""
    minus_one_is_strict = graph.grid.step > 1 or graph.is_integer
    return set(graph.weights) <= ({0, -1} if minus_one_is_strict else {0})


def order_of(graph: Graph) -> Order:
    """Return the closure of a graph of orders, which must have a solution."""
    edges = zip(graph.heads, graph.tails, graph.weights, strict=True)
    return closed(graph.size, ((early, late, weight < 0) for early, late, weight in edges))


def closed(size: int, orders: Iterable[tuple[int, int, bool]]) -> Order:
    """Return the closure of consistent orders, each given as (earlier, later, is strict)."""
    later: list[list[int]] = [[] for _ in range(size)]
    strictly_later: list[list[int]] = [[] for _ in range(size)]
    earlier: list[list[int]] = [[] for _ in range(size)]
    for early, late, is_strict in orders:
        later[early].append(late)
        earlier[late].append(early)
        if is_strict:
            strictly_later[early].append(late)
    at_or_after, after = [0] * size, [0] * size
    is_placed = [False] * size
    # Kosaraju's algorithm: each group of equal points is visited after all later points.
    for first in reversed(finishing_order(earlier)):
        if is_placed[first]:
            continue
        is_placed[first] = True
        group, reached, passed = [first], 0, 0
        for point in group:
            reached |= 1 << point
            for other in later[point]:
                if is_placed[other]:
                    reached |= at_or_after[other]
                    passed |= after[other]
                else:
                    is_placed[other] = True
                    group.append(other)
            for other in strictly_later[point]:
                passed |= at_or_after[other]
        for point in group:
            at_or_after[point], after[point] = reached, passed
    return Order(at_or_after, after)


def relations_between(order: Order, lefts: Sequence[int], rights: Sequence[int]) -> list[int]:
    """Return the possible Allen relations of each pair, as bits. Intervals are start indexes."""
    known = {start: _known_of_interval(order, start) for start in {*lefts, *rights}}
    pairs = zip(lefts, rights, strict=True)
    return [_relations(known[a][b // 2], known[b][a // 2]) for a, b in pairs]


def _known_of_interval(order: Order, start: int) -> bytes:
    """Return how one interval's ends compare with each other interval's, in a byte for each.

    Reading bytes is quicker than reading bits out of one long number. A byte has a hexadecimal
    digit for the other interval's start and one for its end. A digit has two bits for this
    interval's start and two for its end: 2 if that is before, 1 if it is not after.
    """
    check_budget()
    digits = 0
    for end in (0, 1):
        for bits in (order.at_or_after[start + end], order.after[start + end]):
            # The shift puts each interval's start on an even digit.
            digits += int(f"{bits >> start % 2:b}", 16) << 2 * end
    return digits.to_bytes(len(order.after) // 2 + 1, "little")


@cache
def _relations(left_to_right: int, right_to_left: int) -> int:
    orders = []
    for left, right in ((0, 0), (0, 1), (1, 0), (1, 1)):
        at_most = ("<=>", "<=", "<")[left_to_right >> (4 * right + 2 * left) & 3]
        at_least = ("<=>", "=>", ">")[right_to_left >> (4 * left + 2 * right) & 3]
        orders.append("".join(order for order in at_most if order in at_least))
    return bits_of(admitted_by(tuple(orders)))
