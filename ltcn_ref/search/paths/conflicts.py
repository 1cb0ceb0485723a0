"""A minimal conflict, from a negative cycle.

A cycle's own constraints clash, but some may not be needed: an interval's order, the origin, or
another bound of one of the same constraints can offer a way round them.
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from ltcn_ref.answering.branches import alternatives
from ltcn_ref.model import ROOT, Constraint, Formula, Number, Problem, Unsupported
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.numbers import simplest
from ltcn_ref.search.branch import holding_in
from ltcn_ref.search.paths.distances import Distances
from ltcn_ref.search.paths.earliest import Cycle
from ltcn_ref.search.paths.graph import (
    UNSAID,
    Graph,
    graph_of_convex_parts,
    graph_without_disjunctions,
)
from ltcn_ref.search.paths.schedule import Schedule


class Bound(NamedTuple):
    """`target - source ≤ limit`, or `<` if it is strict."""

    source: str
    target: str
    limit: Number
    strict: bool
    constraint: int | None
    """The index of the constraint that says so, or `None` if it holds unsaid."""


def negative_cycle(
    problem: Problem, context: str = ROOT, formulas: Sequence[Formula] = ()
) -> tuple[Bound, ...] | None:
    """Bounds that do not add up, whose constraints are a minimal conflict, if there are any.

    Each starts where the one before ends. `formulas` count as constraints after the problem's own.
    In integer time every bound is closed. A false formula is a bound from a point to itself.
    Raises `Unsupported` if there is a disjunction, or the context has several alternatives.
    """
    problem.tree.check(context)
    count = len(problem.constraints)
    only, *others = alternatives(problem.tree, context)
    indexes = holding_in(problem, only, range(count))
    constraints = [problem.constraints[index] for index in indexes] + list(
        map(Constraint, formulas)
    )
    indexes += range(count, count + len(formulas))
    graph = None if others else graph_without_disjunctions(problem, constraints)
    if graph is None:
        raise Unsupported("one cycle explains only a problem without disjunctions")
    found = Distances(graph).earliest
    if not isinstance(found, Cycle):
        return None
    names = list(graph.place)
    return tuple(
        Bound(
            names[graph.tails[edge]],
            names[graph.heads[edge]],
            simplest(graph.grid.number(graph.weights[edge])),
            graph.weights[edge] % graph.grid.step != 0,
            None if graph.owners[edge] == UNSAID else indexes[graph.owners[edge]],
        )
        for edge in minimal_cycle(graph, found, len(constraints)).edges
    )


def clash_of_convex_parts(problem: Problem, constraints: Sequence[Constraint]) -> list[int] | None:
    """Constraints whose plain bounds are a minimal conflict, if any are. Some may have choices."""
    graph = graph_of_convex_parts(problem, constraints)
    found = Distances(graph).earliest
    if not isinstance(found, Cycle):
        return None
    return owners_of(graph, minimal_cycle(graph, found, len(constraints)))


def owners_of(graph: Graph, cycle: Cycle) -> list[int]:
    """The constraints on a cycle, in its order."""
    owners = dict.fromkeys(graph.owners[edge] for edge in cycle.edges)
    return [owner for owner in owners if owner != UNSAID]


def minimal_cycle(graph: Graph, cycle: Cycle, constraints: int) -> Cycle:
    """A negative cycle on some of this one's constraints, none of which can be spared."""
    edges_of = graph.edges_by_owner(constraints)
    while True:
        check_budget()
        cycle = _with_short_cuts(graph, cycle, edges_of[UNSAID])
        if _is_plain_ring(graph, cycle, edges_of):
            return cycle
        smaller = _without_one_constraint(graph, cycle, edges_of)
        if smaller is None:
            return cycle
        cycle = smaller


def _with_short_cuts(graph: Graph, cycle: Cycle, unsaid: Iterable[int]) -> Cycle:
    """In one pass, replace stretches of a cycle by edges that hold unsaid, while it stays negative.

    A long plan that is far too late sheds most of its constraints here.
    """
    edges, points = cycle.edges, [graph.tails[edge] for edge in cycle.edges]
    if graph.origin in points:
        first = points.index(graph.origin)
        edges, points = edges[first:] + edges[:first], points[first:] + points[:first]
    position = {point: k for k, point in enumerate(points)}
    cuts: dict[int, list[tuple[int, int]]] = {}
    for edge in unsaid:
        if graph.tails[edge] in position and graph.heads[edge] in position:
            arrival = position[graph.heads[edge]] or len(edges)
            cuts.setdefault(position[graph.tails[edge]], []).append((arrival, edge))
    if not cuts:
        return Cycle(edges)
    so_far = [0, *accumulate(graph.weights[edge] for edge in edges)]
    total, kept, here = so_far[-1], [], 0
    while here < len(edges):
        onward, taken = here + 1, edges[here]
        for arrival, edge in sorted(cuts.get(here, ()), reverse=True):
            cut_total = total - (so_far[arrival] - so_far[here]) + graph.weights[edge]
            if arrival > here and cut_total < 0:
                total, onward, taken = cut_total, arrival, edge
                break
        kept.append(taken)
        here = onward
    return Cycle(kept)


def _is_plain_ring(graph: Graph, cycle: Cycle, edges_of: list[list[int]]) -> bool:
    """Whether each constraint bounds just one pair of a ring: without it, a chain is left.

    The cycle must have no short cut. Then no stretch of it reaches back before the origin either.
    """
    tails, heads, on_ring = graph.tails, graph.heads, set(cycle.edges)
    points = {tails[edge] for edge in on_ring}
    if len(points) < 3:
        return False
    for edge in cycle.edges:
        if graph.owners[edge] == UNSAID:
            continue
        for other in edges_of[graph.owners[edge]]:
            is_reverse = tails[other] == heads[edge] and heads[other] == tails[edge]
            if other != edge and not (is_reverse and graph.weights[other] >= -graph.weights[edge]):
                return False
    for edge in edges_of[UNSAID]:
        # An origin at the end of an interval clashes with that interval, without any constraint.
        if tails[edge] == graph.origin:
            return False
        leaves_ring = tails[edge] in points and edge not in on_ring and heads[edge] != graph.origin
        if leaves_ring and (heads[edge] in points or graph.origin in points):
            return False
    return True


def _without_one_constraint(graph: Graph, cycle: Cycle, edges_of: list[list[int]]) -> Cycle | None:
    """A negative cycle that spares one of this one's constraints, if there is any.

    A solution of all but one constraint shows that this one is needed. Moving the gap on to the
    next constraint of the cycle usually moves a single point, so all are tried in linear time.
    """
    owners = owners_of(graph, cycle)
    if not owners:
        return None
    # Times that make the cycle tight from just after the gap already meet most of the edges.
    gap = next(k for k, edge in enumerate(cycle.edges) if graph.owners[edge] == owners[0])
    times = [0] * graph.size
    for edge in cycle.edges[gap + 1 :] + cycle.edges[:gap]:
        times[graph.heads[edge]] = times[graph.tails[edge]] + graph.weights[edge]
    if graph.origin is not None:
        times[graph.origin] = min(times)
    schedule = Schedule(graph, times)
    for owner in (UNSAID, *owners[1:]):
        if smaller := schedule.add(edges_of[owner]):
            return smaller
    for left_out, following in pairwise(owners):
        schedule.remove(edges_of[following])
        if smaller := schedule.add(edges_of[left_out]):
            return smaller
    return None
