"""Networks of the point algebra, in which only <, ≤, = and ≠ are said."""

from itertools import pairwise

from ltcn_properties.generation.planting import RandomBuilder
from ltcn_properties.generation.scale import AFTER, BEFORE, EQUAL, NOT_BEFORE
from ltcn_ref.model import Range

_UNEQUAL = (BEFORE, AFTER)
# Each ≠ doubles the scenarios.
_MOST_UNEQUAL = 6

_Order = tuple[str, str, tuple[Range, ...]]


def order_graph(builder: RandomBuilder) -> None:
    """Groups of points that only a cycle of ≤ makes equal, and chains from group to group.

    A solver must collapse each cycle, carry < along paths of ≤, and see that two unequal points
    between two others keep those apart, which path consistency does not.
    """
    random = builder.random
    builder.use("unbounded", "strict", "disjunction")
    points = random.shuffled(builder.add_points(random.between(4, 12)))
    groups: list[list[str]] = []
    joining_percent = random.pick((0, 30, 60))
    for point in points:
        if not groups or not random.chance(joining_percent):
            groups.append([])
        groups[-1].append(point)
        for placement in builder.placements:
            placement[point] = len(groups)
    orders = [order for group in groups for order in _equalities(builder, group)]
    orders += _chains(builder, groups)
    if "strict" in builder.features and "disjunction" in builder.features:
        orders += _inequalities(builder, groups)
    orders = random.shuffled(orders)
    if points and builder.misses(50):
        orders.insert(random.between(len(orders) // 2, len(orders)), _going_back(builder, points))
    for first, second, ranges in orders:
        builder.add(builder.either_way(first, second, ranges))


def _equalities(builder: RandomBuilder, group: list[str]) -> list[_Order]:
    if len(group) == 1:
        return []
    if len(group) == 2 and (builder.only("single_pairs") or builder.random.chance(50)):
        return [(group[0], group[1], (EQUAL,))]
    cycle = pairwise([*group, group[0]])
    return [(p, q, (EQUAL if builder.random.chance(15) else NOT_BEFORE,)) for p, q in cycle]


def _chains(builder: RandomBuilder, groups: list[list[str]]) -> list[_Order]:
    """Each group follows one or two of those just before it."""
    random, orders = builder.random, list[_Order]()
    strict_percent = random.pick((0, 15, 50, 100)) if "strict" in builder.features else 0
    for position, group in enumerate(groups):
        for earlier in random.some(groups[:position][-3:], random.pick((1, 1, 2, 2, 0))):
            order = AFTER if random.chance(strict_percent) else NOT_BEFORE
            orders.append((random.pick(earlier), random.pick(group), (order,)))
    return orders


def _inequalities(builder: RandomBuilder, groups: list[list[str]]) -> list[_Order]:
    """Points of neighbouring groups differ. Often they are the two sides of a diamond of ≤."""
    random, orders = builder.random, list[_Order]()
    count = min(random.between(0, _MOST_UNEQUAL), builder.labels_allowed(2 * _MOST_UNEQUAL) // 2)
    for position in random.some(range(len(groups) - 1), count):
        left, right = random.pick(groups[position]), random.pick(groups[position + 1])
        orders.append((left, right, tuple(random.shuffled(_UNEQUAL))))
        if 0 < position < len(groups) - 2 and random.chance(50):
            bottom, top = random.pick(groups[position - 1]), random.pick(groups[position + 2])
            sides = ((bottom, left), (bottom, right), (left, top), (right, top))
            orders += [(p, q, (NOT_BEFORE,)) for p, q in sides]
    return orders


def _going_back(builder: RandomBuilder, points: list[str]) -> _Order:
    """An order against the planted one. It collapses all that lies between, or clashes."""
    random, times = builder.random, builder.placements[0]
    earlier, later = sorted(builder.pair(points), key=times.__getitem__)
    if times[earlier] < times[later] or "strict" not in builder.features:
        return later, earlier, (random.pick((NOT_BEFORE, NOT_BEFORE, EQUAL)),)
    if "disjunction" in builder.features and random.chance(60):
        return later, earlier, _UNEQUAL
    return later, earlier, (AFTER,)
