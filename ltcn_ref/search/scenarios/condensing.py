"""A large plan with few choices is searched on the few points that matter.

The hulls are closed once, by shortest paths. A scenario then needs a matrix only on the
*kept* points: those of the choices, and those that distances are asked from. The hulls
from them to any other point are the same in every scenario.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ltcn_ref.search.matrices import Array
from ltcn_ref.search.paths.dense import rows_from
from ltcn_ref.search.paths.distances import Distances
from ltcn_ref.search.paths.earliest import Cycle
from ltcn_ref.search.paths.graph import Graph

_FEWEST_POINTS = 60
"""A smaller matrix costs less than the paths that would spare it."""
_LEAST_SHRINKING = 3
_MOST_ENTRIES = 10_000_000
"""Kept points times all points."""


def is_worth_condensing(points: int, kept: int) -> bool:
    """Whether so few of so many points are better searched alone."""
    is_few = kept * _LEAST_SHRINKING <= points and kept * points <= _MOST_ENTRIES
    return points >= _FEWEST_POINTS and is_few


class Condensed:
    """The hulls of a part, as seen from its kept points."""

    def __init__(self, graph: Graph, kept: Sequence[str]) -> None:
        self._distances = Distances(graph)
        self._place = graph.place
        self._kept = [graph.place[point] for point in kept]

    def matrix(self) -> Array | None:
        """Their minimal network, if there is a solution. All else needs one."""
        if isinstance(self._distances.earliest, Cycle):
            return None
        return self._after.take(self._kept, 1)

    def bounds(self, most: Array, sources: Array, targets: Sequence[str]) -> tuple[Array, Array]:
        """[pair, scenario]: the most that any target can lie after a kept source, and before it."""
        ends = [self._place[target] for target in targets]
        after, before = self._after[:, ends, None], self._before[:, ends, None]
        up, down = most[sources, 0] + after[0], most[0, sources] + before[0]
        for via in range(1, len(most)):
            np.minimum(up, most[sources, via] + after[via], out=up)
            np.minimum(down, most[via, sources] + before[via], out=down)
        return up, down

    def extended(self, times: Array) -> Array:
        """Times for all points, from those of the kept ones in some scenario."""
        # The later of two solutions at each point is a solution. This one holds no kept point back.
        earliest = np.array(self._distances.earliest, times.dtype)
        early_enough = earliest - (earliest[self._kept] - times).max()
        found: Array = np.maximum(early_enough, (times[:, None] - self._before).max(0))
        return found

    @cached_property
    def _after(self) -> Array:
        return rows_from(self._distances, self._kept, range(len(self._place)))

    @cached_property
    def _before(self) -> Array:
        return rows_from(self._distances, self._kept, range(len(self._place)), backwards=True)
