"""How likely it is that two small failures have one cause, by their profiles.

Each observation adds points for one cause, or takes some away. A point is a tenth of a unit of
log odds. `benchmarks/weights.py` fits them to the planted faults, and `make findings` scores them.
"""

from collections import Counter
from functools import lru_cache

from ltcn_properties.conformance.outcomes import Outcome
from ltcn_properties.conformance.triage.profiles import Profile
from ltcn_properties.conformance.triage.triggers import (
    EARLIER_REQUESTS,
    OF_SIZE,
    ROUNDING,
    TRIGGERS,
    telling,
)

POINTS = {
    "both: earlier requests": 19,
    "both: integer": 15,
    "one lesser ask": 14,
    "both: earlier ask": 13,
    "both: construct": 12,
    "both: idle points": 12,
    "both: logic": 12,
    "both: unbounded": 12,
    "one ask": 12,
    "one size, and not tiny": 12,
    "both: rejection": 11,
    "both: rounding": 11,
    "one: empty range": 10,
    "the verdict, which both spoil": 10,
    "both: direction of time": 7,
    "both: numbers": 7,
    "both: order of constraints": 7,
    "one: many points": 7,
    "one size": 6,
    "one: allen": 5,
    "both: large numbers": 4,
    "one: zero": 4,
    "one: retract": -4,
    "the verdict and another ask": -4,
    "one: order of constraints": -5,
    "a breakdown and an answer": -6,
    "both: strict": -6,
    "one: strict": -6,
    "one: unbounded": -6,
    "half as large again": -7,
    "one: large numbers": -7,
    "one: construct": -8,
    "one: fractions": -9,
    "one: rounding": -9,
    "one: push": -10,
    "two asks": -10,
    "one: integer": -11,
    "one: direction of time": -12,
    "one: side written": -12,
    "one: disjunction": -13,
    "one: idle points": -13,
    "one: earlier ask": -14,
    "one: earlier requests": -14,
    "one: rejection": -14,
    "one: order of points": -15,
    "one: two undos": -16,
    "another direction": -25,
}
_SURELY, _LIKELY, _PERHAPS = 40, 25, 10
_TINY = 3
"""Points."""

_CONSTRUCTS = {
    *("loop", "repeated pair", "origin", "empty list", "pairs"),
    *("if", "iff", "one", "forbid", "contexts", "complete contexts"),
}
"""Few faults need each of these, so they share their points."""
_ERR_BOTH_WAYS = {"numbers", "side written", "push", "rejection"}
"""What is misread, or undone wrongly, may come out too tight as well as too loose."""
_OF_ROOM = OF_SIZE - {EARLIER_REQUESTS}
_SAME_ANSWER = {"windows": "network", "core": "conflict"}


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
    if first.marks & second.marks & _OF_ROOM:
        return _SURELY
    if first.is_unfinished or second.is_unfinished:
        return _PERHAPS if first.sort == second.sort else -_PERHAPS
    if _needs_more_room(first, second) or _needs_more_room(second, first):
        return -_SURELY
    if not first.sort.ask and not second.sort.ask and first.sort.exception != second.sort.exception:
        return _PERHAPS if _needs(first) & _needs(second) else -_LIKELY
    return _LIKELY if _need_the_same(first, second) else None


def _need_the_same(first: Profile, second: Profile) -> bool:
    """Whether what they need says more than any of their differences."""
    ours, theirs = _needs(first), _needs(second)
    if bool(first.sort.ask) != bool(second.sort.ask):
        # What is misread may as well break it as make it answer wrongly.
        of_the_answer, of_the_breakdown = (ours, theirs) if first.sort.ask else (theirs, ours)
        return bool(of_the_answer) and of_the_answer - {ROUNDING} <= of_the_breakdown
    if first.sort != second.sort or first.sort.ask == "history":
        return False
    if "strict" in ours & theirs and first.sort.is_unsound:
        # A fixed margin for strictness shows through fine fractions and through long paths.
        return ours | theirs <= {"strict", "fractions", ROUNDING, "zero"}
    # These would get one title. Numbers go wrong in many ways that look alike.
    is_tiny = max(first.points, second.points) <= _TINY
    return bool(ours) and ours == theirs and is_tiny and "numbers" not in first.marks


def _needs(profile: Profile) -> frozenset[str]:
    return telling(TRIGGERS.keys() & profile.marks)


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
        seen[f"{who}: {'construct' if mark in _CONSTRUCTS else mark}"] += 1
    fewer, more = sorted((first.statements + 1, second.statements + 1))
    while (fewer := (3 * fewer + 1) // 2) <= more:
        seen["half as large again"] += 1
    if (first.statements, first.points) == (second.statements, second.points):
        seen["one size" if first.points <= _TINY else "one size, and not tiny"] = 1
    return seen


def _of_the_answers(first: Profile, second: Profile) -> list[str]:
    ours, theirs = first.sort, second.sort
    if not ours.ask and not theirs.ask:
        return []
    if not ours.ask or not theirs.ask:
        return ["a breakdown and an answer"]
    seen = [_of_the_asks(first, second)]
    errs_one_way = _ERR_BOTH_WAYS.isdisjoint(first.marks & second.marks)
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
        if links:
            return "the verdict, which both spoil"
        return f"the verdict and {'a solution' if 'solution' in (ours, theirs) else 'another ask'}"
    return "two asks, and one spoils both" if links else "two asks"
