"""Every shape, with when it can be built and how often it is."""

from collections.abc import Callable

from ltcn_properties.generation.fitting import has_only_zeros
from ltcn_properties.generation.planting import RandomBuilder
from ltcn_properties.generation.shapes import intervals, logic, metric, oversized, updates

Shape = Callable[[RandomBuilder], None]

# A limit shows in any case that goes past it, so few cases need to.
_OVERSIZED_PERCENT = 25


def some_shape(builder: RandomBuilder, *, for_history: bool) -> Shape:
    """A shape that the implementation's limits allow, and that suits the features drawn."""
    random = builder.random
    if for_history and random.chance(60):
        return updates.rival_plans
    if builder.large and not for_history and random.chance(_OVERSIZED_PERCENT):
        return random.weighted(_oversized(builder))
    return random.weighted(_everyday(builder))


def _has_numbers(builder: RandomBuilder) -> bool:
    return not builder.only("relations") and not has_only_zeros(builder.limits)


def _has_connectives(builder: RandomBuilder) -> bool:
    return "logic" in builder.features and not builder.plain


def _everyday(builder: RandomBuilder) -> dict[Shape, int]:
    """Small networks, for faults in what a feature means. Rarer faults need larger weights."""
    features, limits = builder.features, builder.limits
    weights: dict[Shape, int] = {}
    if "allen" in features:
        # A reasoner without metric features is likely to be a qualitative one.
        is_metric = not {"strict", "unbounded", "fractions"}.isdisjoint(limits.features)
        weights[metric.mixed] = 4
        weights[intervals.allen_network] = 1
        weights[intervals.allen_alone] = 2 if is_metric else 5
        if _has_numbers(builder):
            weights[intervals.durations] = 1
        if not builder.only("relations"):
            return weights
    else:
        weights[metric.mixed] = 8
    if _has_numbers(builder):
        weights[metric.ring] = 7
        weights[metric.rigid] = 5 if "fractions" in features else 1
        weights[metric.two_paths] = 3
        if "disjunction" in features:
            weights[metric.machine] = 1
    if not builder.only("single_pairs") and not builder.only("relations"):
        weights[metric.one_pair] = 2
    if _has_connectives(builder):
        weights[logic.deep_logic] = 3
        if not builder.only("single_pairs"):
            weights[logic.truth_table] = 6
    if features >= {"logic", "disjunction"} and not builder.only("relations"):
        # They are all the logic that a plain problem can hold.
        weights[logic.islands] = 15 if limits.plain else 5
    if "contexts" in features:
        weights[metric.narrowing] = 6
    return weights


def _oversized(builder: RandomBuilder) -> dict[Shape, int]:
    """The rarer the feature that a shape needs, the more weight it has when that is drawn."""
    features = builder.features
    weights: dict[Shape, int] = {oversized.long: 5}
    if "allen" in features:
        weights[oversized.many_intervals] = 16
    if not _has_numbers(builder):
        return weights
    if "disjunction" in features:
        weights[oversized.long_ring] = 1
        weights[oversized.many_ranges] = 3
    if _has_connectives(builder) and not builder.only("single_pairs"):
        weights[oversized.many_parts] = 4
    if "contexts" in features and not builder.only("single_pairs"):
        weights[oversized.many_contexts] = 8
    return weights
