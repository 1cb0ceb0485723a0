"""Small networks of distances, which show faults in what ranges and numbers mean."""

from itertools import combinations, pairwise

from ltcn_properties.generation.seeded.formulas import compound, forbid
from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_ref.model import AnyOf, Distance, Formula, Number

# Where there are intervals, their relations are the point of the case.
_KIND_WEIGHTS = {"distance": 6, "allen": 8, "forbid": 2, "logic": 5}
_RANGE_COUNTS = (1, 1, 2, 2, 2, 3, 4)


def add_any(builder: RandomBuilder, count: int) -> None:
    """Add `count` random constraints of any kind on the points and intervals that there are."""
    random = builder.random
    if not builder.placements[0]:
        return
    for _ in range(count):
        context, has_logic = builder.some_context(), "logic" in builder.features
        is_possible = {
            "distance": not builder.only("relations"),
            "allen": bool(builder.intervals),
            "forbid": has_logic and bool(builder.labels(context)),
            "logic": has_logic and not builder.plain and builder.scenario_budget > 1,
        }
        kind = random.weighted({k: w for k, w in _KIND_WEIGHTS.items() if is_possible[k]})
        formula: Formula
        if kind == "distance":
            formula = builder.distance(builder.pair(), builder.width(random.pick(_RANGE_COUNTS)))
        elif kind == "allen":
            wanted = random.pick((1, 2, 2, 3, 3, 4, 6, random.between(1, 13)))
            formula = builder.allen(builder.width(wanted))
        elif kind == "forbid":
            formula = forbid(builder, context)
        else:
            deepest = 4 if builder.large and not builder.intervals else 3
            formula = compound(builder, context, random.pick((1, 1, 2, 2, deepest)))
        builder.add(formula, context)


def mixed(builder: RandomBuilder) -> None:
    """Build a small network of every kind of constraint, for faults in or between any features."""
    random = builder.random
    if "allen" in builder.features:
        builder.add_intervals(random.pick((2, 2, 2, 3, 1)))
    if builder.intervals:
        builder.add_points(random.between(0, 2 if builder.large else 1))
    else:
        builder.add_points_or_intervals(random.between(2, 5))
    add_any(builder, random.between(1, 9 if builder.large else 6))


def one_pair(builder: RandomBuilder) -> None:
    """Put several constraints of many ranges on one pair, for faults in merging ranges."""
    random, points = builder.random, builder.add_points(builder.random.between(2, 3))
    if not points:
        return
    for _ in range(random.between(2, 5)):
        source, target = random.shuffled([points[0], points[-1]])
        wanted = random.pick((1, 2, 3, 5, random.between(2, 20 if builder.large else 6)))
        builder.add_somewhere(builder.distance((source, target), builder.width(wanted)))
    add_any(builder, random.between(0, 2))


def ring(builder: RandomBuilder) -> None:
    """Build a cycle of links, some of which can be short or long, and a bound on their sum.

    The bound just fits, or just fails, when a certain number of links are long. So the I-L-Sets and
    conflicts are large, which shows a reasoner that looks only at short paths or small sets.
    """
    random, scale = builder.random, builder.scale
    longest = random.pick((5, 8, 8, 14, 24, 34)) if builder.large else 5
    size = random.pick((longest, random.between(3, longest)))
    points = builder.add_points(builder.constraints_allowed(size))
    if len(points) < 2:
        add_any(builder, 2)
        return
    points = random.shuffled(points)
    # An answer grows with pairs times scenarios, so a long ring gets few choices.
    builder.scenario_budget = 128 if len(points) <= 9 else 4
    links: list[Distance] = []
    total: Number = 0
    choices, open_percent = 0, random.pick((0, 0, 10, 100))
    for source, target in pairwise(points):
        length = builder.planted(source, target)[0]
        width = builder.width(2 if random.chance(80) else 1)
        is_open = scale.is_open(open_percent)
        lows = [length + 2 * scale.step * way for way in range(width)]
        is_endless = width == 1 and scale.is_infinite(30)
        extra = scale.step if is_open or random.chance(50) else 0
        spans = [
            scale.span(low, None if is_endless else low + extra, (is_open, False)) for low in lows
        ]
        links.append(builder.either_way(source, target, random.shuffled(spans)))
        total += length
        choices += width - 1
    long_ways = random.pick((choices - 1, choices - 1, random.between(0, choices), 0, 1))
    limit = total + scale.step * (2 * max(long_ways, 0) + random.pick((0, 0, 1, -1)))
    if builder.only("consistent"):
        limit = max(limit, total + scale.step if open_percent else total)
    floor = None if scale.is_infinite(50) else total - 2 * scale.step
    whole = scale.span(floor, limit, (False, scale.is_open(30)))
    links.append(builder.either_way(points[0], points[-1], [whole]))
    home = builder.path(builder.some_context())
    links = random.shuffled(links) if random.chance(60) else random.pick((links, links[::-1]))
    for link in links:
        builder.add(link, random.pick(home))
    if "logic" in builder.features and builder.labels(home[0]) and random.chance(40):
        builder.add(forbid(builder, home[0]), home[0])
    if len(points) <= 14:
        add_any(builder, random.pick((0, 0, 1)))


