"""Generating the small values that the laws take. Each prints as a failure should show it."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from ltcn_properties.cases.operands import Operands
from ltcn_properties.generation.fitting import end_orders
from ltcn_properties.generation.operands import Pick, drawn, small_ranges
from ltcn_ref.algebra import Element, RangeSet, label_set
from ltcn_ref.algebra.labels import LabelSet, notation
from ltcn_ref.model import RELATIONS, Number, Problem, Range
from ltcn_ref.model.problem import Time

_TIMES: tuple[Time, ...] = ("rational", "integer")
_UNITS: tuple[Number, ...] = (1, 1, Fraction(1, 2), Fraction(2, 3))
_OFFSETS = (0, 0, 0, 2**64)
_STARTS = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, 6, 7, 8, None, None)
_FEW_STARTS = (0, 0, 1, 1, 2, None)
_WIDTHS = (0, 1, 1, 2, 3, 5, None)
_FEW_WIDTHS = (0, 1, 1, 1, 2, 2, None)
_OPEN_ENDS = ((False, False), *product((False, True), repeat=2))
_ODDS_OF_ANOTHER_RANGE = (7, 4, 2, 1)
_LABELS = ("R1", "R2", "R9", "R10")


class WrittenRanges(NamedTuple):
    """Three lists of ranges, which may overlap, touch or hold no value."""

    time: Time
    a: tuple[Range, ...]
    b: tuple[Range, ...]
    c: tuple[Range, ...]

    @property
    def sets(self) -> list[RangeSet]:
        """The three lists as the reference's range sets."""
        return [RangeSet(one, integer=self.time == "integer") for one in (self.a, self.b, self.c)]

    def as_inputs(self) -> Operands:
        """Return the three as labeled constraints, with a new label on each alternative."""
        constraints, choices = [], []
        for letter, values in zip("abc", self.sets, strict=True):
            labels: tuple[str, ...] = ("R0",)
            if len(values) > 1:
                labels = tuple(f"R{letter}{k}" for k in range(len(values)))
                choices.append(labels)
            constraints.append(tuple(map(Element, values, map(label_set, labels))))
        return Operands(tuple(constraints), tuple(choices))

    def __str__(self) -> str:
        named = zip("abc", (self.a, self.b, self.c), strict=True)
        lines = (f"{name} = {' | '.join(map(repr, one)) or 'no range'}" for name, one in named)
        return "\n".join([f"time {self.time}", *lines])


def written_ranges(pick: Pick) -> WrittenRanges:
    """Return ranges on a short grid, so that they often touch or share an end."""
    time, unit, offset = pick(_TIMES), pick(_UNITS), pick(_OFFSETS)
    starts, widths = pick(((_STARTS, _WIDTHS), (_FEW_STARTS, _FEW_WIDTHS)))

    def at(steps: int | None) -> Number | None:
        return None if steps is None else offset + unit * steps

    def some() -> tuple[Range, ...]:
        found: list[Range] = []
        for odds in _ODDS_OF_ANOTHER_RANGE:
            if pick(range(odds + 1)) == 0:
                break
            start, width = pick(starts), pick(widths)
            end = None if width is None else (start or 0) + width
            found.append(Range(at(start), at(end), *pick(_OPEN_ENDS)))
        return tuple(found)

    return WrittenRanges(time, some(), some(), some())


class LabelSets(NamedTuple):
    """The labels of some input constraints, and sets of those labels."""

    choices: tuple[tuple[str, ...], ...]
    sets: tuple[LabelSet, ...]

    def __str__(self) -> str:
        choices = ", ".join(" | ".join(labels) for labels in self.choices)
        sets = ", ".join(notation(labels, common=False) for labels in self.sets)
        return f"choices: {choices}\nsets: {sets or 'none'}"


def label_sets(pick: Pick) -> LabelSets:
    """Return up to four choices, and enough sets of their labels that further I-L-Sets follow."""
    sizes = [pick((2, 2, 3)) for _ in range(pick((2, 3, 3, 4, 4)))]
    choices = tuple(
        tuple(f"{letter}{k + 1}" for k in range(size))
        for letter, size in zip("abcd", sizes, strict=False)
    )
    sets: list[LabelSet] = []
    while len(sets) < 7 and pick(range(10)) > 0:
        if labels := label_set(*filter(None, (pick((None, *one)) for one in choices))):
            sets.append(labels)
    return LabelSets(choices, tuple(sets))


def any_elements(pick: Pick) -> Operands:
    """Return two constraints with any ranges on any labels, even ones no network would hold."""
    ranges = small_ranges(1, strict=True, unbounded=True)

    def labels() -> LabelSet:
        return label_set(*(pick(_LABELS) for _ in range(pick((0, 1, 1, 2, 2, 3)))))

    def elements() -> tuple[Element[Range], ...]:
        return tuple(Element(pick(ranges), labels()) for _ in range(pick(range(5))))

    forbidden = tuple(filter(None, (labels() for _ in range(pick(range(4))))))
    return Operands((elements(), elements()), (), forbidden)


def alike_elements(pick: Pick) -> Operands:
    """Return a constraint in which most elements have the same range, and so can merge."""
    operands = drawn("one", (), pick)
    (elements,) = operands.constraints
    alike = tuple(Element(Range(0, pick((0, 0, 0, 1))), labels) for _, labels in elements)
    return Operands((alike,), operands.choices, operands.forbidden)


class RelationSets(NamedTuple):
    """A set of relations from the interval I to J, and one from J to K."""

    time: Time
    first: tuple[str, ...]
    second: tuple[str, ...]

    @property
    def two_intervals(self) -> Problem:
        """The problem of I and J, with no constraint."""
        return Problem(intervals=("I", "J"), time=self.time)

    def __str__(self) -> str:
        first, second = ", ".join(self.first), ", ".join(self.second)
        return f"time {self.time}\nI {{{first}}} J\nJ {{{second}}} K"


def relation_sets(pick: Pick) -> RelationSets:
    """Return sets of every size. Some are convex, which chance alone would seldom give."""

    def some() -> tuple[str, ...]:
        manner = pick(("few", "few", "few", "between", "between", "all but few"))
        few = {pick(RELATIONS) for _ in range(pick((1, 2, 2, 3, 4, 6, 0)))}
        if manner == "between" and few:
            return _between(sorted(few)[:2])
        if manner == "all but few":
            return tuple(r for r in RELATIONS if r not in few)
        return tuple(r for r in RELATIONS if r in few)

    return RelationSets(pick(_TIMES), some(), some())


def _between(relations: Sequence[str]) -> tuple[str, ...]:
    """Return the relations that order each pair of ends as these do, or in a way between theirs."""
    spans = list(zip(*map(end_orders, relations), strict=True))

    def is_between(relation: str) -> bool:
        orders = zip(end_orders(relation), spans, strict=True)
        return all(min(span) <= own <= max(span) for own, span in orders)

    return tuple(filter(is_between, RELATIONS))
