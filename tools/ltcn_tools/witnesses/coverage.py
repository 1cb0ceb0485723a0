"""A record of which values of one distance some solution is known to take."""

from ltcn_ref.model import Range
from ltcn_ref.search.grid import Grid

_GAPS_AT_ONCE = 8
"""z3 slows down sharply if each check names hundreds of new bounds on one pair."""


class Coverage:
    """The range of a distance q - p, and the gaps in it where no value has been seen yet.

    Values are integers, scaled by a `Grid`. `most` is an upper bound on q - p, and `least` on
    p - q. An open end is stored 1 inside its limit, so ranges that touch are consecutive.
    """

    def __init__(self, grid: Grid, most: int, least: int) -> None:
        """Start with one gap, from the negative of `least` up to `most`."""
        self._grid = grid
        self._low, self._high = -self._canonical(least), self._canonical(most)
        self.gaps = [(self._low, self._high)]
        """The first and last value of each gap, in order."""
        self._impossible = 0
        """How many gaps, from the first on, are known to hold no solution's value."""

    def next_gaps(self) -> list[tuple[int, int]]:
        """Return the gaps in which to seek a solution next. With none, the distance is known."""
        return self.gaps[self._impossible : self._impossible + _GAPS_AT_ONCE]

    def rule_out_next_gaps(self) -> None:
        """Note that no solution has a value in `next_gaps`."""
        self._impossible += len(self.next_gaps())

    def add(self, most: int, least: int) -> None:
        """Note that solutions take every value from the negative of `least` up to `most`."""
        low, high = -self._canonical(least), self._canonical(most)
        left = []
        for first, last in self.gaps:
            if first < low:
                left.append((first, min(last, low - 1)))
            if high < last:
                left.append((max(first, high + 1), last))
        self.gaps = left

    def seen(self) -> tuple[Range, ...]:
        """Return the values that have been seen, sorted and merged."""
        lows = [self._low, *(last + 1 for _, last in self.gaps)]
        highs = [*(first - 1 for first, _ in self.gaps), self._high]
        runs = zip(lows, highs, strict=True)
        return tuple(self._grid.range(high, -low) for low, high in runs if low <= high)

    def _canonical(self, bound: int) -> int:
        """Return a strict bound as 1 below its limit, however many strict edges were summed."""
        if bound > self._grid.reach:
            return self._grid.infinite
        short_of_a_step = -bound % self._grid.step
        return bound + short_of_a_step - 1 if short_of_a_step else bound
