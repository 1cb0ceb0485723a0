"""Inconsistent-Label-Sets (Definitions 2 and 3, Theorem 1)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from ltcn_ref.algebra.index import SetIndex, minimal
from ltcn_ref.algebra.labels import Label, LabelSet, label_set, natural, notation
from ltcn_ref.model.formulas import ALWAYS


@dataclass(frozen=True, repr=False)
class ILSets:
    """Sets of labels that cannot all hold. Only the minimal ones are kept (Theorem 1).

    >>> ILSets.of([["R1", "R2"], ["R1", "R2", "R3"], ["R4"]])
    {{R1 R2}, {R4}}
    """

    sets: frozenset[LabelSet] = frozenset()

    def __post_init__(self) -> None:
        if any(ALWAYS in labels for labels in self.sets):
            object.__setattr__(self, "sets", ILSets.of(self.sets).sets)

    @staticmethod
    def of(sets: Iterable[Iterable[Label]]) -> "ILSets":
        """Return the I-L-Sets given by these sets, minimal or not."""
        return ILSets(frozenset(minimal(label_set(*labels) for labels in sets)))

    def inconsistent(self, labels: LabelSet) -> bool:
        """Return whether `labels` includes an I-L-Set: the paper's Inconsistent (section 3.2.2)."""
        known = self._verdicts.get(labels)
        if known is None:
            known = self._verdicts[labels] = bool(self._index.subsets_of(labels))
        return known

    def exclusive_with(self, label: Label) -> Iterable[Label]:
        """Return the labels that make an I-L-Set of two with this one."""
        return self._exclusive.get(label, ())

    @cached_property
    def _index(self) -> SetIndex[Label]:
        return SetIndex(self.sets)

    @cached_property
    def _verdicts(self) -> dict[LabelSet, bool]:
        # The same label sets come up for every pair of nodes.
        return {}

    @cached_property
    def _exclusive(self) -> dict[Label, list[Label]]:
        exclusive: dict[Label, list[Label]] = {}
        for first, second in (pair for pair in self.sets if len(pair) == 2):
            exclusive.setdefault(first, []).append(second)
            exclusive.setdefault(second, []).append(first)
        return exclusive

    def __reduce__(self) -> tuple[type["ILSets"], tuple[frozenset[LabelSet]]]:
        return ILSets, (self.sets,)

    def __iter__(self) -> Iterator[LabelSet]:
        return iter(self.sets)

    def __len__(self) -> int:
        return len(self.sets)

    def __repr__(self) -> str:
        shown = (notation(labels, common=False) for labels in self)
        return "{" + ", ".join(sorted(shown, key=natural)) + "}"


def exclusions(labels: Iterable[Label]) -> list[LabelSet]:
    """Return every pair of a constraint's labels, which are I-L-Sets by Definition 3."""
    return [frozenset(pair) for pair in combinations(labels, 2)]