def exact_distances(builder: RandomBuilder) -> None:
    """Build exact distances that must add up exactly, for faults in rounding and tolerances."""
    random = builder.random
    pairs = list(combinations(builder.add_points(random.between(3, 5)), 2))
    chosen = random.some(pairs, random.between(len(pairs) // 2 + 2, len(pairs)))
    misses = random.some(chosen, 1) if builder.misses(35) else []
    for pair in chosen:
        at = builder.planted(*pair)[0]
        builder.add_somewhere(builder.exactly(*pair, at, is_missing=pair in misses))
    add_any(builder, random.pick((0, 1, 2)))


def long_sums_on_two_paths(builder: RandomBuilder) -> None:
    """Build two paths between two points, with the same distances in different orders.

    Their sums pass a limit that each distance keeps within, or have the product of the
    denominators. That shows overflow and rounding in sums.
    """
    random, scale = builder.random, builder.scale
    points = builder.add_points(2 * random.between(2, 5 if builder.large else 3))
    if len(points) < 4:
        add_any(builder, 2)
        return
    half = len(points) // 2
    legs = scale.legs(half)
    paths = (points[: half + 1], [points[0], *points[half + 1 :], points[half]])
    miss = random.pick(paths[1][1:]) if builder.misses(35) else None
    for path in paths:
        for (source, target), leg in zip(pairwise(path), random.shuffled(legs), strict=False):
            for placement in builder.placements:
                placement[target] = placement[source] + leg
            is_missing = path is paths[1] and target == miss
            builder.add(builder.exactly(source, target, leg, is_missing=is_missing))


def one_machine(builder: RandomBuilder) -> None:
    """Build tasks that must not overlap in a window that barely holds them, which needs search."""
    random, scale, step = builder.random, builder.scale, builder.scale.step
    points = builder.add_points(random.between(3, 5 if builder.large else 4))
    if len(points) < 3:
        add_any(builder, 4)
        return
    zero, *tasks = points
    lasts = {task: step * random.between(1, 2) for task in tasks}
    window = sum(lasts.values()) + step * random.pick((0, 0, 1))
    if builder.misses(35):
        window -= step
    home, far = builder.some_context(), None if scale.is_infinite(60) else 2 * window
    for task in tasks:
        builder.add(builder.either_way(zero, task, [scale.span(0, window - lasts[task])]))
    for a, b in combinations(tasks, 2):
        after, before = (scale.span(lasts[first], far) for first in (a, b))
        ways = (Distance(a, b, (after,)), Distance(b, a, (before,)))
        may_be_logic = "logic" in builder.features and not builder.only("single_pairs")
        if may_be_logic and not builder.plain and random.chance(40):
            builder.add(AnyOf(ways), home)
        else:
            turned = scale.span(None if far is None else -far, -lasts[b])
            builder.add(builder.either_way(a, b, [after, turned]), home)
