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
    causes,
    telling,
)

POINTS = {
    "both: earlier requests": 17,
    "both: idle points": 12,
    "both: rejection": 12,
    "one cause": 12,
    "both: unbounded": 11,
    "one size, and not tiny": 11,
    "both: earlier ask": 10,
    "both: integer": 10,
    "both: construct": 9,
    "both: logic": 9,
    "one lesser ask": 9,
    "the verdict, which both spoil": 8,
    "both: direction of time": 7,
    "one ask": 7,
    "one: many points": 7,
    "both: order of constraints": 6,
    "both: rounding": 6,
    "the verdict and another ask": 6,
    "any two": 5,
    "one size": 5,
    "one: zero": 5,
    "both: scale": 4,
    "one: allen": 4,
    "one: large numbers": -4,
    "one: strict": -4,
    "one: order of constraints": -5,
    "one: retract": -5,
    "a breakdown and an answer": -6,
    "one: push": -7,
    "one: rounding": -7,
    "both: retract": -8,
    "both: strict": -8,
    "half as large again": -8,
    "one: construct": -8,
    "one: fractions": -8,
    "one: integer": -8,
    "one: unbounded": -9,
    "the verdict and a lone ask": -9,
    "one: rejection": -10,
    "one: direction of time": -12,
    "one: disjunction": -12,
    "one: side written": -12,
    "one: earlier ask": -13,
    "one: earlier requests": -13,
    "one: idle points": -13,
    "two asks": -13,
    "one: two undos": -16,
    "one: order of points": -18,
    "another direction": -25,
}
_SURELY, _LIKELY, _PERHAPS = 40, 25, 10
_TINY = 3
"""Points, or statements."""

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
    if _need_the_same(first, second):
        return _LIKELY
    return -_LIKELY if _need_other_things(first, second) else None


def _need_other_things(first: Profile, second: Profile) -> bool:
    """A tiny case has nothing by chance, so two that need nothing in common have two causes."""
    ours, theirs = _needs(first), _needs(second)
    are_tiny = max(first.statements, second.statements) <= _TINY
    # A fault in integer time shows through strict bounds and through fractions alike.
    are_of_integers = "integer" in first.marks & second.marks
    return bool(ours and theirs) and ours.isdisjoint(theirs) and are_tiny and not are_of_integers


def _need_the_same(first: Profile, second: Profile) -> bool:
    """Whether what they need says more than any of their differences."""
    ours, theirs = _needs(first), _needs(second)
    if bool(first.sort.ask) != bool(second.sort.ask):
        # What is misread may as well break it as make it answer wrongly.
        of_the_answer, of_the_breakdown = (ours, theirs) if first.sort.ask else (theirs, ours)
        return bool(of_the_answer) and of_the_answer - {ROUNDING} <= of_the_breakdown
    is_tiny = max(first.points, second.points) <= _TINY
    if ours and ours == theirs and ours <= _CONSTRUCTS and is_tiny:
        return True
    if first.sort != second.sort or first.sort.ask == "history":
        return False
    if "strict" in ours & theirs and first.sort.is_unsound:
        # A fixed margin for strictness shows through fine fractions and through long paths.
        return ours | theirs <= {"strict", "fractions", ROUNDING, "zero"}
    # These would get one title. Numbers go wrong in many ways that look alike.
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
    ours, theirs = (causes(TRIGGERS.keys() & one.marks) for one in (first, second))
    if ours and ours == theirs and max(first.statements, second.statements) <= _TINY:
        seen["one cause"] = 1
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
        lesser = second if ours == "consistent" else first
        return "the verdict and another ask" if lesser.wrong_too else "the verdict and a lone ask"
    return "two asks, and one spoils both" if links else "two asks"
