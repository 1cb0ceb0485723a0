"""Labeled constraints (Definition 1)."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, Self

from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.labels import (
    COMMON,
    Label,
    LabelSet,
    contexts_in,
    label_set,
    natural,
    notation,
)
from ltcn_ref.algebra.range_sets import by_start
from ltcn_ref.model import Range
from ltcn_ref.model.formulas import ALWAYS


class _Fields(NamedTuple, Generic[V]):
    value: V
    labels: LabelSet = COMMON


class Element(_Fields[V]):
    """A labeled elemental constraint: `value` holds wherever all of `labels` do.

    R0 is always true, so it makes no difference whether it is among the labels.

    >>> Element(Range(0, 1), {"R0", "R1"}) == Element(Range(0, 1), {"R1"})
    True
    """

    __slots__ = ()

    def __new__(cls, value: V, labels: Iterable[Label] = COMMON) -> Self:
        if not isinstance(labels, frozenset) or ALWAYS in labels:
            labels = label_set(labels) if isinstance(labels, str) else label_set(*labels)
        return tuple.__new__(cls, (value, labels))

    @classmethod
    def _make(cls, iterable: Iterable[Any]) -> Self:  # type: ignore[override]
        # A named tuple's `_replace` builds its result here, and would bypass `__new__`.
        return cls(*iterable)

    def __repr__(self) -> str:
        return f"{self.value!r}{notation(self.labels)}"


@dataclass(frozen=True, repr=False, init=False)
class LabeledConstraint(Generic[V]):
    """A disjunction of elements. With none it is the inconsistent constraint.

    >>> LabeledConstraint([Element(Range(30, 40), frozenset({"R2"}))])
    {[30 40]{R0 R2}}
    """

    elements: frozenset[Element[V]]

    def __init__(self, elements: Iterable[Element[V]] = ()) -> None:
        object.__setattr__(self, "elements", frozenset(elements))

    def where(self, keep: Callable[[LabelSet], bool]) -> "LabeledConstraint[V]":
        """Return the elements whose labels pass a test."""
        dropped = [element for element in self if not keep(element.labels)]
        return LabeledConstraint(self.elements.difference(dropped)) if dropped else self

    def with_labels(self, added: LabelSet) -> "LabeledConstraint[V]":
        """Return the same elements, with these labels added to each."""
        return LabeledConstraint(Element(v, on | added) for v, on in self) if added else self

    def without_labels(self, known: LabelSet) -> "LabeledConstraint[V]":
        """Return the same elements, with these labels removed from each."""
        return LabeledConstraint(Element(v, on - known) for v, on in self) if known else self

    def in_order(self) -> list[Element[V]]:
        """Return the elements in printing order: by their contexts, labels and values."""
        return sorted(self, key=_reading_order)

    def __iter__(self) -> Iterator[Element[V]]:
        return iter(self.elements)

    def __len__(self) -> int:
        return len(self.elements)

    def __repr__(self) -> str:
        return "{" + ", ".join(map(repr, self.in_order())) + "}"


def _reading_order(element: Element[Any]) -> tuple[object, ...]:
    value, labels = element
    start = by_start(value) if isinstance(value, Range) else ()
    contexts, others = (natural(notation(part)[:-1]) for part in (contexts_in(labels), labels))
    return contexts, others, start, repr(value)
