"""The source of all random choices in the seeded generator."""

import random
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

T = TypeVar("T")


class RandomSource:
    """Makes random choices that depend on a seed alone, and on no other state of the process."""

    def __init__(self, seed: str) -> None:
        self._below = random.Random(seed).randrange

    def between(self, low: int, high: int) -> int:
        """Return a whole number from `low` to `high`, or `high` if that is below `low`."""
        return low + self._below(high - low + 1) if low < high else high

    def chance(self, percent: int) -> bool:
        """Return true this many times in a hundred."""
        return percent > 0 and self._below(100) >= 100 - percent

    def pick(self, items: Sequence[T]) -> T:
        """Return one of the items. An item that is listed twice is twice as likely."""
        return items[self.between(0, len(items) - 1)]

    def weighted(self, weights: Mapping[T, int]) -> T:
        """Return one of the keys, with a probability in proportion to its weight."""
        return self.pick([item for item, weight in weights.items() for _ in range(weight)])

    def some(self, items: Iterable[T], count: int) -> list[T]:
        """Return up to `count` different items, in random order."""
        left = list(items)
        return [left.pop(self.between(0, len(left) - 1)) for _ in range(min(count, len(left)))]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        """Return all of the items, in random order."""
        return self.some(items, len(items))
