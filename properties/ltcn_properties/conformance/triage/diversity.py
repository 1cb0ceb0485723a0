"""Orders failures so that each is as different as possible from those before it.

This is the furthest-point-first order of Chen and others, "Taming Compiler Fuzzers" (2013). A
common fault may have hundreds of failures for each failure of a rare one, but they resemble each
other, so the rare fault is reached early.
"""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from ltcn_properties.conformance.triage.triggers import sole_difference, triggers_in
from ltcn_properties.subjects.outcomes import Result

T = TypeVar("T")
Description = frozenset[Hashable]
"""Facts about a failure. The distance between two is the number of facts that only one has."""

_SIZE_STEPS = (1, 2, 3, 4, 5, 6, 8, 12, 16)


def describe(failure: Result) -> Description:
    """Return facts about a failure: what went wrong, its case's triggers, and its rough size.

    A trigger is a property of a case that a fault may depend on, such as a strict bound.
    """
    facts: set[Hashable] = {*triggers_in(failure.case), *failure.case.features()}
    facts.update(failure.failure_type._asdict().items())
    facts.add(("differs from the request before in", sole_difference(failure)))
    for things, count in failure.case.sizes().items():
        if things in ("points", "constraints", "steps"):
            facts.update((things, step) for step in _SIZE_STEPS if count > step)
    return frozenset(facts)


@dataclass
class _Entry(Generic[T]):
    item: T
    description: Description
    distance: float = math.inf
    """The distance to the nearest description that was given to `move_away_from`."""


class FurthestFirst(Generic[T]):
    """A queue that gives out its most different item first. Ties keep their order."""

    def __init__(self, items: Iterable[T], describe_item: Callable[[T], Description]) -> None:
        self._entries = [_Entry(item, describe_item(item)) for item in items]

    def __bool__(self) -> bool:
        return bool(self._entries)

    def pop(self) -> T:
        """Remove and return the item that is furthest from all that `move_away_from` was given."""
        furthest = max(range(len(self._entries)), key=lambda k: self._entries[k].distance)
        return self._entries.pop(furthest).item

    def move_away_from(self, description: Description) -> None:
        """Make the items that resemble this description wait longer."""
        for entry in self._entries:
            entry.distance = min(entry.distance, len(entry.description ^ description))
