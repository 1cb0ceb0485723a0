"""Constraints between points of different parts, composed through the points that parts share."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.questions import Pair
from ltcn_ref.search.scenarios.parts import Part, outwards

T = TypeVar("T")


class Chains:
    """Splits the route between each pair of points into *links*: pairs that lie in one part."""

    def __init__(self, parts: Sequence[Part], pairs: Sequence[Pair]) -> None:
        self._pairs = pairs
        self.links: dict[Part, dict[Pair, None]] = defaultdict(dict)
        """The pairs that each part has to compute."""
        self._entries: dict[str, dict[str, str]] = {}
        """For each source, the predecessor of each point on the way to a target, nearest first."""
        targets = defaultdict(list)
        for source, target in pairs:
            targets[source].append(target)
        for source, reached in zip(targets, outwards(parts, targets), strict=True):
            check_budget()
            way_in = {
                p: (entry, part) for entry, part in reached for p in part.points if p != entry
            }
            needed = set()
            for point in targets[source]:
                while point in way_in and point not in needed:
                    needed.add(point)
                    entry, part = way_in[point]
                    self.links[part][entry, point] = None
                    point = entry
            self._entries[source] = {p: way_in[p][0] for p in way_in if p in needed}

    def joined(
        self, of_link: Mapping[Pair, T], compose: Callable[[T, T], T], identity: T, universal: T
    ) -> dict[Pair, T]:
        """Return the constraint on each pair, given that on each link."""
        found = {}
        for source, entries in self._entries.items():
            check_budget()
            row = found[source] = {source: identity}
            for point, entry in entries.items():
                link = of_link[entry, point]
                row[point] = link if entry == source else compose(row[entry], link)
        return {(p, q): found[p].get(q, universal) for p, q in self._pairs}
