"""The theorems on random networks: the brute force is right, and each claim can fail."""

import inspect
from dataclasses import replace
from itertools import combinations
from random import Random

import pytest

from ltcn_examples.sampling import samples
from ltcn_examples.sampling.claims import elements, sizes, solutions, updating
from ltcn_examples.sampling.scenarios import first_scenarios, scenarios_with
from ltcn_examples.sampling.updates import updates_of
from ltcn_oracle.truth import truth_of
from ltcn_printed import literal
from ltcn_printed.figures import PrintedTCN
from ltcn_ref import Undecided
from ltcn_ref.algebra import Element, ILSets, ranges
from ltcn_ref.model import Range


@pytest.mark.parametrize("sample", samples.EVERY_KIND, ids=lambda sample: sample.name)
def test_brute_force_finds_the_scenarios_that_z3_does(sample):
    for seed in range(15):
        problem = sample.draw(Random(seed))
        scenarios = first_scenarios(problem)
        for constraint in problem.constraints:
            scenarios = scenarios_with(constraint, scenarios)
        pairs = list(combinations(problem.all_points, 2))
        for context in problem.tree.contexts:
            with truth_of(problem, context) as truth:
                expected = {
                    frozenset(labels): [truth.extent(cell, *pair) for pair in pairs]
                    for labels, cell in truth.scenarios
                }
            assert expected == {
                one.labels.intersection(truth.labels): [one.distances(*pair) for pair in pairs]
                for one in scenarios
                if one.context == context
            }


def sums_are_shifted(patch):
    compose = ranges.compose
    patch.setattr(ranges, "compose", lambda a, b: compose(compose(a, b), Range(1, 1)))


def no_third_loop(patch):
    patch.setattr(PrintedTCN, "close_through", lambda *_: None)


def the_inverse_keeps_its_sign(patch):
    patch.setattr(literal, "inverse", list)


def a_single_range_is_not_tested(patch):
    test = PrintedTCN.consistency_test
    patch.setattr(PrintedTCN, "consistency_test", lambda tcn, a, b: test(tcn, a, b) or len(b) == 1)


def a_clash_condemns_each_label(patch):
    def record(tcn, clashes, lost):
        tcn.add_il_sets([*lost, *(frozenset({label}) for labels in clashes for label in labels)])

    patch.setattr(PrintedTCN, "record", record)


def nothing_is_recorded(patch):
    patch.setattr(PrintedTCN, "record", lambda *_: None)


def supersets_are_not_seen(patch):
    patch.setattr(ILSets, "inconsistent", lambda sets, labels: labels in sets.sets)


def supersets_are_stored(patch):
    patch.setattr(ILSets, "of", lambda sets: ILSets(frozenset(map(frozenset, sets))))
    add = PrintedTCN.add_il_sets

    def with_supersets(tcn, sets):
        add(tcn, [one | {f"R{k}"} for one in sets for k in range(1, 5)])

    patch.setattr(PrintedTCN, "add_il_sets", with_supersets)


def the_union_keeps_everything(patch):
    def union(algebra, left, right):
        return list({*left, *right})

    patch.setattr(literal, "union", union)


def intersection_forgets_labels(patch):
    def intersect(algebra, a, b):
        return literal.intersect(algebra, a, [Element(value) for value, _ in b])

    patch.setattr(elements, "intersect", intersect)


FAULTS = {
    elements.supersets_are_inconsistent: supersets_are_not_seen,
    elements.labels_decide_an_element: the_inverse_keeps_its_sign,
    elements.labels_decide_several_elements: the_inverse_keeps_its_sign,
    elements.operations_yield_what_can_hold: the_union_keeps_everything,
    elements.composition_distributes: intersection_forgets_labels,
    updating.accepted_if_consistent: a_single_range_is_not_tested,
    updating.closure_is_path_consistent: no_third_loop,
    updating.network_stays_minimal: no_third_loop,
    updating.sets_are_sound: a_clash_condemns_each_label,
    updating.sets_stay_complete: nothing_is_recorded,
    solutions.label_test_is_necessary: sums_are_shifted,
    solutions.times_extend: the_inverse_keeps_its_sign,
    sizes.one_element_for_each_context: the_union_keeps_everything,
    sizes.one_element_for_each_scenario: the_union_keeps_everything,
    sizes.one_set_for_each_scenario: supersets_are_stored,
    sizes.one_label_of_each_input: supersets_are_stored,
}


@pytest.mark.parametrize("claim", FAULTS, ids=lambda claim: claim.__name__)
def test_a_claim_fails_on_figures_that_break_it(claim, monkeypatch):
    is_of_contexts = claim is sizes.one_element_for_each_context
    sample = samples.CONTEXTS_ALONE if is_of_contexts else samples.METRIC

    def holds_throughout():
        problems = (sample.draw(Random(seed)) for seed in range(12))
        updates = (one for problem in problems for one in updates_of(problem, sample.figures))
        return False not in map(claim, updates)

    assert holds_throughout()
    FAULTS[claim](monkeypatch)
    assert not holds_throughout()


def test_every_claim_has_such_a_fault():
    claims = {
        function
        for module in (elements, sizes, solutions, updating)
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if not name.startswith("_") and list(inspect.signature(function).parameters) == ["update"]
    }
    assert claims == FAULTS.keys()


def test_a_claim_whose_premise_is_seldom_met_is_undecided():
    with pytest.raises(Undecided, match="only 0 updates"):
        replace(samples.METRIC, size=2).tally(lambda update: None)
