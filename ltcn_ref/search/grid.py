"""Exact bounds as whole numbers, in the smallest machine type that cannot overflow.

Three steps turn a part into a network of closed integer bounds with the same scenarios:

- Every number is multiplied by the common denominator.
- With n points, a cycle has at most n edges. So if any bound is strict, numbers are multiplied
  by n + 1 as well and a strict bound loses 1: those losses can never add up to a whole step.
- No path weighs more than `reach`, the total of the n heaviest edges. An infinite bound becomes
  2 reach + 1: a cycle through it stays positive, and a path through it stays above `reach`.

No entry of a closed matrix then exceeds the infinite bound, and no sum has more than three terms.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ltcn_ref.model import Number, Range

Array: TypeAlias = NDArray[Any]


class Grid:
    """The scale of one part."""

    def __init__(self, ranges: Sequence[Range], size: int) -> None:
        ends = [end for one in ranges for end in (one.lower, one.upper) if end is not None]
        is_strict = any(
            (one.lower_open and one.lower is not None) or (one.upper_open and one.upper is not None)
            for one in ranges
        )
        self._denominator = lcm(*(end.denominator for end in ends))
        self._step = size + 1 if is_strict else 1
        self.unit = self._denominator * self._step
        heaviest = sorted((max(end, -end) for end in ends), reverse=True)[:size]
        self._reach = int(sum(heaviest) * self.unit) + size
        self.infinite = 2 * self._reach + 1
        fitting = (
            t for t in (np.int16, np.int32, np.int64) if 3 * self.infinite <= np.iinfo(t).max
        )
        self.dtype: Any = next(fitting, object)

    def bounds(self, one: Range) -> tuple[int, int]:
        """The most that `target - source` can be, and the most that `source - target` can."""
        return (
            self.infinite if one.upper is None else int(one.upper * self.unit) - one.upper_open,
            self.infinite if one.lower is None else -int(one.lower * self.unit) - one.lower_open,
        )

    def range(self, most: int, least: int) -> Range:
        """The range that two such bounds stand for."""
        lower = None if least > self._reach else -self._number(least)
        upper = None if most > self._reach else self._number(most)
        return Range(lower, upper, least % self._step != 0, most % self._step != 0)

    def _number(self, bound: int) -> Number:
        whole = -(-bound // self._step)
        return whole if self._denominator == 1 else Fraction(whole, self._denominator)
