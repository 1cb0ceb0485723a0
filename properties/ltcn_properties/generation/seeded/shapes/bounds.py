"""Bounds in small whole numbers, for the shapes that must know their own solutions as they grow.

What is worked out here only steers a shape. No expected answer comes from it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_ref.model import AllOf, AnyOf, Distance, Formula, Number, Range

# A strict bound weighs one less than a weak one. No cycle has as many edges as a step weighs.
_STEP_WEIGHT = 64
_NO_PATH = 2**40
# Where a side cannot be left open, it is put this many steps away, where it seldom counts.
_FAR = 100


class StepBound(NamedTuple):
    """`target - source` is at most this many steps. Points are numbered from 0."""

    source: int
    target: int
    most: int
    is_strict: bool = False

    @property
    def weight(self) -> int:
        """The length of its edge in the distance graph."""
        return self.most * _STEP_WEIGHT - (1 if self.is_strict else 0)

    def negated(self) -> "StepBound":
        """The bound that holds exactly when this one does not."""
        return StepBound(self.target, self.source, -self.most, not self.is_strict)


Disjunct = tuple[StepBound, ...]
"""Bounds that hold together."""
Clause = tuple[Disjunct, ...]
"""Disjuncts of which one must hold."""


def between(source: int, target: int, least: int, most: int) -> Disjunct:
    """A closed range."""
    return StepBound(source, target, most), StepBound(target, source, -least)


class Scenarios:
    """The distance matrix of each consistent way to take one disjunct of every clause so far.

    These are the nodes that a plain backtracker visits at that depth.
    """

    def __init__(self, matrices: NDArray[np.int64]) -> None:
        self._matrices = matrices

    @staticmethod
    def of(points: int, clauses: Sequence[Clause] = ()) -> "Scenarios":
        """The scenarios of these clauses on so many points."""
        matrices = np.full((1, points, points), _NO_PATH, dtype=np.int64)
        np.fill_diagonal(matrices[0], 0)
        scenarios = Scenarios(matrices)
        for clause in clauses:
            scenarios = scenarios.after(clause)
        return scenarios

    def __len__(self) -> int:
        return len(self._matrices)

    def after(self, clause: Clause) -> "Scenarios":
        """The scenarios with one more clause."""
        return Scenarios(np.concatenate([self._with(disjunct) for disjunct in clause]))

    def _with(self, disjunct: Disjunct) -> NDArray[np.int64]:
        matrices = self._matrices
        for bound in disjunct:
            matrices = matrices[matrices[:, bound.target, bound.source] + bound.weight >= 0]
            before, after = matrices[:, :, bound.source, None], matrices[:, None, bound.target, :]
            matrices = np.minimum(matrices, before + bound.weight + after)
        return matrices

    def implied(self, source: int, target: int, scenario: int | None = None) -> StepBound | None:
        """The tightest bound that holds in one scenario, or else in all, if there is any."""
        weights = self._matrices[:, source, target]
        weight = int(weights.max() if scenario is None else weights[scenario])
        if weight > _NO_PATH // 2:
            return None
        most = -(-weight // _STEP_WEIGHT)
        return StepBound(source, target, most, weight % _STEP_WEIGHT != 0)

    def holds_in_the_first(self, disjunct: Disjunct) -> bool:
        """Whether the first scenario implies a disjunct."""
        return all(self._matrices[0, one.source, one.target] <= one.weight for one in disjunct)

    def solution(self) -> list[int]:
        """A time for each point in the first scenario, if strict bounds are read as weak ones."""
        return [-(-int(weight) // _STEP_WEIGHT) for weight in self._matrices[0].min(axis=0)]


class BoundWriter:
    """Puts numbered points and their clauses into a builder, in the numbers of its scale."""

    def __init__(self, builder: RandomBuilder, wanted: int) -> None:
        self._builder, scale = builder, builder.scale
        if builder.random.chance(85):
            builder.use("unbounded")
        # The order of declaration must not give away the part that a point plays.
        self._names = builder.random.shuffled(builder.add_points(wanted))
        # Under a limit on numbers, an offset would leave the bounds too little room.
        self._offsets = [0 if scale.is_limited else scale.offset() for _ in self._names]
        self._counts_in_ones = builder.integer and scale.step == 1
        self.plant([0] * len(self._names))

    def __len__(self) -> int:
        return len(self._names)

    def plant(self, times: Sequence[int]) -> None:
        """Make these times the solution that queries and the origin go by."""
        for name, offset, time in zip(self._names, self._offsets, times, strict=True):
            for placement in self._builder.placements:
                placement[name] = offset + self._builder.scale.step * time

    def is_free(self, first: int, second: int) -> bool:
        """Whether a clause may relate these points."""
        return self._builder.is_free(self._names[first], self._names[second])

    def is_strict(self, percent: int) -> bool:
        """Whether a bound is strict, where that leaves it less than a step short."""
        scale = self._builder.scale
        return not self._counts_in_ones and not scale.has_margin and scale.is_open(percent)

    def just_past(self, bound: StepBound) -> StepBound:
        """A bound that contradicts this one by as little as it can."""
        if self.is_strict(50):
            return bound.negated()
        most = -bound.most if bound.is_strict else -bound.most - 1
        return StepBound(bound.target, bound.source, most)

    def add(self, clause: Clause) -> bool:
        """Assert a clause. False if the implementation's limits leave it out."""
        parts = [self._formula(disjunct) for disjunct in clause]
        first = clause[0][0]
        if len({frozenset(bound[:2]) for disjunct in clause for bound in disjunct}) == 1:
            ranges = [self._range(disjunct, first.source, first.target) for disjunct in clause]
            pair = self._names[first.source], self._names[first.target]
            return self._builder.add(self._builder.either_way(*pair, ranges)) is not None
        return self._builder.add(AnyOf(tuple(parts))) is not None

    def _formula(self, disjunct: Disjunct) -> Formula:
        pairs = {frozenset(bound[:2]): bound[:2] for bound in disjunct}
        distances = tuple(
            Distance(self._names[p], self._names[q], (self._range(disjunct, p, q),))
            for p, q in pairs.values()
        )
        return distances[0] if len(distances) == 1 else AllOf(distances)

    def _range(self, disjunct: Disjunct, source: int, target: int) -> Range:
        """What a disjunct says of `target - source`."""
        upper, upper_open = self._upper_end(disjunct, source, target)
        back, lower_open = self._upper_end(disjunct, target, source)
        lower = None if back is None else -back
        return self._builder.scale.span(lower, upper, (lower_open, upper_open))

    def _upper_end(self, disjunct: Disjunct, p: int, q: int) -> tuple[Number | None, bool]:
        scale, shift = self._builder.scale, self._offsets[q] - self._offsets[p]
        bound = next((one for one in disjunct if one[:2] == (p, q)), None)
        if bound is None:
            if "unbounded" in self._builder.features:
                return None, True
            far = max(_FAR, *(abs(one.most) for one in disjunct))
            return shift + scale.step * far, False
        if self._counts_in_ones and not bound.is_strict and scale.is_open(25):
            return shift + bound.most + 1, True
        return shift + scale.step * bound.most, bound.is_strict
