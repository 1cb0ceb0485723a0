"""The method `paths`, which answers any question about a network without disjunctions."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import combinations

from ltcn_ref.answering.subproblems import substituted
from ltcn_ref.model import (
    Allen,
    Constraint,
    Distance,
    Engine,
    Formula,
    Number,
    Problem,
    Question,
    Range,
)
from ltcn_ref.model.formulas import end, start, walk
from ltcn_ref.model.questions import Pair
from ltcn_ref.search.method import Method
from ltcn_ref.search.paths.conflicts import minimal_cycle, needs_every_constraint, owners_of
from ltcn_ref.search.paths.distances import Distances
from ltcn_ref.search.paths.earliest import Cycle, as_numbers
from ltcn_ref.search.paths.graph import IMPLICIT, Graph, graph_of_hulls
from ltcn_ref.search.paths.relations import relations_of
from ltcn_ref.search.paths.schedule import Schedule


class PathsMethod(Method):
    """Answers from a graph that has exactly the solutions of the constraints.

    The graph with their disjunctions relaxed (`hulls`) serves too, if it has no solution.
    """

    def __init__(
        self, problem: Problem, constraints: Sequence[Constraint], graph: Graph, for_queries: Engine
    ) -> None:
        """`for_queries` decides a query's own disjunctions, on the few points that it names."""
        super().__init__(problem, constraints)
        self._graph, self._for_queries = graph, for_queries
        self._distances = Distances(graph)

    def is_consistent(self) -> bool:
        return self._distances.has_solution()

    def has_solution(self, positions: Sequence[int]) -> bool:
        graph = graph_of_hulls(self.problem, [self.constraints[k] for k in positions])
        return Distances(graph).has_solution()

    def conflict(self) -> Sequence[int]:
        return owners_of(self._graph, self._minimal_cycle)

    def is_conflict_minimal(self) -> bool:
        """Return whether `conflict` is surely minimal, even if the graph is only of hulls."""
        cycle = self._minimal_cycle
        return needs_every_constraint(self.problem, self.constraints, self._graph, cycle)

    @cached_property
    def _minimal_cycle(self) -> Cycle:
        cycle = self._distances.earliest
        assert isinstance(cycle, Cycle)
        return minimal_cycle(self._graph, cycle, len(self.constraints))

    def accepted(self) -> Sequence[int]:
        positions = range(len(self.constraints))
        if self.is_consistent():
            return positions
        edges_of = self._graph.edges_by_owner(len(positions))
        schedule = Schedule(self._graph, [0] * self._graph.size)
        if schedule.add(edges_of[IMPLICIT]):
            return ()
        return [position for position in positions if not schedule.add(edges_of[position])]

    def solution(self) -> dict[str, Number]:
        times = self._distances.earliest
        assert not isinstance(times, Cycle)
        return dict(zip(self._graph.place, as_numbers(self._graph, times), strict=True))

    def distances(self, pairs: Sequence[Pair]) -> list[tuple[Range, ...]]:
        place = self._graph.place
        most, least = self._distances.between(*_numbered(pairs, place))
        return [(values,) for values in map(self._graph.grid.range, most, least)]

    def relations(self, pairs: Sequence[Pair]) -> list[int]:
        starts = {name: self._graph.place[start(name)] for name in self.problem.intervals}
        return relations_of(self._distances, *_numbered(pairs, starts))

    def can(self, formula: Formula) -> bool:
        """Decide a formula on the minimal network of just the points that it names.

        That is exact, because any times that fit it extend to a whole solution.
        """
        formula = substituted(formula, self._statements)
        parts = list(walk(formula))
        intervals = {name for f in parts if isinstance(f, Allen) for name in (f.left, f.right)}
        ends = {at(interval) for interval in intervals for at in (start, end)}
        named = {name for f in parts if isinstance(f, Distance) for name in (f.source, f.target)}
        pairs = list(combinations(sorted(named | ends), 2))
        known = [Distance(*pair, d) for pair, d in zip(pairs, self.distances(pairs), strict=True)]
        few = Problem(
            points=tuple(sorted(named - ends)),
            intervals=tuple(sorted(intervals)),
            constraints=tuple(map(Constraint, [*known, formula])),
            time=self.problem.time,
        )
        return bool(self._for_queries(few, Question(("consistent",))).consistent)

    @cached_property
    def _statements(self) -> dict[str, Formula]:
        return self.problem.statements()


def _numbered(pairs: Sequence[Pair], place: Mapping[str, int]) -> tuple[list[int], list[int]]:
    return [place[first] for first, _ in pairs], [place[second] for _, second in pairs]
