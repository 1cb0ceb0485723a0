"""Section 3.2: each labeled operation gives the elements that its definition does.

The definitions are written on plain pairs of a range and a label set, so that they share nothing
with the code under proof but the operations on single ranges, which `test_ranges` proves.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations, permutations, product

import pytest

from ltcn_oracle.proving import Numbers, prove
from ltcn_oracle.proving.guards import Guards
from ltcn_properties.proofs.templates import KINDS, filled, joining_ties, sizes, templates
from ltcn_ref.algebra import Element, ILSets, LabeledConstraint, metric, ranges
from ltcn_ref.algebra.labels import Choice, LabelSet
from ltcn_ref.algebra.merging import merged
from ltcn_ref.closure.updating import consistency_test
from ltcn_ref.model import Range

Labeled = tuple[Range, LabelSet]

NONE, R1, R2, BOTH = map(frozenset, ([], ["R1"], ["R2"], ["R1", "R2"]))
OPERATIONS = ("union", "compose", "intersect", "consistency_test")


def as_elements(pairs: Iterable[Labeled]) -> list[Element[Range]]:
    return [Element(value, labels) for value, labels in pairs]


def as_pairs(elements: Iterable[Element[Range]]) -> list[Labeled]:
    return [(one.value, one.labels) for one in elements]


def says_more(a: Labeled, b: Labeled) -> bool:
    """Section 3.2.1: return whether `a` has no wider a range than `b`, on no more labels."""
    return a[1] <= b[1] and ranges.is_within(a[0], b[0])


def is_union_of(
    elements: Iterable[Element[Range]], offered: Iterable[Labeled], il_sets: Sequence[LabelSet]
) -> bool:
    """Section 3.2.2: return whether `elements` is `offered` less inconsistent or redundant ones."""
    result = as_pairs(elements)
    kept = [(value, on) for value, on in offered if not any(known <= on for known in il_sets)]
    return (
        all(one in kept for one in result)
        and all(any(says_more(one, other) for one in result) for other in kept)
        and not any(says_more(a, b) for a, b in permutations(result, 2))
    )


def is_as_defined(
    operation: str, a: Sequence[Labeled], b: Sequence[Labeled], il_sets: Sequence[LabelSet]
) -> bool:
    """Run an operation, and return whether its result is what section 3.2 defines."""
    algebra, left, right = metric(ILSets.of(il_sets)), as_elements(a), as_elements(b)
    pairs = [(x, y, x_labels | y_labels) for x, x_labels in a for y, y_labels in b]
    if operation == "union":
        return is_union_of(algebra.union(left, right), [*a, *b], il_sets)
    if operation == "compose":
        sums = [(ranges.compose(x, y), labels) for x, y, labels in pairs]
        return is_union_of(algebra.compose(left, right), sums, il_sets)
    met = [(ranges.intersect(x, y), labels) for x, y, labels in pairs]
    if operation == "intersect":
        common = [(value, labels) for value, labels in met if value is not None]
        return is_union_of(algebra.intersect(left, right), common, il_sets)
    clashes = {labels for value, labels in met if value is None}
    news = {labels for labels in clashes if not any(known <= labels for known in il_sets)}
    meeting = [labels for value, labels in met if value is not None]
    can_meet = any(not any(known <= labels for known in il_sets) for labels in meeting)
    test = consistency_test(algebra, LabeledConstraint(left), LabeledConstraint(right))
    return test.is_consistent == can_meet and set(test.il_sets) == news


def prove_labeled(
    operation: str,
    left: int,
    values: Sequence[Range],
    labels: Sequence[LabelSet],
    il_sets: Sequence[LabelSet],
    guards: Guards,
) -> None:
    """Prove an operation whose left operand is the first `left` elements, and right the others."""

    def run(numbers: Numbers) -> bool:
        given = [(filled(one, numbers), on) for one, on in zip(values, labels, strict=True)]
        return is_as_defined(operation, given[:left], given[left:], il_sets)

    prove(run, guards=guards)


@pytest.mark.parametrize("operation", OPERATIONS)
@pytest.mark.parametrize("kinds", sizes(["closed or open"], ["all"]))
def test_an_operation_on_single_elements_is_as_defined(operation: str, kinds: str) -> None:
    guards = joining_ties()
    for values in templates(KINDS[kinds], KINDS[kinds]):
        for labels in ([R1, R1], [R1, BOTH]):
            prove_labeled(operation, 1, values, labels, [], guards)


@pytest.mark.parametrize("operation", OPERATIONS)
@pytest.mark.parametrize(("left", "right"), sizes([(1, 1)], [(2, 1), (1, 2)]))
def test_an_operation_is_as_defined_for_any_labels_out_of_two(
    operation: str, left: int, right: int
) -> None:
    guards = joining_ties()
    (values,) = templates(*[KINDS["closed"]] * (left + right))
    for labels in product([NONE, R1, R2, BOTH], repeat=left + right):
        for il_sets in ([], [BOTH]):
            prove_labeled(operation, left, values, labels, il_sets, guards)


@pytest.mark.parametrize("operation", OPERATIONS)
@pytest.mark.parametrize(
    "labels", sizes(["R1,R2,R1,R2"], ["R1,R2,R3,R4", "R1,R2 R3,R3,R4", ",R1,R1,R2"])
)
def test_an_operation_is_as_defined_on_two_elements_each(operation: str, labels: str) -> None:
    (values,) = templates(*[KINDS["closed"]] * 4)
    label_sets: list[LabelSet] = [frozenset(one.split()) for one in labels.split(",")]
    il_sets: list[LabelSet] = [BOTH, frozenset({"R1", "R4"}), frozenset({"R2", "R3", "R4"})]
    prove_labeled(operation, 2, values, label_sets, il_sets, joining_ties())


def prove_inclusion_and_inverse(values: Sequence[Range], labels: Sequence[LabelSet]) -> None:
    def run(numbers: Numbers) -> bool:
        given = [(filled(one, numbers), on) for one, on in zip(values, labels, strict=True)]
        algebra, elements = metric(), as_elements(given)
        turned = {(ranges.inverse(value), on) for value, on in given}
        inclusion_is_right = algebra.is_within(*elements) == says_more(*given)
        return inclusion_is_right and set(as_pairs(algebra.inverse(elements))) == turned

    prove(run)


@pytest.mark.parametrize("kinds", sizes(["closed"], ["all"]))
def test_inclusion_and_inverse_are_as_defined(kinds: str) -> None:
    for values in templates(KINDS[kinds], KINDS[kinds]):
        for labels in ([R1, R1], [R1, BOTH], [BOTH, R1]):
            prove_inclusion_and_inverse(values, labels)


def prove_merging(widths: Sequence[int]) -> None:
    """Prove that merging keeps the value of each consistent scenario, whichever those are."""
    choices = [Choice(tuple(f"{k}.{n}" for n in range(width))) for k, width in enumerate(widths)]
    scenarios: list[LabelSet] = [frozenset(one) for one in product(*(c.labels for c in choices))]
    pairs = [two for choice in choices for two in combinations(choice.labels, 2)]

    def run(numbers: Numbers) -> bool:
        consistent = [one for k, one in enumerate(scenarios) if numbers(f"is consistent {k}") > 0]
        il_sets = ILSets.of([*pairs, *(one for one in scenarios if one not in consistent)])
        given = [(Range(numbers(f"x{k}")), on) for k, on in enumerate(consistent)]
        result = as_pairs(merged(as_elements(given), choices, il_sets))
        return all([v for v, labels in result if labels <= on] == [value] for value, on in given)

    prove(run)


@pytest.mark.parametrize("widths", sizes([(3,), (2, 2)], [(6,), (3, 2), (2, 3)]), ids=str)
def test_merging_changes_no_scenario(widths: tuple[int, ...]) -> None:
    prove_merging(widths)
