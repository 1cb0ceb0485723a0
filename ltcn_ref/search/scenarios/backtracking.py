"""Depth-first search over scenarios (section 4.5), on a batch of partial scenarios at a time.

A partial scenario is stored only as its minimal network: `most[p, q, s]` bounds q - p in the s-th.
Which disjuncts are chosen, and which are still possible, can be read from that. Scenarios are the
last axis so that every operation runs over long stretches of memory.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ltcn_ref.algebra.labels import Label, LabelSet
from ltcn_ref.model import Range, Undecided
from ltcn_ref.model.questions import Pair
from ltcn_ref.model.work import BYTES_PER_WORK, foresee, spend
from ltcn_ref.search.grid import Grid
from ltcn_ref.search.matrices import Array, close, dtype_for, unconstrained
from ltcn_ref.search.paths.graph import graph_on, hull_edges
from ltcn_ref.search.scenarios.condensing import Condensed, is_worth_condensing
from ltcn_ref.search.scenarios.parts import Part
from ltcn_ref.search.scenarios.propagation import Propagation

MAX_PART = 3_000
"""The most points in one part. Each partial scenario holds the square of this."""
MAX_OPTIONS = 2_000_000
"""The limit on a part's choices times the disjuncts of its widest choice."""
_BATCH_ENTRIES = 2**19
"""Numbers in one batch: enough to hide NumPy's overhead, and few enough to stay in the cache."""
_PYTHON_INT_SLOWDOWN = 32
"""How many times slower Python's own whole numbers are than machine integers."""
_SMALL_BATCH_SCENARIOS = 32
_SMALL_BATCH_ENTRIES = 2**16
"""The limits on a batch's scenarios and numbers when only the first scenario is wanted."""
_WORK_OF_A_STEP = 100
"""NumPy's overhead on a batch, in the units of `model.work`."""
_ENTRIES_PER_WORK = 250
"""How many matrix entries one step of the search handles in one such unit."""
_ENTRIES_CLOSED_PER_WORK = 2_000
"""The same for Floyd and Warshall's simpler loop."""
_BYTES_AT_NO_COST = 2**25
"""About the process's base memory. What waiting scenarios hold beyond this counts as work."""


class Batch(NamedTuple):
    """Some consistent scenarios, as arrays."""

    most: Array
    """[point, point, scenario]: their minimal networks."""
    chosen: Array
    """[choice, disjunct, scenario]: which disjunct each takes."""


class _Waiting(NamedTuple):
    """Partial scenarios that are yet to be made, each a parent with one more disjunct.

    `parents` index `most`, `rows` give the choice and `columns` give the disjunct.
    """

    most: Array
    parents: Array
    rows: Array
    columns: Array
    bytes_held: int
    """The memory of these parents and of all below them on the stack."""


