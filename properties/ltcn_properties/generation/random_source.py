"""The seeded generator's only source of chance."""

import random
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

T = TypeVar("T")


class RandomSource:
    """Random choices that a seed alone decides. It shares no state with the rest of the process."""

    def __init__(self, seed: str) -> None:
        self._below = random.Random(seed).randrange

    def between(self, low: int, high: int) -> int:
        """A whole number, both ends included. It is `high` if that is below `low`."""
        return low + self._below(high - low + 1) if low < high else high

    def chance(self, percent: int) -> bool:
        """True this many times in a hundred."""
        return percent > 0 and self._below(100) >= 100 - percent

    def pick(self, items: Sequence[T]) -> T:
        """One of the items. An item that is listed twice is twice as likely."""
        return items[self.between(0, len(items) - 1)]

    def weighted(self, weights: Mapping[T, int]) -> T:
        """One of the keys, as often as its weight says."""
        return self.pick([item for item, weight in weights.items() for _ in range(weight)])

    def some(self, items: Iterable[T], count: int) -> list[T]:
        """Up to `count` different items, in any order."""
        left = list(items)
        return [left.pop(self.between(0, len(left) - 1)) for _ in range(min(count, len(left)))]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        """All of the items."""
        return self.some(items, len(items))
