"""Builds a problem step by step, within the limits that an implementation declares.

Nothing here is random. The seeded generator and the Hypothesis strategies both use it.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, count, pairwise

from ltcn_oracle.meaning import orderings
from ltcn_oracle.unions import overlap
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases.rewriting import rewritten
from ltcn_properties.generation.fitting import fitted_range, fitted_relations
from ltcn_ref import search
from ltcn_ref.model import (
    RELATIONS,
    ROOT,
    Allen,
    Constraint,
    Context,
    Distance,
    Forbid,
    Formula,
    Number,
    Problem,
    Question,
    Range,
)
from ltcn_ref.model.contexts import ContextTree
from ltcn_ref.model.formulas import disjuncts, end, labels_used, start, walk

Placement = dict[str, Number]
"""A time for every point."""

PLACEMENTS = 3
"""How many solutions are planted, so that a disjunction can have several ways to hold."""

_INTERVAL_NAMES = "ABCDEFGHIJKL"


class ProblemBuilder:
    """A problem under construction. It adjusts or leaves out whatever may not be sent."""

    def __init__(self, limits: Capabilities, *, integer: bool, plain: bool) -> None:
        self.limits, self.integer = limits, integer
        self.plain = plain
        """Whether the problem must be one for which `labeled` is defined."""
        self.points: list[str] = []
        self.intervals: list[str] = []
        self.contexts: list[Context] = []
        self.constraints: list[Constraint] = []
        self.origin: str | None = None
        self.placements: list[Placement] = [{} for _ in range(PLACEMENTS)]
        """The planted solutions. Most constraints hold in the first, and some in the others."""
        self._taken_pairs: set[frozenset[str]] = set()
        self._label_names = (f"R{number}" for number in count(1))

    def only(self, entry: str) -> bool:
        """Return whether the greeting lists this restriction under `only`."""
        return entry in self.limits.only

    def problem(self) -> Problem:
        """Return the problem so far."""
        return Problem(
            points=tuple(self.points),
            intervals=tuple(self.intervals),
            contexts=tuple(self.contexts),
            constraints=tuple(self.constraints),
            time="integer" if self.integer else "rational",
            origin=self.origin,
        )

    def path(self, context: str) -> list[str]:
        """Return a context and its ancestors."""
        return list(ContextTree.of(tuple(self.contexts)).path(context))

    def labels(self, context: str) -> list[tuple[str, ...]]:
        """Return the labels that a formula in this context may use, grouped by constraint."""
        path = self.path(context)
        return [c.labels for c in self.constraints if c.labels and c.context in path]

    @property
    def label_count(self) -> int:
        """The number of labels so far."""
        return sum(len(constraint.labels) for constraint in self.constraints)

    def points_allowed(self, wanted: int) -> int:
        """Return how many of the wanted points can be added within `max_points`."""
        most = self.limits.max_points
        return wanted if most is None else min(wanted, most - len(self.placements[0]))

    def constraints_allowed(self, wanted: int) -> int:
        """Return how many of the wanted constraints can be added within `max_constraints`."""
        most = self.limits.max_constraints
        return wanted if most is None else min(wanted, most - len(self.constraints))

    def labels_allowed(self, wanted: int) -> int:
        """Return how many of the wanted labels can be added within `max_labels`."""
        most = self.limits.max_labels
        return wanted if most is None else min(wanted, most - self.label_count)

    def add_point(self, times: Sequence[Number]) -> str | None:
        """Add a point with its time in each placement. Return its name, or `None` if it may not."""
        if self.only("relations") or not self._has_room_for(points=1):
            return None
        name = f"t{len(self.points)}"
        self.points.append(name)
        for placement, time in zip(self.placements, times, strict=True):
            placement[name] = time
        return name

    def add_interval(self, times: Sequence[tuple[Number, Number]]) -> str | None:
        """Add an interval with its ends in each placement. Return its name, or `None`."""
        if len(self.intervals) == len(_INTERVAL_NAMES) or not self._has_room_for(points=2):
            return None
        name = _INTERVAL_NAMES[len(self.intervals)]
        self.intervals.append(name)
        for placement, ends in zip(self.placements, times, strict=True):
            placement[start(name)], placement[end(name)] = ends
        return name

    def _has_room_for(self, points: int) -> bool:
        if self.points_allowed(points) < points:
            return False
        if not self.only("connected"):
            return True
        if self.plain and self.only("relations"):
            # No constraint that may be sent could tie a second interval to the first.
            return not self.intervals
        most = self.limits.max_constraints
        return most is None or len(self.constraints) + len(self._components()) <= most

    def is_free(self, first: str, second: str) -> bool:
        """Return whether a formula may relate these two points, or these two intervals."""
        if first == second and self.only("distinct_ends"):
            return False
        return frozenset((first, second)) not in self._taken_pairs

    def add(self, formula: Formula, context: str = ROOT) -> tuple[str, ...] | None:
        """Assert a formula. Return its labels, or `None` if it had to be left out."""
        formula = self._fitted(formula)
        if self.plain and isinstance(formula, Distance):
            if any(overlap(a, b, self.integer) for a, b in combinations(formula.ranges, 2)):
                formula = Distance(formula.source, formula.target, formula.ranges[:1])
        elif self.plain and not isinstance(formula, Forbid):
            return None
        width = len(disjuncts(formula))
        if self.labels_allowed(width) < width or not self._has_room_to_assert(formula):
            return None
        if not self._take_pairs(formula):
            return None
        labels = tuple(next(self._label_names) for _ in range(width))
        self.constraints.append(Constraint(formula, labels=labels, context=context))
        return labels

    def for_query(self, formula: Formula) -> Formula | None:
        """Return the formula adjusted for use in a query, or `None` if it may not be sent."""
        formula = self._fitted(formula)
        return formula if self._take_pairs(formula) else None

    def _fitted(self, formula: Formula) -> Formula:
        def fit(part: Formula) -> Formula:
            if isinstance(part, Allen):
                return Allen(part.left, part.right, fitted_relations(part.relations, self.limits))
            if isinstance(part, Distance):
                fitted = (fitted_range(r, self.limits, integer=self.integer) for r in part.ranges)
                return Distance(part.source, part.target, tuple(fitted))
            return part

        return rewritten(formula, fit)

    def _has_room_to_assert(self, formula: Formula) -> bool:
        if self.limits.max_constraints is None:
            return True
        # Keep room for the constraints that `finish` will need to connect the components.
        ties = max(0, len(self._components(formula)) - 1) if self.only("connected") else 0
        return self.constraints_allowed(1 + ties) == 1 + ties

    def _take_pairs(self, formula: Formula) -> bool:
        """Return whether a formula's pairs may be used. Under `single_pairs`, mark them as used."""
        related = _related_by(formula)
        if not all(self.is_free(*pair) for pair in related):
            return False
        if self.only("single_pairs"):
            pairs = set(map(frozenset, related))
            if len(pairs) < len(related):
                return False
            self._taken_pairs |= pairs
        return True

    def finish(self, context: str) -> None:
        """Make the context consistent and the problem connected, if the greeting requires that."""
        times = self.placements[0]
        if self.only("consistent"):
            times = self._drop_conflicts(context)
        if self.only("connected"):
            self._connect_components(times)

    def _drop_conflicts(self, context: str) -> Placement:
        """Drop one constraint of each conflict until none is left, and return a solution."""
        question = Question(("solution", "conflict"), context=context)
        while (answer := search.answer(self.problem(), question)).conflict:
            self._drop(self.constraints[max(answer.conflict)])
        return dict(answer.solution or ())

    def _drop(self, dropped: Constraint) -> None:
        """Remove a constraint, and all those that use its labels."""
        lost_labels, kept = set[str](), []
        for one in self.constraints:
            used = (label for part in walk(one.formula) for label in labels_used(part))
            if one is dropped or not lost_labels.isdisjoint(used):
                lost_labels.update(one.labels)
                self._taken_pairs -= set(map(frozenset, _related_by(one.formula)))
            else:
                kept.append(one)
        self.constraints = kept

    def _components(self, *more: Formula) -> list[list[str]]:
        """Return the connected components of the points and intervals, given more formulas."""
        part_of = {name: [name] for name in (*self.points, *self.intervals)}
        owner = {at(name): name for name in self.intervals for at in (start, end)}
        for formula in (*(c.formula for c in self.constraints), *more):
            for pair in _related_by(formula):
                first, second = (part_of[owner.get(name, name)] for name in pair)
                if first is not second:
                    first += second
                    part_of |= dict.fromkeys(second, first)
        return list({part[0]: part for part in part_of.values()}.values())

    def _connect_components(self, times: Placement) -> None:
        """Connect the components in a line, by constraints that hold at these times."""
        for earlier, later in pairwise(self._components()):
            first, second = earlier[-1], later[0]
            if {first, second} <= set(self.intervals) and not self.plain:
                self.add(Allen(first, second, (relation_at(times, first, second),)))
                continue
            source, target = (start(n) if n in self.intervals else n for n in (first, second))
            distance = times[target] - times[source]
            near = Range(math.floor(distance) - 1, math.ceil(distance) + 1)
            self.add(Distance(source, target, (near,)))


def relation_at(times: Mapping[str, Number], left: str, right: str) -> str:
    """Return the Allen relation in which two intervals stand at these times."""

    def hold(comparisons: Iterable[tuple[str, str, str]]) -> bool:
        return all(
            times[p] < times[q] if sign == "<" else times[p] == times[q]
            for p, sign, q in comparisons
        )

    return next(relation for relation in RELATIONS if hold(orderings(left, relation, right)))


def _related_by(formula: Formula) -> list[tuple[str, str]]:
    """Return the pairs of points, and of intervals, that a formula and its parts relate."""
    pairs = []
    for part in walk(formula):
        if isinstance(part, Distance):
            pairs.append((part.source, part.target))
        elif isinstance(part, Allen):
            pairs.append((part.left, part.right))
    return pairs
