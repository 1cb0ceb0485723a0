"""Generating operands for the laws of the labeled algebra.

A generator here takes each decision by calling `pick` with some options, the simplest first. So it
serves both Hypothesis, which shrinks towards first options, and a seeded random number generator.
"""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, count, islice, product
from random import Random
from typing import Literal, Protocol, TypeVar

from ltcn_properties.cases.operands import Elements, Operands, ranges_in
from ltcn_ref.algebra import Element, label_set
from ltcn_ref.algebra.labels import COMMON, LabelSet
from ltcn_ref.model import RELATIONS, Number, Range

T = TypeVar("T")

Kind = Literal["elements", "one", "two", "three", "union", "input", "relations"]
"""What an operation takes: two `elements`; `one`, `two` or `three` constraints; two constraints for
a `union`; a constraint and an `input`; or some of Allen's `relations`.
"""

_ENDS = (0, 1, -1, 2, -2, 3)
"""The ends of ranges. With so few, ranges often share one, so that open and closed ends matter."""
_FRACTIONAL_UNITS = (1, 1, Fraction(1, 3), Fraction(1, 10))
_FIRST_LABELS = (1, 1, 1, 8, 62)
"""Where label numbers start. As text R10 sorts before R9, and R64 overflows a 64-bit label set."""
_IS_PRESENT = (False, True, True, True, True, True, True, True)
_MOST_RELATIONS = 5
"""The paper's encoding (step iv.b) makes up to 972 I-L-Sets for five relations, 46,656 for all."""
_OPERAND_COUNTS = {"elements": 2, "one": 1, "two": 2, "three": 3, "union": 2, "input": 2}


class Pick(Protocol):
    """A source of decisions."""

    def __call__(self, options: Sequence[T], /) -> T:
        """Return one of the options."""


def drawn(kind: Kind, features: Collection[str], pick: Pick) -> Operands:
    """Return operands of a kind. The caller must skip the few that fail `is_valid`."""
    if kind == "relations":
        some = (pick(RELATIONS) for _ in range(pick(range(1, _MOST_RELATIONS + 1))))
        return Operands(relations=tuple(dict.fromkeys(some)))
    return _Drawing(features, pick).operands(kind)


def seeded(kind: Kind, features: Collection[str], examples: int, seed: str) -> Iterator[Operands]:
    """Yield valid operands that depend on the seed alone."""
    pick = Random(seed).choice
    every = (drawn(kind, features, pick) for _ in count())
    return islice((operands for operands in every if is_valid(kind, operands)), examples)


def few_relations() -> list[Operands]:
    """Return each relation and each pair of relations. These are tried before any drawn ones."""
    return [Operands(relations=some) for size in (1, 2) for some in combinations(RELATIONS, size)]


def is_valid(kind: Kind, operands: Operands) -> bool:
    """Return whether the paper gives the operation one clear result on these operands."""
    if kind == "relations":
        return bool(operands.relations)
    constraints = operands.constraints
    if not operands.scenarios or not all(_is_a_constraint(one, operands) for one in constraints):
        return False
    match kind:
        case "elements":
            return all(len(one) == 1 and _can_hold(one, operands) for one in constraints)
        case "union":
            # The definition tests only its left operand for I-L-Sets (erratum union-filter).
            return _can_hold(constraints[-1], operands)
        case "input":
            return _is_an_input(constraints[-1], operands)
    return True


def _is_a_constraint(elements: Elements, operands: Operands) -> bool:
    """Whether at most one element applies in each scenario, as in the constraints of a network."""
    known = COMMON.union(*operands.choices)
    return (
        bool(elements)
        and all(labels <= known and _share_a_value(value, value) for value, labels in elements)
        and all(len(ranges_in(elements, scenario)) <= 1 for scenario in operands.scenarios)
    )


def _can_hold(elements: Elements, operands: Operands) -> bool:
    return all(any(labels <= one for one in operands.scenarios) for _, labels in elements)


def _is_an_input(elements: Elements, operands: Operands) -> bool:
    """Whether it is as Put-Labels leaves it: disjoint ranges, each with a new label of its own."""
    if len(elements) == 1:
        return not elements[0].labels
    own = COMMON.union(*(labels for _, labels in elements))
    return (
        all(len(labels) == 1 for _, labels in elements)
        and any(own == set(labels) for labels in operands.choices)
        and not any(labels & own for _, labels in operands.constraints[0])
        and all(labels <= own or not labels & own for labels in operands.forbidden)
        and _can_hold(elements, operands)
        and not any(_share_a_value(x.value, y.value) for x, y in combinations(elements, 2))
    )


