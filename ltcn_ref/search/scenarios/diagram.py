"""Minimal I-L-Sets, from a reduced multi-valued decision diagram of the consistent scenarios.

Each level branches on which of some exclusive labels holds. A node's minimal I-L-Sets are of two
kinds. Those with no label of its level are the minimal sets of the union of its children. Each
other one is a further minimal set of one child, with that child's label added.
"""

from collections.abc import Sequence

import numpy as np

from ltcn_ref.model import Undecided
from ltcn_ref.model.effort import check_budget
from ltcn_ref.search.matrices import Array

NOTHING, END = 0, 1  # The terminal nodes: the empty set, and the end of a row that is in the set.
MAX_NODES = 3_000_000
_ROWS_WORTH_SORTING = 64
"""Fewer rows are looked up one by one in less time than NumPy takes to find the equal ones."""


class Diagram:
    """Stores sets of scenarios as nodes, one per set. A *row* is a scenario: a value per level."""

    def __init__(self, levels: Sequence[Sequence[int]]) -> None:
        """`levels[k][value]` is the bit of that value's label, or 0 if it has none."""
        self._levels = levels
        self._children: list[tuple[int, ...]] = [(), ()]
        self._nodes: dict[tuple[int, ...], int] = {}
        self._unions: dict[tuple[int, int], int] = {}
        self._minimal: dict[int, frozenset[int]] = {NOTHING: frozenset({0}), END: frozenset()}

    def _node(self, children: tuple[int, ...]) -> int:
        node = self._nodes.get(children)
        if node is None:
            node = self._nodes[children] = len(self._children)
            self._children.append(children)
            if node % 1024 == 0:
                check_budget()
                if node > MAX_NODES:
                    raise Undecided(f"the I-L-Sets need a diagram of over {MAX_NODES:,} nodes")
        return node

    def of(self, rows: Array) -> int:
        """Return the node for a set of scenarios, given as an array of [level, scenario]."""
        rows = rows[:, np.lexsort(rows[::-1])]
        differs = np.ones((len(rows) + 1, rows.shape[1]), bool)
        differs[:-1, 1:] = rows[:, 1:] != rows[:, :-1]
        shared = differs.argmax(0)  # How many levels each row shares with the one before.
        shared[0] = -1
        kept = np.arange(rows.shape[1], dtype=np.intp)
        nodes = np.full(kept.size, END, np.int64)
        for level in reversed(range(len(rows))):
            opens = shared[kept] < level
            children = np.zeros((np.count_nonzero(opens), len(self._levels[level])), np.int64)
            children[opens.cumsum(dtype=np.intp) - 1, rows[level, kept]] = nodes
            nodes, kept = self._all_nodes(children), kept[opens]
        return int(nodes[0])

    def _all_nodes(self, children: Array) -> Array:
        base = len(self._children)
        if len(children) < _ROWS_WORTH_SORTING or base ** children.shape[1] >= 2**63:
            return np.array([self._node(tuple(row)) for row in children.tolist()], np.int64)
        keys = children @ base ** np.arange(children.shape[1], dtype=np.int64)
        _, firsts, places = np.unique(keys, return_index=True, return_inverse=True)
        distinct = [self._node(tuple(row)) for row in children[firsts].tolist()]
        return np.array(distinct, np.int64)[places]

    def union(self, a: int, b: int) -> int:
        """Return the node for the rows of either node."""
        if a == b or b == NOTHING:
            return a
        if a == NOTHING:
            return b
        key = (a, b) if a < b else (b, a)
        node = self._unions.get(key)
        if node is None:
            children = tuple(map(self.union, self._children[a], self._children[b]))
            node = self._unions[key] = self._node(children)
        return node

    def minimal_sets(self, node: int, level: int = 0) -> frozenset[int]:
        """Return the minimal sets of labels, as bit sets, that no row of the node holds."""
        found = self._minimal.get(node)
        if found is None:
            children, whole = self._children[node], NOTHING
            for child in children:
                whole = self.union(whole, child)
            found = shared = self.minimal_sets(whole, level + 1)
            for child, bit in zip(children, self._levels[level], strict=True):
                if bit and child != whole:
                    own = self.minimal_sets(child, level + 1) - shared
                    found = found.union([labels | bit for labels in own])
            self._minimal[node] = found
        return found
