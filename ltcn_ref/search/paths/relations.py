"""The relations of intervals in a graph that has a solution."""

from collections.abc import Sequence

from ltcn_ref.search.paths import order
from ltcn_ref.search.paths.distances import Distances

_LARGEST_ORDER = 10_000
"""The most points whose order is closed transitively. That takes about its square in bytes."""
_POINTS_PER_PAIR = 100
"""Above this many points per pair wanted, shortest paths cost less than a transitive closure."""


def relations_of(distances: Distances, lefts: Sequence[int], rights: Sequence[int]) -> list[int]:
    """Return each pair's relations as bits. An interval is the index of its start point."""
    graph = distances.graph
    if not lefts:
        return []
    is_worth_closing = graph.size <= min(_LARGEST_ORDER, _POINTS_PER_PAIR * len(lefts))
    if is_worth_closing and order.is_only_orders(graph):
        return order.relations_between(order.order_of(graph), lefts, rights)

    import numpy as np

    from ltcn_ref.search.matrices import relation_bits

    points = sorted({point for start in {*lefts, *rights} for point in (start, start + 1)})
    most = distances.table(points, points)
    left, right = np.searchsorted(points, lefts), np.searchsorted(points, rights)
    ends = np.array([left, left + 1, right, right + 1], np.intp)
    bits: list[int] = relation_bits(most[ends[:, None], ends], graph.grid).tolist()
    return bits
