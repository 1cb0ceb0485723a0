"""The bounds of many pairs at once, in NumPy."""

from collections.abc import Sequence

import numpy as np

from ltcn_ref.search.grid import Grid
from ltcn_ref.search.matrices import Array, dtype_for, relation_bits
from ltcn_ref.search.paths.distances import Distances


def rows_from(
    distances: Distances, sources: Sequence[int], targets: Sequence[int], backwards: bool = False
) -> Array:
    """Return the upper bounds on target - source, or if `backwards` on source - target."""
    if distances.is_matrix_cheaper(searches=len(sources)):
        most = distances.matrix
        return (most.T if backwards else most).take(sources, 0).take(targets, 1)
    rows = [distances.row(source, targets, backwards) for source in sources]
    return np.array(rows, dtype_for(distances.graph.grid))


def relations_between(
    most: Array, lefts: Sequence[int], rights: Sequence[int], grid: Grid
) -> list[int]:
    """Return the relations of pairs of intervals, each given by its start's row in `most`."""
    left, right = np.array(lefts, np.intp), np.array(rights, np.intp)
    ends = np.array([left, left + 1, right, right + 1], np.intp)
    bits: list[int] = relation_bits(most[ends[:, None], ends], grid).tolist()
    return bits
