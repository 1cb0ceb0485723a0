"""The repair gives exactly the minimal inconsistent sets. It has no numbers, so this enumerates."""

from collections.abc import Iterator, Sequence
from itertools import product

import pytest

from ltcn_properties.proofs.templates import sizes
from ltcn_ref.algebra import ILSets, context_label
from ltcn_ref.algebra.il_sets import exclusions
from ltcn_ref.algebra.labels import COMMON, Choice, LabelSet
from ltcn_ref.algebra.resolution import resolved


class Scenarios:
    """The scenarios of some choices. A set of them is an integer, with a bit for each."""

    def __init__(self, widths: Sequence[int]) -> None:
        self.choices = [
            Choice(tuple(f"{name}{k}" for k in range(width)))
            for name, width in zip("abcd", widths, strict=False)
        ]
        self.each: list[LabelSet] = [
            frozenset(s) for s in product(*(c.labels for c in self.choices))
        ]
        self.pairs = [pair for choice in self.choices for pair in exclusions(choice.labels)]
        partial = product(*([None, *choice.labels] for choice in self.choices))
        label_sets: list[LabelSet] = [frozenset(filter(None, one)) for one in partial]
        self.holding = {
            labels: sum(1 << k for k, scenario in enumerate(self.each) if labels <= scenario)
            for labels in [*label_sets, *self.pairs]
        }
        """The scenarios that hold each label set."""
        self._shorter = {one: [self.holding[one - {x}] for x in one] for one in self.holding}

    def every_set(self) -> Iterator[int]:
        return iter(range(1 << len(self.each)))

    def listed(self, bits: int) -> list[LabelSet]:
        return [scenario for k, scenario in enumerate(self.each) if bits >> k & 1]

    def minimal_sets(self, dead: int) -> frozenset[LabelSet]:
        """The label sets that only dead scenarios hold, and that have no shorter such set."""
        return frozenset(
            labels
            for labels, holding in self.holding.items()
            if not holding & ~dead and all(one & ~dead for one in self._shorter[labels])
        )


@pytest.mark.parametrize("widths", sizes([(2, 2, 2)], [(3, 3), (2, 3, 2), (2, 2, 2, 2)]), ids=str)
def test_for_every_set_of_inconsistent_scenarios(widths: tuple[int, ...]) -> None:
    scenarios = Scenarios(widths)
    for dead in scenarios.every_set():
        found = resolved(ILSets(), scenarios.pairs + scenarios.listed(dead), scenarios.choices)
        assert found.sets == scenarios.minimal_sets(dead)


@pytest.mark.parametrize("widths", sizes([(2, 3)], [(2, 2, 2), (3, 3)]), ids=str)
def test_whatever_was_known_before_and_whatever_set_joins_it(widths: tuple[int, ...]) -> None:
    scenarios = Scenarios(widths)
    for dead in scenarios.every_set():
        known = ILSets(scenarios.minimal_sets(dead))
        for labels, holding in scenarios.holding.items():
            found = resolved(known, [labels], scenarios.choices)
            assert found.sets == scenarios.minimal_sets(dead | holding)


@pytest.mark.parametrize("widths", sizes([(2, 2)], [(2, 2, 2)]), ids=str)
def test_whatever_was_known_before_and_whatever_scenarios_join_it(widths: tuple[int, ...]) -> None:
    scenarios = Scenarios(widths)
    for dead, more in product(scenarios.every_set(), repeat=2):
        if not dead & more:
            known = ILSets(scenarios.minimal_sets(dead))
            found = resolved(known, scenarios.listed(more), scenarios.choices)
            assert found.sets == scenarios.minimal_sets(dead | more)


def test_labels_that_are_forgotten_take_only_their_own_sets_away() -> None:
    scenarios = Scenarios((2, 2, 2))
    for dead, choice in product(scenarios.every_set(), scenarios.choices):
        forget, sets = frozenset(choice.labels), scenarios.pairs + scenarios.listed(dead)
        found = resolved(ILSets(), sets, scenarios.choices, forget=forget)
        assert found.sets == {one for one in scenarios.minimal_sets(dead) if not one & forget}


def test_a_choice_that_is_made_in_a_context_tells_nothing_outside_it() -> None:
    scenarios, path = Scenarios((2, 2, 2)), COMMON | {context_label("W1")}
    first, second, third = scenarios.choices
    choices = [first, second._replace(given=path), third]
    for dead in scenarios.every_set():
        found = resolved(ILSets(), scenarios.pairs + scenarios.listed(dead), choices)
        assert ILSets.of(one - path for one in found).sets == scenarios.minimal_sets(dead)
        outside = (one for one in found if not one & path)
        assert all(one in scenarios.pairs or one & set(second.labels) for one in outside)
