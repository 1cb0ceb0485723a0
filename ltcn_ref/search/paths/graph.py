"""The distance graph: an edge from its tail p to its head q, of weight w, says that q - p ≤ w."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil, floor, lcm
from typing import Any, NamedTuple

from ltcn_ref.algebra.inputs import Input
from ltcn_ref.model import Constraint, Distance, Number, Problem, Range, Undecided
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.formulas import end, start
from ltcn_ref.search.grid import Grid
from ltcn_ref.search.hulls import hull_of, spanning

IMPLICIT = -1
"""The owner of edges that no constraint states: start < end, and origin ≤ every point."""
MAX_BITS = 2**32
"""The limit on the bits of all weights together. Many different denominators make each long."""


class Onward(NamedTuple):
    """Adjacency lists for one direction. A *slot* is an index into the last three fields."""

    slots: Sequence[Sequence[int]]
    """For each point, the slots of the edges that are followed from it."""
    far_ends: Sequence[int]
    weights: Sequence[int]
    edges: Sequence[int]
    """The graph's number for the edge in each slot."""


@dataclass(frozen=True, eq=False)
class Graph:
    """A distance graph. Points and edges are numbered, and each property of edges is a list."""

    place: dict[str, int]
    """The number of each point, by its name."""
    tails: list[int]
    heads: list[int]
    weights: list[int]
    owners: list[int]
    """The position of each edge's constraint, or `IMPLICIT`."""
    grid: Grid
    is_integer: bool
    origin: int | None

    @property
    def size(self) -> int:
        """The number of points."""
        return len(self.place)

    def onward(self, backwards: bool) -> Onward:
        """Return the adjacency lists of outgoing edges, or if `backwards` of incoming ones."""
        near, far = (self.heads, self.tails) if backwards else (self.tails, self.heads)
        return Onward(grouped(near, self.size), far, self.weights, range(len(far)))

    def edges_by_owner(self, constraints: int) -> list[list[int]]:
        """Return the edges of each constraint. The implicit ones come last, at `IMPLICIT`."""
        return grouped(self.owners, constraints + 1)


def hull_edges(
    grid: Grid, place: dict[str, int], inputs: Iterable[Input[Range]]
) -> list[tuple[int, int, int]] | None:
    """Return scaled edges for each constraint's outermost bounds, or `None` if one has no range."""
    edges = []
    for one in inputs:
        possible = [values for values in one.ranges if values]
        if not possible:
            return None
        p, q = place[one.source], place[one.target]
        most, least = grid.bounds(spanning(possible))
        edges += [(p, q, most), (q, p, least)]
    return [edge for edge in edges if edge[2] < grid.infinite]


def graph_on(
    grid: Grid,
    place: dict[str, int],
    edges: Sequence[tuple[int, int, int]],
    is_integer: bool = False,
) -> Graph:
    """Return the graph of edges that are scaled already, each a tail, a head and a weight."""
    tails, heads, weights = ([edge[k] for edge in edges] for k in range(3))
    return Graph(place, tails, heads, weights, [IMPLICIT] * len(edges), grid, is_integer, None)


def grouped(keys: Iterable[int], count: int) -> list[list[int]]:
    """Return, for each key below `count`, the indexes at which it occurs."""
    groups: list[list[int]] = [[] for _ in range(count)]
    for index, key in enumerate(keys):
        groups[key].append(index)
    return groups


def graph_without_disjunctions(problem: Problem, constraints: Sequence[Constraint]) -> Graph | None:
    """Return the graph that is equivalent to the constraints, or `None` if there is none."""
    return _graph(problem, constraints, only_if_whole=True)


def graph_of_hulls(problem: Problem, constraints: Sequence[Constraint]) -> Graph:
    """Return the graph with disjunctions relaxed (`hulls`). Every solution satisfies it."""
    graph = _graph(problem, constraints, only_if_whole=False)
    assert graph is not None
    return graph


def _graph(
    problem: Problem, constraints: Sequence[Constraint], only_if_whole: bool
) -> Graph | None:
    # A false formula is a negative loop, which needs a point even if the problem has none.
    place = {point: k for k, point in enumerate(problem.all_points or ("",))}
    integer = problem.time == "integer"
    # Five entries an edge: a tuple for each would keep Python's garbage collector busy.
    edges: list[Any] = []
    for owner, constraint in enumerate(constraints):
        formula = constraint.formula
        bounds: Sequence[Distance] | None
        if type(formula) is Distance and len(formula.ranges) == 1:
            bounds = (formula,)
        else:
            check_budget()
            bounds, is_whole = hull_of(formula, integer)
            if only_if_whole and not is_whole:
                return None
        if bounds is None:
            edges += (0, 0, -1, False, owner)
            continue
        for bound in bounds:
            p, q, (values,) = place[bound.source], place[bound.target], bound.ranges
            if values.upper is not None:
                edges += (p, q, values.upper, values.upper_open, owner)
            if values.lower is not None:
                edges += (q, p, -values.lower, values.lower_open, owner)
    for interval in problem.intervals:
        edges += (place[end(interval)], place[start(interval)], 0, True, IMPLICIT)
    origin = None if problem.origin is None else place[problem.origin]
    if origin is not None:
        for point in place.values():
            if point != origin:
                edges += (point, origin, 0, False, IMPLICIT)
    check_budget()
    tails, heads, limits, are_strict, owners = (edges[k::5] for k in range(5))
    grid, weights = _on_a_grid(limits, are_strict, len(place), integer)
    return Graph(place, tails, heads, weights, owners, grid, integer, origin)


def _on_a_grid(
    limits: list[Any], are_strict: list[bool], size: int, integer: bool
) -> tuple[Grid, list[int]]:
    """Return a grid for the edges' limits, and their weights on it."""
    is_strict, are_whole = any(are_strict), set(map(type, limits)) <= {int}
    if integer and (is_strict or not are_whole):
        bounds = zip(limits, are_strict, strict=True)
        limits = [ceil(limit) - 1 if strict else floor(limit) for limit, strict in bounds]
        is_strict, are_whole = False, True
    denominator = 1 if are_whole else _common_denominator(limits)
    heaviest = max(max(limits, default=0), -min(limits, default=0))
    grid = Grid(size, denominator, is_strict, size * heaviest)
    if (unit := grid.unit) == 1:
        return grid, limits
    bounds = zip(limits, are_strict, strict=True)
    return grid, [limit.numerator * unit // limit.denominator - strict for limit, strict in bounds]


def _common_denominator(limits: list[Number]) -> int:
    common = 1
    for denominator in {limit.denominator for limit in limits}:
        check_budget()
        common = lcm(common, denominator)
        if common.bit_length() * len(limits) > MAX_BITS:
            raise Undecided("the fractions have too many different denominators for the search")
    return common
