"""Small networks of intervals, which show faults in what Allen's relations mean."""

from itertools import combinations, pairwise

from ltcn_properties.generation.seeded.formulas import wrapped
from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_properties.generation.seeded.shapes.dense_relations import only_propagates
from ltcn_properties.generation.seeded.shapes.metric import add_any
from ltcn_ref.model import RELATIONS, ROOT, Allen, Not
from ltcn_ref.model.formulas import end, start


def allen_network(builder: RandomBuilder) -> None:
    """Put a few relations on most pairs of several intervals, for faults in combining them."""
    random = builder.random
    intervals = builder.add_intervals(random.pick((3, 4, 4, 5, 7)) if builder.large else 3)
    builder.scenario_budget *= 2
    pairs = list(combinations(intervals, 2))
    for pair in random.some(pairs, random.between(len(intervals) - 1, len(pairs))):
        one = builder.allen(builder.width(random.pick((1, 2, 2, 3))), random.shuffled(pair))
        builder.add_somewhere(one)
    add_any(builder, random.between(0, 2))


def allen_alone(builder: RandomBuilder) -> None:
    """Build relations alone, some negated or on a repeated pair, for faults in reading sets."""
    random = builder.random
    if not builder.add_intervals(random.between(2, 4 if builder.large else 3)):
        return
    for _ in range(random.between(1, random.pick((2, 6)))):
        wanted = random.pick((1, 1, 2, 2, 3, 5, 12, random.between(6, 13)))
        one = builder.allen(builder.width(wanted))
        if "logic" in builder.features and builder.scenario_budget > 1 and random.chance(60):
            builder.scenario_budget //= 4
            builder.add_somewhere(wrapped(builder, Not(one), random.pick((0, 0, 1))))
        else:
            builder.add_somewhere(one)


def durations(builder: RandomBuilder) -> None:
    """Build intervals whose lengths rule out relations, for a reasoner that keeps the two apart."""
    random, step = builder.random, builder.scale.step
    for interval in builder.add_intervals(random.between(2, 3)):
        least = random.between(1, 3)
        lasts = builder.scale.span(step * least, step * (least + random.between(0, 1)))
        builder.add(builder.either_way(start(interval), end(interval), [lasts]), ROOT)
    for _ in range(random.between(0, 2) if builder.intervals else 0):
        builder.add_somewhere(builder.allen(builder.width(random.pick((1, 2, 3)))))


def single_relations(builder: RandomBuilder) -> None:
    """Build a star or a line of single relations, to reach every entry of the composition table."""
    random = builder.random
    # A search would try each relation of each unconstrained pair, so it gets fewer pairs.
    is_search = builder.only("relations") and not only_propagates(builder)
    intervals = builder.add_intervals(random.pick((6, 7) if is_search else (6, 7, 7, 9, 11, 12)))
    star = [(intervals[0], other) for other in intervals[1:]]
    for pair in random.shuffled(star if random.chance(75) else list(pairwise(intervals))):
        left, right = random.shuffled(pair)
        builder.add(Allen(left, right, (random.pick(RELATIONS),)), ROOT)
    builder.scenario_budget = 4
    add_any(builder, random.between(0, 1))
