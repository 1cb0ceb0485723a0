"""The oracle's own way to put ranges in canonical form, and to tell two sets of them apart."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor

from ltcn_oracle.meaning import contains
from ltcn_ref.model import Number, Range


def canonical(ranges: Iterable[Range], integer: bool) -> tuple[Range, ...]:
    """Ranges sorted, disjoint and merged. They must hold values, and be closed in integer time."""
    done: list[Range] = []
    for one in sorted(ranges, key=lambda r: (r.lower is not None, r.lower or 0, r.lower_open)):
        if done and _joins(last := done[-1], one, integer):
            far = max(last, one, key=lambda r: (r.upper is None, r.upper or 0, not r.upper_open))
            done[-1] = Range(last.lower, far.upper, last.lower_open, far.upper_open)
        else:
            done.append(one)
    return tuple(done)


def _joins(first: Range, second: Range, integer: bool) -> bool:
    if first.upper is None or second.lower is None:
        return True
    gap = second.lower - first.upper
    if integer:
        return gap <= 1
    return gap < 0 or (gap == 0 and not (first.upper_open and second.lower_open))


def turned(ranges: Iterable[Range]) -> tuple[Range, ...]:
    """The values of p - q, given those of q - p."""

    def minus(value: Number | None) -> Number | None:
        return None if value is None else -value

    return tuple(Range(minus(r.upper), minus(r.lower), r.upper_open, r.lower_open) for r in ranges)


def value_only_in(first: Sequence[Range], second: Sequence[Range], integer: bool) -> Number | None:
    """A value that the first ranges hold and the second do not, if there is one."""
    for value in () if first == second else _probes([*first, *second], integer):
        if any(contains(r, value) for r in first) and not any(contains(r, value) for r in second):
            return value
    return None


def overlap(a: Range, b: Range, integer: bool) -> bool:
    """Whether two ranges share a value."""
    return any(contains(a, value) and contains(b, value) for value in _probes([a, b], integer))


def _probes(ranges: Sequence[Range], integer: bool) -> list[Number]:
    """Membership changes only at an end, so the ends and a value between each two tell all."""
    ends = sorted({end for r in ranges for end in (r.lower, r.upper) if end is not None} or {0})
    whole = {n for end in ends for n in (floor(end) - 1, floor(end), ceil(end), ceil(end) + 1)}
    between = [] if integer else ends + [Fraction(a + b, 2) for a, b in pairwise(ends)]
    return [*sorted(whole, key=abs), *between]
