"""The order in which failures are looked into: the least like those before comes next.

A common fault may have hundreds of failures for each one of a rare fault. But the rare one's lie
among cases of another kind, so they are reached soon if no kind is looked at again and again.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from ltcn_properties.cases import Case
from ltcn_properties.conformance.triage.grouping import Group, Kind, Specimen, simplest_first
from ltcn_properties.conformance.triage.triggers import OF_NO_CASE, causes
from ltcn_properties.shrinking import size
from ltcn_properties.subjects.outcomes import Result

_NEARNESS = (100, 75, 56, 42, 32, 24, 18, 13, 10, 8, 6, 4, 3, 2)
"""Of two cases, by the number of triggers that only one of them has."""
_FOR_ONE_SORT = 4
"""Two failures of one sort are so many times as near."""


class Candidate(NamedTuple):
    """A failure that might be looked into, or what is left of it without the faults so far."""

    failure: Result
    source: Case
    kind: Kind
    """Of the failure as it came."""
    suspect: Group | None = None
    """A fault whose triggers it has."""
    is_explained: bool = False
    """It passes without those, so nothing is left and `failure` is the whole of it."""

    @property
    def doubt(self) -> int:
        """How unlikely it is to show anything new. Still, two faults may need one trigger."""
        if self.is_explained:
            return 4
        return 2 if self.suspect else 1


class Waiting:
    """The candidates that are left. Of those that are as good, the smallest comes first."""

    def __init__(self, candidates: Iterable[Candidate], groups: Sequence[Group]) -> None:
        def simplicity(one: Candidate) -> tuple[object, ...]:
            return simplest_first(one.kind.sort), size(one.source)[1:]

        self._heap = [(0, k, one) for k, one in enumerate(sorted(candidates, key=simplicity))]
        self._last_place = 0
        self.reorder(groups)

    def __bool__(self) -> bool:
        return bool(self._heap)

    def reorder(self, groups: Sequence[Group]) -> None:
        """Take note of the faults so far."""
        self._crowding = cache(lambda kind: _crowding(kind, groups))
        self._heap = [self._entry(place, one) for _, place, one in self._heap]
        heapify(self._heap)

    def take(self) -> Candidate:
        """The most promising one."""
        _, self._last_place, candidate = heappop(self._heap)
        return candidate

    def put_back(self, candidate: Candidate) -> None:
        """Let the one that was just taken wait longer, now that it has a suspect."""
        heappush(self._heap, self._entry(self._last_place, candidate))

    def _entry(self, place: int, one: Candidate) -> tuple[int, int, Candidate]:
        return self._crowding(one.kind) * one.doubt**2, place, one


def _crowding(kind: Kind, groups: Sequence[Group]) -> int:
    """How much has been looked at near a kind. What led to a well-known fault counts for more."""
    if not any(one.kind.sort == kind.sort for group in groups for one in group.specimens):
        return 0
    crowding = 1
    for group in groups:
        for one in group.specimens:
            if _may_show_again(one, kind):
                distance = min(len(kind.triggers ^ one.kind.triggers), len(_NEARNESS) - 1)
                factor = _FOR_ONE_SORT if one.kind.sort == kind.sort else 1
                crowding += _NEARNESS[distance] * factor * len(group.specimens)
    return crowding


def _may_show_again(specimen: Specimen, kind: Kind) -> bool:
    """A case cannot, if it lacks what that failure needs."""
    found = specimen.forms[0]
    if found.result.earlier and specimen.profile.overlooked not in ("", kind.difference):
        return False
    return causes(found.needs) - OF_NO_CASE <= kind.triggers
