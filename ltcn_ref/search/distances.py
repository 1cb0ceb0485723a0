"""The minimal network: the union, for each pair of points, of its range in every scenario."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

import numpy as np

from ltcn_ref.algebra import RangeSet
from ltcn_ref.model.effort import check_budget
from ltcn_ref.search.parts import Part, outwards
from ltcn_ref.search.scenarios import Batch, Scenarios

T = TypeVar("T")


class Distances:
    """Gathers the ranges of one part's scenarios."""

    def __init__(self, scenarios: Scenarios, integer: bool) -> None:
        self._scenarios, self._integer = scenarios, integer
        each = np.arange(scenarios.size)
        self._sources, self._targets = np.nonzero(each[:, None] < each)
        self._pieces: set[tuple[int, int, int]] = set()

    def add(self, batch: Batch) -> None:
        """With starts and ends each sorted alone, a gap is where a start passes the end before."""
        starts = -batch.most[self._targets, self._sources]
        ends = batch.most[self._sources, self._targets]
        starts.sort(1)
        ends.sort(1)
        gap = np.ones((len(starts), starts.shape[1] + 1), bool)
        gap[:, 1:-1] = starts[:, 1:] > ends[:, :-1]
        pairs, places = np.divmod(np.flatnonzero(gap), gap.shape[1])
        (opening,) = np.nonzero(places < starts.shape[1])
        pairs, first, last = pairs[opening], places[opening], places[opening + 1] - 1
        found = (pairs.tolist(), ends[pairs, last].tolist(), (-starts[pairs, first]).tolist())
        self._pieces.update(zip(*found, strict=True))

    def result(self) -> dict[tuple[str, str], RangeSet]:
        """Each pair of the part once."""
        ranges = defaultdict(list)
        for pair, most, least in self._pieces:
            ranges[pair].append(self._scenarios.grid.range(most, least))
        points = self._scenarios.part.points
        pairs = zip(self._sources.tolist(), self._targets.tolist(), strict=True)
        return {
            (points[p], points[q]): RangeSet(ranges[k], integer=self._integer)
            for k, (p, q) in enumerate(pairs)
        }


def across_parts(
    parts: Sequence[Part],
    points: Sequence[str],
    within: Mapping[tuple[str, str], T],
    compose: Callable[[T, T], T],
    inverse: Callable[[T], T],
    universal: T,
) -> Iterator[T]:
    """The constraint on each pair of points, in order.

    From one part to another, the constraint is the composition through the points they meet at.
    """
    place = {point: k for k, point in enumerate(points)}
    for source, route in zip(points, outwards(parts, points), strict=True):
        found: dict[str, T] = {}
        entries = {entry for entry, _ in route}
        for entry, part in route:
            check_budget()
            for point in part.points:
                if point != entry and (place[point] > place[source] or point in entries):
                    known = within.get((entry, point))
                    step = inverse(within[point, entry]) if known is None else known
                    found[point] = step if entry == source else compose(found[entry], step)
        for target in points[place[source] + 1 :]:
            yield found.get(target, universal)
