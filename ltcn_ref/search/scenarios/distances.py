"""The minimal network: the union, for a pair of points, of its range in every scenario."""

from collections.abc import Iterable

import numpy as np

from ltcn_ref.algebra import RangeSet
from ltcn_ref.model import Range
from ltcn_ref.model.questions import Pair
from ltcn_ref.search.scenarios.backtracking import Batch, Scenarios
from ltcn_ref.search.work import spend

_ENTRIES_SORTED_PER_WORK = 200
"""As measured, in the units of `work`."""


class Distances:
    """Gathers the ranges of some pairs of one part."""

    def __init__(self, scenarios: Scenarios, pairs: Iterable[Pair], integer: bool) -> None:
        self._scenarios, self._pairs, self._integer = scenarios, list(pairs), integer
        self._pieces: set[tuple[int, int, int]] = set()

    def add(self, batch: Batch) -> None:
        """With starts and ends each sorted alone, a gap is where a start passes the end before."""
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
        found = (pairs.tolist(), ends[pairs, last].tolist(), (-starts[pairs, first]).tolist())
        self._pieces.update(zip(*found, strict=True))

    def result(self) -> dict[Pair, RangeSet]:
        """The distances of each pair."""
        ranges: list[list[Range]] = [[] for _ in self._pairs]
        for pair, most, least in self._pieces:
            ranges[pair].append(self._scenarios.grid.range(most, least))
        found = zip(self._pairs, ranges, strict=True)
        return {pair: RangeSet(pieces, integer=self._integer) for pair, pieces in found}
