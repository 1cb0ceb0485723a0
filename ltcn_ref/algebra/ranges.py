"""The operations of section 3 on elemental constraints: single ranges that are not empty."""

from fractions import Fraction
from math import ceil, floor

from ltcn_ref.model import Number, Range

UNIVERSAL = Range()
ZERO = Range(0, 0)


def between(
    lower: Number | None, upper: Number | None, lower_open: bool, upper_open: bool
) -> Range | None:
    """Return the range with these ends, or `None` if no number lies between them."""
    if lower is None or upper is None or lower < upper:
        return Range(lower, upper, lower_open, upper_open)
    return Range(lower, upper) if lower == upper and not (lower_open or upper_open) else None


def in_time(one: Range, *, integer: bool) -> Range | None:
    """Return the part of a range that lies in integer or rational time, or `None` if it is empty.

    Whole-number ranges come out closed. Sums and intersections of those are exact in integer
    time too, so nothing after this point needs to know which time it is.
    """
    lower, upper = one.lower, one.upper
    if not integer:
        is_empty = lower is not None and lower == upper and (one.lower_open or one.upper_open)
        return None if is_empty else one
    if lower is not None:
        lower = floor(lower) + 1 if one.lower_open else ceil(lower)
    if upper is not None:
        upper = ceil(upper) - 1 if one.upper_open else floor(upper)
    return between(lower, upper, False, False)


def starts_before(a: Range, b: Range) -> bool:
    """Return whether `a` holds a value below all of `b`."""
    if a.lower is None or b.lower is None:
        return b.lower is not None
    return a.lower < b.lower or (a.lower == b.lower and b.lower_open and not a.lower_open)


def ends_after(a: Range, b: Range) -> bool:
    """Return whether `a` holds a value above all of `b`."""
    if a.upper is None or b.upper is None:
        return b.upper is not None
    return a.upper > b.upper or (a.upper == b.upper and b.upper_open and not a.upper_open)


def is_within(a: Range, b: Range) -> bool:
    """Return whether a ⊆ b, which is temporal inclusion."""
    return not starts_before(a, b) and not ends_after(a, b)


def intersect(a: Range, b: Range) -> Range | None:
    """Return the temporal intersection a ⊕ b, or `None` if it is empty."""
    low = b if starts_before(a, b) else a
    high = b if ends_after(a, b) else a
    return low if low is high else between(low.lower, high.upper, low.lower_open, high.upper_open)


def compose(a: Range, b: Range) -> Range:
    """Return the temporal composition a ⊗ b: every sum of a value of each."""
    return Range(
        None if a.lower is None or b.lower is None else a.lower + b.lower,
        None if a.upper is None or b.upper is None else a.upper + b.upper,
        a.lower_open or b.lower_open,
        a.upper_open or b.upper_open,
    )


def inverse(a: Range) -> Range:
    """Return the same constraint, read from its other point."""
    return Range(
        None if a.upper is None else -a.upper,
        None if a.lower is None else -a.lower,
        a.upper_open,
        a.lower_open,
    )


def some_value(a: Range) -> Number:
    """Return a value of the range: the whole number nearest to zero, if it has any."""
    if whole := in_time(a, integer=True):
        if whole.lower is not None and whole.lower > 0:
            return whole.lower
        return whole.upper if whole.upper is not None and whole.upper < 0 else 0
    assert a.lower is not None and a.upper is not None, "an infinite range holds whole numbers"
    return Fraction(a.lower + a.upper, 2) if a.lower_open else a.lower
