"""The minimal network: the union, for a pair of points, of its range in every scenario."""

from collections.abc import Iterable

import numpy as np

from ltcn_ref.algebra import RangeSet
from ltcn_ref.model.questions import Pair
from ltcn_ref.model.work import spend
from ltcn_ref.search.scenarios.backtracking import Batch, Scenarios

_ENTRIES_SORTED_PER_WORK = 200
"""As measured, in the units of `model.work`."""


class DistanceUnions:
    """Collects the ranges of some pairs of one part."""

    def __init__(self, scenarios: Scenarios, pairs: Iterable[Pair], integer: bool) -> None:
        self._scenarios, self._pairs, self._integer = scenarios, list(pairs), integer
        self._pieces: set[tuple[int, int, int]] = set()
        """The ranges found so far, each as (index of its pair, scaled lower end, upper end)."""

    def add(self, batch: Batch) -> None:
        """Add the union of a batch's ranges.

        Starts and ends are sorted separately. A gap is where a start exceeds the previous end.
        """
        ends, before = self._scenarios.bounds(batch, self._pairs)
        starts = -before
        spend(starts.size // _ENTRIES_SORTED_PER_WORK)
        starts.sort(1)
        ends.sort(1)
        gap = np.ones((len(starts), starts.shape[1] + 1), bool)
        gap[:, 1:-1] = starts[:, 1:] > ends[:, :-1]
        pairs, places = np.divmod(np.flatnonzero(gap), gap.shape[1])
        (opening,) = np.nonzero(places < starts.shape[1])
        pairs, first, last = pairs[opening], places[opening], places[opening + 1] - 1
        found = (pairs.tolist(), starts[pairs, first].tolist(), ends[pairs, last].tolist())
        self._pieces.update(zip(*found, strict=True))

    def result(self) -> dict[Pair, RangeSet]:
        """Return the distances of each pair."""
        runs: list[list[list[int]]] = [[] for _ in self._pairs]
        for pair, first, last in sorted(self._pieces):
            own = runs[pair]
            if own and first <= own[-1][1]:
                own[-1][1] = max(own[-1][1], last)
            else:
                own.append([first, last])
        grid, found = self._scenarios.grid, {}
        for points, own in zip(self._pairs, runs, strict=True):
            ranges = [grid.range(last, -first) for first, last in own]
            found[points] = RangeSet(ranges, integer=self._integer)
        return found
