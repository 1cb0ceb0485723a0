"""How likely it is that two small failures have one cause, by their profiles.

Each observation adds points for one cause, or takes some away. A point is a tenth of a unit of
log odds. `benchmarks/weights.py` fits them to the planted faults, and `make findings` scores them.
"""

from functools import lru_cache

from ltcn_properties.conformance.triage.observing import (
    breaks_on_what_misleads,
    needs,
    observations,
)
from ltcn_properties.conformance.triage.profiles import Profile
from ltcn_properties.conformance.triage.triggers import (
    EARLIER_REQUESTS,
    ODD_NAMES,
    OF_ROOM,
    may_be_one_limit,
)
from ltcn_properties.subjects.outcomes import Outcome

POINTS = {
    "both: integer": 22,
    "both: unbounded": 20,
    "one: empty range": 18,
    "both: construct": 16,
    "two short clashes": 16,
    "both: earlier query": 15,
    "other needs, in one setting": 14,
    "both: earlier ask": 13,
    "both: logic": 13,
    "both: order of constraints": 13,
    "the same needs": 13,
    "both: numbers": 12,
    "one size, and not tiny": 12,
    "the verdict, which both spoil": 12,
    "both: strict": 11,
    "it breaks on what misleads it": 11,
    "one cause": 11,
    "one lesser ask": 11,
    "the larger has all that the smaller has": 10,
    "both: order, in two asks": 9,
    "one: touching ranges": 9,
    "both: idle points": 8,
    "both: retract": 8,
    "one ask": 8,
    "both: direction of time": 7,
    "both: side written": 7,
    "both: push": 6,
    "both: scale": 6,
    "one: many points": 6,
    "one: zero": 6,
    "the verdict and another ask": 6,
    "both: large numbers": 5,
    "both: rejection": 5,
    "any two": 4,
    "both: retraction after a pop": 3,
    "both: two undos": -4,
    "one: direction of time": -4,
    "one: disjunction": -4,
    "one: numbers": -4,
    "one: retract": -4,
    "one: two undos": -4,
    "one: unbounded": -5,
    "another direction, in one ask": -6,
    "one: rejection": -6,
    "one: rounding": -6,
    "one: strict": -6,
    "half as large again": -7,
    "both: fractions": -8,
    "one: push": -9,
    "only the smaller needs something": -9,
    "one: integer": -10,
    "one: order, in two asks": -10,
    "one: side written": -11,
    "one: earlier query": -12,
    "one: idle points": -12,
    "one: order of points": -12,
    "the verdict and a lone ask": -12,
    "two asks, and one spoils both": -12,
    "one: order of constraints": -13,
    "other needs": -13,
    "two asks": -13,
    "another direction": -14,
    "one: earlier requests": -14,
}
_SURELY, _LIKELY, _PERHAPS = 40, 25, 10
_OF_ROOM_OR_NAMES = OF_ROOM | {ODD_NAMES}


@lru_cache(maxsize=2**16)
def likeness(first: Profile, second: Profile) -> int:
    """Above 0, one cause is likelier than two."""
    if (points := by_rule(first, second)) is not None:
        return points
    return sum(POINTS.get(seen, 0) * times for seen, times in observations(first, second).items())


def by_rule(first: Profile, second: Profile) -> int | None:
    """The points of two failures whose details say little, such as flaky or large ones."""
    both = (first, second)
    if any(one.sort.outcome is Outcome.FLAKY for one in both):
        # It may well be a fault of state, whose earlier requests were not found.
        have_state = (p.sort.outcome is Outcome.FLAKY or EARLIER_REQUESTS in p.marks for p in both)
        return _SURELY if all(have_state) else -_SURELY
    if first.marks & second.marks & _OF_ROOM_OR_NAMES:
        return _SURELY if _may_meet_one_limit(first, second) else -_SURELY
    if first.requests and second.requests:
        return _LIKELY if _may_keep_one_state(first, second) else -_LIKELY
    if first.is_unfinished or second.is_unfinished:
        is_alike = first.sort == second.sort or breaks_on_what_misleads(first, second)
        return _PERHAPS if is_alike else -_PERHAPS
    if _may_shrink_to(first, second) or _may_shrink_to(second, first):
        return _LIKELY
    if _needs_more_room(first, second) or _needs_more_room(second, first):
        return -_SURELY
    if not first.sort.ask and not second.sort.ask and first.sort.exception != second.sort.exception:
        return _PERHAPS if needs(first) & needs(second) else -_LIKELY
    return None


def _may_meet_one_limit(first: Profile, second: Profile) -> bool:
    """Of two failures that both need many of something, or both need their names."""
    fewer, more = sorted((first, second), key=lambda one: one.points)
    if "many constraints" in fewer.marks - more.marks and _needs_more_room(more, fewer):
        # Many constraints bring points with them, but here it takes far more points, and no more.
        return False
    sizes = (max(one.points, one.statements) for one in (first, second))
    return first.sort.outcome is second.sort.outcome or may_be_one_limit(*sizes)


def _may_keep_one_state(first: Profile, second: Profile) -> bool:
    """What is left over from an earlier request can spoil any answer, in either direction."""
    if first.overlooked and second.overlooked:
        return first.overlooked == second.overlooked
    if (first.overlooked or second.overlooked) and ODD_NAMES in first.marks | second.marks:
        return False
    if first.sort.outcome is second.sort.outcome:
        # A long run of requests is seldom shrunk to the end, so its length tells little.
        return True
    return may_be_one_limit(first.requests, second.requests)


def _may_shrink_to(large: Profile, small: Profile) -> bool:
    """A long history can show a small fault late, and be too slow to shrink in time."""
    has_what_it_needs = bool(needs(small)) and needs(small) <= needs(large)
    return large.may_be_smaller and large.sort == small.sort and has_what_it_needs


def _needs_more_room(large: Profile, other: Profile) -> bool:
    """A fault in an algorithm may lie near the line that we draw between few and many."""
    if large.marks & _OF_ROOM_OR_NAMES == {"many points"}:
        return large.points > 2 * other.points
    return bool(large.marks & _OF_ROOM_OR_NAMES)
