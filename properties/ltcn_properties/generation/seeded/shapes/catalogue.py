"""Chooses the shape of a case, among those that the greeting allows.

Basic shapes are small, and show faults in what a feature means. Algorithmic shapes make a solver
propagate or search, but keep the search tree small enough for a simple backtracker. Context shapes
and history shapes show faults in contexts and in undoing. Limits of size are left to the ladder.
"""

from collections.abc import Callable
from functools import partial

from ltcn_properties.generation.fitting import has_only_zeros, must_be_plain, relation_class
from ltcn_properties.generation.seeded.planting import ASKS_ABOUT_PARTS, RandomBuilder
from ltcn_properties.generation.seeded.shapes import (
    boundaries,
    choices,
    contexts,
    dense_relations,
    graphs,
    intervals,
    logic,
    metric,
    orders,
    updates,
)

Shape = Callable[[RandomBuilder], None]

CONTEXT_SHAPES = (contexts.one_deciding_context, contexts.narrowing_contexts)
"""The shapes that declare their own tree of contexts."""
# Of the cases for an implementation that declares contexts, this share has one of those shapes.
_CONTEXT_PERCENT = 25

# A fault in an algorithm shows in only some of the cases made for it, so those are many.
_FAMILY_WEIGHTS = {"basic": 5, "algorithmic": 16}
# An implementation that answers nearly everything has far more meanings to get wrong.
_MANY_ASKS = 6
_FAMILY_WEIGHTS_FOR_MANY_ASKS = {"basic": 12, "algorithmic": 8}
# The first two shapes are made for histories. The others bring in the remaining features.
_HISTORY_WEIGHTS = {"boundaries": 4, "conflicts": 4, "algorithmic": 2, "basic": 1}
# A history of `late_rejections` costs several times as much as another, so it is rarer.
_LATE_REJECTIONS_PERCENT = 20
# The least `max_magnitude` for the shapes whose bounds are whole numbers of steps.
_LEAST_MAGNITUDE = 100


def some_shape(builder: RandomBuilder) -> Shape:
    """Return a shape that the greeting allows and that suits the features of this case."""
    random, limits = builder.random, builder.limits
    takes_contexts = "contexts" in limits.features and limits.max_contexts != 0
    if takes_contexts and random.chance(_CONTEXT_PERCENT):
        return _context_shape(builder)
    family = "basic"
    if builder.is_history:
        family = random.weighted(_HISTORY_WEIGHTS)
    elif builder.large:
        is_general = len(limits.asks) >= _MANY_ASKS
        family = random.weighted(_FAMILY_WEIGHTS_FOR_MANY_ASKS if is_general else _FAMILY_WEIGHTS)
    if family == "boundaries":
        if _takes_boundary_updates(builder):
            builder.features.discard("contexts")
            return boundaries.boundary_updates
        if _takes_late_rejections(builder) and random.chance(_LATE_REJECTIONS_PERCENT):
            builder.features.discard("contexts")
            return dense_relations.late_rejections
    if family in ("boundaries", "conflicts"):
        return updates.conflicting_updates
    if family == "algorithmic" and builder.large and (weights := _algorithmic(builder)):
        # These shapes decide for themselves whether they use logic, and have no contexts.
        builder.plain = must_be_plain(limits)
        builder.features.discard("contexts")
        builder.adds_all_first = True
        return random.weighted(weights)
    return random.weighted(_basic(builder))


def _context_shape(builder: RandomBuilder) -> Shape:
    limits = builder.limits
    builder.use("contexts")
    if "labeled" not in limits.asks or builder.random.chance(50):
        # Only `labeled` needs a plain problem, and such a problem has no complete context.
        builder.plain = must_be_plain(limits)
    can_narrow = _has_numbers(builder) and not builder.only("single_pairs")
    has_room = builder.points_allowed(2) == 2 and builder.constraints_allowed(4) == 4
    # The windows show most to a question that lists distances or updates, and less in a verdict.
    percent = 30 if set(limits.asks) <= {"consistent", "solution"} else 55
    if can_narrow and has_room and builder.random.chance(percent):
        return contexts.narrowing_contexts
    return contexts.one_deciding_context


def _takes_whole_steps(builder: RandomBuilder) -> bool:
    limits = builder.limits
    has_room = limits.max_magnitude is None or limits.max_magnitude >= _LEAST_MAGNITUDE
    return _has_numbers(builder) and has_room and builder.points_allowed(4) == 4


def _takes_boundary_updates(builder: RandomBuilder) -> bool:
    """Return whether `boundary_updates` may be sent. Its problem as a whole has no solution."""
    is_metric = "allen" not in builder.features and _takes_whole_steps(builder)
    return is_metric and builder.large and not builder.only("consistent")


def _takes_late_rejections(builder: RandomBuilder) -> bool:
    """Return whether `late_rejections` may be sent. It needs any sets, and repeats pairs."""
    limits = builder.limits
    in_the_way = {"single_pairs", "consistent", "convex", "ord_horn"}
    takes_any_set = "disjunction" in limits.features and limits.has_every_relation
    if not takes_any_set or not in_the_way.isdisjoint(limits.only):
        return False
    return builder.only("relations") and builder.large and not builder.may_be_a_closure


