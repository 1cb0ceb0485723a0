"""Dense networks of Allen relations, for faults in propagation and in the search around it."""

from functools import cache
from itertools import islice
from typing import NamedTuple

from ltcn_properties.generation.builder import relation_at
from ltcn_properties.generation.fitting import relation_class, sets_of_class
from ltcn_properties.generation.seeded.planting import USUAL_LABELS, RandomBuilder
from ltcn_properties.generation.seeded.shapes.relation_networks import (
    ANY_RELATION,
    Edge,
    RelationNetwork,
    bits,
    mask_of,
    relations_in,
)
from ltcn_properties.generation.seeded.shapes.slow_networks import last_losses, slowest
from ltcn_ref.model import RELATIONS, Add, Allen, Ask, Retract
from ltcn_ref.model.formulas import CONVERSE, end, start


class _Sizes(NamedTuple):
    intervals: tuple[int, ...]
    labels: int
    nodes: int | None
    """Of the whole tree of a backtracker that propagates nothing, if it may be one."""


# A general solver may reach every relation through the intervals' ends, which is slow. One that
# takes nothing but relations works on them directly, and needs more to be made to work.
_FOR_FEW_LABELS = _Sizes(intervals=(4,), labels=20, nodes=60)
_FOR_ANY_SOLVER = _Sizes(intervals=(4, 5, 5, 6), labels=USUAL_LABELS, nodes=400)
_FOR_RELATIONS_ONLY = _Sizes(intervals=(5, 6, 6, 7, 7, 8), labels=150, nodes=2500)
_FOR_PROPAGATION_ONLY = _Sizes(intervals=(5, 6, 7, 8, 8, 9), labels=150, nodes=None)
_MOST_SCENARIOS = 256
# Wider sets hide more from propagation, and make a larger tree. The first that fits is taken.
_WIDTHS_TRIED = (6, 6, 5, 5, 4, 1)
# With these, about half of the false trails come off. Fewer seldom do, and more make a vast tree.
_INTERVALS_FOR_A_FALSE_TRAIL, _WIDEST = 6, 8
# Among fewer intervals, nearly every relation that propagation leaves can be chosen.
_INTERVALS_FOR_FAILED_UPDATES, _FAILED_UPDATES = (5, 6), 4


def only_propagates(builder: RandomBuilder) -> bool:
    """Whether the implementation takes only relations, and has no need to search among them."""
    limits = builder.limits
    return builder.only("relations") and (bool(relation_class(limits)) or not limits.is_exact)


def _sizes(builder: RandomBuilder) -> _Sizes:
    if builder.keeps_labels:
        return _FOR_FEW_LABELS
    if builder.is_history or not builder.only("relations"):
        return _FOR_ANY_SOLVER
    return _FOR_PROPAGATION_ONLY if only_propagates(builder) else _FOR_RELATIONS_ONLY


def _is_small(builder: RandomBuilder, network: RelationNetwork) -> bool:
    sizes = _sizes(builder)
    widths = (network[edge].bit_count() for edge in network.choices())
    if sum(w for w in widths if w < len(RELATIONS)) > builder.labels_allowed(sizes.labels):
        return False
    return sizes.nodes is None or network.has_small_tree(sizes.nodes, _MOST_SCENARIOS)


