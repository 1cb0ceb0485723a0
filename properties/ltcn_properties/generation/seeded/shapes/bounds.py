"""Bounds in whole steps between numbered points, and a small solver for them.

Shapes use the solver to know the solutions of a network while they build it. No expected answer
comes from it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_ref.model import AllOf, AnyOf, Distance, Formula, Number, Range

# The weight of one step. A strict bound weighs one less, and no cycle has this many edges.
_STEP_WEIGHT = 64
_NO_PATH = 2**40
# If infinite ends may not be sent, a missing end is put this many steps away.
_FAR = 100


class StepBound(NamedTuple):
    """The bound that `target - source` is at most `most` steps. Points are numbered from 0."""

    source: int
    target: int
    most: int
    is_strict: bool = False

    @property
    def weight(self) -> int:
        """The length of its edge in the distance graph."""
        return self.most * _STEP_WEIGHT - (1 if self.is_strict else 0)

    def negated(self) -> "StepBound":
        """Return the bound that holds exactly when this one does not."""
        return StepBound(self.target, self.source, -self.most, not self.is_strict)

    def just_fitting(self) -> "StepBound":
        """Return the tightest weak bound in the other direction that is consistent with this."""
        return StepBound(self.target, self.source, -self.most + (1 if self.is_strict else 0))


Disjunct = tuple[StepBound, ...]
"""Bounds that hold together."""
Clause = tuple[Disjunct, ...]
"""Disjuncts of which one must hold."""


def between(source: int, target: int, least: int, most: int) -> Disjunct:
    """Return the two bounds that put `target - source` in a closed range."""
    return StepBound(source, target, most), StepBound(target, source, -least)


class Scenarios:
    """The distance matrix of each consistent way to take one disjunct of every clause so far.

    These are the nodes that a plain backtracker visits at that depth.
    """

    def __init__(self, matrices: NDArray[np.int64]) -> None:
        self._matrices = matrices

    @staticmethod
    def of(points: int, clauses: Sequence[Clause] = ()) -> "Scenarios":
        """Return the scenarios of these clauses on this number of points."""
        matrices = np.full((1, points, points), _NO_PATH, dtype=np.int64)
        np.fill_diagonal(matrices[0], 0)
        scenarios = Scenarios(matrices)
        for clause in clauses:
            scenarios = scenarios.after(clause)
        return scenarios

    def __len__(self) -> int:
        return len(self._matrices)

    def after(self, clause: Clause) -> "Scenarios":
        """Return the scenarios that are left with one more clause."""
        return Scenarios(np.concatenate([self._with(disjunct) for disjunct in clause]))

    def _with(self, disjunct: Disjunct) -> NDArray[np.int64]:
        """Return the matrices that can take a disjunct, each updated with its edges."""
        matrices = self._matrices
        for bound in disjunct:
            matrices = matrices[matrices[:, bound.target, bound.source] + bound.weight >= 0]
            before, after = matrices[:, :, bound.source, None], matrices[:, None, bound.target, :]
            matrices = np.minimum(matrices, before + bound.weight + after)
        return matrices

    def implied(self, source: int, target: int, scenario: int | None = None) -> StepBound | None:
        """Return the tightest bound that holds in the given scenario or in all, if any does."""
        weights = self._matrices[:, source, target]
        weight = int(weights.max() if scenario is None else weights[scenario])
        if weight > _NO_PATH // 2:
            return None
        most = -(-weight // _STEP_WEIGHT)
        return StepBound(source, target, most, weight % _STEP_WEIGHT != 0)

    def holds_in_the_first(self, disjunct: Disjunct) -> bool:
        """Return whether the first scenario implies a disjunct."""
        return all(self._matrices[0, one.source, one.target] <= one.weight for one in disjunct)

    def solution(self) -> list[int]:
        """Return a time for each point in the first scenario, taking strict bounds as weak."""
        return [-(-int(weight) // _STEP_WEIGHT) for weight in self._matrices[0].min(axis=0)]


class BoundWriter:
    """Adds numbered points and their clauses to a builder, converting steps to its scale."""

    def __init__(self, builder: RandomBuilder, wanted: int) -> None:
        self.builder, scale = builder, builder.scale
        if builder.random.chance(85):
            builder.use("unbounded")
        # The order of declaration must not give away the part that a point plays.
        self._names = builder.random.shuffled(builder.add_points(wanted))
        # Under a limit on numbers, an offset would leave the bounds too little room.
        self._offsets = [0 if scale.is_limited else scale.offset() for _ in self._names]
        self._has_integer_steps = builder.integer and scale.step == 1
        self.plant([0] * len(self._names))

    def __len__(self) -> int:
        return len(self._names)

    def plant(self, times: Sequence[int]) -> None:
        """Make these times the planted solution, which guides the queries and the origin."""
        self.times = times
        for name, offset, time in zip(self._names, self._offsets, times, strict=True):
            for placement in self.builder.placements:
                placement[name] = offset + self.builder.scale.step * time

    def plant_at_random(self, latest: int) -> None:
        """Plant each point at a random time from 0 to `latest`."""
        self.plant([self.builder.random.between(0, latest) for _ in self._names])

    def planted_bound(self, source: int, target: int, slack: int) -> StepBound:
        """Return the bound that the planted solution satisfies with `slack` steps to spare."""
        return StepBound(source, target, self.times[target] - self.times[source] + slack)

    def is_free(self, first: int, second: int) -> bool:
        """Return whether a clause may relate these points."""
        return self.builder.is_free(self._names[first], self._names[second])

    def is_strict(self, percent: int) -> bool:
        """Return true this often, if a strict bound differs from a weak one by under a step."""
        scale = self.builder.scale
        return not self._has_integer_steps and not scale.has_margin and scale.is_open(percent)

    def just_contradicting(self, bound: StepBound) -> StepBound:
        """Return a bound that contradicts this one by as little as it can."""
        if self.is_strict(50):
            return bound.negated()
        most = -bound.most if bound.is_strict else -bound.most - 1
        return StepBound(bound.target, bound.source, most)

    def add(self, clause: Clause) -> bool:
        """Assert a clause. Return false if the implementation's limits leave it out."""
        builder, (p, q) = self.builder, clause[0][0][:2]
        if any({bound.source, bound.target} != {p, q} for one in clause for bound in one):
            return builder.add(AnyOf(tuple(map(self._formula, clause)))) is not None
        ranges = [self._range(disjunct, p, q) for disjunct in clause]
        return builder.add(builder.either_way(self._names[p], self._names[q], ranges)) is not None

    def _formula(self, disjunct: Disjunct) -> Formula:
        pairs = {frozenset(bound[:2]): bound[:2] for bound in disjunct}
        distances = tuple(
            Distance(self._names[p], self._names[q], (self._range(disjunct, p, q),))
            for p, q in pairs.values()
        )
        return distances[0] if len(distances) == 1 else AllOf(distances)

    def _range(self, disjunct: Disjunct, source: int, target: int) -> Range:
        """Return the range that a disjunct gives to `target - source`."""
        upper, upper_open = self._upper_end(disjunct, source, target)
        back, lower_open = self._upper_end(disjunct, target, source)
        lower = None if back is None else -back
        return self.builder.scale.span(lower, upper, (lower_open, upper_open))

    def _upper_end(self, disjunct: Disjunct, p: int, q: int) -> tuple[Number | None, bool]:
        scale, shift = self.builder.scale, self._offsets[q] - self._offsets[p]
        bound = next((one for one in disjunct if one[:2] == (p, q)), None)
        if bound is None:
            if "unbounded" in self.builder.features:
                return None, True
            far = max(_FAR, *(abs(one.most) for one in disjunct))
            return shift + scale.step * far, False
        if self._has_integer_steps and not bound.is_strict and scale.is_open(25):
            return shift + bound.most + 1, True
        return shift + scale.step * bound.most, bound.is_strict
