"""The bounds of many pairs at once, in NumPy."""

from collections.abc import Sequence

import numpy as np

from ltcn_ref.search.grid import Grid
from ltcn_ref.search.matrices import Array, close, dtype_for, relation_bits, unconstrained
from ltcn_ref.search.paths.graph import Graph


def minimal_matrix(graph: Graph) -> Array:
    """The bound on every pair of points of a graph that has a solution."""
    most = unconstrained(graph.size, graph.grid)
    if graph.weights:
        np.minimum.at(most, (graph.tails, graph.heads), np.array(graph.weights, most.dtype))
    close(most)
    return most


def matrix_of(rows: Sequence[Sequence[int]], grid: Grid) -> Array:
    """Bounds that were found one row at a time."""
    return np.array(rows, dtype_for(grid))


def relations_between(
    most: Array, lefts: Sequence[int], rights: Sequence[int], grid: Grid
) -> list[int]:
    """The relations of pairs of intervals, each given by its start in the matrix."""
    left, right = np.array(lefts), np.array(rights)
    ends = np.array([left, left + 1, right, right + 1])
    bits: list[int] = relation_bits(most[ends[:, None], ends], grid).tolist()
    return bits
