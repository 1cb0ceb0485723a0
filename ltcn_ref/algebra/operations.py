"""The operations on labeled constraints (section 3.2)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Generic

from ltcn_ref.algebra.calculus import METRIC, Calculus, V
from ltcn_ref.algebra.il_sets import ILSets
from ltcn_ref.algebra.index import SetIndex, positions
from ltcn_ref.algebra.labeled import Element, LabeledConstraint
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.model import Range, Undecided
from ltcn_ref.model.effort import check_budget

MAX_ELEMENTS = 200_000
"""The most elements in one labeled constraint. With more, memory would soon run out."""


@dataclass(frozen=True)
class Algebra(Generic[V]):
    """The labeled operations, which depend on the I-L-Sets known so far."""

    calculus: Calculus[V]
    il_sets: ILSets

    def is_within(self, a: Element[V], b: Element[V]) -> bool:
        """Return whether a ⊆lc b (section 3.2.1): `a` is no wider than `b`, on no more labels."""
        return a.labels <= b.labels and self.calculus.is_within(a.value, b.value)

    def union(self, *operands: Iterable[Element[V]]) -> LabeledConstraint[V]:
        """Return the union ∪lc (section 3.2.2). No element is inconsistent or includes another.

        The text tests only the left operand for I-L-Sets; this tests all (erratum union-filter).
        """
        elements = list(
            {e for operand in operands for e in operand if not self.il_sets.inconsistent(e.labels)}
        )
        index = SetIndex(element.labels for element in elements)

        def is_absorbed(place: int, element: Element[V]) -> bool:
            check_budget()
            others = index.subsets_of(element.labels) ^ (1 << place)
            return any(self.is_within(elements[other], element) for other in positions(others))

        return LabeledConstraint(e for place, e in enumerate(elements) if not is_absorbed(place, e))

    def compose(self, a: Iterable[Element[V]], b: Iterable[Element[V]]) -> LabeledConstraint[V]:
        """Return the temporal composition, a ⊗lc b (section 3.2.3)."""
        compose = self.calculus.compose
        return self.union(Element(compose(x.value, y.value), on) for x, y, on in self.matches(a, b))

    def intersect(self, a: Iterable[Element[V]], b: Iterable[Element[V]]) -> LabeledConstraint[V]:
        """Return the temporal intersection, a ⊕lc b (section 3.2.4)."""
        return self.union(
            Element(common, on)
            for x, y, on in self.matches(a, b)
            if (common := self.calculus.intersect(x.value, y.value)) is not None
        )

    def inverse(self, a: Iterable[Element[V]]) -> LabeledConstraint[V]:
        """Return the same constraint read from its other node: Inverse_lc (section 4.1)."""
        return LabeledConstraint(Element(self.calculus.inverse(value), on) for value, on in a)

    def matches(
        self, a: Iterable[Element[V]], b: Iterable[Element[V]]
    ) -> Iterator[tuple[Element[V], Element[V], LabelSet]]:
        """Yield each pair of elements whose labels can hold together, and the union of the labels.

        Nearly all pairs hold two labels that exclude each other. An index of `b` by label skips
        those without looking at them.
        """
        right = list(b)
        index = SetIndex(element.labels for element in right)
        found = 0
        for x in a:
            check_budget()
            excluded = 0
            for label in x.labels:
                for other in self.il_sets.exclusive_with(label):
                    excluded |= index.holding.get(other, 0)
            for place in positions(index.present & ~excluded):
                labels = x.labels | right[place].labels
                if not self.il_sets.inconsistent(labels):
                    found += 1
                    yield x, right[place], labels
            check_size(found)


def check_size(elements: int) -> None:
    """Raise `Undecided` if a labeled constraint has more than `MAX_ELEMENTS` elements."""
    if elements > MAX_ELEMENTS:
        raise Undecided(f"a labeled constraint grew past {MAX_ELEMENTS:,} elements")


def metric(il_sets: ILSets | None = None) -> Algebra[Range]:
    """Return the labeled algebra over ranges, given these I-L-Sets."""
    return Algebra(METRIC, ILSets() if il_sets is None else il_sets)
