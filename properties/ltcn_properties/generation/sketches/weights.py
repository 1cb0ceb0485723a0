"""How large each part of a sketch is, and how often each option is drawn.

In every table the values are relative weights. Hypothesis shrinks towards the first key.
"""

from collections.abc import Mapping
from typing import NamedTuple

from ltcn_properties.generation.sketches import parts

Sizes = Mapping[tuple[int, int], int]
"""A weight for each pair of the least and the most elements of a list.

Hypothesis keeps a list near its least size, so a long list needs a pair of its own.
"""

MOST_SOLUTIONS = 6
LAYOUTS: dict[parts.Layout, int] = {"anywhere": 4, "ring": 2, "islands": 2, "cycles": 12}
GENERATIONS_UP = {0: 9, 1: 9, 2: 2}
CONNECTIVES: dict[parts.Connective, int] = {
    "any": 4,
    "all": 1,
    "not": 2,
    "one": 3,
    "if": 3,
    "iff": 2,
}
FEATURE_PERCENT = {"allen": 30, "logic": 55, "contexts": 35, "origin": 25}
"""Each case uses its own subset of these features, because some faults hide when all are mixed."""


class Weights(NamedTuple):
    """The weights that depend on the layout."""

    solutions: Mapping[int, int]
    last_step: int
    """The latest time of a point, in grid units. With so few times, points often coincide."""
    scenarios: int
    """The most scenarios that a case may have, since an exact answer may visit them all."""
    points: Sizes
    contexts: Sizes
    constraints: Sizes
    """Those besides the links, which join each point to the next."""
    ways: Sizes
    """The disjuncts of one atom."""
    kinds: Mapping[parts.AtomKind, int]
    oddities: Mapping[parts.Oddity, int]
    closed_slacks: Mapping[int, int]
    """How many grid units a closed end lies from the planted distance."""
    open_slacks: Mapping[int, int]


USUAL = Weights(
    solutions={3: 1},
    last_step=6,
    scenarios=48,
    points={(2, 7): 1},
    contexts={(1, 4): 1},
    constraints={(1, 6): 1, (4, 7): 2},
    ways={(1, 3): 1},
    kinds={
        "distance": 6,
        "relations": 8,
        "label": 1,
        "forbid": 2,
        "forbid outright": 1,
        "restated": 1,
    },
    oddities={
        "none": 22,
        "backwards": 22,
        "overlapping": 12,
        "to itself": 2,
        "hollow": 1,
        "no disjunct": 1,
    },
    closed_slacks={0: 12, 1: 4, 2: 2, 3: 2, 8: 2},
    open_slacks={0: 6, 1: 2, 2: 1, 3: 1, 8: 1},
)

_BY_LAYOUT = {
    "anywhere": USUAL,
    # More constraints would be short cuts across the ring.
    "ring": USUAL._replace(points={(4, 7): 1}, constraints={(0, 2): 1}),
    # To forbid a label outright, and then assert it, is what the paper's algorithm gets wrong.
    "islands": USUAL._replace(
        points={(4, 7): 1},
        constraints={(2, 4): 1},
        kinds={"distance": 2, "label": 1, "forbid": 2, "forbid outright": 4, "restated": 1},
    ),
    # These have dozens of ends. Most must be tight for labels to clash, and few may miss or be
    # empty, or the network would seldom have a solution.
    "cycles": USUAL._replace(
        solutions={2: 2, 3: 4, 4: 4, 5: 1, MOST_SOLUTIONS: 1},
        last_step=15,
        scenarios=64,
        points={(4, 7): 1},
        contexts={(3, 3): 1, (4, 5): 4, (6, 6): 1},
        constraints={(1, 4): 1},
        ways={(1, 1): 9, (2, 2): 13, (3, 3): 4, (4, 4): 2, (5, 6): 1},
        oddities={**USUAL.oddities, "none": 100, "backwards": 100},
        closed_slacks={0: 200, 1: 16, 2: 8, 3: 8, 8: 8},
        open_slacks={0: 18, 1: 6, 2: 3, 3: 3, 8: 3},
    ),
}


def weights_for(
    layout: parts.Layout, features: frozenset[str], *, large: bool, is_crowded: bool
) -> Weights:
    """Return the weights for one kind of sketch. `is_crowded` puts its points on fewer times."""
    weights = _BY_LAYOUT[layout]
    if "allen" in features:
        # Intervals have no links, so their constraints are all there is.
        weights = weights._replace(constraints=USUAL.constraints, last_step=USUAL.last_step)
    elif layout == "cycles" and is_crowded:
        # Different scenarios then often give the same range, so that elements merge.
        weights = weights._replace(last_step=3)
    if layout == "cycles" and "contexts" in features:
        # Every context is judged, so there are fewer points. Most contexts need a constraint.
        weights = weights._replace(points={(4, 5): 1}, constraints={(4, 6): 1}, scenarios=128)
    if large:
        least = 2 if layout == "anywhere" else 4
        points = {(least, 7): 6, (7, 12): 2, (35, 40): 1}
        weights = weights._replace(
            scenarios=256, points=points, contexts={(1, 14): 1}, ways={(1, 3): 9, (4, 12): 1}
        )
        if layout == "anywhere" or "allen" in features:
            constraints = {(1, 9): 16, (9, 20): 5, (35, 40): 1, (108, 112): 1}
            weights = weights._replace(constraints=constraints)
    return weights