def _share_a_value(a: Range, b: Range) -> bool:
    """Whether two ranges share a value. A generator must not use the code under test for this."""

    def lies_below(x: Range, y: Range) -> bool:
        if x.upper is None or y.lower is None:
            return False
        return x.upper < y.lower or (x.upper == y.lower and (x.upper_open or y.lower_open))

    return not lies_below(a, b) and not lies_below(b, a)


@cache
def small_ranges(unit: Number, strict: bool, unbounded: bool) -> tuple[Range, ...]:
    """Return every non-empty range on a few ends. Closed ends are listed twice, to be commoner."""
    ends = [end * unit for end in _ENDS]
    closed = [(end, False) for end in ends]
    sides: list[tuple[Number | None, bool]] = [*closed, *closed]
    sides += [(end, True) for end in ends] if strict else []
    sides += [(None, True)] * 3 if unbounded else []
    found = []
    for (lower, lower_open), (upper, upper_open) in product(sides, repeat=2):
        is_a_point = lower == upper and not (lower_open or upper_open)
        if lower is None or upper is None or lower < upper or is_a_point:
            found.append(Range(lower, upper, lower_open, upper_open))
    return tuple(found)


class _Drawing:
    """Draws the operands of one case."""

    def __init__(self, features: Collection[str], pick: Pick) -> None:
        self.pick = pick
        unit = pick(_FRACTIONAL_UNITS) if "fractions" in features else 1
        self.ranges = small_ranges(unit, "strict" in features, "unbounded" in features)
        self.numbers = count(pick(_FIRST_LABELS))

    def operands(self, kind: Kind) -> Operands:
        choices: list[tuple[str, ...]] = []
        while len(choices) < 3 and (size := self.pick((0, 2, 2, 3))):
            choices.append(self.labels(size))
        if kind == "elements":
            return Operands(self.two_elements(choices), tuple(choices))
        forbidden: list[LabelSet] = []
        while len(forbidden) < len(choices) and self.pick((False, True)):
            forbidden.append(self.some_labels(choices))
        existing = 1 if kind == "input" else _OPERAND_COUNTS[kind]
        constraints = [tuple(self.elements(choices, COMMON)) for _ in range(existing)]
        if kind == "input":
            values = self.disjoint_ranges()
            constraints.append((Element(values[0]),))
            if len(values) > 1:
                choices.append(self.labels(len(values)))
                constraints[-1] = tuple(map(Element, values, map(label_set, choices[-1])))
        return Operands(tuple(constraints), tuple(choices), tuple(filter(None, forbidden)))

    def labels(self, size: int) -> tuple[str, ...]:
        return tuple(f"R{number}" for number in islice(self.numbers, size))

    def some_labels(self, choices: Sequence[tuple[str, ...]]) -> LabelSet:
        """Return one label of each of some of the choices."""
        picked = (self.pick((None, *labels)) for labels in choices)
        return label_set(*filter(None, picked))

    def two_elements(self, choices: Sequence[tuple[str, ...]]) -> tuple[Elements, Elements]:
        """Return two elements, often with one's labels among the other's."""
        scenario = [(self.pick(labels),) for labels in choices]
        first = self.some_labels(scenario)
        second = self.some_labels(self.pick((scenario, scenario, choices)))
        return (Element(self.pick(self.ranges), first),), (Element(self.pick(self.ranges), second),)

    def elements(
        self, choices: Sequence[tuple[str, ...]], given: LabelSet
    ) -> Iterator[Element[Range]]:
        """Yield one element labeled `given`, or pick a choice and recurse on most of its labels."""
        split = self.pick((None, *choices, *choices[1:]))
        if split is None:
            yield Element(self.pick(self.ranges), given)
            return
        others = [labels for labels in choices if labels != split]
        for label in self.pick((split, split[::-1])):
            if self.pick(_IS_PRESENT):
                yield from self.elements(others, given | {label})

    def disjoint_ranges(self) -> list[Range]:
        found: list[Range] = []
        for _ in range(self.pick(range(1, 7))):
            one = self.pick(self.ranges)
            if not any(_share_a_value(one, other) for other in found):
                found.append(one)
        return found
