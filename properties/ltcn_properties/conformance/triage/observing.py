"""What the profiles of two small failures have in common, and where they differ."""

from collections import Counter
from collections.abc import Iterator

from ltcn_properties.conformance.triage.changes import OF_ORDER
from ltcn_properties.conformance.triage.profiles import Profile
from ltcn_properties.conformance.triage.triggers import (
    INCIDENTAL,
    ROUNDING,
    TRIGGERS,
    causes,
    telling,
)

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
_SAME_ANSWER = {"windows": "network", "core": "conflict"}


def observations(first: Profile, second: Profile) -> Counter[str]:
    """Each by its name in `likeness.POINTS`, where the fit has given it any."""
    seen = Counter(["any two"])
    for observe in (_of_the_answers, _of_the_needs, _of_the_marks, _of_the_smaller, _of_the_sizes):
        seen.update(observe(first, second))
    return seen


def _of_the_needs(first: Profile, second: Profile) -> Iterator[str]:
    ours, theirs = (causes(TRIGGERS.keys() & one.marks) for one in (first, second))
    are_tiny = max(first.statements, second.statements) <= _FEW_STATEMENTS
    if ours and ours == theirs and are_tiny and not _err_in_two_directions(first, second):
        yield "one cause"
    if breaks_on_what_misleads(first, second):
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
    ours, theirs = needs(first), needs(second)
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
    ours, theirs = needs(first), needs(second)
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
    if own & needs(smaller):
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


def breaks_on_what_misleads(first: Profile, second: Profile) -> bool:
    """What is misread may as well break it as make it answer wrongly."""
    if not _are_a_breakdown_and_an_answer(first, second):
        return False
    answer, breakdown = (first, second) if first.sort.ask else (second, first)
    return bool(needs(answer)) and needs(answer) - {ROUNDING} <= needs(breakdown)


def _are_a_breakdown_and_an_answer(first: Profile, second: Profile) -> bool:
    return bool(first.sort.ask) != bool(second.sort.ask)


def needs(profile: Profile) -> frozenset[str]:
    return telling(TRIGGERS.keys() & profile.marks)
