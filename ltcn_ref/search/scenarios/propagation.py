"""Unit propagation on I-L-Sets: when all labels of a set but one hold, that one cannot."""

from collections.abc import Iterable, Mapping

import numpy as np

from ltcn_ref.algebra.labels import Label, LabelSet
from ltcn_ref.model.effort import check_budget
from ltcn_ref.search.matrices import Array


class Propagation:
    """Removes disjuncts that I-L-Sets rule out. `option` maps a label to its (choice, disjunct)."""

    def __init__(
        self,
        il_sets: Iterable[LabelSet],
        option: Mapping[Label, tuple[int, int]],
        shape: tuple[int, int],
    ) -> None:
        by_size: dict[int, list[list[int]]] = {}
        for labels in filter(None, il_sets):
            places = sorted(option[label][0] * shape[1] + option[label][1] for label in labels)
            by_size.setdefault(len(places), []).append(places)
        self._tables = [np.array(rows, np.intp) for rows in by_size.values()]
        self.size = sum(table.size for table in self._tables)

    def applied(self, alive: Array) -> Array:
        """Return `alive[choice, disjunct, scenario]` without all that the sets rule out."""
        flat = alive.reshape(-1, alive.shape[2])
        changed = bool(self._tables)
        while changed:
            check_budget()
            changed = False
            certain = (alive & (alive.sum(1, np.int32, keepdims=True) == 1)).reshape(flat.shape)
            for table in self._tables:
                held = certain[table]
                doubts = table.shape[1] - held.sum(1, np.int32, keepdims=True)
                sets, places, scenarios = np.nonzero((doubts + held <= 1) & flat[table])
                flat[table[sets, places], scenarios] = False
                changed = changed or bool(sets.size)
        return flat.reshape(alive.shape)
