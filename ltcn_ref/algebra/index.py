"""An index of label sets, so that matching them does not take a pass over all pairs.

As section 4.5 suggests, the work is done on bit sets: each label maps to an integer whose
bit k says whether the k-th set holds that label.
"""

from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from ltcn_ref.model.effort import check_budget

L = TypeVar("L")


def positions(bits: int) -> Iterator[int]:
    """Yield the positions of the bits that are set, highest first."""
    while bits:
        place = bits.bit_length() - 1
        yield place
        bits ^= 1 << place


class SetIndex(Generic[L]):
    """A mutable list of label sets that can quickly find the subsets of a given set.

    `holding[label]` is a bit set of the sets with that label; `present`, of those not removed.
    """

    def __init__(self, sets: Iterable[frozenset[L]] = ()) -> None:
        self.sets: list[frozenset[L]] = []
        self.holding: dict[L, int] = {}
        self.present = 0
        for labels in sets:
            self.append(labels)

    def append(self, labels: frozenset[L]) -> None:
        """Add a set at the next position."""
        bit = 1 << len(self.sets)
        self.sets.append(labels)
        self.present |= bit
        for label in labels:
            self.holding[label] = self.holding.get(label, 0) | bit

    def subsets_of(self, labels: frozenset[L]) -> int:
        """Return the positions of the subsets of `labels`, as a bit set."""
        outside = 0
        for label, bits in self.holding.items():
            if label not in labels:
                outside |= bits
        return self.present & ~outside

    def keep_minimal(self, labels: frozenset[L]) -> bool:
        """Add a set and drop its supersets, unless it has a subset here. Return True if added.

        These are simplifications i and ii of section 4.1.1.
        """
        if self.subsets_of(labels):
            return False
        supersets = self.present
        for label in labels:
            supersets &= self.holding.get(label, 0)
        self.present ^= supersets
        self.append(labels)
        return True

    def __iter__(self) -> Iterator[frozenset[L]]:
        return (self.sets[place] for place in positions(self.present))


def minimal(sets: Iterable[frozenset[L]]) -> list[frozenset[L]]:
    """Return the sets that have no other as a subset."""
    index: SetIndex[L] = SetIndex()
    for labels in sorted(set(sets), key=len):
        check_budget()
        if not index.subsets_of(labels):
            index.append(labels)
    return index.sets