def _algorithmic(builder: RandomBuilder) -> dict[Shape, int]:
    """Return the weight of each algorithmic shape. Those for faults that seldom show weigh more."""
    weights = _orders(builder)
    takes_choices = not ASKS_ABOUT_PARTS.issuperset(builder.limits.asks)
    if _takes_whole_steps(builder):
        weights |= _graphs(builder)
        if takes_choices:
            weights |= _choices(builder)
    if takes_choices:
        weights |= _dense_relations(builder)
    return weights


def _graphs(builder: RandomBuilder) -> dict[Shape, int]:
    weights: dict[Shape, int] = {
        graphs.sparse_graph: 9,
        # No other shape gives a single update much to propagate.
        graphs.repeated_relaxations: 24 if builder.is_history else 7,
        graphs.one_way_chain: 2 if builder.limits.is_exact else 8,
        graphs.zero_cycles: 3,
        graphs.exponential_relaxations: 2,
        graphs.rigid_groups: 3,
    }
    if not builder.only("consistent"):
        gives_cycles = not {"core", "conflict"}.isdisjoint(builder.limits.asks)
        weights[graphs.cycle_with_tails] = 6 if gives_cycles else 1
    if "strict" in builder.limits.features:
        weights[graphs.strict_cycle] = 2
    if not builder.only("single_pairs"):
        weights[graphs.repeated_edges] = 1
    return weights


def _choices(builder: RandomBuilder) -> dict[Shape, int]:
    """Return the weights of the shapes with choices, which show most in an exact search."""
    limits, weights = builder.limits, dict[Shape, int]()
    if "disjunction" in limits.features:
        weights[choices.random_ranges] = 18 if limits.is_exact else 6
        weights[choices.distant_culprit] = 2 if limits.is_exact else 1
        weights[choices.graph_colouring] = 4 if limits.is_exact else 1
    if "logic" in limits.features and not must_be_plain(limits):
        is_search = limits.is_exact and not builder.may_be_a_closure
        weights[choices.random_clauses] = 40 if is_search else 6
    return weights


def _dense_relations(builder: RandomBuilder) -> dict[Shape, int]:
    limits, weights = builder.limits, dict[Shape, int]()
    if "allen" in limits.features and not must_be_plain(limits):
        weights[dense_relations.long_propagation] = 8
        if "disjunction" in limits.features and not relation_class(limits):
            weights[dense_relations.needs_backtracking] = 10 if limits.is_exact else 1
            is_one_search = not builder.is_history and not builder.may_be_a_closure
            if limits.is_exact and builder.only("relations") and is_one_search:
                weights[dense_relations.hidden_dead_end] = 8
    return weights


def _orders(builder: RandomBuilder) -> dict[Shape, int]:
    limits, weights = builder.limits, dict[Shape, int]()
    if builder.only("relations"):
        # Written as Allen relations, orders are such wide sets that a search could take long.
        takes_wide_sets = not builder.may_be_a_closure and not must_be_plain(limits)
        takes_orders = "disjunction" in limits.features and takes_wide_sets
        if takes_orders and not dense_relations.only_propagates(builder):
            return {partial(orders.diamond, most_points=4): 1}
    else:
        takes_orders = "unbounded" in limits.features
    if takes_orders:
        weights[orders.order_graph] = 16 if has_only_zeros(limits) else 2
        if orders.can_say_unequal(builder):
            weights[orders.diamond] = 4 if has_only_zeros(limits) else 1
    return weights


def _has_numbers(builder: RandomBuilder) -> bool:
    return not builder.only("relations") and not has_only_zeros(builder.limits)


def _basic(builder: RandomBuilder) -> dict[Shape, int]:
    """Return the weight of each basic shape. Those for faults that seldom show weigh more."""
    features, limits = builder.features, builder.limits
    weights: dict[Shape, int] = {}
    if "allen" in features:
        # A reasoner without metric features is likely to be a qualitative one.
        is_metric = not {"strict", "unbounded", "fractions"}.isdisjoint(limits.features)
        weights[metric.mixed] = 4
        weights[intervals.allen_network] = 1
        weights[intervals.allen_alone] = 2 if is_metric else 5
        if builder.large:
            weights[intervals.single_relations] = 5
        if _has_numbers(builder):
            weights[intervals.durations] = 1
        if not builder.only("relations"):
            return weights
    else:
        weights[metric.mixed] = 8
    if _has_numbers(builder):
        weights[metric.ring] = 7
        weights[metric.exact_distances] = 5 if "fractions" in features else 1
        weights[metric.long_sums_on_two_paths] = 3
        if "disjunction" in features:
            weights[metric.one_machine] = 1
    if not builder.only("single_pairs") and not builder.only("relations"):
        weights[metric.one_pair] = 2
    if "logic" in features and not builder.plain:
        weights[logic.deep_logic] = 3
        if not builder.only("single_pairs"):
            weights[logic.truth_table] = 6
    if features >= {"logic", "disjunction"} and not builder.only("relations"):
        # Its asserted I-L-Sets are the only logic that a plain problem can hold.
        weights[logic.pairs_linked_by_logic] = 15 if limits.plain else 5
    return weights
