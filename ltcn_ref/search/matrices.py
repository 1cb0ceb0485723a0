"""Distance matrices in NumPy: `most[p, q]` is the upper bound on q - p, scaled by a `Grid`."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ltcn_ref.encoding.end_orders import ORDERS
from ltcn_ref.model import RELATIONS
from ltcn_ref.model.effort import check_budget
from ltcn_ref.search.grid import Grid

Array: TypeAlias = NDArray[Any]

_MACHINE_TYPES = {16: np.int16, 32: np.int32, 64: np.int64}
_ENDS = ((0, 2), (0, 3), (1, 2), (1, 3))
"""The four pairs of ends of two intervals, where 0 and 1 are one's ends, 2 and 3 the other's."""
_NETWORKS_AT_ONCE = 4096
"""Few enough for their 13 copies to stay in the processor's cache."""


def dtype_for(grid: Grid) -> Any:
    """Return the smallest machine type that cannot overflow, or else `object` for Python ints."""
    return next((dtype for bits, dtype in _MACHINE_TYPES.items() if grid.fits(bits)), object)


def unconstrained(size: int, grid: Grid) -> Array:
    """Return the matrix of points about which nothing is known."""
    most = np.full((size, size), grid.infinite, dtype_for(grid))
    np.fill_diagonal(most, 0)
    return most


def close(most: Array) -> bool:
    """Run Floyd-Warshall on a matrix in place, and return whether it has a solution."""
    for via in range(len(most)):
        check_budget()
        np.minimum(most, most[:, via, None] + most[via], out=most)
        # Stopping at the first negative cycle keeps the entries from overflowing.
        if most.diagonal().min() < 0:
            return False
    return True


def closed(
    size: int, grid: Grid, tails: Sequence[int], heads: Sequence[int], weights: Sequence[int]
) -> Array:
    """Return the matrix of shortest paths over some edges, which must have a solution."""
    most = unconstrained(size, grid)
    if weights:
        places = (np.array(tails, np.intp), np.array(heads, np.intp))
        np.minimum.at(most, places, np.array(weights, most.dtype))
    close(most)
    return most


def relation_bits(ends: Array, grid: Grid) -> Array:
    """Return the relations that each of many minimal networks allows: bit k is `RELATIONS[k]`.

    `ends[p, q, network]` is its matrix on the four ends of two intervals. Each relation is imposed
    in turn, and is possible if no cycle among those ends turns negative.
    """
    # A strict order is one step of the grid: ε in rational time, and 1 in integer time.
    imposed = np.full((4, 4, len(RELATIONS), 1), grid.infinite, ends.dtype)
    for k, relation in enumerate(RELATIONS):
        for (p, q), order in zip(_ENDS, ORDERS[relation], strict=True):
            if order == "<":
                imposed[q, p, k] = -1
            elif order == ">":
                imposed[p, q, k] = -1
            else:
                imposed[p, q, k] = imposed[q, p, k] = 0
    bits = np.zeros(ends.shape[2], np.int64)
    for first in range(0, len(bits), _NETWORKS_AT_ONCE):
        check_budget()
        some = slice(first, first + _NETWORKS_AT_ONCE)
        most = np.minimum(ends[:, :, None, some], imposed)
        for via in range(4):
            np.minimum(most, most[:, via, None] + most[via], out=most)
            # Once a cycle is negative, sums could run on down past the type's range.
            np.maximum(most, -grid.infinite, out=most)
        is_possible = most[range(4), range(4)].min(0) >= 0
        bits[some] = (1 << np.arange(len(RELATIONS), dtype=np.int64)) @ is_possible
    return bits
