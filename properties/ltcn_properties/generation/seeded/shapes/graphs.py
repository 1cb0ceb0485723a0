"""Networks without any choice, on which algorithms for shortest paths have work to do.

Each edge is a planted distance plus some slack, so a cycle weighs as much as its slacks add up to.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise, permutations, product

from ltcn_properties.generation.random_source import RandomSource
from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_properties.generation.seeded.shapes.bounds import (
    BoundWriter,
    Disjunct,
    Scenarios,
    StepBound,
    between,
)
from ltcn_ref.model import Distance, Range

# A solver that stops too soon misses a negative cycle, and one that counts wrongly sees one that is
# not there. Only a consistent network has distances to compare, so those are the majority.
_NEGATIVE_CYCLE_PERCENT = 35
# The protocol promises no more constraints than the longest oversized shape has.
_MOST_EDGES = 100
# It says nothing new of two points far apart, unless its open side is taken for a large number.
_IDLE_ORDER_PERCENT = 30
_SELF_LOOP_PERCENT = 10

Edge = tuple[int, int]


def sparse_graph(builder: RandomBuilder) -> None:
    """Long cycles without chords that share edges: a chordal method must add many of its own."""
    random = builder.random
    writer = BoundWriter(builder, random.pick((5, 6, 7, 8, 9, 10, 12, 14, 16, 20)))
    spread, most_slack = random.pick((3, 10, 30)), random.pick((2, 9, 9, 20))
    times = [random.between(0, spread) for _ in range(len(writer))]
    one_sided_percent, strict_percent = random.pick((0, 0, 30, 100)), random.pick((0, 20))

    def bound(p: int, q: int) -> StepBound:
        slack = random.between(0, most_slack)
        is_strict = slack > 0 and writer.is_strict(strict_percent)
        return StepBound(p, q, times[q] - times[p] + slack, is_strict)

    pairs = random.pick((_ears, _ears, _grid, _scattered, _scattered, _islands, _lone_cycle))(
        random, len(writer)
    )
    edges: list[Disjunct] = [
        (bound(p, q),) if random.chance(one_sided_percent) else (bound(p, q), bound(q, p))
        for p, q in random.shuffled(pairs)
    ]
    _write(builder, writer, times, edges)


def _ears(random: RandomSource, points: int) -> list[Edge]:
    """A cycle, and paths that each leave what is there and come back to it."""
    size = min(points, random.between(4, 7))
    edges = list(pairwise([*range(size), 0]))
    while size < points:
        inner = range(size, min(points, size + random.between(1, 3)))
        first, last = random.some(range(size), 2)
        edges += pairwise([first, *inner, last])
        size += len(inner)
    return edges


def _grid(random: RandomSource, points: int) -> list[Edge]:
    """Rows and columns. Each row is directed against the next, so that there are cycles."""
    width = random.between(2, 4)
    edges = [(p, p + 1) for p in range(points - 1) if (p + 1) % width]
    edges = [(q, p) if p // width % 2 else (p, q) for p, q in edges]
    columns = ((p, p + width) for p in range(points - width))
    return edges + [(p, q) if p % width % 2 else (q, p) for p, q in columns]


def _islands(random: RandomSource, points: int) -> list[Edge]:
    """Cycles with nothing between them, so that no one point reaches them all."""
    size = random.between(3, 5)
    cycles = (range(first, min(first + size, points)) for first in range(0, points - 2, size))
    return [edge for cycle in cycles for edge in pairwise([*cycle, cycle[0]])]


def _lone_cycle(random: RandomSource, points: int) -> list[Edge]:
    """One cycle among points that have an edge or none: by their counts, it could be a forest."""
    size = min(points - 1, random.between(4, 7))
    tied = random.some(range(size, points - 1), random.between(0, 3))
    return [*pairwise([*range(size), 0]), *((random.between(0, p - 1), p) for p in tied)]


def _scattered(random: RandomSource, points: int) -> list[Edge]:
    """Edges anywhere. There may be several parts, and points that no path reaches."""
    pairs = random.some(combinations(range(points), 2), random.between(points, 5 * points // 2))
    return [(q, p) if random.chance(50) else (p, q) for p, q in pairs]


def one_way_chain(builder: RandomBuilder) -> None:
    """One long path of bounds, in any order. Nothing makes up for an inference that is lost."""
    random = builder.random
    builder.use("unbounded")
    writer = BoundWriter(builder, random.pick((8, 10, 12, 12, 16, 20)))
    times = [random.between(0, 30) for _ in range(len(writer))]
    edges: list[Disjunct] = [
        (StepBound(p, q, times[q] - times[p] + random.between(0, 9)),)
        for p, q in random.shuffled(list(pairwise(range(len(writer)))))
    ]
    _write(builder, writer, times, edges)


def rigid_groups(builder: RandomBuilder) -> None:
    """Exact distances that join points in twos, those in fours, and so on, and then other bounds.

    A solver that merges such points by union-find gets its deepest trees, and must keep the offset
    of each point right along them.
    """
    random = builder.random
    writer = BoundWriter(builder, random.pick((4, 8, 8, 9, 12, 16)))
    times = [random.between(0, 30) for _ in range(len(writer))]

    def within(p: int, q: int, slack: int) -> Disjunct:
        return between(p, q, times[q] - times[p] - slack, times[q] - times[p] + slack)

    groups, edges = [[point] for point in range(len(writer))], []
    # Joining the first points of two groups looks nothing up, and so compresses no path.
    choices = random.pick((1, len(writer)))
    while len(groups) > 1:
        first, second, *groups = groups
        edges.append(within(random.pick(first[:choices]), random.pick(second[:choices]), 0))
        groups.append(first + second)
    for p, q in random.some(combinations(range(len(writer)), 2), random.between(0, 3)):
        edges.append(within(p, q, random.between(0, 2)))
    _write(builder, writer, times, edges)


def cheap_detours(builder: RandomBuilder) -> None:
    """The more edges a path has, the shorter it is, so each distance improves again and again.

    That finds relaxation counters, wrong disciplines of a queue, and too few passes.

    That takes every pass of Bellman-Ford, and more relaxations than there are points. The last edge
    moves every point, for a solver that works edge by edge.
    """
    random = builder.random
    writer = BoundWriter(builder, random.pick((5, 7, 9, 10, 12, 12, 14, 14)))
    # The steeper the fall, the more shortcuts are improvements for a while.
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
    _write_either_way(builder, writer, times, bounds)


def doubling_detours(builder: RandomBuilder) -> None:
    """A row of triangles, each of whose detours saves more than all the later ones together.

    A detour starts uphill, so a solver that takes near points first (a heap, a stack, or a queue
    with small labels first) goes down the rest of the row twice for each triangle.
    """
    random = builder.random
    writer = BoundWriter(builder, 2 * random.between(6, 9) + 2)
    triangles = (len(writer) - 2) // 2
    times, bounds = [0] * len(writer), []
    for number in range(triangles):
        corner, saving = 2 * number + 1, 2 ** (triangles - number - 1)
        times[corner + 1] = 2 * saving
        sides = [StepBound(corner, corner + 2, saving), StepBound(corner, corner + 1, 2 * saving)]
        bounds.append([*sides, StepBound(corner + 1, corner + 2, -2 * saving)])
    order = random.pick(((0, 1, 2), (1, 0, 2)))
    times[0] = 2 ** (triangles + 2)
    row = [sides[k] for sides in bounds for k in order]
    _write_either_way(builder, writer, times, [*row, StepBound(0, 1, -times[0])])


def _write_either_way(
    builder: RandomBuilder, writer: BoundWriter, times: list[int], bounds: list[StepBound]
) -> None:
    """Some solvers follow edges forwards, and some backwards."""
    if builder.random.chance(50):
        times = [-time for time in times]
        bounds = [StepBound(one.target, one.source, one.most) for one in bounds]
    _write(builder, writer, times, [(bound,) for bound in bounds], _NEGATIVE_CYCLE_PERCENT // 2)


def ever_tighter(builder: RandomBuilder) -> None:
    """Each edge of a path comes many times, a little tighter every time."""
    random = builder.random
    writer = BoundWriter(builder, random.between(2, 5))
    times = [-random.between(0, 9) * point for point in range(len(writer))]
    repeats = random.between(3, 9)
    edges: list[Disjunct] = [
        (StepBound(p, q, times[q] - times[p] + slack),)
        for slack in reversed(range(repeats))
        for p, q in pairwise(range(len(writer)))
    ]
    _write(builder, writer, times, edges)


def zero_cycles(builder: RandomBuilder) -> None:
    """Many cycles that weigh exactly nothing, and often one beside them that is negative.

    A walk back along predecessors can end in the wrong cycle, and a test with ≤ never ends.
    """
    random = builder.random
    writer = BoundWriter(builder, random.between(3, 9))
    times = [random.between(0, random.pick((1, 4, 9))) for _ in range(len(writer))]
    count = random.between(len(writer), 3 * len(writer))
    edges: list[Disjunct] = [
        (StepBound(p, q, times[q] - times[p] + random.pick((0, 0, 0, 0, 1, 2))),)
        for p, q in random.some(permutations(range(len(writer)), 2), count)
    ]
    _write(builder, writer, times, edges, negative_percent=2 * _NEGATIVE_CYCLE_PERCENT)


def strict_cycle(builder: RandomBuilder) -> None:
    """A cycle of strict bounds with one step to share among them, or with none.

    A solver that makes a bound strict by taking a fixed amount off it takes too much.
    """
    random = builder.random
    builder.use("strict")
    writer = BoundWriter(builder, random.pick((3, 4, 5, 6, 8, 12, 20)))
    times = [random.between(0, 9) for _ in range(len(writer))]
    writer.plant(times)
    spare = 0 if builder.misses(25) else 1
    for p, q in random.shuffled(list(pairwise([*range(len(writer)), 0]))):
        writer.add(((StepBound(p, q, times[q] - times[p] + spare, writer.is_strict(95)),),))
        spare = 0


def cycle_with_tails(builder: RandomBuilder) -> None:
    """A negative cycle that drags other points along, so that it is noticed at one that is off it.

    Walking back from there for too few steps never reaches the cycle.
    """
    random = builder.random
    writer = BoundWriter(builder, random.between(5, 9))
    times = [random.between(0, 9) for _ in range(len(writer))]
    length = max(2, len(writer) - random.between(1, 2))
    cycle, tails = range(length)[: len(writer)], range(length, len(writer))
    pairs = [*pairwise([*cycle, *cycle[:1]]), *product(cycle, tails)]
    if random.chance(50):
        pairs = [(q, p) for p, q in pairs]
    writer.plant(times)
    for p, q in random.shuffled(pairs):
        writer.add(((StepBound(p, q, times[q] - times[p] - 1),),))


def _write(
    builder: RandomBuilder,
    writer: BoundWriter,
    times: Sequence[int],
    edges: list[Disjunct],
    negative_percent: int = _NEGATIVE_CYCLE_PERCENT,
) -> None:
    """Assert the edges, and one that closes a cycle with nothing to spare, or with too little."""
    random = builder.random
    writer.plant(times)
    if builder.only("single_pairs"):
        edges = _one_on_each_pair(edges)
    edges = edges[-_MOST_EDGES:][: max(0, builder.constraints_allowed(len(edges) + 1) - 1)]
    is_negative = builder.misses(negative_percent)
    if (is_negative or random.chance(40)) and (path := _long_path(builder, writer, edges)):
        closing = StepBound(path.target, path.source, -path.most + (1 if path.is_strict else 0))
        if is_negative:
            closing = writer.just_past(path)
        position = len(edges) if random.chance(50) else random.between(0, len(edges))
        edges.insert(position, (closing,))
        # The planted times no longer fit, so no point is known to come first.
        if random.chance(80):
            builder.features.discard("origin")
    for edge in edges:
        writer.add((edge,))
    if not is_negative and builder.points:
        _add_oddities(builder)


def _add_oddities(builder: RandomBuilder) -> None:
    """What a solver for graphs may mishandle when it reads them, where nothing else decides."""
    random = builder.random
    if "unbounded" in builder.features and random.chance(_IDLE_ORDER_PERCENT):
        times = builder.placements[0]
        builder.add(
            Distance(
                min(times, key=times.__getitem__), max(times, key=times.__getitem__), (Range(0),)
            )
        )
    if random.chance(_SELF_LOOP_PERCENT):
        point = random.pick(builder.points)
        builder.add(builder.distance((point, point), 1, 100 if builder.misses(50) else 0))


def _one_on_each_pair(edges: list[Disjunct]) -> list[Disjunct]:
    merged: dict[frozenset[int], dict[Edge, StepBound]] = {}
    for bound in (bound for edge in edges for bound in edge):
        merged.setdefault(frozenset(bound[:2]), {})[bound[:2]] = bound
    return [tuple(bounds.values()) for bounds in merged.values()]


def _long_path(
    builder: RandomBuilder, writer: BoundWriter, edges: list[Disjunct]
) -> StepBound | None:
    """What the edges imply of some pair: of a few, the one whose shortest path is most hidden."""
    count, random = len(writer), builder.random
    bounds = [bound for edge in edges for bound in edge]
    related = {frozenset(bound[:2]) for bound in bounds}
    pairs = [pair for pair in permutations(range(count), 2) if frozenset(pair) not in related]
    if not builder.only("single_pairs") and (not pairs or random.chance(30)):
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
