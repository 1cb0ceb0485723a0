"""The truth by brute force: every scenario that has a solution, with all its distances.

z3 would be too slow to give the truth after each of thousands of updates. This shares no arithmetic
with the paper's algorithm, and a test compares it with z3.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import TypeAlias

from ltcn_printed.context_figures import label_of
from ltcn_ref.algebra import Element
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.closure.contexts import path_labels
from ltcn_ref.encoding.lowering import defaults
from ltcn_ref.model import Constraint, Distance, Forbid, Number, Problem, Range

Limit: TypeAlias = tuple[Number, bool]
"""An upper bound, and whether it is included. Of two limits, the tighter sorts first."""
_NO_LIMIT = (None, False)


@dataclass(frozen=True)
class Scenario:
    """One context, with one label of each of its constraints."""

    context: str
    labels: LabelSet
    """Those labels, and those of the context and its ancestors."""
    points: tuple[str, ...]
    limits: Mapping[tuple[str, str], Limit]
    """For (p, q), the tightest upper limit on q - p, if there is any."""

    def distances(self, p: str, q: str) -> Range:
        """Return the values that q - p takes."""
        upper, is_upper_reached = self.limits.get((p, q), _NO_LIMIT)
        below, is_lower_reached = self.limits.get((q, p), _NO_LIMIT)
        lower = None if below is None else -below
        return Range(lower, upper, not is_lower_reached, not is_upper_reached)

    def narrowed(self, p: str, q: str, values: Range, *labels: str) -> "Scenario | None":
        """Return it with these labels and q - p in `values`, or `None` if that is impossible."""
        limits = dict(self.limits)
        if values.upper is not None:
            self._add_limit(limits, p, q, (values.upper, not values.upper_open))
        if values.lower is not None:
            self._add_limit(limits, q, p, (-values.lower, not values.lower_open))
        if any(limits[point, point] < (0, True) for point in self.points):
            return None
        return Scenario(self.context, self.labels.union(labels), self.points, limits)

    def admits(self, placed: Sequence[tuple[str, str, Element[Range]]]) -> bool:
        """Return whether, for all (p, q, element) at once, the labels hold and q - p can fit."""
        if not all(element.labels <= self.labels for _, _, element in placed):
            return False
        scenario = self
        for p, q, element in placed:
            if not (narrowed := scenario.narrowed(p, q, element.value)):
                return False
            scenario = narrowed
        return True

    def _add_limit(self, limits: dict[tuple[str, str], Limit], p: str, q: str, new: Limit) -> None:
        """Add an edge, and shorten every path that can use it."""
        if (p, q) in limits and limits[p, q] <= new:
            return
        into = [(x, limits[x, p]) for x in self.points if (x, p) in limits]
        out_of = [(y, limits[q, y]) for y in self.points if (q, y) in limits]
        for (x, first), (y, last) in product(into, out_of):
            path = (first[0] + new[0] + last[0], first[1] and new[1] and last[1])
            limits[x, y] = min(path, limits.get((x, y), path))


def first_scenarios(problem: Problem) -> list[Scenario]:
    """Return a scenario for each context, with only the origin's and intervals' constraints."""
    points, tree = problem.all_points, problem.tree
    limits = {(point, point): (0, True) for point in points}
    scenarios = [Scenario(name, path_labels(tree, name), points, limits) for name in tree.contexts]
    for constraint in defaults(problem):
        scenarios = scenarios_with(constraint, scenarios)
    return scenarios


def scenarios_with(constraint: Constraint, scenarios: list[Scenario]) -> list[Scenario]:
    """Return the scenarios that result when a distance or an I-L-Set is asserted."""
    return [new for old in scenarios for new in _outcomes(constraint, old) if new]


def _outcomes(constraint: Constraint, scenario: Scenario) -> Iterator[Scenario | None]:
    formula = constraint.formula
    if not label_of(constraint.context) <= scenario.labels:
        yield scenario
    elif isinstance(formula, Forbid):
        yield None if scenario.labels.issuperset(formula.labels) else scenario
    else:
        assert isinstance(formula, Distance), "the figures take no other formula"
        for place, values in enumerate(formula.ranges):
            own_label = constraint.labels[place : place + 1]
            yield scenario.narrowed(formula.source, formula.target, values, *own_label)
