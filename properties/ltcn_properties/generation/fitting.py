"""Adjusts ranges and sets of Allen relations to what an implementation may be sent."""

import math
from collections.abc import Collection
from functools import cache
from itertools import product

from ltcn_oracle.allen_closure import example_of
from ltcn_properties.capabilities import Capabilities, magnitude
from ltcn_properties.capabilities.relation_classes import RelationSet, convex_sets, ord_horn_sets
from ltcn_ref.algebra import ranges
from ltcn_ref.model import RELATIONS, Number, Range

# A double has 53 bits. A sum along a path of 40 points, rounded at each, uses up 11 of them.
_RELIABLE_BITS = 42
# Below this, no network of any interest can be written.
_LEAST_FLOAT_LIMIT = 100


def float_limit(limits: Capabilities) -> int | None:
    """Return the largest number whose sums, in doubles, stay within the declared tolerance."""
    if not limits.tolerance:
        return None
    # A generous tolerance is for a reasoner that rounds. It does not make doubles any longer.
    reliable = min(limits.tolerance, 1) * 2**_RELIABLE_BITS
    return max(_LEAST_FLOAT_LIMIT, math.floor(reliable))


def largest_number(limits: Capabilities) -> int | None:
    """Return the largest number that may be sent, by `max_magnitude` and by the tolerance."""
    sizes = (limits.max_magnitude, float_limit(limits))
    return min((int(size) for size in sizes if size is not None), default=None)


def must_be_plain(limits: Capabilities) -> bool:
    """Return whether every problem must be plain: one for which `labeled` is defined."""
    return limits.plain or tuple(limits.asks) == ("labeled",)


def has_only_zeros(limits: Capabilities) -> bool:
    """Return whether every bound must be 0."""
    is_tiny = limits.max_magnitude is not None and limits.max_magnitude < 1
    return is_tiny or "orders" in limits.only


def fitted_range(one: Range, limits: Capabilities, *, integer: bool) -> Range:
    """Return the range if it may be sent, or else the most similar one that may."""
    if has_only_zeros(limits):
        one = _as_order(one, limits)
    elif limits.max_magnitude is not None:
        one = _within_magnitude(one, int(limits.max_magnitude))
    if "nonempty" not in limits.only or ranges.in_time(one, integer=integer):
        return one
    closed = Range(one.lower, one.upper)
    if ranges.in_time(closed, integer=integer) or one.lower is None:
        return closed
    return Range(math.floor(one.lower), one.upper)


def _within_magnitude(one: Range, most: int) -> Range:
    def clamped(number: Number | None) -> Number | None:
        if number is None or magnitude(number) <= most:
            return number
        return max(-most, min(most, round(number)))

    lower, upper = clamped(one.lower), clamped(one.upper)
    if lower is not None and upper is not None and lower > upper:
        lower, upper = upper, lower
    return Range(lower, upper, one.lower_open, one.upper_open)


def _as_order(one: Range, limits: Capabilities) -> Range:
    """Return the range of all distances with the same signs, as far as the features can say it."""
    if "unbounded" not in limits.features:
        return Range(0, 0, one.lower == 0 and one.lower_open, one.upper == 0 and one.upper_open)
    is_strict = "strict" in limits.features
    lower, lower_open = None, True
    if one.lower is not None and one.lower >= 0:
        lower, lower_open = 0, is_strict and (one.lower > 0 or one.lower_open)
    upper, upper_open = None, True
    if one.upper is not None and one.upper <= 0:
        upper, upper_open = 0, is_strict and (one.upper < 0 or one.upper_open)
    return Range(lower, upper, lower_open, upper_open)


def relation_class(limits: Capabilities) -> str | None:
    """Return the entry of `only` that limits the sets of relations, if there is one."""
    # Every convex set is ORD-Horn.
    return next((entry for entry in ("convex", "ord_horn") if entry in limits.only), None)


@cache
def sets_of_class(entry: str) -> tuple[RelationSet, ...]:
    """Return the non-empty sets of a class, smallest first, in a fixed order."""
    members = convex_sets() if entry == "convex" else ord_horn_sets()
    return tuple(sorted(filter(None, members), key=lambda one: (len(one), sorted(one))))


def fitted_relations(relations: tuple[str, ...], limits: Capabilities) -> tuple[str, ...]:
    """Return the set that may be sent and is most similar to these relations."""
    known = frozenset(limits.vocabulary)
    if relations and known and not known.issuperset(relations):
        kept = tuple(relation for relation in relations if relation in known)
        relations = kept or (_most_like(relations[0], limits.vocabulary),)
    entry = relation_class(limits)
    if entry is None or not relations:
        return relations
    wider = (one for one in sets_of_class(entry) if one.issuperset(relations) and one <= known)
    # Every single relation is in both classes.
    smallest = next(wider, None)
    if smallest is None:
        return relations[:1]
    return (*relations, *(r for r in RELATIONS if r in smallest and r not in relations))


def end_orders(relation: str) -> list[int]:
    """Return how a relation orders each pair of ends of its two intervals: -1, 0 or 1."""
    return [(p > q) - (p < q) for p, q in product(*example_of(relation))]


def _most_like(relation: str, vocabulary: Collection[str]) -> str:
    """Return the relation of the vocabulary that orders the ends most like this one."""

    def difference(other: str) -> int:
        return sum(abs(a - b) for a, b in zip(end_orders(relation), end_orders(other), strict=True))

    return min(vocabulary, key=difference)
