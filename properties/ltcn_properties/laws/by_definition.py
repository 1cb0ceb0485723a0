"""Expected values for the laws of the algebra, worked out by brute force from the definitions."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import FrozenInstanceError, fields
from fractions import Fraction
from itertools import groupby, pairwise, product
from math import ceil, floor
from typing import Any

from ltcn_oracle.meaning import contains
from ltcn_properties.claims import require
from ltcn_properties.generation.values import WrittenRanges
from ltcn_ref.algebra import RangeSet
from ltcn_ref.algebra.labels import Label, LabelSet
from ltcn_ref.model import Number, Range
from ltcn_ref.model.numbers import number_text
from ltcn_ref.model.problem import Time


def lies_in(ranges: Iterable[Range], value: Number) -> bool:
    """Whether a value is in any of some ranges, by the oracle's test."""
    return any(contains(one, value) for one in ranges)


def boundary_values(time: Time, *lists: Iterable[Range]) -> list[Number]:
    """Return a value on each end of these ranges, between any two ends, and beyond them all.

    Sets of these ranges that agree on these values agree on every value.
    """
    every = [end for ranges in lists for one in ranges for end in (one.lower, one.upper)]
    ends = sorted({end for end in every if end is not None} or {0})
    if time == "integer":
        return sorted({n for end in ends for n in range(floor(end) - 1, ceil(end) + 2)})
    return [ends[0] - 1, *ends, *(Fraction(a + b, 2) for a, b in pairwise(ends)), ends[-1] + 1]


def require_values(
    name: str, found: RangeSet, written: WrittenRanges, belongs: Callable[[Number], bool]
) -> None:
    """Fail the law unless a set holds exactly the values that belong, and is in canonical form."""
    for value in boundary_values(written.time, found, written.a, written.b):
        verb = "must" if belongs(value) else "must not"
        message = f"{name} is {found}, and {verb} hold {number_text(value)}."
        require(lies_in(found, value) == belongs(value), message)
    require(found.integer == (written.time == "integer"), f"{name} is in the wrong kind of time.")
    require(_is_canonical(found), f"{name} is {found}: not sorted, disjoint and merged.")


def _is_canonical(found: RangeSet) -> bool:
    """Whether the ranges are sorted, disjoint and merged, and in integer time also closed."""
    time: Time = "integer" if found.integer else "rational"
    values = sorted(boundary_values(time, found))
    runs = [inside for inside, _ in groupby(lies_in(found, value) for value in values) if inside]
    firsts = [min((v for v in values if contains(one, v)), default=None) for one in found]
    is_closed = all(
        end is None or (end.denominator == 1 and not is_open)
        for one in found
        for end, is_open in ((one.lower, one.lower_open), (one.upper, one.upper_open))
    )
    is_sorted = None not in firsts and firsts == sorted(v for v in firsts if v is not None)
    return len(runs) == len(found) and is_sorted and (is_closed or not found.integer)


def minimal_inconsistent(
    choices: Collection[tuple[str, ...]], forbidden: Collection[LabelSet]
) -> set[LabelSet]:
    """Return the minimal label sets that lie only in scenarios with a forbidden set."""
    every: Iterable[LabelSet] = map(frozenset, product(*choices))
    alive = [one for one in every if not any(bad <= one for bad in forbidden)]
    if not alive:
        return {frozenset()}
    consistent = {
        frozenset(label for label in some if label)
        for scenario in alive
        for some in product(*((label, None) for label in scenario))
    }
    labels: list[Label] = [label for choice in choices for label in choice]
    larger = {one | {label} for one in consistent for label in labels} - consistent
    return {one for one in larger if all(one - {label} in consistent for label in one)}


def is_frozen(value: Any) -> bool:
    """Whether a record refuses an assignment."""
    name = fields(value)[0].name
    try:
        setattr(value, name, getattr(value, name))
    except FrozenInstanceError:
        return True
    return False
