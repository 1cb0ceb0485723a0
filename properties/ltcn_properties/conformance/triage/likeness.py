"""How likely it is that two small failures have one cause, by their profiles.

Each observation adds points for one cause, or takes some away. A point is a tenth of a unit of
log odds. `benchmarks/weights.py` fits them to the planted faults, and `make findings` scores them.
"""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

from ltcn_properties.conformance.outcomes import Outcome
from ltcn_properties.conformance.triage.changes import OF_ORDER
from ltcn_properties.conformance.triage.profiles import Profile
from ltcn_properties.conformance.triage.triggers import (
    EARLIER_REQUESTS,
    INCIDENTAL,
    ODD_NAMES,
    OF_ROOM,
    ROUNDING,
    TRIGGERS,
    causes,
    may_be_one_limit,
    telling,
)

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
_FEW_POINTS, _FEW_STATEMENTS = 3, 3

_CONSTRUCTS = {
    *("loop", "repeated pair", "origin", "empty list", "pairs"),
    *("if", "iff", "one", "forbid", "contexts", "complete contexts"),
}
"""Few faults need each of these, so they share their points."""
_ERR_BOTH_WAYS = {"numbers", "side written", "push", "rejection", "earlier ask"}
"""What is misread, undone wrongly or out of date may come out too tight as well as too loose."""
_SETTINGS = {"logic", "earlier ask", "retract", "push", "rejection"}
"""Few parts of a reasoner deal with each, and one fault there may be reached in several ways."""
_OF_ROOM_OR_NAMES = OF_ROOM | {ODD_NAMES}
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
    if first.marks & second.marks & _OF_ROOM_OR_NAMES:
        return _SURELY if _may_meet_one_limit(first, second) else -_SURELY
    if first.requests and second.requests:
        return _LIKELY if _may_keep_one_state(first, second) else -_LIKELY
    if first.is_unfinished or second.is_unfinished:
        is_alike = first.sort == second.sort or _breaks_on_what_misleads(first, second)
        return _PERHAPS if is_alike else -_PERHAPS
    if _may_shrink_to(first, second) or _may_shrink_to(second, first):
        return _LIKELY
    if _needs_more_room(first, second) or _needs_more_room(second, first):
        return -_SURELY
    if not first.sort.ask and not second.sort.ask and first.sort.exception != second.sort.exception:
        return _PERHAPS if _needs(first) & _needs(second) else -_LIKELY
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


def _breaks_on_what_misleads(first: Profile, second: Profile) -> bool:
    """What is misread may as well break it as make it answer wrongly."""
    if not _are_a_breakdown_and_an_answer(first, second):
        return False
    answer, breakdown = (first, second) if first.sort.ask else (second, first)
    return bool(_needs(answer)) and _needs(answer) - {ROUNDING} <= _needs(breakdown)


def _are_a_breakdown_and_an_answer(first: Profile, second: Profile) -> bool:
    return bool(first.sort.ask) != bool(second.sort.ask)


def _needs(profile: Profile) -> frozenset[str]:
    return telling(TRIGGERS.keys() & profile.marks)


def _may_shrink_to(large: Profile, small: Profile) -> bool:
    """A long history can show a small fault late, and be too slow to shrink in time."""
    has_what_it_needs = bool(_needs(small)) and _needs(small) <= _needs(large)
    return large.may_be_smaller and large.sort == small.sort and has_what_it_needs


def _needs_more_room(large: Profile, other: Profile) -> bool:
    """A fault in an algorithm may lie near the line that we draw between few and many."""
    if large.marks & _OF_ROOM_OR_NAMES == {"many points"}:
        return large.points > 2 * other.points
    return bool(large.marks & _OF_ROOM_OR_NAMES)


def observations(first: Profile, second: Profile) -> Counter[str]:
    """What two profiles have in common and where they differ. The fit gives some no points."""
    seen = Counter(["any two"])
    for observe in (_of_the_answers, _of_the_needs, _of_the_marks, _of_the_smaller, _of_the_sizes):
        seen.update(observe(first, second))
    return seen


def _of_the_needs(first: Profile, second: Profile) -> Iterator[str]:
    ours, theirs = (causes(TRIGGERS.keys() & one.marks) for one in (first, second))
    are_tiny = max(first.statements, second.statements) <= _FEW_STATEMENTS
    if ours and ours == theirs and are_tiny and not _err_in_two_directions(first, second):
        yield "one cause"
    if _breaks_on_what_misleads(first, second):
        yield "it breaks on what misleads it"
    elif not _are_a_breakdown_and_an_answer(first, second) and _need_the_same(first, second):
        yield "the same needs"
    if _miss_any_short_clash(first, second):
        yield "two short clashes"
    if _need_other_things(first, second):
        yield "other needs"
        if first.marks & second.marks & _SETTINGS:
            yield "other needs, in one setting"


