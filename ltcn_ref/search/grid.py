"""Scaling exact bounds to whole numbers. The scale is called a *grid*.

Three changes turn a network into one of closed integer bounds with the same scenarios:

- Every number is multiplied by the common denominator.
- With n points, a cycle has at most n edges. So if any bound is strict, numbers are multiplied by n
  + 1 as well and a strict bound loses 1: those losses can never add up to n + 1, one *step*.
- No path weighs more than `reach`, which is at least the total of the n heaviest edges. An infinite
  bound becomes 2 reach + 1: a cycle through it stays positive, and a path through it stays above
  `reach`.

No entry of a closed matrix then exceeds the infinite bound, and no sum has more than three terms.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

from ltcn_ref.model import Number, Range


class Grid:
    """The scale of one network. The number 1 becomes `unit`, and 1/denominator becomes `step`."""

    def __init__(self, size: int, denominator: int, is_strict: bool, heaviest: Number) -> None:
        """`heaviest` bounds the absolute weight of any path, before scaling."""
        self.denominator = denominator
        self.step = size + 1 if is_strict else 1
        self.unit = denominator * self.step
        self.reach = int(heaviest * self.unit) + size
        self.infinite = 2 * self.reach + 1

    @staticmethod
    def of(ranges: Sequence[Range], size: int) -> "Grid":
        """Return the grid for these ranges on `size` points."""
        ends = [end for one in ranges for end in (one.lower, one.upper) if end is not None]
        is_strict = any(
            (one.lower_open and one.lower is not None) or (one.upper_open and one.upper is not None)
            for one in ranges
        )
        heaviest = sorted((max(end, -end) for end in ends), reverse=True)[:size]
        return Grid(size, lcm(*(end.denominator for end in ends)), is_strict, sum(heaviest))

    def fits(self, bits: int) -> bool:
        """Return whether every sum fits a signed machine integer of this width."""
        return (3 * self.infinite).bit_length() < bits

    def bounds(self, one: Range) -> tuple[int, int]:
        """Return a range as two scaled upper bounds: on q - p, and on p - q."""
        return (
            self.infinite if one.upper is None else int(one.upper * self.unit) - one.upper_open,
            self.infinite if one.lower is None else -int(one.lower * self.unit) - one.lower_open,
        )

    def range(self, most: int, least: int) -> Range:
        """Return the unscaled range of q - p, given scaled upper bounds on q - p and on p - q."""
        lower = None if least > self.reach else -self.number(least)
        upper = None if most > self.reach else self.number(most)
        return Range(lower, upper, least % self.step != 0, most % self.step != 0)

    def number(self, bound: int) -> Number:
        """Return a finite bound unscaled. The bound is strict unless it is a multiple of `step`."""
        whole = -(-bound // self.step)
        return whole if self.denominator == 1 else Fraction(whole, self.denominator)
