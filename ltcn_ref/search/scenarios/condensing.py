"""Shrinking a large network with few disjunctions to the few points that the search needs.

Shortest paths are found once, with each disjunction widened to one range (its hull). They hold in
every scenario, so a scenario needs a matrix only on the *kept* points: those of the disjunctions,
and those that distances are asked from.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ltcn_ref.search.matrices import Array
from ltcn_ref.search.paths.distances import Distances
from ltcn_ref.search.paths.graph import Graph

_FEWEST_POINTS = 60
"""A part with fewer points is not worth condensing."""
_LEAST_SHRINKING = 3
"""A part that would keep more than a third of its points is not worth condensing."""
_MOST_ENTRIES = 10_000_000
"""The limit on kept points times all points."""


def is_worth_condensing(points: int, kept: int) -> bool:
    """Return whether it pays to search on only `kept` of a part's `points`."""
    is_few = kept * _LEAST_SHRINKING <= points and kept * points <= _MOST_ENTRIES
    return points >= _FEWEST_POINTS and is_few


class Condensed:
    """The shortest paths over a part's hulls, from and to its kept points."""

    def __init__(self, graph: Graph, kept: Sequence[str]) -> None:
        self._distances = Distances(graph)
        self._place = graph.place
        self._kept = [graph.place[point] for point in kept]

    def matrix(self) -> Array | None:
        """Return the kept points' minimal network, or `None` if the hulls have no solution."""
        if not self._distances.has_solution():
            return None
        return self._after.take(self._kept, 1)

    def bounds(self, most: Array, sources: Array, targets: Sequence[str]) -> tuple[Array, Array]:
        """Return the upper bounds on target - source and its negative, by pair and scenario."""
        ends = [self._place[target] for target in targets]
        after, before = self._after[:, ends, None], self._before[:, ends, None]
        up, down = most[sources, 0] + after[0], most[0, sources] + before[0]
        for via in range(1, len(most)):
            np.minimum(up, most[sources, via] + after[via], out=up)
            np.minimum(down, most[via, sources] + before[via], out=down)
        return up, down

    def extended(self, times: Array) -> Array:
        """Return times for all points, given those of the kept ones in some scenario."""
        # The pointwise maximum of two solutions is one. `early_enough` moves no kept point later.
        earliest = np.array(self._distances.earliest, times.dtype)
        early_enough = earliest - (earliest[self._kept] - times).max()
        found: Array = np.maximum(early_enough, (times[:, None] - self._before).max(0))
        return found

    @cached_property
    def _after(self) -> Array:
        """[kept point, point]: the most by which the point can follow the kept one."""
        return self._distances.table(self._kept, range(len(self._place)))

    @cached_property
    def _before(self) -> Array:
        """[kept point, point]: the most by which the point can precede the kept one."""
        return self._distances.table(self._kept, range(len(self._place)), backwards=True)
