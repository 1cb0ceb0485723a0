"""Random greetings, to show that cases keep to any mix of what can be declared."""

import random

from ltcn_properties import Capabilities
from ltcn_properties.capabilities.restrictions import RESTRICTIONS
from ltcn_ref.model import ALL_ASKS, RELATIONS
from ltcn_ref.model.questions import FEATURES


def some_capabilities(seed):
    source = random.Random(seed)

    def some(names, *shares):
        share = source.choice(shares)
        return [name for name in names if source.random() < share]

    def limit(*values):
        return source.choice(values) if source.random() < 0.3 else None

    asks = [*some(ALL_ASKS, 0.1, 0.4), source.choice(ALL_ASKS)]
    only = some(RESTRICTIONS, 0, 0.15, 0.3, 0.6)
    features = [*some(FEATURES, 0.3, 0.6, 0.9), source.choice(["rational", "integer"])]
    return Capabilities(
        asks=asks,
        features=[*features, "allen"] if "relations" in only else features,
        only=only,
        max_points=limit(0, 1, 2, 3, 5, 8),
        max_constraints=limit(0, 1, 2, 3, 6, 12),
        max_labels=limit(0, 1, 3, 9),
        max_contexts=limit(0, 1, 3),
        max_steps=limit(0, 1, 9),
        vocabulary=limit(["b"], ["o", "e"], ["b", "bi", "m", "d", "di", "e"]) or RELATIONS,
        max_magnitude=limit(0, 1, 5, 100, 1000, 2**31 - 1),
        plain=source.random() < 0.1,
        pairs=source.random() < 0.3,
        tolerance=limit(1e-9, 1e-6, 0.5) or 0,
        strength=source.choice(["exact", "exact", "path_consistent", "definite", "sound"]),
        steps=some(["retract", "push"], 0.7) if "history" in asks else [],
    )
