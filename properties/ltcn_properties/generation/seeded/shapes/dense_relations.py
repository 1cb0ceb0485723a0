"""Dense networks of Allen relations, which show faults in propagation and in search."""

from functools import cache
from itertools import islice
from typing import NamedTuple

from ltcn_properties.cases.rewriting import turned_round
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
from ltcn_properties.generation.seeded.shapes.slow_networks import slowest
from ltcn_ref.model import RELATIONS, Add, Allen, Ask, Retract
from ltcn_ref.model.formulas import end, start


class _Sizes(NamedTuple):
    """The limits on a network for one kind of implementation."""

    intervals: tuple[int, ...]
    labels: int
    nodes: int | None
    """The most nodes that a backtracker without propagation may need, or `None` for any."""


# A general solver may reach every relation through the intervals' ends, which is slow. One that
# takes nothing but relations works on them directly, and needs more to be made to work.
_FOR_FEW_LABELS = _Sizes(intervals=(4,), labels=20, nodes=60)
_FOR_ANY_SOLVER = _Sizes(intervals=(4, 5, 5, 6), labels=USUAL_LABELS, nodes=400)
_FOR_RELATIONS_ONLY = _Sizes(intervals=(5, 6, 6, 7, 7, 8), labels=150, nodes=2500)
_FOR_PROPAGATION_ONLY = _Sizes(intervals=(5, 6, 7, 8, 8, 9), labels=150, nodes=None)
_MOST_SCENARIOS = 256
# The most relations on a pair. Wider sets hide more from propagation, but make a larger search
# tree, so these are tried in turn until the network is small enough.
_WIDTHS_TRIED = (6, 6, 5, 5, 4, 1)
# With these, about half of the tries give a dead end. Less seldom does, and more is too slow.
_INTERVALS_FOR_A_DEAD_END, _WIDEST = 6, 8
# Among fewer intervals, nearly every relation that propagation leaves can be chosen.
_INTERVALS_FOR_REJECTIONS, _ROUNDS_OF_REJECTIONS = (5, 6), 4


def only_propagates(builder: RandomBuilder) -> bool:
    """Return whether the implementation takes only relations, and needs no search for them."""
    limits = builder.limits
    return builder.only("relations") and (bool(relation_class(limits)) or not limits.is_exact)