def _miss_any_short_clash(first: Profile, second: Profile) -> bool:
    """An empty range is seldom misread. More often no clash between just two points is seen."""

    def misses_one(profile: Profile) -> bool:
        is_missed = profile.sort.ask == "consistent" and not profile.sort.is_unsound
        is_short = profile.points <= 2 and "disjunction" not in profile.marks
        return is_missed and is_short and bool(profile.marks & INCIDENTAL)

    return misses_one(first) and misses_one(second) and "empty range" in first.marks | second.marks


def _need_other_things(first: Profile, second: Profile) -> bool:
    """Whether it tells of two causes that they need nothing in common."""
    ours, theirs = _needs(first), _needs(second)
    if _are_a_breakdown_and_an_answer(first, second):
        # Nothing else could tie a breakdown to a wrong answer.
        return ours.isdisjoint(theirs)
    # A tiny case has nothing by chance.
    are_tiny = max(first.statements, second.statements) <= _FEW_STATEMENTS
    # A fault in integer time shows through strict bounds and through fractions alike.
    are_of_integers = "integer" in first.marks & second.marks
    return bool(ours and theirs) and ours.isdisjoint(theirs) and are_tiny and not are_of_integers


def _need_the_same(first: Profile, second: Profile) -> bool:
    """Whether what they need says more than their differences."""
    ours, theirs = _needs(first), _needs(second)
    is_tiny = max(first.points, second.points) <= _FEW_POINTS
    if ours and ours == theirs and ours <= _CONSTRUCTS and is_tiny:
        return True
    if first.sort != second.sort or first.sort.ask == "history":
        return False
    if "strict" in ours & theirs and first.sort.is_unsound:
        # A fixed margin for strictness shows through fine fractions and through long paths.
        return ours | theirs <= {"strict", "fractions", ROUNDING, "zero"}
    # These would get one title. Numbers go wrong in many ways that look alike.
    return bool(ours) and ours == theirs and is_tiny and "numbers" not in first.marks


def _of_the_smaller(first: Profile, second: Profile) -> Iterator[str]:
    """What only the larger has may be there because its shrinking got stuck."""

    def size(one: Profile) -> tuple[object, ...]:
        return one.statements, one.points, len(one.marks), sorted(one.marks)

    smaller, larger = sorted((first, second), key=size)
    own = smaller.marks - larger.marks - first.untried - second.untried
    if first.sort == second.sort and not own:
        yield "the larger has all that the smaller has"
    if own & _needs(smaller):
        yield "only the smaller needs something"


def _of_the_marks(first: Profile, second: Profile) -> Iterator[str]:
    marks = (first.marks | second.marks) - first.untried - second.untried
    if not first.has_direction or not second.has_direction:
        # Which of many solutions it gives, and so whether that is a wrong one, turns on these.
        marks -= {*OF_ORDER, "direction of time"}
    for mark in marks:
        who = "both" if mark in first.marks and mark in second.marks else "one"
        if mark in _CONSTRUCTS:
            yield f"{who}: construct"
        elif mark in OF_ORDER and not _have_one_ask(first, second):
            yield f"{who}: order, in two asks"
        else:
            yield f"{who}: {mark}"


def _of_the_sizes(first: Profile, second: Profile) -> Iterator[str]:
    fewer, more = sorted((first.statements + 1, second.statements + 1))
    # A wrong verdict needs one constraint more than the wrong pair behind it.
    leeway = 0 if _have_one_ask(first, second) else 1
    if first.points == second.points and more - fewer <= leeway:
        yield "one size" if first.points <= _FEW_POINTS else "one size, and not tiny"
    while (fewer := (3 * fewer + 1) // 2) <= more:
        yield "half as large again"


def _have_one_ask(first: Profile, second: Profile) -> bool:
    ours, theirs = first.sort.ask, second.sort.ask
    return _SAME_ANSWER.get(ours, ours) == _SAME_ANSWER.get(theirs, theirs)


def _of_the_answers(first: Profile, second: Profile) -> Iterator[str]:
    if _are_a_breakdown_and_an_answer(first, second):
        yield "a breakdown and an answer"
    elif first.sort.ask:
        yield _of_the_asks(first, second)
    if _err_in_two_directions(first, second):
        yield "another direction"
        if first.sort.ask == second.sort.ask:
            yield "another direction, in one ask"


def _err_in_two_directions(first: Profile, second: Profile) -> bool:
    """One allows too much and the other too little, which a fault like theirs seldom does."""
    errs_one_way = _ERR_BOTH_WAYS.isdisjoint(first.marks & second.marks)
    have_directions = first.has_direction and second.has_direction
    return have_directions and errs_one_way and first.sort.is_unsound != second.sort.is_unsound


def _of_the_asks(first: Profile, second: Profile) -> str:
    ours, theirs = first.sort.ask, second.sort.ask
    links = (ours in second.wrong_too) + (theirs in first.wrong_too)
    if _have_one_ask(first, second) or links == 2:
        return "one ask" if ours in ("consistent", "history", "relations") else "one lesser ask"
    if "consistent" in (ours, theirs):
        if links:
            return "the verdict, which both spoil"
        lesser = second if ours == "consistent" else first
        return "the verdict and another ask" if lesser.wrong_too else "the verdict and a lone ask"
    return "two asks, and one spoils both" if links else "two asks"
