"""Normalising and comparing unions of ranges, without using the reference's code."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor

from ltcn_oracle.meaning import contains
from ltcn_ref.model import Number, Range


def canonical(ranges: Iterable[Range], integer: bool) -> tuple[Range, ...]:
    """Sort and merge ranges. They must not be empty, and in integer time must be closed."""
    done: list[Range] = []
    for one in sorted(ranges, key=lambda r: (r.lower is not None, r.lower or 0, r.lower_open)):
        if done and _joins(last := done[-1], one, integer):
            far = max(last, one, key=lambda r: (r.upper is None, r.upper or 0, not r.upper_open))
            done[-1] = Range(last.lower, far.upper, last.lower_open, far.upper_open)
        else:
            done.append(one)
    return tuple(done)


def _joins(first: Range, second: Range, integer: bool) -> bool:
    """Return whether two ranges, in order of their starts, leave no value between them."""
    if first.upper is None or second.lower is None:
        return True
    gap = second.lower - first.upper
    if integer:
        return gap <= 1
    return gap < 0 or (gap == 0 and not (first.upper_open and second.lower_open))


def turned(ranges: Iterable[Range]) -> tuple[Range, ...]:
    """Return the values of p - q, given those of q - p."""

    def minus(value: Number | None) -> Number | None:
        return None if value is None else -value

    return tuple(Range(minus(r.upper), minus(r.lower), r.upper_open, r.lower_open) for r in ranges)


def value_only_in(first: Sequence[Range], second: Sequence[Range], integer: bool) -> Number | None:
    """Return a value that the first ranges hold and the second do not, if there is one."""
    if first == second:
        return None
    for value in _sample_values([*first, *second], integer):
        if any(contains(r, value) for r in first) and not any(contains(r, value) for r in second):
            return value
    return None


def overlap(a: Range, b: Range, integer: bool) -> bool:
    """Return whether two ranges share a value."""
    return any(
        contains(a, value) and contains(b, value) for value in _sample_values([a, b], integer)
    )


def _sample_values(ranges: Sequence[Range], integer: bool) -> list[Number]:
    """Return values that are enough to compare ranges: the ends, and a value in each gap."""
    ends = sorted({end for r in ranges for end in (r.lower, r.upper) if end is not None} or {0})
    whole = {n for end in ends for n in (floor(end) - 1, floor(end), ceil(end), ceil(end) + 1)}
    between = [] if integer else ends + [Fraction(a + b, 2) for a, b in pairwise(ends)]
    return [*sorted(whole, key=abs), *between]