def _sizes(builder: RandomBuilder) -> _Sizes:
    if builder.may_be_a_closure:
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
    """Add as many intervals as can all be related in pairs, and return them in random order."""
    wanted = builder.random.pick(counts)
    while builder.constraints_allowed(pairs := wanted * (wanted - 1) // 2) < pairs:
        wanted -= 1
    builder.use("allen", "disjunction")
    return builder.random.shuffled(builder.add_intervals(wanted))


def needs_backtracking(builder: RandomBuilder) -> None:
    """Build a path-consistent network with one solution or none, for a solver that fails to search.

    Such networks are rare, so one is made by removing a relation of each other solution.
    """
    random, names = builder.random, _add_intervals(builder, _sizes(builder).intervals)
    has_solution = not builder.misses(55)
    for widest in _WIDTHS_TRIED:
        network = _path_consistent(builder, len(names), widest)
        to_keep = network.scenario() if has_solution else None
        if has_solution and to_keep is None:
            continue
        network = _without_solutions(builder, network, [network], to_keep)
        if to_keep is None and random.chance(50):
            network = _thinned(builder, network)
        if _is_small(builder, network):
            break
    if random.chance(30):
        network = _with_redundant_relations(builder, network)
    _write(builder, names, network)


def hidden_dead_end(builder: RandomBuilder) -> None:
    """Build a choice of two relations, one or both of which pass propagation but have no solution.

    A search must enter such a branch, refute it, and undo all of that, which shows faults in
    undoing.
    """
    names = _add_intervals(builder, (_INTERVALS_FOR_A_DEAD_END,))
    has_solution = not builder.misses(30)
    for widest in (_WIDEST, _WIDEST, *_WIDTHS_TRIED):
        network = _path_consistent(builder, len(names), widest)
        to_keep = network.scenario() if has_solution else None
        network, dead_ends = _with_branch(builder, network, to_keep)
        network = _without_solutions(builder, network, dead_ends, to_keep)
        if _is_small(builder, network):
            break
    _write(builder, names, network)


def late_rejections(builder: RandomBuilder) -> None:
    """Build a history whose rejections come only after some propagation, which must be undone.

    Each is followed by an update that fits, and that has to propagate over the same pairs.
    """
    random, names = builder.random, _add_intervals(builder, _INTERVALS_FOR_REJECTIONS)
    network = _path_consistent(builder, len(names), _WIDTHS_TRIED[0])
    _write_edges(builder, names, network)
    builder.history += map(Add, range(len(builder.constraints)))

    def update(edge: Edge, mask: int) -> None:
        if builder.add(Allen(names[edge[0]], names[edge[1]], relations_in(mask))) is not None:
            builder.history.append(Add(len(builder.constraints) - 1))

    for _ in range(_ROUNDS_OF_REJECTIONS):
        singles = [(edge, one) for edge in network.choices() for one in bits(network[edge])]
        tried = (single for single in random.shuffled(singles) if not network.narrowed(*single))
        for edge, one in islice(tried, 2):
            update(edge, one)
        for edge in random.some(network.choices(), 1):
            half = sum(random.some(bits(network[edge]), network[edge].bit_count() // 2))
            update(edge, half)
            network = network.narrowed(edge, half) or network
            builder.history.append(Ask(()))
    # What a solver learnt from the rejections no longer holds after these retractions.
    count = len(builder.constraints)
    builder.history += map(Retract, random.some(range(count), 2 * count // 3))


def _path_consistent(builder: RandomBuilder, size: int, widest: int) -> RelationNetwork:
    """Return a path-consistent network with up to `widest` random relations on each edge."""
    random, network = builder.random, RelationNetwork.unconstrained(size)
    for edge in random.shuffled(network.edges()):
        for _ in range(4):
            kept = random.some(bits(network[edge]), random.between(max(1, widest - 2), widest))
            if narrower := network.narrowed(edge, sum(kept)):
                network = narrower
                break
    return network


def _with_branch(
    builder: RandomBuilder, network: RelationNetwork, to_keep: RelationNetwork | None
) -> tuple[RelationNetwork, list[RelationNetwork]]:
    """Return the network with just two relations on one edge, where a solver will branch first.

    Also return the branches that are to be dead ends: all but that of the solution to keep.
    """
    random = builder.random
    for edge in random.shuffled(network.choices()):
        first = to_keep[edge] if to_keep else random.pick(bits(network[edge]))
        second = random.pick(bits(network[edge] & ~first))
        # A solver that knows the tractable sets would not branch on one.
        is_tractable = first | second in _masks_of_class("ord_horn", first, 2)
        if not is_tractable and (both := network.narrowed(edge, first | second)):
            doomed = [second] if to_keep else [first, second]
            branches = [both.narrowed(edge, one) for one in doomed]
            if all(branches):
                return both, list(filter(None, branches))
    return network, [network]


def _without_solutions(
    builder: RandomBuilder,
    network: RelationNetwork,
    dead_ends: list[RelationNetwork],
    to_keep: RelationNetwork | None,
) -> RelationNetwork:
    """Return the network with relations removed until, if possible, only `to_keep` solves it.

    Each step finds another solution and removes one of its relations: the one whose loss lets
    propagation conclude least in the dead ends, which must stay path-consistent.
    """
    while scenario := network.scenario(last=to_keep):
        best: tuple[int, Edge, list[RelationNetwork]] | None = None
        for edge in builder.random.shuffled(network.choices()):
            if to_keep and to_keep[edge] == scenario[edge]:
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
    """Return the network with as few relations as keep it path-consistent.

    A solver may wrongly take such small sets to need no search.
    """
    removals = [(edge, one) for edge in network.choices() for one in bits(network[edge])]
    for edge, one in builder.random.shuffled(removals):
        if network[edge] & one and network[edge] != one:
            network = network.narrowed(edge, network[edge] & ~one) or network
    return network


def _with_redundant_relations(builder: RandomBuilder, network: RelationNetwork) -> RelationNetwork:
    """Return the network with more relations, most of which propagation removes again."""
    random, wider = builder.random, network
    for edge in network.edges():
        alone = network.changed(edge, ANY_RELATION)
        ruled_out = ANY_RELATION & ~(alone.closed() or alone)[edge]
        added = sum(random.some(bits(ruled_out), random.between(0, 1)))
        wider = wider.changed(edge, wider[edge] | added)
    return wider if _is_small(builder, wider) else network


def long_propagation(builder: RandomBuilder) -> None:
    """Build wide sets of relations that propagation narrows slowly, for faults in its queue.

    Some have no solution, and propagation finds that out only at the end of a long chain of
    inferences.
    """
    random, names = builder.random, _add_intervals(builder, _sizes(builder).intervals)
    network, planted = RelationNetwork.unconstrained(len(names)), _some_scenario(builder, names)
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

    def mutated(parent: RelationNetwork) -> RelationNetwork:
        edge = random.pick(edges)
        member = random.pick(bits(parent[edge])) if is_clashing else planted[edge]
        mask = _some_set(builder, member, ANY_RELATION, widest + 1)
        is_dropped = only_propagates(builder) and random.chance(25)
        return parent.changed(edge, ANY_RELATION if is_dropped else mask)

    if (edges := network.edges()) and (is_clashing or random.chance(75)):
        slower = slowest(network, mutated, clash=is_clashing)
        network = slower if _is_small(builder, slower) else network
    _write(builder, names, network)


def _some_scenario(builder: RandomBuilder, names: list[str]) -> RelationNetwork:
    """Place the intervals at random, and return the relation that each pair then has."""
    random, step, times = builder.random, builder.scale.step, builder.placements[0]
    instants = range(random.pick((4, 5, 6, 8, 12)))
    for name in names:
        first, last = sorted(random.some(instants, 2))
        times |= {start(name): step * first, end(name): step * last}
    scenario = RelationNetwork.unconstrained(len(names))
    for i, j in scenario.edges():
        scenario[i, j] = mask_of([relation_at(times, names[i], names[j])])
    return scenario


def _some_set(builder: RandomBuilder, member: int, within: int, widest: int) -> int:
    """Return a set that may be sent: `member` and others from `within`, up to `widest` in all."""
    random = builder.random
    if "disjunction" not in builder.features:
        return member
    width = random.between(min(2, widest), widest)
    if entry := relation_class(builder.limits):
        fitting = [mask for mask in _masks_of_class(entry, member, width) if not mask & ~within]
        # The smallest come first, so this takes one of the wider half.
        return random.pick(fitting[len(fitting) // 2 :])
    return member | sum(random.some(bits(within & ~member), width - 1))


@cache
def _masks_of_class(entry: str, member: int, widest: int) -> list[int]:
    masks = map(mask_of, sets_of_class(entry))
    return [mask for mask in masks if mask & member and mask.bit_count() <= widest]


def _write(builder: RandomBuilder, names: list[str], network: RelationNetwork) -> None:
    _write_edges(builder, names, network)
    builder.skip_costly_asks()


def _write_edges(builder: RandomBuilder, names: list[str], network: RelationNetwork) -> None:
    random = builder.random
    for i, j in network.edges():
        if network[i, j] == ANY_RELATION:
            continue
        one = Allen(names[i], names[j], tuple(random.shuffled(relations_in(network[i, j]))))
        builder.add(one if random.chance(50) else turned_round(one))
