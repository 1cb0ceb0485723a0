"""How likely it is that two small failures have one cause, by their profiles.

Each observation adds points for one cause, or takes some away. A point is a tenth of a unit of
log odds. `benchmarks/weights.py` fits them to the planted faults, and `make findings` scores them.
"""

from collections import Counter
from functools import lru_cache

from ltcn_properties.conformance.outcomes import Outcome
from ltcn_properties.conformance.triage.profiles import Profile
from ltcn_properties.conformance.triage.triggers import EARLIER_REQUESTS, OF_SIZE, TRIGGERS, telling

POINTS = {
    "both: earlier requests": 18,
    "both: rounding": 14,
    "both: integer": 13,
    "both: earlier ask": 12,
    "both: logic": 12,
    "both: rejection": 12,
    "both: construct": 11,
    "both: idle points": 11,
    "one size, and not tiny": 11,
    "one: empty range": 11,
    "both: unbounded": 10,
    "one lesser ask": 9,
    "both: side written": 8,
    "any two": 7,
    "both: direction of time": 7,
    "both: order of constraints": 7,
    "one size": 7,
    "one: many points": 7,
    "both: large numbers": 6,
    "both: scale": 6,
    "one ask": 6,
    "one: zero": 6,
    "the verdict, which both spoil": 5,
    "one: allen": 4,
    "half as large again": -6,
    "one: order of constraints": -6,
    "one: rounding": -6,
    "one: fractions": -7,
    "one: unbounded": -7,
    "one: large numbers": -8,
    "one: strict": -8,
    "a breakdown and an answer": -9,
    "the verdict and another ask": -9,
    "one: direction of time": -11,
    "one: integer": -12,
    "one: push": -12,
    "one: side written": -12,
    "one: construct": -13,
    "one: disjunction": -13,
    "one: earlier ask": -14,
    "one: earlier requests": -14,
    "one: idle points": -14,
    "two asks": -14,
    "one: order of points": -15,
    "one: rejection": -15,
    "one: two undos": -16,
    "another direction": -25,
}
_SURELY = 40
_PERHAPS = 10
_TINY = 3
"""Points."""

_CONSTRUCTS = {
    *("loop", "repeated pair", "origin", "empty list", "pairs"),
    *("if", "iff", "one", "forbid", "contexts", "complete contexts"),
}
"""Few faults need each of these, so they share their points."""
_OF_ROOM = OF_SIZE - {EARLIER_REQUESTS}
_SAME_ANSWER = {"windows": "network", "core": "conflict"}


@lru_cache(maxsize=4096)
def likeness(first: Profile, second: Profile) -> int:
    """Above 0, one cause is likelier than two."""
    if (points := by_rule(first, second)) is not None:
        return points
    return sum(POINTS.get(seen, 0) * times for seen, times in observations(first, second).items())


def by_rule(first: Profile, second: Profile) -> int | None:
    """The points of two failures whose details say nothing: flaky, large or unfinished ones."""
    both = (first, second)
    if any(one.sort.outcome is Outcome.FLAKY for one in both):
        # It may well be a fault of state, whose earlier requests were not found.
        have_state = (p.sort.outcome is Outcome.FLAKY or EARLIER_REQUESTS in p.marks for p in both)
        return _SURELY if all(have_state) else -_SURELY
    if first.marks & second.marks & _OF_ROOM:
        return _SURELY
    if first.is_unfinished or second.is_unfinished:
        return _PERHAPS if first.sort == second.sort else -_PERHAPS
    if _needs_more_room(first, second) or _needs_more_room(second, first):
        return -_SURELY
    return None


def _needs_more_room(large: Profile, other: Profile) -> bool:
    """A fault in an algorithm may lie near the line that we draw between few and many."""
    if large.marks & _OF_ROOM == {"many points"}:
        return large.points > 2 * other.points
    return bool(large.marks & _OF_ROOM)


def observations(first: Profile, second: Profile) -> Counter[str]:
    """What two profiles have in common and where they differ, by the names in `POINTS`."""
    seen = Counter(["any two", *_of_the_answers(first, second)])
    for mark in (first.marks | second.marks) - first.untried - second.untried:
        who = "both" if mark in first.marks and mark in second.marks else "one"
        seen[f"{who}: {'construct' if mark in _CONSTRUCTS else mark}"] = 1
    fewer, more = sorted((first.statements + 1, second.statements + 1))
    while (fewer := (3 * fewer + 1) // 2) <= more:
        seen["half as large again"] += 1
    if (first.statements, first.points) == (second.statements, second.points):
        seen["one size" if first.points <= _TINY else "one size, and not tiny"] = 1
    ours, theirs = (telling(TRIGGERS.keys() & one.marks) for one in (first, second))
    if ours and theirs and (ours <= theirs or theirs <= ours):
        seen["needs of one within the other's"] = 1
    return seen


def _of_the_answers(first: Profile, second: Profile) -> list[str]:
    ours, theirs = first.sort, second.sort
    if not ours.ask and not theirs.ask:
        return [] if ours.exception == theirs.exception else ["another exception"]
    if not ours.ask or not theirs.ask:
        is_shared = telling(TRIGGERS.keys() & first.marks & second.marks)
        return [] if is_shared else ["a breakdown and an answer"]
    seen = [_of_the_asks(first, second)]
    # A number that is misread errs either way, and so does a pop to the wrong state.
    errs_one_way = {"numbers", "push"}.isdisjoint(first.marks & second.marks)
    have_directions = first.has_direction and second.has_direction
    if have_directions and errs_one_way and ours.is_unsound != theirs.is_unsound:
        seen.append("another direction")
    return seen


def _of_the_asks(first: Profile, second: Profile) -> str:
    ours, theirs = first.sort.ask, second.sort.ask
    links = (ours in second.wrong_too) + (theirs in first.wrong_too)
    if _SAME_ANSWER.get(ours, ours) == _SAME_ANSWER.get(theirs, theirs) or links == 2:
        return "one ask" if ours in ("consistent", "history", "relations") else "one lesser ask"
    if "consistent" in (ours, theirs):
        return "the verdict, which both spoil" if links else "the verdict and another ask"
    return "two asks, and one spoils both" if links else "two asks"
