"""Turning a negative cycle into a minimal conflict.

The constraints on a negative cycle have no solution, but some may not be needed. An implicit edge
(see `graph`), or another bound of one of the same constraints, can close a negative cycle without
them.
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from ltcn_ref.answering.branches import branches_of
from ltcn_ref.model import ROOT, Constraint, Formula, Number, Problem, Unsupported
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.numbers import simplest
from ltcn_ref.search.hulls import loosest
from ltcn_ref.search.method import holding_in
from ltcn_ref.search.paths.distances import Distances
from ltcn_ref.search.paths.earliest import Cycle
from ltcn_ref.search.paths.graph import (
    IMPLICIT,
    Graph,
    graph_of_hulls,
    graph_without_disjunctions,
)
from ltcn_ref.search.paths.schedule import Schedule

MANY_CONSTRAINTS = 100
"""Up to this many constraints, any method is quick enough without first testing the `hulls`."""


class CycleEdge(NamedTuple):
    """`target - source ≤ limit`, or `<` if it is strict."""

    source: str
    target: str
    limit: Number
    strict: bool
    constraint: int | None
    """The index of the constraint that says so, or `None` if the bound is implicit."""


def negative_cycle(
    problem: Problem, context: str = ROOT, formulas: Sequence[Formula] = ()
) -> tuple[CycleEdge, ...] | None:
    """Return a negative cycle whose constraints are a minimal conflict, or `None` if consistent.

    Each edge starts where the one before ends. `formulas` count as constraints after the problem's
    own. In integer time every bound is closed. A false formula is a bound from a point to itself.
    Raises `Unsupported` if there is a disjunction, or `branches_of` gives several contexts.
    """
    numbered = _only_branch(problem, context, formulas)
    graph = None if numbered is None else graph_without_disjunctions(problem, [*numbered.values()])
    if numbered is None or graph is None:
        raise Unsupported("one cycle explains only a problem without disjunctions")
    cycle = _clash_in(graph, len(numbered))
    return None if cycle is None else _written_out(graph, cycle, list(numbered))


def cycle_of_hulls(
    problem: Problem, context: str = ROOT, formulas: Sequence[Formula] = ()
) -> tuple[CycleEdge, ...] | None:
    """As `negative_cycle`, with disjunctions relaxed (`hulls`). `None` if not surely minimal."""
    numbered = _only_branch(problem, context, formulas)
    if numbered is None:
        return None
    constraints = list(numbered.values())
    graph = graph_of_hulls(problem, constraints)
    cycle = _clash_in(graph, len(constraints))
    if cycle is None or not needs_every_constraint(problem, constraints, graph, cycle):
        return None
    return _written_out(graph, cycle, list(numbered))


def clash_of_hulls(problem: Problem, constraints: Sequence[Constraint]) -> list[int] | None:
    """Return positions that conflict even when relaxed (`hulls`), if any. A subset may conflict."""
    graph = graph_of_hulls(problem, constraints)
    cycle = _clash_in(graph, len(constraints))
    return None if cycle is None else owners_of(graph, cycle)


def needs_every_constraint(
    problem: Problem, constraints: Sequence[Constraint], graph: Graph, cycle: Cycle
) -> bool:
    """Return whether the constraints on a minimal cycle of hulls are surely a minimal conflict.

    Each is narrowed to one disjunct. If the narrowed ones have a solution whenever one of them is
    dropped, so have the originals.
    """
    names, integer = list(graph.place), graph.is_integer
    scenario = {}
    for edge in cycle.edges:
        if (owner := graph.owners[edge]) != IMPLICIT:
            pair = (names[graph.tails[edge]], names[graph.heads[edge]])
            scenario[owner] = Constraint(loosest(constraints[owner].formula, pair, integer))
    narrower = graph_without_disjunctions(problem, list(scenario.values()))
    if narrower is None:
        return False
    needed = _clash_in(narrower, len(scenario))
    return needed is not None and len(owners_of(narrower, needed)) == len(scenario)


def _only_branch(
    problem: Problem, context: str, formulas: Sequence[Formula]
) -> dict[int, Constraint] | None:
    """Return a context's constraints and the formulas by index, unless it has several branches."""
    problem.tree.check(context)
    only, *others = branches_of(problem.tree, context)
    if others:
        return None
    count = len(problem.constraints)
    own = {index: problem.constraints[index] for index in holding_in(problem, only, range(count))}
    return own | dict(enumerate(map(Constraint, formulas), count))


