"""Networks that are large in one way and small in every other, so that they stay quick to solve.

Fixed arrays, bit masks and cut-offs end at 8, 10, 16, 32 or 64 of something. Each shape goes just
past one of these, and makes the last few count. The number of scenarios stays within 512.
"""

from itertools import combinations, pairwise

from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_properties.generation.seeded.shapes.dense_relations import only_propagates
from ltcn_properties.generation.seeded.shapes.metric import add_any, ring
from ltcn_ref.model import (
    RELATIONS,
    ROOT,
    Allen,
    AllOf,
    AnyOf,
    Context,
    Distance,
    Formula,
    Not,
    OneOf,
    Range,
)

_FEW_INTERVALS = 7


def _many(builder: RandomBuilder, most: int) -> int:
    past = [limit for limit in (8, 8, 10, 16, 16, 32, 64) if limit < most]
    return builder.random.pick(past) + builder.random.between(1, 3)


def _slots(builder: RandomBuilder, count: int) -> list[Range]:
    """Disjoint ranges in a row. With open ends, only one value may part each from the next."""
    scale, ranges = builder.scale, []
    for k in range(count):
        is_open = scale.is_open(30)
        low = scale.step * 3 * (k - count // 2)
        high = low + scale.step * (3 if is_open else builder.random.between(0, 2))
        ranges.append(scale.span(low, high, (is_open, is_open)))
    return ranges


def _two_points(builder: RandomBuilder) -> tuple[str, str] | None:
    points = builder.add_points(2)
    return (points[0], points[1]) if len(points) == 2 else None


def long(builder: RandomBuilder) -> None:
    """Many points or many constraints, with few choices. A miss comes late, or again and again."""
    random = builder.random
    points = builder.add_points_or_intervals(random.pick((3, 3, 6, 9, 12, 17, 22, 34)))
    count = builder.constraints_allowed(max(len(points), _many(builder, 99)) + len(points))
    builder.scenario_budget = min(builder.scenario_budget, 16)
    early_misses = random.pick((0, 0, 0, 50))
    for done in range(count if points else 0):
        is_late = done >= count - 3
        width = builder.width(2) if random.chance(30 if is_late else 300 // count) else 1
        is_missing = builder.misses(30 if is_late else early_misses)
        one = builder.statement(width, miss_percent=100 if is_missing else 0)
        builder.add(one, builder.some_context() if is_late or len(points) <= 12 else ROOT)


def long_ring(builder: RandomBuilder) -> None:
    """A ring with so many choices that an I-L-Set can have nine labels."""
    builder.costly_asks.add("labeled")
    ring(builder, choices=9)


def many_ranges(builder: RandomBuilder) -> None:
    """One constraint with many ranges, and perhaps another that leaves only a few of them."""
    random, pair = builder.random, _two_points(builder)
    if pair is None:
        return
    builder.scenario_budget = 99
    slots = _slots(builder, builder.width(_many(builder, 99)))
    written = random.shuffled(slots) if random.chance(50) else slots
    builder.add(Distance(*pair, tuple(written)), ROOT)
    if random.chance(50) and not builder.only("single_pairs"):
        builder.add_somewhere(Distance(*pair, (written[-1],)))
    elif len(slots) > 26:
        # Every two of the labels would be an I-L-Set.
        builder.costly_asks.add("il_sets")


def many_parts(builder: RandomBuilder) -> None:
    """A connective with many parts, of which a late one decides."""
    random, pair = builder.random, _two_points(builder)
    if pair is None:
        return
    parts = [
        Distance(*pair, (one,)) for one in random.shuffled(_slots(builder, _many(builder, 32)))
    ]
    formulas: list[Formula] = [
        AnyOf(tuple(parts)),
        OneOf(tuple(parts)),
        OneOf((*parts, parts[-2])),
        AllOf(tuple(map(Not, parts))),
    ]
    builder.add(random.pick(formulas), ROOT)
    if random.chance(70):
        builder.add_somewhere(random.pick(parts[-2:]))


def many_contexts(builder: RandomBuilder) -> None:
    """Many children of one context, or a long line of them. Each says something of its own."""
    random, pair = builder.random, _two_points(builder)
    if pair is None:
        return
    names = [f"W{number + 1}" for number in range(_many(builder, 64))]
    is_line = random.chance(35)
    parents = [ROOT, *names] if is_line else [ROOT] * len(names)
    builder.contexts = [Context(name, parent) for name, parent in zip(names, parents, strict=False)]
    if not is_line and not builder.plain and random.chance(65):
        builder.contexts.insert(0, Context(ROOT, complete=True))
    slots = _slots(builder, len(names))
    lowest = slots[0].lower
    for name, slot, earlier in zip(names, slots, reversed(slots), strict=True):
        narrower = builder.scale.span(lowest, earlier.upper)
        builder.add(Distance(*pair, (narrower if is_line else slot,)), name)
    if random.chance(60):
        builder.add(Distance(*pair, (slots[1 if is_line else -1],)), ROOT)


def many_intervals(builder: RandomBuilder) -> None:
    """A star or a line of single relations, any one as likely as another: many compositions."""
    random = builder.random
    intervals = builder.add_intervals(random.pick((6, 7, 7, 9, 11, 12)))
    if (
        len(intervals) > _FEW_INTERVALS
        and builder.only("relations")
        and not only_propagates(builder)
    ):
        # A solver may search once for each relation of each open pair, so few are left open.
        pairs = random.shuffled(list(combinations(intervals, 2)))
        for pair in pairs[_FEW_INTERVALS:]:
            builder.add(builder.allen(1, pair, miss_percent=100 if builder.misses(1) else 0))
        return
    star = [(intervals[0], other) for other in intervals[1:]]
    for pair in random.shuffled(star if random.chance(75) else list(pairwise(intervals))):
        left, right = random.shuffled(pair)
        builder.add(Allen(left, right, (random.pick(RELATIONS),)), ROOT)
    builder.scenario_budget = 4
    add_any(builder, random.between(0, 1))
