"""Every shape, with when it can be built and how often it is.

*Everyday* shapes are small, and find faults in what a feature means; `ltcn verify` takes only
those. *Algorithmic* ones make a solver work, yet keep its tree small enough for a simple
backtracker. *Oversized* ones go just past limits of 8 to 64, and leave the rest to the ladder.

A problem that is hard only as a whole is not asked about its parts. An implementation that answers
`labeled` or `il_sets` may be a closure, and is sent fewer choices; any other can say `max_labels`.
"""

from collections.abc import Callable

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.generation.fitting import has_only_zeros, must_be_plain, relation_class
from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_properties.generation.seeded.shapes import (
    choices,
    contexts,
    dense_relations,
    graphs,
    intervals,
    logic,
    metric,
    orders,
    probes,
    updates,
)

Shape = Callable[[RandomBuilder], None]

CONTEXT_SHAPES = (contexts.one_deciding_context, contexts.narrowing_contexts)
"""The shapes that declare their own tree of contexts."""
# Of the cases for an implementation that declares contexts, this share has one of those shapes.
_CONTEXT_PERCENT = 25

# A fault in an algorithm shows in only some of the cases made for it, so those are many. A limit
# shows in any case that goes past it, so few need to.
_FAMILY_WEIGHTS = {"everyday": 5, "algorithmic": 16}
# An implementation that answers nearly everything has far more meanings to get wrong.
_MANY_ASKS = 6
_FAMILY_WEIGHTS_FOR_MANY_ASKS = {"everyday": 12, "algorithmic": 8}
# A history is best made together with its constraints. Other shapes bring the other features.
_HISTORY_WEIGHTS = {"probed": 4, "rival plans": 4, "algorithmic": 2, "everyday": 1}
# Such a history is long and has wide sets, so it costs several times as much as another.
_FAILED_UPDATES_PERCENT = 20
# The shapes that count in steps need about so many of them.
_LEAST_MAGNITUDE = 100
# These list or try parts of a problem, which may have far more scenarios than the whole.
_ASKS_ABOUT_PARTS = {"il_sets", "labeled", "conflict", "accepted"}


def some_shape(builder: RandomBuilder) -> Shape:
    """A shape that the implementation's limits allow, and that suits the features drawn."""
    random = builder.random
    if _takes_contexts(builder.limits) and random.chance(_CONTEXT_PERCENT):
        return _context_shape(builder)
    family = "everyday"
    if builder.is_history:
        family = random.weighted(_HISTORY_WEIGHTS)
    elif builder.large:
        is_general = len(builder.limits.asks) >= _MANY_ASKS
        family = random.weighted(_FAMILY_WEIGHTS_FOR_MANY_ASKS if is_general else _FAMILY_WEIGHTS)
    if family == "probed" and _can_be_probed(builder):
        builder.features.discard("contexts")
        return probes.probed_updates
    if family == "probed" and _can_fail_slowly(builder) and random.chance(_FAILED_UPDATES_PERCENT):
        builder.features.discard("contexts")
        return dense_relations.failed_updates
    if family in ("probed", "rival plans"):
        return updates.rival_plans
    if family == "algorithmic" and builder.large and (weights := _algorithmic(builder)):
        # These shapes are plain unless they need otherwise, and are all in the root context.
        builder.plain = must_be_plain(builder.limits)
        builder.features.discard("contexts")
        builder.is_hard_as_a_whole = True
        return random.weighted(weights)
    return random.weighted(_everyday(builder))


def _takes_contexts(limits: Capabilities) -> bool:
    return "contexts" in limits.features and limits.max_contexts != 0


def _context_shape(builder: RandomBuilder) -> Shape:
    limits = builder.limits
    builder.use("contexts")
    if "labeled" not in limits.asks or builder.random.chance(50):
        # A plain problem has no complete context, and only `labeled` needs one.
        builder.plain = must_be_plain(limits)
    can_narrow = _has_numbers(builder) and not builder.only("single_pairs")
    has_room = builder.points_allowed(2) == 2 and builder.constraints_allowed(4) == 4
    # The windows show most to a question that lists distances or updates, and less in a verdict.
    percent = 30 if set(limits.asks) <= {"consistent", "solution"} else 55
    if can_narrow and has_room and builder.random.chance(percent):
        return contexts.narrowing_contexts
    return contexts.one_deciding_context


