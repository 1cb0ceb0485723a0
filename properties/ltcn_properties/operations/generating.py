"""Operands for the laws of an algebra. A case depends on its law, seed and index alone."""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, count, islice
from random import Random

from ltcn_properties.operations.laws import AlgebraLaw
from ltcn_properties.operations.operands import Elements, Operands
from ltcn_ref.algebra import Element, label_set, ranges
from ltcn_ref.algebra.labels import COMMON, LabelSet
from ltcn_ref.model import RELATIONS, Number, Range

_ENDS = range(-2, 4)
"""So few, that ranges often share an end, where openness decides."""
_FRACTIONAL_UNITS = (1, 1, Fraction(1, 3), Fraction(1, 10))
_FIRST_LABELS = (1, 1, 1, 8, 62)
"""R10 sorts before R9 as text, and R64 is past a machine word in section 4.5's bit sets."""
_OPEN_END = 0.35
_INFINITE_END = 0.15
_SPLIT = 0.6
"""The chance that an element gives way to one for each label of a choice."""
_MISSING_ELEMENT = 0.1
_MOST_RELATIONS = 5
"""The product of step iv.b grows to 972 sets with five relations, and to 46,656 with all."""


def cases_for(
    law: AlgebraLaw, features: Collection[str], examples: int, seed: int
) -> Iterator[Operands]:
    """The operands to try a law on. For an encoding, every relation and pair of them is first."""
    if law.name == "encoding":
        for size in (1, 2):
            yield from (Operands(relations=some) for some in combinations(RELATIONS, size))
        chance = Random(f"{law.name}/{seed}")
        for _ in range(examples):
            some = chance.sample(RELATIONS, chance.randint(3, _MOST_RELATIONS))
            yield Operands(relations=tuple(some))
        return
    drawn = (_Draw(f"{law.name}/{seed}/{index}", features).operands(law) for index in count())
    yield from islice(filter(law.takes, drawn), examples)


class _Draw:
    """The random decisions of one case."""

    def __init__(self, seed: str, features: Collection[str]) -> None:
        self.chance, self.features = Random(seed), features
        self.unit: Number = self.chance.choice(_FRACTIONAL_UNITS) if "fractions" in features else 1
        self.numbers = count(self.chance.choice(_FIRST_LABELS))

    def operands(self, law: AlgebraLaw) -> Operands:
        chance = self.chance
        choices = [self.labels(chance.randint(2, 3)) for _ in range(chance.randint(0, 3))]
        if law.name == "inclusion":
            return Operands(self.two_elements(choices), tuple(choices))
        forbidden = tuple(self.some_labels(choices) for _ in range(chance.randint(0, len(choices))))
        constraints = [self.constraint(choices) for _ in range(law.operand_count)]
        if law.name == "consistency-test":
            values = self.disjoint_ranges()
            constraints[-1] = (Element(values[0]),)
            if len(values) > 1:
                choices.append(self.labels(len(values)))
                constraints[-1] = tuple(map(Element, values, map(label_set, choices[-1])))
        return Operands(tuple(constraints), tuple(choices), forbidden)

    def labels(self, size: int) -> tuple[str, ...]:
        return tuple(f"R{number}" for number in islice(self.numbers, size))

    def some_labels(self, choices: Sequence[tuple[str, ...]]) -> LabelSet:
        """One label of each of some choices, mostly of several."""
        size = max(self.chance.randint(0, len(choices)) for _ in range(2))
        return label_set(*map(self.chance.choice, self.chance.sample(choices, size)))

    def two_elements(self, choices: Sequence[tuple[str, ...]]) -> tuple[Elements, Elements]:
        """Often with one's labels among the other's, and with ranges that share ends."""
        scenario = [self.chance.choice(labels) for labels in choices]
        some = label_set(*self.chance.sample(scenario, self.chance.randint(0, len(scenario))))
        supports = [some, self.chance.choice([label_set(*scenario), self.some_labels(choices)])]
        self.chance.shuffle(supports)
        ends = self.chance.sample(_ENDS, 3)
        return (Element(self.range(ends), supports[0]),), (Element(self.range(ends), supports[1]),)

    def constraint(self, choices: Sequence[tuple[str, ...]]) -> Elements:
        supports = list(self.supports(self.chance.sample(choices, len(choices)), COMMON))
        kept = [labels for labels in supports if self.chance.random() > _MISSING_ELEMENT]
        self.chance.shuffle(kept)
        return tuple(Element(self.range(), labels) for labels in kept)

    def supports(self, choices: Sequence[tuple[str, ...]], given: LabelSet) -> Iterator[LabelSet]:
        """Label sets of which each scenario includes exactly one."""
        if not choices or self.chance.random() > _SPLIT:
            yield given
            return
        for label in choices[0]:
            yield from self.supports(choices[1:], given | {label})

    def disjoint_ranges(self) -> list[Range]:
        found: list[Range] = []
        for _ in range(self.chance.randint(1, 6)):
            one = self.range()
            if not any(ranges.intersect(one, other) for other in found):
                found.append(one)
        return found

    def range(self, ends: Sequence[int] = _ENDS) -> Range:
        low, high = sorted(self.chance.choice(ends) * self.unit for _ in range(2))
        lower = None if self.has("unbounded", _INFINITE_END) else low
        upper = None if self.has("unbounded", _INFINITE_END) else high
        opens = self.has("strict", _OPEN_END), self.has("strict", _OPEN_END)
        return ranges.between(lower, upper, *opens) or Range(lower, upper)

    def has(self, feature: str, probability: float) -> bool:
        return feature in self.features and self.chance.random() < probability
