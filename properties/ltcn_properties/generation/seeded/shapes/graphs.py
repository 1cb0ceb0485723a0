"""Networks without any choice, which show faults in algorithms for shortest paths.

Each edge is a planted distance plus some slack, so the weight of a cycle is the sum of its slacks.
"""

from itertools import combinations, pairwise, permutations, product

from ltcn_properties.generation.random_source import RandomSource
from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_properties.generation.seeded.shapes.bounds import (
    BoundWriter,
    Disjunct,
    Scenarios,
    StepBound,
)
from ltcn_ref.model import Distance, Range

# A solver that stops too soon misses a negative cycle, and one that counts wrongly sees one that is
# not there. Only a consistent network has distances to compare, so those are the majority.
_NEGATIVE_CYCLE_PERCENT = 35
# Larger graphs are left to the ladder.
_MOST_EDGES = 100
# How often the first and last points get a redundant `last - first >= 0`. It changes the answer of
# a solver that takes a large number for infinity.
_REDUNDANT_ORDER_PERCENT = 30
_SELF_LOOP_PERCENT = 10

Edge = tuple[int, int]


def sparse_graph(builder: RandomBuilder) -> None:
    """Build long cycles without chords, for faults in triangulation and in sparse methods."""
    random = builder.random
    writer = BoundWriter(builder, random.pick((5, 6, 7, 8, 9, 10, 12, 14, 16, 20)))
    spread, most_slack = random.pick((3, 10, 30)), random.pick((2, 9, 9, 20))
    writer.plant_at_random(spread)
    one_sided_percent, strict_percent = random.pick((0, 0, 30, 100)), random.pick((0, 20))

    def bound(p: int, q: int) -> StepBound:
        slack = random.between(0, most_slack)
        is_strict = slack > 0 and writer.is_strict(strict_percent)
        return writer.planted_bound(p, q, slack)._replace(is_strict=is_strict)

    layouts = (_ears, _ears, _grid, _scattered, _scattered, _separate_cycles, _lone_cycle)
    pairs = random.pick(layouts)(random, len(writer))
    edges: list[Disjunct] = [
        (bound(p, q),) if random.chance(one_sided_percent) else (bound(p, q), bound(q, p))
        for p, q in random.shuffled(pairs)
    ]
    _write(writer, edges)


def _cycle(points: range) -> list[Edge]:
    return list(pairwise([*points, *points[:1]]))


def _ears(random: RandomSource, points: int) -> list[Edge]:
    """Return the edges of a cycle, and of paths that each join two earlier points."""
    size = min(points, random.between(4, 7))
    edges = _cycle(range(size))
    while size < points:
        inner = range(size, min(points, size + random.between(1, 3)))
        first, last = random.some(range(size), 2)
        edges += pairwise([first, *inner, last])
        size += len(inner)
    return edges


