"""A network for histories, whose constraints cannot all be asserted together."""

from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_properties.generation.seeded.shapes.metric import add_any


def conflicting_updates(builder: RandomBuilder) -> None:
    """Build constraints from different solutions on few points, for faults in rejecting updates."""
    random = builder.random
    more = 2 if builder.only("single_pairs") else 0
    if "allen" in builder.features:
        builder.add_intervals(random.between(3, 4) + more)
    else:
        builder.add_points(random.between(3, 6) + more)
    for _ in range(random.between(3, 8 if builder.large else 3)):
        if builder.misses(50):
            builder.placements.append(builder.placements.pop(0))
        add_any(builder, 2)
        last = builder.constraints[-1:]
        if last and not last[0].labels and random.chance(15):
            # Retracting one of two equal constraints must leave the other.
            builder.add(last[0].formula, last[0].context)
