"""The Allen relations that two intervals can take in some scenario."""

import numpy as np

from ltcn_ref.encoding.table1 import lines
from ltcn_ref.model import RELATIONS
from ltcn_ref.model.formulas import end, start
from ltcn_ref.search.grid import Array
from ltcn_ref.search.scenarios import Batch, Scenarios


def ends_of(left: str, right: str) -> list[str]:
    """The four points that a relation is about."""
    return [start(left), end(left), start(right), end(right)]


class Relations:
    """Gathers the relations of two intervals whose ends lie in one part."""

    def __init__(self, scenarios: Scenarios, left: str, right: str) -> None:
        self._grid = scenarios.grid
        ends = ends_of(left, right)
        self._points = np.array([scenarios.place[point] for point in ends])
        # A strict order is one step of the grid: ε in rational time, and 1 in integer time.
        self._orders = np.full((4, 4, len(RELATIONS)), self._grid.infinite, self._grid.dtype)
        for k, relation in enumerate(RELATIONS):
            for line in lines(left, relation, right):
                p, q = ends.index(line.source), ends.index(line.target)
                self._orders[p, q, k], self._orders[q, p, k] = self._grid.bounds(line.holds[1])
        self._seen = np.zeros(len(RELATIONS), bool)

    def add(self, batch: Batch) -> None:
        """Impose each relation on the four ends, and look for a negative cycle among them."""
        (open_,) = np.nonzero(~self._seen)
        ends = batch.most[self._points[:, None], self._points]
        most: Array = np.minimum(ends[:, :, None], self._orders[:, :, open_, None])
        for via in range(4):
            # Once a cycle is negative, sums could run on down past the type's range.
            most = np.maximum(
                np.minimum(most, most[:, via, None] + most[via]), -self._grid.infinite
            )
        self._seen[open_] = np.any(most[range(4), range(4)].min(0) >= 0, axis=1)

    def result(self) -> set[str]:
        """The relations seen."""
        return {relation for relation, seen in zip(RELATIONS, self._seen, strict=True) if seen}