def _grid(random: RandomSource, points: int) -> list[Edge]:
    """Return the edges of a grid whose rows and columns alternate in direction, making cycles."""
    width = random.between(2, 4)
    edges = [(p, p + 1) for p in range(points - 1) if (p + 1) % width]
    edges = [(q, p) if p // width % 2 else (p, q) for p, q in edges]
    columns = ((p, p + width) for p in range(points - width))
    return edges + [(p, q) if p % width % 2 else (q, p) for p, q in columns]


def _separate_cycles(random: RandomSource, points: int) -> list[Edge]:
    """Return the edges of separate cycles, so that no one point reaches them all."""
    size = random.between(3, 5)
    cycles = (range(first, min(first + size, points)) for first in range(0, points - 2, size))
    return [edge for cycle in cycles for edge in _cycle(cycle)]


def _lone_cycle(random: RandomSource, points: int) -> list[Edge]:
    """Return the edges of one cycle and a few leaves: no more edges than a forest could have."""
    size = min(points - 1, random.between(4, 7))
    tied = random.some(range(size, points - 1), random.between(0, 3))
    return [*_cycle(range(size)), *((random.between(0, p - 1), p) for p in tied)]


def _scattered(random: RandomSource, points: int) -> list[Edge]:
    """Return random edges. The graph may have several components."""
    pairs = random.some(combinations(range(points), 2), random.between(points, 5 * points // 2))
    return [(q, p) if random.chance(50) else (p, q) for p, q in pairs]


def one_way_chain(builder: RandomBuilder) -> None:
    """Build one long path of bounds in any order, where no other path hides a lost inference."""
    random = builder.random
    builder.use("unbounded")
    writer = BoundWriter(builder, random.pick((8, 10, 12, 12, 16, 20)))
    writer.plant_at_random(30)
    pairs = random.shuffled(list(pairwise(range(len(writer)))))
    _write(writer, [(writer.planted_bound(p, q, random.between(0, 9)),) for p, q in pairs])


def rigid_groups(builder: RandomBuilder) -> None:
    """Join points by exact distances in twos, then in fours and so on, and add other bounds.

    A solver that merges such points by union-find gets its deepest trees, which shows faults in the
    offsets along them.
    """
    random = builder.random
    writer = BoundWriter(builder, random.pick((4, 8, 8, 9, 12, 16)))
    writer.plant_at_random(30)

    def within(p: int, q: int, slack: int) -> Disjunct:
        return writer.planted_bound(p, q, slack), writer.planted_bound(q, p, slack)

    groups, edges = [[point] for point in range(len(writer))], []
    # Joining the first points of two groups looks nothing up, and so compresses no path.
    choices = random.pick((1, len(writer)))
    while len(groups) > 1:
        first, second, *groups = groups
        edges.append(within(random.pick(first[:choices]), random.pick(second[:choices]), 0))
        groups.append(first + second)
    for p, q in random.some(combinations(range(len(writer)), 2), random.between(0, 3)):
        edges.append(within(p, q, random.between(0, 2)))
    _write(writer, edges)


def repeated_relaxations(builder: RandomBuilder) -> None:
    """Build a graph in which paths with more edges are shorter, so distances improve many times.

    That takes every pass of Bellman-Ford, and more relaxations than there are points. It shows
    faults in counting relaxations or passes, and in the order of a queue. The last edge moves every
    point, for a solver that adds edges one by one.
    """
    random = builder.random
    writer = BoundWriter(builder, random.pick((5, 7, 9, 10, 12, 12, 14, 14)))
    # The faster the times fall, the more shortcuts improve a distance for a while.
    count, fall = len(writer), random.pick((0, 1, 3, 30, 30, 200))
    times = [-fall * point for point in range(count)]
    shortcut_percent, power = random.pick((0, 50, 100, 100, 100)), random.pick((1, 2, 2))
    bounds = [
        StepBound(p, q, times[q] - times[p] + (q - p - 1) ** power)
        for p, q in combinations(range(1, count), 2)
        if q == p + 1 or random.chance(shortcut_percent)
    ]
    # A queue does worst when it meets the far points first, and so does a pass over the edges.
    bounds = random.pick((bounds, bounds[::-1], bounds[::-1], random.shuffled(bounds)))
    if count > 1:
        drop = random.pick((1, 2 * count, count**2, count**2))
        times[0] = times[1] + drop
        bounds.append(StepBound(0, 1, -drop))
    _write_either_way(writer, times, bounds)


def exponential_relaxations(builder: RandomBuilder) -> None:
    """Build a row of triangles, each with a detour that saves more than all later ones together.

    A detour starts with a heavy edge. So a solver that takes near points first, from a heap, a
    stack or a sorted queue, goes down the rest of the row twice for each triangle. That shows a cap
    on its work.
    """
    random = builder.random
    writer = BoundWriter(builder, 2 * random.between(6, 9) + 2)
    triangles = (len(writer) - 2) // 2
    times, bounds = [0] * len(writer), []
    is_detour_first = random.between(0, 1) == 1
    for number in range(triangles):
        corner, saving = 2 * number + 1, 2 ** (triangles - number - 1)
        times[corner + 1] = 2 * saving
        direct = StepBound(corner, corner + 2, saving)
        detour = StepBound(corner, corner + 1, 2 * saving)
        bounds += [detour, direct] if is_detour_first else [direct, detour]
        bounds.append(StepBound(corner + 1, corner + 2, -2 * saving))
    times[0] = 2 ** (triangles + 2)
    _write_either_way(writer, times, [*bounds, StepBound(0, 1, -times[0])])


def _write_either_way(writer: BoundWriter, times: list[int], bounds: list[StepBound]) -> None:
    """Assert the bounds, or all of them reversed, since solvers follow edges either way."""
    if writer.builder.random.chance(50):
        times = [-time for time in times]
        bounds = [StepBound(one.target, one.source, one.most) for one in bounds]
    writer.plant(times)
    _write(writer, [(bound,) for bound in bounds], _NEGATIVE_CYCLE_PERCENT // 2)


def repeated_edges(builder: RandomBuilder) -> None:
    """Repeat each edge of a path, tighter each time, for a solver that miscounts relaxations."""
    random = builder.random
    writer = BoundWriter(builder, random.between(2, 5))
    writer.plant([-random.between(0, 9) * point for point in range(len(writer))])
    slacks, pairs = reversed(range(random.between(3, 9))), list(pairwise(range(len(writer))))
    _write(writer, [(writer.planted_bound(p, q, slack),) for slack in slacks for p, q in pairs])


def zero_cycles(builder: RandomBuilder) -> None:
    """Build many cycles of weight 0, and often a negative one beside them.

    This shows a solver that follows predecessors into the wrong cycle, or loops by relaxing on ≤.
    """
    random = builder.random
    writer = BoundWriter(builder, random.between(3, 9))
    writer.plant([random.between(0, random.pick((1, 4, 9))) for _ in range(len(writer))])
    count = random.between(len(writer), 3 * len(writer))
    pairs = random.some(permutations(range(len(writer)), 2), count)
    bounds = [writer.planted_bound(p, q, random.pick((0, 0, 0, 0, 1, 2))) for p, q in pairs]
    _write(writer, [(bound,) for bound in bounds], 2 * _NEGATIVE_CYCLE_PERCENT)


def strict_cycle(builder: RandomBuilder) -> None:
    """Build a cycle of strict bounds that have one step of slack in all, or none.

    This shows a solver that makes a bound strict by taking a fixed amount off it.
    """
    random = builder.random
    builder.use("strict")
    writer = BoundWriter(builder, random.pick((3, 4, 5, 6, 8, 12, 20)))
    writer.plant_at_random(9)
    spare = 0 if builder.misses(25) else 1
    for p, q in random.shuffled(_cycle(range(len(writer)))):
        writer.add(((writer.planted_bound(p, q, spare)._replace(is_strict=writer.is_strict(95)),),))
        spare = 0


def cycle_with_tails(builder: RandomBuilder) -> None:
    """Build a negative cycle with edges to other points, at which a solver may first notice it.

    This shows a solver that follows too few predecessors from there to reach the cycle.
    """
    random = builder.random
    writer = BoundWriter(builder, random.between(5, 9))
    writer.plant_at_random(9)
    length = len(writer) - random.between(1, 2)
    cycle, tails = range(length), range(length, len(writer))
    pairs = [*_cycle(cycle), *product(cycle, tails)]
    if random.chance(50):
        pairs = [(q, p) for p, q in pairs]
    for p, q in random.shuffled(pairs):
        writer.add(((writer.planted_bound(p, q, -1),),))


def _write(
    writer: BoundWriter, edges: list[Disjunct], negative_percent: int = _NEGATIVE_CYCLE_PERCENT
) -> None:
    """Assert the edges, and often one more that closes a cycle of weight 0 or just below."""
    builder, random = writer.builder, writer.builder.random
    if builder.only("single_pairs"):
        edges = _one_on_each_pair(edges)
    room = max(0, builder.constraints_allowed(len(edges) + 1) - 1)
    edges = edges[-_MOST_EDGES:][:room]
    is_negative = builder.misses(negative_percent)
    if (is_negative or random.chance(40)) and (path := _long_path(writer, edges)):
        closing = writer.just_contradicting(path) if is_negative else path.just_fitting()
        position = len(edges) if random.chance(50) else random.between(0, len(edges))
        edges.insert(position, (closing,))
        # The planted times no longer fit, so no point is known to come first.
        if random.chance(80):
            builder.features.discard("origin")
    for edge in edges:
        writer.add((edge,))
    if not is_negative and builder.points:
        _add_order_and_loop(builder)


def _add_order_and_loop(builder: RandomBuilder) -> None:
    """Perhaps add a redundant order and a self-loop, which a solver may misread."""
    random = builder.random
    if "unbounded" in builder.features and random.chance(_REDUNDANT_ORDER_PERCENT):
        times = builder.placements[0]
        first, last = min(times, key=times.__getitem__), max(times, key=times.__getitem__)
        builder.add(Distance(first, last, (Range(0),)))
    if random.chance(_SELF_LOOP_PERCENT):
        point = random.pick(builder.points)
        builder.add(builder.distance((point, point), 1, 100 if builder.misses(50) else 0))


def _one_on_each_pair(edges: list[Disjunct]) -> list[Disjunct]:
    """Return one edge for each pair of points, with the last bound in each direction."""
    merged: dict[frozenset[int], dict[Edge, StepBound]] = {}
    for bound in (bound for edge in edges for bound in edge):
        merged.setdefault(frozenset(bound[:2]), {})[bound[:2]] = bound
    return [tuple(bounds.values()) for bounds in merged.values()]


def _long_path(writer: BoundWriter, edges: list[Disjunct]) -> StepBound | None:
    """Return the bound that the edges imply on a pair whose shortest path has many points."""
    count, random = len(writer), writer.builder.random
    related = {frozenset(bound[:2]) for edge in edges for bound in edge}
    pairs = [pair for pair in permutations(range(count), 2) if frozenset(pair) not in related]
    if not writer.builder.only("single_pairs") and (not pairs or random.chance(30)):
        pairs = list(permutations(range(count), 2))
    distances = Scenarios.of(count, [(edge,) for edge in edges])
    paths = filter(None, (distances.implied(*pair) for pair in random.some(pairs, 2 * count)))

    def points_on(path: StepBound) -> int:
        halves = (
            (distances.implied(path.source, k), distances.implied(k, path.target))
            for k in range(count)
        )
        return sum(1 for a, b in halves if a and b and a.most + b.most == path.most)

    return max(list(paths)[: random.pick((1, 4, 8))], key=points_on, default=None)