def _add_intervals(builder: RandomBuilder, counts: tuple[int, ...]) -> list[str]:
    """Few enough for every pair to have a constraint, in an order that gives nothing away."""
    wanted = builder.random.pick(counts)
    while builder.constraints_allowed(pairs := wanted * (wanted - 1) // 2) < pairs:
        wanted -= 1
    builder.use("allen", "disjunction")
    return builder.random.shuffled(builder.add_intervals(wanted))


def beyond_propagation(builder: RandomBuilder) -> None:
    """A path-consistent network that has no solution, or just one among many that it seems to have.

    Such networks are rare, so one is made: each solution that is found loses one of its relations.
    """
    random, names = builder.random, _add_intervals(builder, _sizes(builder).intervals)
    has_solution = not builder.misses(55)
    for widest in _WIDTHS_TRIED:
        network = _path_consistent(builder, len(names), widest)
        spared = network.scenario() if has_solution else None
        if has_solution and spared is None:
            continue
        network = _without_solutions(builder, network, [network], spared)
        if spared is None and random.chance(50):
            network = _thinned(builder, network)
        if _is_small(builder, network):
            break
    if random.chance(30):
        network = _with_decoys(builder, network)
    _write(builder, names, network)


def false_trail(builder: RandomBuilder) -> None:
    """A choice of two relations, where one or both pass propagation and yet lead to no solution.

    A backtracker must go down such a branch, refute it, and undo all of that.
    """
    names = _add_intervals(builder, (_INTERVALS_FOR_A_FALSE_TRAIL,))
    has_solution = not builder.misses(30)
    for widest in (_WIDEST, _WIDEST, *_WIDTHS_TRIED):
        network = _path_consistent(builder, len(names), widest)
        spared = network.scenario() if has_solution else None
        network, dead_ends = _forked(builder, network, spared)
        network = _without_solutions(builder, network, dead_ends, spared)
        if _is_small(builder, network):
            break
    _write(builder, names, network)


def failed_updates(builder: RandomBuilder) -> None:
    """A history whose rejections come only after some propagation, which must then be undone.

    After each comes an update that fits, and that has to propagate over the same pairs.
    """
    random, names = builder.random, _add_intervals(builder, _INTERVALS_FOR_FAILED_UPDATES)
    network = _path_consistent(builder, len(names), _WIDTHS_TRIED[0])
    _write_edges(builder, names, network)
    builder.history += map(Add, range(len(builder.constraints)))

    def update(edge: Edge, mask: int) -> None:
        if builder.add(Allen(names[edge[0]], names[edge[1]], relations_in(mask))) is not None:
            builder.history.append(Add(len(builder.constraints) - 1))

    for _ in range(_FAILED_UPDATES):
        singles = [(edge, one) for edge in network.choices() for one in bits(network[edge])]
        tried = (single for single in random.shuffled(singles) if not network.narrowed(*single))
        for edge, one in islice(tried, 2):
            update(edge, one)
        for edge in random.some(network.choices(), 1):
            half = sum(random.some(bits(network[edge]), network[edge].bit_count() // 2))
            update(edge, half)
            network = network.narrowed(edge, half) or network
            builder.history.append(Ask(()))
    # What was learnt from the rejections no longer holds once their grounds are gone.
    count = len(builder.constraints)
    builder.history += map(Retract, random.some(range(count), 2 * count // 3))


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


def _forked(
    builder: RandomBuilder, network: RelationNetwork, spared: RelationNetwork | None
) -> tuple[RelationNetwork, list[RelationNetwork]]:
    """The network with two relations on one edge, where a solver will branch first.

    With it come the branches that are to be dead ends: all but that of the spared solution.
    """
    random = builder.random
    for edge in random.shuffled(network.choices()):
        first = spared[edge] if spared else random.pick(bits(network[edge]))
        second = random.pick(bits(network[edge] & ~first))
        # A solver that knows the tractable sets would not branch on one.
        is_tractable = first | second in _masks_of_class("ord_horn", first, 2)
        if not is_tractable and (fork := network.narrowed(edge, first | second)):
            branches = [
                fork.narrowed(edge, one) for one in ([second] if spared else [first, second])
            ]
            if all(branches):
                return fork, list(filter(None, branches))
    return network, [network]


def _without_solutions(
    builder: RandomBuilder,
    network: RelationNetwork,
    dead_ends: list[RelationNetwork],
    spared: RelationNetwork | None,
) -> RelationNetwork:
    """Take relations away until no solution is left but the spared one, or none can be taken.

    Each is the one from whose loss propagation concludes least in the dead ends.
    """
    while scenario := network.scenario(last=spared):
        best: tuple[int, Edge, list[RelationNetwork]] | None = None
        for edge in builder.random.shuffled(network.choices()):
            if spared and spared[edge] == scenario[edge]:
                continue
            narrower = [one.narrowed(edge, one[edge] & ~scenario[edge]) for one in dead_ends]
            if all(narrower):
                alive = list(filter(None, narrower))
                loss = _count_relations(dead_ends) - _count_relations(alive)
                if best is None or loss < best[0]:
                    best = (loss, edge, alive)
                if loss <= len(dead_ends):
                    break
        if best is None:
            break
        _, edge, dead_ends = best
        network = network.narrowed(edge, network[edge] & ~scenario[edge]) or dead_ends[0]
    return network


def _count_relations(networks: list[RelationNetwork]) -> int:
    return sum(network.count_relations() for network in networks)


def _thinned(builder: RandomBuilder, network: RelationNetwork) -> RelationNetwork:
    """As few relations as leave it path-consistent. Such small sets are easily thought harmless."""
    removals = [(edge, one) for edge in network.choices() for one in bits(network[edge])]
    for edge, one in builder.random.shuffled(removals):
        if network[edge] & one and network[edge] != one:
            network = network.narrowed(edge, network[edge] & ~one) or network
    return network


def _with_decoys(builder: RandomBuilder, network: RelationNetwork) -> RelationNetwork:
    """The same network with more relations, most of which propagation takes away again."""
    random, wider = builder.random, network.copy()
    for edge in network.edges():
        alone = network.copy()
        alone[edge] = ANY_RELATION
        alone = alone.closed() or alone
        wider[edge] |= sum(random.some(bits(ANY_RELATION & ~alone[edge]), random.between(0, 1)))
    return wider if _is_small(builder, wider) else network


def long_propagation(builder: RandomBuilder) -> None:
    """Wide sets around a planted scenario, which propagation narrows only little by little.

    Some have no solution, and propagation finds that out only at the end of a long chain.
    """
    random, names = builder.random, _add_intervals(builder, _sizes(builder).intervals)
    network, planted = RelationNetwork(len(names)), _some_scenario(builder, names)
    edge_percent, widest = random.pick((40, 60, 80, 100)), random.between(3, 7)
    for edge in network.edges():
        if random.chance(edge_percent):
            network[edge] = _some_set(builder, planted[edge], ANY_RELATION, widest)
    while not _is_small(builder, network):
        for edge in random.some(network.choices(), len(names)):
            narrower = min(widest, network[edge].bit_count() - 1)
            network[edge] = _some_set(builder, planted[edge], network[edge], narrower)
    # A verdict tells something of propagation only where there is a clash to find.
    is_clashing = builder.misses(30 if "relations" in builder.limits.asks else 70)

    def varied(parent: RelationNetwork) -> RelationNetwork:
        child, edge = parent.copy(), random.pick(edges)
        member = random.pick(bits(parent[edge])) if is_clashing else planted[edge]
        child[edge] = _some_set(builder, member, ANY_RELATION, widest + 1)
        if only_propagates(builder) and random.chance(25):
            child[edge] = ANY_RELATION
        return child

    if is_clashing:
        _leave_what_goes_last(builder, network)
    if (edges := network.edges()) and random.chance(75):
        slower = slowest(network, varied, clash=is_clashing)
        network = slower if _is_small(builder, slower) else network
    _write(builder, names, network)


def _some_scenario(builder: RandomBuilder, names: list[str]) -> RelationNetwork:
    """Place the intervals on so few instants that every relation is common, or on more."""
    random, step, times = builder.random, builder.scale.step, builder.placements[0]
    instants = range(random.pick((4, 5, 6, 8, 12)))
    for name in names:
        first, last = sorted(random.some(instants, 2))
        times |= {start(name): step * first, end(name): step * last}
    scenario = RelationNetwork(len(names))
    for i, j in scenario.edges():
        scenario[i, j] = mask_of([relation_at(times, names[i], names[j])])
    return scenario


def _some_set(builder: RandomBuilder, member: int, within: int, widest: int) -> int:
    """A set that may be sent, with this member and up to so many in all, from within another."""
    random = builder.random
    if "disjunction" not in builder.features:
        return member
    width = random.between(min(2, widest), widest)
    if entry := relation_class(builder.limits):
        fitting = [mask for mask in _masks_of_class(entry, member, width) if not mask & ~within]
        # The smallest come first.
        return random.pick(fitting[len(fitting) // 2 :])
    return member | sum(random.some(bits(within & ~member), width - 1))


@cache
def _masks_of_class(entry: str, member: int, widest: int) -> list[int]:
    masks = map(mask_of, sets_of_class(entry))
    return [mask for mask in masks if mask & member and mask.bit_count() <= widest]


def _leave_what_goes_last(builder: RandomBuilder, network: RelationNetwork) -> None:
    """Leave one edge only with relations that propagation takes from it near its end."""
    if losses := last_losses(network):
        edge, mask = builder.random.pick(losses)
        network[edge] = _some_set(builder, builder.random.pick(bits(mask)), mask, 3)


def _write(builder: RandomBuilder, names: list[str], network: RelationNetwork) -> None:
    _write_edges(builder, names, network)
    builder.needs_search()


def _write_edges(builder: RandomBuilder, names: list[str], network: RelationNetwork) -> None:
    random = builder.random
    for i, j in network.edges():
        if network[i, j] == ANY_RELATION:
            continue
        relations = random.shuffled(relations_in(network[i, j]))
        if random.chance(50):
            builder.add(Allen(names[i], names[j], tuple(relations)))
        else:
            builder.add(Allen(names[j], names[i], tuple(CONVERSE[one] for one in relations)))
