"""The repair gives exactly the minimal I-L-Sets of small choices, whichever scenarios fail.

The repair has no numbers, so the cases are enumerated and the right sets are found by brute force.
`test_resolution` proves the rule for any size.
"""

from collections.abc import Sequence
from itertools import combinations, product

import pytest

from ltcn_properties.proofs.templates import sizes
from ltcn_ref.algebra import ILSets, context_label
from ltcn_ref.algebra.labels import COMMON, Choice, LabelSet
from ltcn_ref.algebra.resolution import resolved, resolved_plainly


class Scenarios:
    """The scenarios of some choices. A set of scenarios is an integer, with a bit for each."""

    def __init__(self, widths: Sequence[int]) -> None:
        self.choices = [
            Choice(tuple(f"{name}{k}" for k in range(width)))
            for name, width in zip("abcd", widths, strict=False)
        ]
        self.each: list[LabelSet] = [
            frozenset(s) for s in product(*(c.labels for c in self.choices))
        ]
        self.pairs = [frozenset(two) for c in self.choices for two in combinations(c.labels, 2)]
        """Each pair of labels of one choice, which is an I-L-Set by Definition 3."""
        partial = product(*([None, *choice.labels] for choice in self.choices))
        label_sets: list[LabelSet] = [frozenset(filter(None, one)) for one in partial]
        self.holding = {
            labels: sum(1 << k for k, scenario in enumerate(self.each) if labels <= scenario)
            for labels in [*label_sets, *self.pairs]
        }
        """The scenarios that hold each label set."""
        self._shorter = {one: [self.holding[one - {x}] for x in one] for one in self.holding}

    def every_set(self) -> range:
        """Return every set of scenarios."""
        return range(1 << len(self.each))

    def listed(self, bits: int) -> list[LabelSet]:
        """Return the scenarios of a set."""
        return [scenario for k, scenario in enumerate(self.each) if bits >> k & 1]

    def minimal_sets(self, inconsistent: int) -> frozenset[LabelSet]:
        """Return the minimal label sets that only these inconsistent scenarios hold."""
        consistent = ~inconsistent
        return frozenset(
            labels
            for labels, holding in self.holding.items()
            if not holding & consistent and all(one & consistent for one in self._shorter[labels])
        )


@pytest.mark.parametrize(
    "widths", sizes([(2, 2, 2), (4, 2)], [(3, 3), (2, 3, 2), (2, 2, 2, 2)]), ids=str
)
def test_both_rules_find_the_minimal_sets(widths: tuple[int, ...]) -> None:
    scenarios = Scenarios(widths)
    for bad in scenarios.every_set():
        sets = scenarios.pairs + scenarios.listed(bad)
        found = resolved(ILSets(), sets, scenarios.choices)
        assert found == resolved_plainly(sets, scenarios.choices)
        assert found.sets == scenarios.minimal_sets(bad)


@pytest.mark.parametrize("widths", sizes([(2, 3)], [(2, 2, 2), (3, 3)]), ids=str)
def test_both_rules_add_any_set_to_any_known_sets(widths: tuple[int, ...]) -> None:
    scenarios = Scenarios(widths)
    for bad in scenarios.every_set():
        known = ILSets(scenarios.minimal_sets(bad))
        for labels, holding in scenarios.holding.items():
            found = resolved(known, [labels], scenarios.choices)
            assert found == resolved_plainly([*known, labels], scenarios.choices)
            assert found.sets == scenarios.minimal_sets(bad | holding)


@pytest.mark.parametrize("widths", sizes([(2, 2)], [(2, 2, 2)]), ids=str)
def test_the_fast_rule_adds_any_scenarios_to_any_known_sets(widths: tuple[int, ...]) -> None:
    scenarios = Scenarios(widths)
    for bad, more in product(scenarios.every_set(), repeat=2):
        if not bad & more:
            known = ILSets(scenarios.minimal_sets(bad))
            found = resolved(known, scenarios.listed(more), scenarios.choices)
            assert found.sets == scenarios.minimal_sets(bad | more)


def test_forgetting_labels_drops_only_the_sets_that_have_them() -> None:
    scenarios = Scenarios((2, 2, 2))
    for bad, choice in product(scenarios.every_set(), scenarios.choices):
        forget, sets = frozenset(choice.labels), scenarios.pairs + scenarios.listed(bad)
        found = resolved(ILSets(), sets, scenarios.choices, forget=forget)
        assert found.sets == {one for one in scenarios.minimal_sets(bad) if not one & forget}


def test_a_choice_that_is_made_in_a_context_tells_nothing_outside_it() -> None:
    scenarios, path = Scenarios((2, 2, 2)), COMMON | {context_label("W1")}
    first, second, third = scenarios.choices
    choices = [first, second._replace(given=path), third]
    for bad in scenarios.every_set():
        sets = scenarios.pairs + scenarios.listed(bad)
        found = resolved(ILSets(), sets, choices)
        assert found == resolved_plainly(sets, choices)
        inside = {one - path for one in found}
        smallest = {one for one in inside if not any(other < one for other in inside)}
        assert smallest == scenarios.minimal_sets(bad)
        outside = (one for one in found if not one & path)
        assert all(one in scenarios.pairs or one & set(second.labels) for one in outside)


def test_the_fast_rule_leaves_out_only_the_sets_that_join_sibling_contexts() -> None:
    scenarios, siblings = Scenarios((2, 3)), (context_label("W1"), context_label("W2"))
    for both in product(scenarios.every_set(), repeat=2):
        if both[0] & both[1] == 0:
            sets = list(scenarios.pairs)
            for bad, context in zip(both, siblings, strict=True):
                sets += [one | {context} for one in scenarios.listed(bad)]
            expected = resolved_plainly(sets, scenarios.choices)
            found = resolved(ILSets(), sets, scenarios.choices)
            assert found.sets == {one for one in expected if not one.issuperset(siblings)}