class Scenarios:
    """The search over the scenarios of a `Part`, a piece of a problem that is solved by itself."""

    def __init__(self, part: Part, wanted: Iterable[str]) -> None:
        """Prepare the search. Each matrix will include the part's points that are `wanted`."""
        self.part = part
        self.choices = [one for one in part.inputs if one.labels]
        needed = {*wanted, *(end for one in self.choices for end in (one.source, one.target))}
        kept = [point for point in part.points if point in needed] or part.points[:1]
        if not is_worth_condensing(len(part.points), len(kept)):
            kept = part.points
        self.size = len(kept)
        self.place = {point: k for k, point in enumerate(kept)}
        self._condensed: Condensed | None = None
        width = max((len(one.labels) for one in self.choices), default=1)
        if self.size > MAX_PART or len(self.choices) * width > MAX_OPTIONS:
            raise Undecided(f"a part of {len(part.points):,} points is too large for the search")
        spend(len(self.choices) * width)
        self.grid = Grid.of([r for one in part.inputs for r in one.ranges if r], len(part.points))
        self.dtype = dtype_for(self.grid)
        self._slowdown = _PYTHON_INT_SLOWDOWN if self.dtype is object else 1
        self.option: dict[Label, tuple[int, int]] = {
            label: (row, column)
            for row, one in enumerate(self.choices)
            for column, label in enumerate(one.labels)
        }
        self._source = np.array([self.place[one.source] for one in self.choices], np.intp)
        self._target = np.array([self.place[one.target] for one in self.choices], np.intp)
        padded = [(*one.ranges, *[None] * (width - len(one.ranges))) for one in self.choices]
        table = np.array([[self._bounds(r) for r in row] for row in padded], self.dtype)
        table = table.reshape(-1, width, 2)
        self._up, self._down = table[:, :, :1], table[:, :, 1:]
        self._propagation = Propagation(part.il_sets, self.option, (len(self.choices), width))

    def _bounds(self, one: Range | None) -> tuple[int, int]:
        """Return a disjunct's scaled bounds. An empty one gets bounds that nothing can meet."""
        return self.grid.bounds(one) if one else (-self.grid.infinite - 1, 0)

    def holding(self, labels: LabelSet, batch: Batch) -> Array:
        """Return which scenarios of a batch hold all of these labels."""
        found = np.ones(batch.most.shape[2], bool)
        for label in labels:
            found &= batch.chosen[self.option[label]]
        return found

    def bounds(self, batch: Batch, pairs: Sequence[Pair]) -> tuple[Array, Array]:
        """Return the upper bounds on q - p and p - q, by pair and scenario. Each p is `wanted`."""
        sources = np.array([self.place[source] for source, _ in pairs], np.intp)
        if self._condensed is not None:
            spend(len(pairs) * batch.most[0].size // _ENTRIES_PER_WORK)
            return self._condensed.bounds(batch.most, sources, [target for _, target in pairs])
        targets = np.array([self.place[target] for _, target in pairs], np.intp)
        return batch.most[sources, targets], batch.most[targets, sources]

    def earliest(self, batch: Batch) -> dict[str, Fraction]:
        """Return a solution of a batch's first scenario, for every point of the part."""
        times = -batch.most[:, :, 0].min(1, initial=0)
        if self._condensed is not None:
            times = self._condensed.extended(times)
        found = zip(self.part.points, times.tolist(), strict=True)
        return {point: Fraction(time, self.grid.unit) for point, time in found}

    def first(self, searches: int = 1) -> Batch | None:
        """Return the first batch of consistent scenarios, or `None` if there is none.

        `searches` is how many of these the caller will make, to estimate their total work.
        """
        return next(self.batches(searches=searches), None)

    def batches(self, *, searches: int = 0) -> Iterator[Batch]:
        """Yield every consistent scenario once, in batches.

        `first` passes `searches`, which keeps the batches small so that the first comes sooner.
        """
        sizes = (self.size**2, len(self.part.points), self._up.size, self._propagation.size, 1)
        entries = max(sizes) * self._slowdown
        limit = max(1, _BATCH_ENTRIES // entries)
        if searches:
            limit = max(1, min(_SMALL_BATCH_SCENARIOS, _SMALL_BATCH_ENTRIES // entries))
            foresee(searches * (self._work_of_hulls() + self._work_of_a_descent(entries * limit)))
        if frozenset() in self.part.il_sets or (start := self._network_of_hulls()) is None:
            return
        if not self.choices:
            yield Batch(start, np.zeros((0, 1, 1), bool))
            return
        pending: list[_Waiting] = []
        most, bytes_counted = start, _BYTES_AT_NO_COST
        while True:
            spend(_WORK_OF_A_STEP + entries * most.shape[2] // _ENTRIES_PER_WORK)
            alive, next_choice = self._examine(most)
            (done,) = np.nonzero(next_choice < 0)
            if done.size:
                yield Batch(most.take(done, 2), alive.take(done, 2))
            (unfinished,) = np.nonzero(next_choice >= 0)
            rows = next_choice[unfinished] % len(self.choices)
            child, columns = np.nonzero(alive[rows, :, unfinished])
            held = most.nbytes + (pending[-1].bytes_held if pending else 0)
            if held > bytes_counted:
                spend((held - bytes_counted) // BYTES_PER_WORK)
                bytes_counted = held
            for first in reversed(range(0, child.size, limit)):
                some, disjuncts = child[first : first + limit], columns[first : first + limit]
                pending.append(_Waiting(most, unfinished[some], rows[some], disjuncts, held))
            if not pending:
                return
            most = self._choose(pending.pop())

    def _work_of_hulls(self) -> int:
        if self.size < len(self.part.points):
            # Dijkstra's search from each kept point takes about a unit for an edge.
            return self.size * 2 * len(self.part.inputs)
        return _WORK_OF_A_STEP + self.size**3 * self._slowdown // _ENTRIES_CLOSED_PER_WORK

    def _work_of_a_descent(self, entries: int) -> int:
        """Return the work to reach a scenario without backtracking, in batches of this size."""
        steps = len(self.choices)
        held = steps * entries * np.dtype(self.dtype).itemsize
        time = steps * (_WORK_OF_A_STEP + entries // _ENTRIES_PER_WORK)
        return time + max(held - _BYTES_AT_NO_COST, 0) // BYTES_PER_WORK

    def _network_of_hulls(self) -> Array | None:
        """Return the minimal network with each choice as one wide range, if it is consistent."""
        place = {point: k for k, point in enumerate(self.part.points)}
        edges = hull_edges(self.grid, place, self.part.inputs)
        if edges is None:
            return None
        spend(self._work_of_hulls())
        if self.size < len(place):
            self._condensed = Condensed(graph_on(self.grid, place, edges), list(self.place))
            matrix = self._condensed.matrix()
            return None if matrix is None else matrix[:, :, None]
        most = unconstrained(self.size, self.grid)
        for p, q, weight in edges:
            most[p, q] = min(most[p, q], weight)
        return most[:, :, None] if close(most) else None

    def _examine(self, most: Array) -> tuple[Array, Array]:
        """Return the disjuncts still possible, and each scenario's next choice to branch on.

        That is the open choice with the fewest disjuncts left. It is coded as `disjuncts left *
        choices + choice`, or as -1 if every choice is made.
        """
        up = most[self._source, self._target][:, None]
        down = most[self._target, self._source][:, None]
        alive = self._propagation.applied((down >= -self._up) & (up >= -self._down))
        settled = (alive & (up <= self._up) & (down <= self._down)).any(1)
        count, width = alive.shape[:2]
        left = alive.sum(1, dtype=np.int32)
        # A choice that is made already ranks after every open one.
        left = np.where(settled, left + width, left)
        next_choice = (left * count + np.arange(count, dtype=np.int32)[:, None]).min(0)
        return alive, np.where(next_choice >= (width + 1) * count, -1, next_choice)

    def _choose(self, waiting: _Waiting) -> Array:
        """Return the waiting scenarios' matrices, each tightened by its new disjunct."""
        most, parents, rows, columns, _ = waiting
        p, q = self._source[rows], self._target[rows]
        flat, each = most.reshape(-1), np.arange(self.size, dtype=np.intp)[:, None]
        stride = most.shape[2]
        children = most.take(parents, 2)
        for near, far, bounds in ((p, q, self._up), (q, p, self._down)):
            to_near = flat.take(each * (self.size * stride) + (near * stride + parents))
            from_far = flat.take(each * stride + (far * (self.size * stride) + parents))
            to_near += bounds[rows, columns, 0]
            np.minimum(children, to_near[:, None] + from_far, out=children)
        return children
