"""The Allen relations that pairs of intervals take in some scenario."""

from collections.abc import Sequence

import numpy as np

from ltcn_ref.model import RELATIONS
from ltcn_ref.model.formulas import end, start
from ltcn_ref.model.questions import Pair
from ltcn_ref.model.work import spend
from ltcn_ref.search.matrices import relation_bits
from ltcn_ref.search.scenarios.backtracking import Batch, Scenarios

_EVERY_RELATION = 2 ** len(RELATIONS) - 1
_WORK_OF_A_PAIR = 2
"""In one scenario, as measured, in the units of `model.work`."""


def ends_of(left: str, right: str) -> list[str]:
    """Return the four points that a relation is about."""
    return [start(left), end(left), start(right), end(right)]


class Relations:
    """Collects the relations of pairs of intervals whose ends lie in one part."""

    def __init__(self, scenarios: Scenarios, pairs: Sequence[Pair]) -> None:
        self._grid, self._pairs = scenarios.grid, pairs
        ends = [[scenarios.place[p] for p in ends_of(*pair)] for pair in pairs]
        self._ends = np.array(ends, np.intp).T
        self._seen = np.zeros(len(pairs), np.int64)

    def add(self, batch: Batch) -> None:
        """Add the relations that the scenarios of a batch allow."""
        (unfinished,) = np.nonzero(self._seen != _EVERY_RELATION)
        ends, count = self._ends[:, unfinished], batch.most.shape[2]
        spend(_WORK_OF_A_PAIR * unfinished.size * count)
        bits = relation_bits(batch.most[ends[:, None], ends].reshape(4, 4, -1), self._grid)
        self._seen[unfinished] |= np.bitwise_or.reduce(bits.reshape(-1, count), axis=1)

    def result(self) -> dict[Pair, int]:
        """Return the relations seen, as bits."""
        return dict(zip(self._pairs, self._seen.tolist(), strict=True))