def _clash_in(graph: Graph, constraints: int) -> Cycle | None:
    """Return a minimal negative cycle, if any. `constraints` is how many the graph was made of."""
    found = Distances(graph).earliest
    return minimal_cycle(graph, found, constraints) if isinstance(found, Cycle) else None


def _written_out(graph: Graph, cycle: Cycle, indexes: Sequence[int]) -> tuple[CycleEdge, ...]:
    names = list(graph.place)
    return tuple(
        CycleEdge(
            names[graph.tails[edge]],
            names[graph.heads[edge]],
            simplest(graph.grid.number(graph.weights[edge])),
            graph.weights[edge] % graph.grid.step != 0,
            None if graph.owners[edge] == IMPLICIT else indexes[graph.owners[edge]],
        )
        for edge in cycle.edges
    )


def owners_of(graph: Graph, cycle: Cycle) -> list[int]:
    """Return the positions of the constraints on a cycle, in its order."""
    owners = dict.fromkeys(graph.owners[edge] for edge in cycle.edges)
    return [owner for owner in owners if owner != IMPLICIT]


def minimal_cycle(graph: Graph, cycle: Cycle, constraints: int) -> Cycle:
    """Return a negative cycle on some of this one's constraints, all of which are needed."""
    edges_of = graph.edges_by_owner(constraints)
    while True:
        check_budget()
        cycle = _with_short_cuts(graph, cycle, edges_of[IMPLICIT])
        if _is_plainly_minimal(graph, cycle, edges_of):
            return cycle
        smaller = _without_one_constraint(graph, cycle, edges_of)
        if smaller is None:
            return cycle
        cycle = smaller


def _with_short_cuts(graph: Graph, cycle: Cycle, implicit: Iterable[int]) -> Cycle:
    """Replace stretches of a cycle by implicit edges, in one pass, while it stays negative.

    If a long chain of tasks misses its deadline by far, this removes most of its constraints.
    """
    edges, points = cycle.edges, [graph.tails[edge] for edge in cycle.edges]
    if graph.origin in points:
        first = points.index(graph.origin)
        edges, points = edges[first:] + edges[:first], points[first:] + points[:first]
    position = {point: k for k, point in enumerate(points)}
    cuts: dict[int, list[tuple[int, int]]] = {}
    for edge in implicit:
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


def _is_plainly_minimal(graph: Graph, cycle: Cycle, edges_of: list[list[int]]) -> bool:
    """Return whether the cycle is plainly minimal: dropping any constraint leaves a chain.

    That is so if each constraint bounds just one pair on it, and no implicit edge offers another
    way round. `_with_short_cuts` must have been applied.
    """
    tails, heads, on_cycle = graph.tails, graph.heads, set(cycle.edges)
    points = {tails[edge] for edge in on_cycle}
    if len(points) < 3:
        return False
    for edge in cycle.edges:
        if graph.owners[edge] == IMPLICIT:
            continue
        for other in edges_of[graph.owners[edge]]:
            is_reverse = tails[other] == heads[edge] and heads[other] == tails[edge]
            if other != edge and not (is_reverse and graph.weights[other] >= -graph.weights[edge]):
                return False
    for edge in edges_of[IMPLICIT]:
        # An origin at the end of an interval clashes with that interval, without any constraint.
        if tails[edge] == graph.origin:
            return False
        leaves_cycle = (
            tails[edge] in points and edge not in on_cycle and heads[edge] != graph.origin
        )
        if leaves_cycle and (heads[edge] in points or graph.origin in points):
            return False
    return True


def _without_one_constraint(graph: Graph, cycle: Cycle, edges_of: list[list[int]]) -> Cycle | None:
    """Return a negative cycle that does without one of this one's constraints, if there is any.

    Each constraint is left out in turn, and a `Schedule` looks for a solution of the others. One
    solution usually differs from the one before in a single point, so the whole takes linear time.
    """
    owners = owners_of(graph, cycle)
    if not owners:
        return None
    # Start from times at which every edge is tight, except one of the first constraint left out.
    gap = next(k for k, edge in enumerate(cycle.edges) if graph.owners[edge] == owners[0])
    times = [0] * graph.size
    for edge in cycle.edges[gap + 1 :] + cycle.edges[:gap]:
        times[graph.heads[edge]] = times[graph.tails[edge]] + graph.weights[edge]
    if graph.origin is not None:
        times[graph.origin] = min(times)
    schedule = Schedule(graph, times)
    for owner in (IMPLICIT, *owners[1:]):
        if smaller := schedule.add(edges_of[owner]):
            return smaller
    for left_out, following in pairwise(owners):
        schedule.remove(edges_of[following])
        if smaller := schedule.add(edges_of[left_out]):
            return smaller
    return None
