"""Section 3.2: each labeled operation gives the elements that its definition does.

The definitions use the operations on single ranges, which `test_ranges` proves.
"""

from collections.abc import Iterable, Sequence
from itertools import permutations, product

import pytest

from ltcn_oracle.proving import Numbers, prove
from ltcn_oracle.proving.guards import Guards
from ltcn_properties.proofs.templates import KINDS, filled, joining_ties, sizes, templates
from ltcn_ref.algebra import Element, ILSets, metric, ranges
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.closure.updating import consistency_test
from ltcn_ref.model import Range

Elements = Sequence[Element[Range]]

NONE, R1, R2, BOTH = map(frozenset, ([], ["R1"], ["R2"], ["R1", "R2"]))
OPERATIONS = ("union", "compose", "intersect", "consistency_test")


def says_more(a: Element[Range], b: Element[Range]) -> bool:
    """3.2.1: no wider a range, on no more labels."""
    return a.labels <= b.labels and ranges.is_within(a.value, b.value)


def is_union_of(result: Elements, offered: Iterable[Element[Range]], il_sets: ILSets) -> bool:
    """3.2.2: it has just those offered elements that are consistent, and that no other absorbs."""
    kept = [one for one in offered if not any(known <= one.labels for known in il_sets.sets)]
    return (
        all(one in kept for one in result)
        and all(any(says_more(one, other) for one in result) for other in kept)
        and not any(says_more(a, b) for a, b in permutations(result, 2))
    )


def is_as_defined(operation: str, a: Elements, b: Elements, il_sets: ILSets) -> bool:
    algebra = metric(il_sets)
    pairs = [(x.value, y.value, x.labels | y.labels) for x in a for y in b]
    if operation == "union":
        return is_union_of(list(algebra.union(a, b)), [*a, *b], il_sets)
    if operation == "compose":
        sums = [Element(ranges.compose(x, y), labels) for x, y, labels in pairs]
        return is_union_of(list(algebra.compose(a, b)), sums, il_sets)
    met = [(ranges.intersect(x, y), labels) for x, y, labels in pairs]
    if operation == "intersect":
        common = [Element(value, labels) for value, labels in met if value is not None]
        return is_union_of(list(algebra.intersect(a, b)), common, il_sets)
    clashes = {labels for value, labels in met if value is None}
    news = {labels for labels in clashes if not any(known <= labels for known in il_sets.sets)}
    return set(consistency_test(algebra, a, b)) == news  # type: ignore[arg-type]


def prove_labeled(
    operation: str,
    left: int,
    values: Sequence[Range],
    labels: Sequence[LabelSet],
    il_sets: Sequence[LabelSet],
    guards: Guards,
) -> None:
    """The first so many elements are the left operand, and the others the right one."""

    def run(numbers: Numbers) -> bool:
        given = [Element(filled(one, numbers), on) for one, on in zip(values, labels, strict=True)]
        return is_as_defined(operation, given[:left], given[left:], ILSets.of(il_sets))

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
def test_it_is_for_all_labels_out_of_two(operation: str, left: int, right: int) -> None:
    guards = joining_ties()
    (values,) = templates(*[KINDS["closed"]] * (left + right))
    for labels in product([NONE, R1, R2, BOTH], repeat=left + right):
        for il_sets in ([], [BOTH]):
            prove_labeled(operation, left, values, labels, il_sets, guards)


@pytest.mark.parametrize("operation", OPERATIONS)
@pytest.mark.parametrize(
    "labels", sizes(["R1,R2,R1,R2"], ["R1,R2,R3,R4", "R1,R2 R3,R3,R4", ",R1,R1,R2"])
)
def test_it_is_on_two_elements_each(operation: str, labels: str) -> None:
    (values,) = templates(*[KINDS["closed"]] * 4)
    label_sets: list[LabelSet] = [frozenset(one.split()) for one in labels.split(",")]
    il_sets: list[LabelSet] = [BOTH, frozenset({"R1", "R4"}), frozenset({"R2", "R3", "R4"})]
    prove_labeled(operation, 2, values, label_sets, il_sets, joining_ties())


def prove_inclusion_and_inverse(values: Sequence[Range], labels: Sequence[LabelSet]) -> None:
    def run(numbers: Numbers) -> bool:
        a, b = (Element(filled(one, numbers), on) for one, on in zip(values, labels, strict=True))
        turned = {Element(ranges.inverse(one.value), one.labels) for one in (a, b)}
        algebra = metric()
        return algebra.is_within(a, b) == says_more(a, b) and set(algebra.inverse([a, b])) == turned

    prove(run)


@pytest.mark.parametrize("kinds", sizes(["closed"], ["all"]))
def test_inclusion_and_inverse_are_as_defined(kinds: str) -> None:
    for values in templates(KINDS[kinds], KINDS[kinds]):
        for labels in ([R1, R1], [R1, BOTH], [BOTH, R1]):
            prove_inclusion_and_inverse(values, labels)
