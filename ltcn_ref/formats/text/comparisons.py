"""Turning comparisons such as `x + 10 <= y` and `10 <= b - a <= 20` into bounds on distances."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ltcn_ref.formats.spellings import MIRRORED, compared
from ltcn_ref.model import AllOf, Distance, Formula, InputError, Number, Range
from ltcn_ref.model.numbers import exact

_UPWARDS, _DOWNWARDS = {"<", "<=", "="}, {">", ">=", "="}


class NotADistance(InputError):
    """The error for arithmetic that is not a distance. `advice` is shown if `hints` has none."""

    def __init__(self, cause: str, advice: str = "bound a difference, as in a - T0 <= 10") -> None:
        super().__init__(cause)
        self.advice = advice


class Side(NamedTuple):
    """One side of a comparison: the points added, the points taken away, and any number."""

    added: tuple[str, ...]
    subtracted: tuple[str, ...]
    number: Number | None

    @property
    def points(self) -> tuple[str, ...]:
        return self.added + self.subtracted


def comparison(sides: Sequence[Side], operators: Sequence[str]) -> Formula:
    """Return the formula for a chain of comparisons. Two bounds on one distance make one range."""
    if len(operators) == 1:
        return _bound(sides[0], operators[0], sides[1])
    if not (_UPWARDS.issuperset(operators) or _DOWNWARDS.issuperset(operators)):
        raise InputError("a chain of comparisons must run one way; join others with 'and'")
    if len(sides) == 3 and "=" not in operators and _differ_by_a_number(sides[0], sides[2]):
        first = _rearranged(sides[1], MIRRORED[operators[0]], sides[0])
        second = _rearranged(sides[1], operators[1], sides[2])
        floor, ceiling = first.ranges[0], second.ranges[0]
        if operators[0] in _DOWNWARDS:
            floor, ceiling = ceiling, floor
        both = Range(floor.lower, ceiling.upper, floor.lower_open, ceiling.upper_open)
        return Distance(first.source, first.target, (both,))
    links = zip(pairwise(sides), operators, strict=True)
    return AllOf(tuple(_bound(left, operator, right) for (left, right), operator in links))


def ends_of(side: Side) -> tuple[str, str]:
    """Return the points (a, b) of a side of the form `b - a`. Refuse any other side."""
    if side.number is not None and len(side.points) == 2:
        raise NotADistance("only a distance can be 'in' a range", "move the number into the range")
    return _ends(side.added, side.subtracted)


def _differ_by_a_number(one: Side, other: Side) -> bool:
    return (one.added, one.subtracted) == (other.added, other.subtracted)


def _bound(left: Side, operator: str, right: Side) -> Distance:
    """Return one comparison as a bound on a distance: `x + 10 <= y` becomes `y - x >= 10`."""
    if left.number is not None and right.number is None:
        return _rearranged(right, MIRRORED[operator], left)
    return _rearranged(left, operator, right)


def _rearranged(subject: Side, operator: str, other: Side) -> Distance:
    """Return `subject operator other`, with the points moved left and the numbers right."""
    source, target = _ends(subject.added + other.subtracted, subject.subtracted + other.added)
    limit = exact((other.number or 0) - (subject.number or 0))
    return Distance(source, target, compared(operator, limit))


def _ends(added: tuple[str, ...], subtracted: tuple[str, ...]) -> tuple[str, str]:
    if len(added) == len(subtracted) == 1:
        return subtracted[0], added[0]
    points = added + subtracted
    if any(point.casefold() in ("inf", "infinity") for point in points):
        raise InputError("compare with a finite number, or give a range")
    if len(points) == 2:
        raise NotADistance("this bounds the sum of two points")
    amount = {0: "no point", 1: "one point"}.get(len(points), f"{len(points)} points")
    raise NotADistance(f"this has {amount}, and a distance lies between two")
