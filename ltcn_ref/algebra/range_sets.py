"""Unlabeled disjunctive constraints and their operations (section 3)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ltcn_ref.algebra import ranges
from ltcn_ref.model import Number, Range


@dataclass(frozen=True, slots=True, repr=False, init=False)
class RangeSet:
    """A set of distances, as sorted, disjoint and merged ranges, so that `==` compares the sets.

    `a + b` is composition ⊗, `a & b` intersection ⊕, `a | b` union, `a <= b` inclusion,
    `-a` the inverse and `~a` the complement. A result takes `integer` from the left operand.

    >>> RangeSet([Range(0, 1), Range(10, 20)]) + RangeSet([Range(25, 30), Range(40, 50)])
    {[25 31], [35 70]}
    """

    ranges: tuple[Range, ...]
    integer: bool

    def __init__(self, members: Iterable[Range] = (), *, integer: bool = False) -> None:
        in_time = filter(None, (ranges.in_time(one, integer=integer) for one in members))
        merged: list[Range] = []
        for one in sorted(in_time, key=by_start):
            if not merged or _has_gap(merged[-1], one, integer):
                merged.append(one)
            elif ranges.ends_after(one, last := merged[-1]):
                merged[-1] = Range(last.lower, one.upper, last.lower_open, one.upper_open)
        object.__setattr__(self, "ranges", tuple(merged))
        object.__setattr__(self, "integer", integer)

    def _of(self, members: Iterable[Range | None]) -> "RangeSet":
        return RangeSet(filter(None, members), integer=self.integer)

    def __add__(self, other: "RangeSet") -> "RangeSet":
        return self._of(ranges.compose(a, b) for a in self for b in other)

    def __and__(self, other: "RangeSet") -> "RangeSet":
        return self._of(ranges.intersect(a, b) for a in self for b in other)

    def __or__(self, other: "RangeSet") -> "RangeSet":
        return self._of((*self, *other))

    def __le__(self, other: "RangeSet") -> bool:
        return self & other == self

    def __neg__(self) -> "RangeSet":
        return self._of(map(ranges.inverse, self))

    def __invert__(self) -> "RangeSet":
        gaps: list[Range] = []
        lower, lower_open = None, True
        for one in self:
            if one.lower is not None:
                gaps.append(Range(lower, one.lower, lower_open, not one.lower_open))
            if one.upper is None:
                return self._of(gaps)
            lower, lower_open = one.upper, not one.upper_open
        return self._of([*gaps, Range(lower, None, lower_open)])

    def __contains__(self, value: Number) -> bool:
        return bool(self & RangeSet([Range(value, value)]))

    def __iter__(self) -> Iterator[Range]:
        return iter(self.ranges)

    def __len__(self) -> int:
        return len(self.ranges)

    def __repr__(self) -> str:
        return "{" + ", ".join(map(repr, self)) + "}"


def by_start(one: Range) -> tuple[bool, Number, bool]:
    """Return a sort key that puts the range with the earliest value first."""
    return (one.lower is not None, one.lower or 0, one.lower_open)


def _has_gap(first: Range, second: Range, integer: bool) -> bool:
    if first.upper is None or second.lower is None:
        return False
    if integer:
        return second.lower > first.upper + 1
    return second.lower > first.upper or (
        second.lower == first.upper and first.upper_open and second.lower_open
    )
