"""Networks of the point algebra, whose only constraints are <, ≤, = and ≠.

An implementation that takes only relations is sent the same orders, between ends of intervals.
"""

from itertools import pairwise

from ltcn_oracle.meaning import contains
from ltcn_properties.generation.scale import AFTER, BEFORE, EQUAL, NOT_BEFORE
from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_ref.encoding.allen_algebra import placements
from ltcn_ref.model import Allen, Range
from ltcn_ref.model.formulas import end, start

_UNEQUAL = (BEFORE, AFTER)
# Each ≠ doubles the scenarios.
_MOST_UNEQUAL = 6
# An order between two ends takes up to twelve relations, each with a label.
_MOST_INTERVALS, _MOST_RELATIONS = 8, 138

_Order = tuple[str, str, tuple[Range, ...]]


def order_graph(builder: RandomBuilder) -> None:
    """Build groups of points that a cycle of ≤ makes equal, and orders from group to group.

    This shows faults in collapsing cycles, and in carrying < and ≠ along paths of ≤.
    """
    random = builder.random
    builder.use("unbounded", "strict", "disjunction")
    points = _add_points(builder, random.between(4, 12))
    groups: list[list[str]] = []
    joining_percent = random.pick((0, 30, 60))
    for point in points:
        if not groups or not random.chance(joining_percent):
            groups.append([])
        groups[-1].append(point)
        _place(builder, point, len(groups))
    orders = [order for group in groups for order in _equalities(builder, group)]
    orders += _chains(builder, groups)
    if can_say_unequal(builder):
        orders += _inequalities(builder, groups)
    orders = random.shuffled(orders)
    if points and builder.misses(50):
        orders.insert(random.between(len(orders) // 2, len(orders)), _going_back(builder, points))
    _write(builder, orders)


def diamond(builder: RandomBuilder, most_points: int = 8) -> None:
    """Build two paths of ≤ from one point to another, with a ≠ between the paths.

    The two points must then differ, which path consistency misses (van Beek's forbidden subgraph).
    """
    random = builder.random
    builder.use("unbounded", "strict", "disjunction")
    points = _add_points(builder, random.between(4, most_points))
    if len(points) < 4:
        return
    bottom, top, left, right, *others = points
    paths = [[left], [right]]
    for point in others:
        path = random.pick(paths)
        path.insert(random.pick((0, len(path))), point)
    for time, point in enumerate([bottom, *paths[0], *paths[1], top]):
        _place(builder, point, time)
    orders: list[_Order] = [(left, right, _UNEQUAL)]
    orders += [(p, q, (NOT_BEFORE,)) for path in paths for p, q in pairwise([bottom, *path, top])]
    if builder.misses(25):
        orders.append((top, bottom, (random.pick((NOT_BEFORE, EQUAL)),)))
    _write(builder, random.shuffled(orders))


def can_say_unequal(builder: RandomBuilder) -> bool:
    """Return whether ≠ may be sent."""
    if builder.only("relations"):
        return not builder.only("convex")
    return {"strict", "disjunction"} <= set(builder.limits.features)


def _can_be_strict(builder: RandomBuilder) -> bool:
    return builder.only("relations") or "strict" in builder.features


def _add_points(builder: RandomBuilder, wanted: int) -> list[str]:
    """Add points, or else intervals, and return the points or one end of each interval."""
    if not builder.only("relations"):
        return builder.random.shuffled(builder.add_points(wanted))
    intervals = builder.add_intervals(min(wanted, _MOST_INTERVALS))
    return [builder.random.pick((start, end))(name) for name in builder.random.shuffled(intervals)]


def _place(builder: RandomBuilder, point: str, time: int) -> None:
    """Plant a point at a time. If it is an end of an interval, plant the other end beside it."""
    interval, _, side = point.partition(".")
    for placement in builder.placements:
        placement[point] = time
        if side:
            placement[start(interval)] = time if side == "start" else time - 1
            placement[end(interval)] = placement[start(interval)] + 1


def _write(builder: RandomBuilder, orders: list[_Order]) -> None:
    for first, second, ranges in orders:
        if not builder.only("relations"):
            builder.add(builder.either_way(first, second, ranges))
        elif builder.label_count < _MOST_RELATIONS:
            builder.add(_as_relations(first, second, ranges))


def _as_relations(first: str, second: str, ranges: tuple[Range, ...]) -> Allen:
    """Return the Allen relations in which two ends of intervals are in this order."""
    (left, _, left_side), (right, _, right_side) = first.partition("."), second.partition(".")
    relations = (
        relation
        for relation, times in placements().items()
        if any(contains(one, times[f"j.{right_side}"] - times[f"i.{left_side}"]) for one in ranges)
    )
    return Allen(left, right, tuple(relations))


def _equalities(builder: RandomBuilder, group: list[str]) -> list[_Order]:
    if len(group) == 1:
        return []
    if len(group) == 2 and (builder.only("single_pairs") or builder.random.chance(50)):
        return [(group[0], group[1], (EQUAL,))]
    cycle = pairwise([*group, group[0]])
    return [(p, q, (EQUAL if builder.random.chance(15) else NOT_BEFORE,)) for p, q in cycle]


def _chains(builder: RandomBuilder, groups: list[list[str]]) -> list[_Order]:
    """Return orders that put each group after up to two of those just before it."""
    random, orders = builder.random, list[_Order]()
    strict_percent = random.pick((0, 15, 50, 100)) if _can_be_strict(builder) else 0
    for position, group in enumerate(groups):
        for earlier in random.some(groups[:position][-3:], random.pick((1, 1, 2, 2, 0))):
            order = AFTER if random.chance(strict_percent) else NOT_BEFORE
            orders.append((random.pick(earlier), random.pick(group), (order,)))
    return orders


def _inequalities(builder: RandomBuilder, groups: list[list[str]]) -> list[_Order]:
    """Return a few ≠ between points of neighbouring groups."""
    random, orders = builder.random, list[_Order]()
    count = min(random.between(0, _MOST_UNEQUAL), builder.labels_allowed(2 * _MOST_UNEQUAL) // 2)
    for position in random.some(range(len(groups) - 1), count):
        left, right = random.pick(groups[position]), random.pick(groups[position + 1])
        orders.append((left, right, tuple(random.shuffled(_UNEQUAL))))
    return orders


def _going_back(builder: RandomBuilder, points: list[str]) -> _Order:
    """Return an order against the planted one. It makes the points between equal, or clashes."""
    random, times = builder.random, builder.placements[0]
    earlier, later = sorted(builder.pair(points), key=times.__getitem__)
    if times[earlier] < times[later] or not _can_be_strict(builder):
        return later, earlier, (random.pick((NOT_BEFORE, NOT_BEFORE, EQUAL)),)
    if can_say_unequal(builder) and random.chance(60):
        return later, earlier, _UNEQUAL
    return later, earlier, (AFTER,)
