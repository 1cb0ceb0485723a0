"""Dense networks of Allen relations, for faults in propagation and in the search around it."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from ltcn_properties.generation.builder import relation_at
from ltcn_properties.generation.fitting import relation_class, sets_of_class
from ltcn_properties.generation.planting import USUAL_LABELS, RandomBuilder
from ltcn_properties.generation.shapes.relation_networks import (
    ANY_RELATION,
    Edge,
    RelationNetwork,
    bits,
    mask_of,
    relations_in,
)
from ltcn_ref.model import RELATIONS, Allen
from ltcn_ref.model.formulas import CONVERSE, end, start


class _Sizes(NamedTuple):
    intervals: tuple[int, ...]
    labels: int
    nodes: int
    """Of the whole tree of a backtracker that propagates nothing."""


# A general solver may reach every relation through the interval's ends, which is slow. One that
# takes nothing but relations works on them directly, and needs more to be made to work.
_FOR_ANY_SOLVER = _Sizes(intervals=(4, 5, 5, 6), labels=USUAL_LABELS, nodes=400)
_FOR_RELATIONS_ONLY = _Sizes(intervals=(5, 6, 6, 7, 7, 8), labels=150, nodes=2500)
_MOST_SCENARIOS = 256
# Propagation alone takes polynomial time, and goes wrong on long chains of inferences.
_INTERVALS_FOR_PROPAGATION = (5, 6, 7, 8, 8, 9, 10)
_MISS_PERCENT = 35


def _sizes(builder: RandomBuilder) -> _Sizes:
    return _FOR_RELATIONS_ONLY if builder.only("relations") else _FOR_ANY_SOLVER


def _is_small(builder: RandomBuilder, network: RelationNetwork) -> bool:
    sizes = _sizes(builder)
    return _has_few_labels(builder, network) and network.has_small_tree(
        sizes.nodes, _MOST_SCENARIOS
    )


def _has_few_labels(builder: RandomBuilder, network: RelationNetwork) -> bool:
    widths = (network[edge].bit_count() for edge in network.choices())
    labels = sum(width for width in widths if width < len(RELATIONS))
    return labels <= builder.labels_allowed(_sizes(builder).labels)


def _add_intervals(builder: RandomBuilder, wanted: int) -> list[str]:
    """Few enough for every pair to have a constraint, in an order that gives nothing away."""
    while builder.constraints_allowed(pairs := wanted * (wanted - 1) // 2) < pairs:
        wanted -= 1
    builder.use("allen", "disjunction")
    return builder.random.shuffled(builder.add_intervals(wanted))


def beyond_propagation(builder: RandomBuilder) -> None:
    """A path-consistent network that has no solution, or has far fewer than it seems to.

    Such networks are rare, so one is made: each solution that is found loses one of its relations.
    """
    random = builder.random
    names = _add_intervals(builder, random.pick(_sizes(builder).intervals))
    has_solution = not builder.misses(50)
    # Wider sets hide more from propagation, and make a larger tree.
    for widest in (6, 6, 5, 5, 4, 1):
        network = _path_consistent(builder, len(names), widest)
        while scenario := network.scenario():
            narrower = _without(builder, network, scenario)
            if narrower is None or (has_solution and not narrower.scenario()):
                break
            network = narrower
        if _is_small(builder, network):
            break
    if random.chance(50):
        network = _with_decoys(builder, network)
    _write(builder, names, network)


def _path_consistent(builder: RandomBuilder, size: int, widest: int) -> RelationNetwork:
    """Each edge gets some of the relations that propagation has left it."""
    random, network = builder.random, RelationNetwork(size)
    for edge in random.shuffled(network.edges()):
        for _ in range(4):
            kept = random.some(bits(network[edge]), random.between(max(1, widest - 2), widest))
            if narrower := network.narrowed(edge, sum(kept)):
                network = narrower
                break
    return network


def _without(
    builder: RandomBuilder, network: RelationNetwork, scenario: RelationNetwork
) -> RelationNetwork | None:
    """The network without one relation of a scenario: the one that propagation misses least."""
    edges = builder.random.shuffled(network.choices())
    narrower = (network.narrowed(edge, network[edge] & ~scenario[edge]) for edge in edges)
    best, all_but_one = None, network.count_relations() - 1
    for one in filter(None, narrower):
        if one.count_relations() == all_but_one:
            return one
        if best is None or one.count_relations() > best.count_relations():
            best = one
    return best


def _with_decoys(builder: RandomBuilder, network: RelationNetwork) -> RelationNetwork:
    """The same network with more relations, which propagation takes away again."""
    random, wider = builder.random, network.copy()
    for edge in random.shuffled(network.edges()):
        alone = network.copy()
        alone[edge] = ANY_RELATION
        alone.propagate([(edge[0], k) for k in range(network.size) if k not in edge])
        wider[edge] |= sum(random.some(bits(ANY_RELATION & ~alone[edge]), random.between(0, 1)))
    return wider if _is_small(builder, wider) else network


def long_propagation(builder: RandomBuilder) -> None:
    """Wide sets around a planted scenario, which propagation narrows only little by little.

    Some have no solution: one edge is left only with what propagation would take from it last.
    """
    random = builder.random
    is_polynomial = bool(relation_class(builder.limits)) or not builder.limits.is_exact
    sizes = _sizes(builder).intervals
    if is_polynomial and builder.only("relations"):
        sizes = _INTERVALS_FOR_PROPAGATION
    names = _add_intervals(builder, random.pick(sizes))
    _spread_out(builder, names)
    network = RelationNetwork(len(names))
    planted = {
        (i, j): mask_of([relation_at(builder.placements[0], names[i], names[j])])
        for i, j in network.edges()
    }
    edge_percent, widest = random.pick((40, 60, 80, 100)), random.between(3, 7)
    for edge in network.edges():
        if random.chance(edge_percent):
            network[edge] = _some_set(builder, planted[edge], ANY_RELATION, widest)
    is_small: Callable[[RandomBuilder, RelationNetwork], bool] = _is_small
    if is_polynomial and builder.only("relations"):
        is_small = _has_few_labels
    while not is_small(builder, network):
        for edge in random.some(network.choices(), len(names) // 2):
            narrower = min(widest, network[edge].bit_count() - 1)
            network[edge] = _some_set(builder, planted[edge], network[edge], narrower)
    if builder.misses(_MISS_PERCENT):
        _leave_what_goes_last(builder, network)
    _write(builder, names, network)


def _spread_out(builder: RandomBuilder, names: list[str]) -> None:
    """Place the intervals on so few instants that every relation is common, or on more."""
    random, step = builder.random, builder.scale.step
    instants = range(random.pick((4, 5, 6, 8, 12)))
    for name in names:
        first, last = sorted(random.some(instants, 2))
        builder.placements[0] |= {start(name): step * first, end(name): step * last}


def _some_set(builder: RandomBuilder, member: int, within: int, widest: int) -> int:
    """A set that may be sent, with this member and up to so many in all, from within another."""
    random = builder.random
    if "disjunction" not in builder.features:
        return member
    width = random.between(min(2, widest), widest)
    entry = relation_class(builder.limits)
    if entry is None:
        return member | sum(random.some(bits(within & ~member), width - 1))
    fitting = [
        mask
        for mask in _masks_of_class(entry)
        if mask & member and not mask & ~within and mask.bit_count() <= width
    ]
    # The smallest come first.
    return random.pick(fitting[len(fitting) // 2 :])


@cache
def _masks_of_class(entry: str) -> list[int]:
    return [mask_of(relations) for relations in sets_of_class(entry)]


def _leave_what_goes_last(builder: RandomBuilder, network: RelationNetwork) -> None:
    """Of a few late removals, take the one whose clash needs the most propagation to be seen."""
    removed = network.copy().propagate(network.edges()) or []
    if removed:
        edge, mask = builder.random.pick(removed[-3:])
        network[edge] = _some_set(builder, builder.random.pick(bits(mask)), mask, 3)


def _write(builder: RandomBuilder, names: list[str], network: RelationNetwork) -> None:
    random = builder.random
    edges: list[Edge] = [edge for edge in network.edges() if network[edge] != ANY_RELATION]
    for i, j in edges:
        relations = random.shuffled(relations_in(network[i, j]))
        if random.chance(50):
            builder.add(Allen(names[i], names[j], tuple(relations)))
        else:
            builder.add(Allen(names[j], names[i], tuple(CONVERSE[one] for one in relations)))
    builder.needs_search()