def _can_count_steps(builder: RandomBuilder) -> bool:
    limits = builder.limits
    has_room = limits.max_magnitude is None or limits.max_magnitude >= _LEAST_MAGNITUDE
    return _has_numbers(builder) and has_room and builder.points_allowed(4) == 4


def _can_be_probed(builder: RandomBuilder) -> bool:
    """Most probes are to be rejected, so the problem as a whole has no solution."""
    is_metric = "allen" not in builder.features and _can_count_steps(builder)
    return is_metric and builder.large and not builder.only("consistent")


def _can_fail_slowly(builder: RandomBuilder) -> bool:
    """It needs any set of relations, several on one pair, and a problem without a solution."""
    limits = builder.limits
    in_the_way = {"single_pairs", "consistent", "convex", "ord_horn"}
    takes_any = "disjunction" in limits.features and in_the_way.isdisjoint(limits.only)
    takes_any &= limits.has_every_relation
    return builder.only("relations") and takes_any and builder.large and not builder.keeps_labels


def _algorithmic(builder: RandomBuilder) -> dict[Shape, int]:
    """Networks that make a solver work. The rarer the faults that one shows, the more it weighs."""
    weights = _orders(builder)
    if _can_count_steps(builder):
        weights |= _graphs(builder)
    if not _ASKS_ABOUT_PARTS.issuperset(builder.limits.asks):
        weights |= _choices(builder) | _dense_relations(builder)
    return weights


def _graphs(builder: RandomBuilder) -> dict[Shape, int]:
    weights: dict[Shape, int] = {
        graphs.sparse_graph: 9,
        # It is the only one on which a single update has much to propagate.
        graphs.cheap_detours: 24 if builder.is_history else 7,
        graphs.one_way_chain: 2 if builder.limits.is_exact else 8,
        graphs.zero_cycles: 3,
        graphs.doubling_detours: 2,
        graphs.rigid_groups: 3,
    }
    if not builder.only("consistent"):
        gives_cycles = not {"core", "conflict"}.isdisjoint(builder.limits.asks)
        weights[graphs.cycle_with_tails] = 6 if gives_cycles else 1
    if "strict" in builder.limits.features:
        weights[graphs.strict_cycle] = 2
    if not builder.only("single_pairs"):
        weights[graphs.ever_tighter] = 1
    return weights


def _choices(builder: RandomBuilder) -> dict[Shape, int]:
    """An implementation that searches is mostly given these. To another they show little."""
    limits, weights = builder.limits, dict[Shape, int]()
    if _can_count_steps(builder) and "disjunction" in limits.features:
        weights[choices.random_ranges] = 18 if limits.is_exact else 6
        weights[choices.distant_culprit] = 2 if limits.is_exact else 1
        weights[choices.crowded_window] = 4 if limits.is_exact else 1
    if _can_count_steps(builder) and "logic" in limits.features and not must_be_plain(limits):
        weights[choices.random_clauses] = 40 if limits.is_exact and not builder.keeps_labels else 6
    return weights


def _dense_relations(builder: RandomBuilder) -> dict[Shape, int]:
    limits, weights = builder.limits, dict[Shape, int]()
    if "allen" in limits.features and not must_be_plain(limits):
        weights[dense_relations.long_propagation] = 8
        if "disjunction" in limits.features and not relation_class(limits):
            weights[dense_relations.beyond_propagation] = 10 if limits.is_exact else 1
            is_one_search = not builder.is_history and not builder.keeps_labels
            if limits.is_exact and builder.only("relations") and is_one_search:
                weights[dense_relations.false_trail] = 8
    return weights


def _orders(builder: RandomBuilder) -> dict[Shape, int]:
    limits, weights = builder.limits, dict[Shape, int]()
    if builder.only("relations"):
        # As relations, orders are such wide sets that a search among them could take long.
        takes_orders = "disjunction" in limits.features
        takes_orders &= not builder.keeps_labels and not must_be_plain(limits)
        if takes_orders and not dense_relations.only_propagates(builder):
            return {orders.smallest_diamond: 1}
    else:
        takes_orders = "unbounded" in limits.features
    if takes_orders:
        weights[orders.order_graph] = 16 if has_only_zeros(limits) else 2
        if orders.can_say_unequal(builder):
            weights[orders.diamond] = 4 if has_only_zeros(limits) else 1
    return weights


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
    return weights
