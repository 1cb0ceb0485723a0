"""Lowered constraints as integer difference logic, which is z3's quickest arithmetic."""

from collections.abc import Iterable, Sequence

from ltcn_oracle.encoding import all_of, any_of
from ltcn_ref.encoding.end_orders import agreed_bounds
from ltcn_ref.encoding.lowering import as_written, lower_all
from ltcn_ref.encoding.splits import Input
from ltcn_ref.encoding.table1 import POSITIVE
from ltcn_ref.model import Allen, Constraint, Problem
from ltcn_ref.model.numbers import number_text
from ltcn_ref.search.grid import Grid
from ltcn_ref.search.paths.distances import Distances
from ltcn_ref.search.paths.graph import graph_on, hull_edges

Disjunct = tuple[int, int, int, int]
"""Points p and q, the most that q - p can be, and the most that p - q can."""


class Differences:
    """Point k is `xk`, a whole number on the grid."""

    def __init__(self, problem: Problem, constraints: Sequence[Constraint]) -> None:
        self.place = {point: k for k, point in enumerate(problem.all_points)}
        self._integer = problem.time == "integer"
        self._lowered = lower_all(problem, constraints)[0]
        ranges = [one for each in self._lowered.inputs for one in each.ranges if one]
        # The grid must have room for the strict bounds that ask for a value not yet seen.
        self.grid = Grid.of(ranges if self._integer else [*ranges, POSITIVE], len(self.place))
        self._inputs = [self._disjuncts(one) for one in self._lowered.inputs]

    def script(self) -> str:
        """The declarations and the constraints."""
        lines = [f"(declare-const x{k} Int)" for k in self.place.values()]
        lines += [f"(assert {self.any_of(disjuncts)})" for disjuncts in self._inputs]
        said = {
            label: self.any_of(self._disjuncts(one._replace(ranges=(values,))))
            for one in self._lowered.inputs
            if one.labels and self._lowered.il_sets
            for label, values in zip(one.labels, one.ranges, strict=True)
        }
        # Sets have no order of their own, and z3's work depends on the order of what it reads.
        forbidden = (
            all_of(sorted(said[one] for one in labels)) for labels in self._lowered.il_sets
        )
        return "\n".join(lines + [f"(assert (not {term}))" for term in sorted(forbidden)])

    def any_of(self, disjuncts: Iterable[Disjunct]) -> str:
        """True if one of the disjuncts holds."""
        each = (self._edges([disjunct]) for disjunct in disjuncts)
        return any_of(all_of(_at_most(*edge) for edge in edges) for edges in each)

    def related(self, left: str, right: str, relation: str) -> str:
        """True if two intervals stand in a relation."""
        bounds = agreed_bounds(Allen(left, right, (relation,)))
        inputs = (as_written(bound, (), self._integer) for bound in bounds)
        return all_of(self.any_of(self._disjuncts(one)) for one in inputs)

    def hulls(self) -> Distances:
        """The network of each input's hull. No solution leaves it."""
        edges = hull_edges(self.grid, self.place, self._lowered.inputs)
        assert edges is not None, "there was said to be a solution"
        return self._network(edges)

    def scenario_of(self, times: Sequence[int]) -> Distances:
        """The network of the disjuncts that hold in a solution. It holds only solutions."""
        reach = self.grid.reach
        holding = (
            (p, q, most, least)
            for disjuncts in self._inputs
            for p, q, most, least in disjuncts
            if (most > reach or times[q] - times[p] <= most)
            and (least > reach or times[p] - times[q] <= least)
        )
        return self._network(self._edges(holding))

    def _network(self, edges: Sequence[tuple[int, int, int]]) -> Distances:
        return Distances(graph_on(self.grid, self.place, edges, self._integer))

    def _disjuncts(self, one: Input) -> list[Disjunct]:
        p, q = self.place[one.source], self.place[one.target]
        return [(p, q, *self.grid.bounds(values)) for values in one.ranges if values]

    def _edges(self, disjuncts: Iterable[Disjunct]) -> list[tuple[int, int, int]]:
        both_ways = (
            edge for p, q, most, least in disjuncts for edge in ((p, q, most), (q, p, least))
        )
        return [edge for edge in both_ways if edge[2] < self.grid.infinite]


def _at_most(tail: int, head: int, weight: int) -> str:
    if tail == head:
        return "true" if weight >= 0 else "false"
    limit = number_text(weight) if weight >= 0 else f"(- {number_text(-weight)})"
    return f"(<= (- x{head} x{tail}) {limit})"
