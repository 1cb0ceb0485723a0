"""The I-L-Sets of one part, from the labels that its scenarios make true."""

from collections.abc import Iterator

import numpy as np

from ltcn_ref.algebra.il_sets import exclusions
from ltcn_ref.algebra.index import positions
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.model.work import spend
from ltcn_ref.search.matrices import Array
from ltcn_ref.search.scenarios.backtracking import Batch, Scenarios
from ltcn_ref.search.scenarios.diagram import NOTHING, Diagram

_ENTRIES_AT_ONCE = 2**23
"""How many labels are buffered before they join the diagram. Few large unions are quicker."""
_ENTRIES_PER_WORK = 8
"""How many of them cost one unit of `model.work` in the diagram, as measured."""


class LabelSets:
    """Collects which of the wanted labels hold together."""

    def __init__(self, scenarios: Scenarios, wanted: frozenset[str]) -> None:
        self._scenarios = scenarios
        choices = scenarios.choices
        self._rows = [row for row, one in enumerate(choices) if one.labels[0] in wanted]
        self._groups = [choices[row].labels for row in self._rows]
        self._names = [label for group in self._groups for label in group]
        self._names += scenarios.part.failures
        bit = {label: 1 << k for k, label in enumerate(self._names)}
        levels = [[bit[label] for label in group] for group in self._groups]
        self._diagram = Diagram(levels + [[0, bit[name]] for name in scenarios.part.failures])
        self._root = NOTHING
        self._waiting: list[Array] = []
        self._entries = 0

    def add(self, batch: Batch) -> None:
        """Note the labels of some scenarios."""
        chosen = batch.chosen[self._rows]
        columns = np.arange(chosen.shape[1], dtype=np.min_scalar_type(chosen.shape[1]))
        rows = [(chosen * columns[:, None]).max(1)]
        for failures in self._scenarios.part.failures.values():
            holds = np.ones((1, chosen.shape[2]), bool)
            for labels in failures:
                holds &= ~self._scenarios.holding(labels, batch)
            rows.append(holds)
        self._waiting.append(np.concatenate(rows))
        self._entries += self._waiting[-1].size
        spend(self._waiting[-1].size // _ENTRIES_PER_WORK)
        if self._entries > _ENTRIES_AT_ONCE:
            self._absorb()

    def _absorb(self) -> None:
        if self._entries:
            node = self._diagram.of(np.concatenate(self._waiting, 1))
            self._root = self._diagram.union(self._root, node)
        self._waiting, self._entries = [], 0

    def result(self) -> Iterator[LabelSet]:
        """Yield the minimal I-L-Sets. At least one scenario must have been added."""
        if not self._names:
            return
        self._absorb()
        minimal = self._diagram.minimal_sets(self._root)
        found = {frozenset(self._names[k] for k in positions(bits)) for bits in minimal}
        yield from found
        for group in self._groups:
            yield from exclusions(label for label in group if frozenset({label}) not in found)
