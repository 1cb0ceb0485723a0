"""Compares a reply with the answer of our fast engine, `search`. That is much quicker than z3.

A reply that agrees passes. One that disagrees does not fail yet: z3 must judge it.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from enum import IntEnum

from ltcn_oracle.checks import verdict_in
from ltcn_oracle.floor import BY_PAIR, pair_of
from ltcn_oracle.histories import as_replied
from ltcn_oracle.meaning import Assignment
from ltcn_properties.cases import Case
from ltcn_ref import search
from ltcn_ref.algebra import RangeSet
from ltcn_ref.model import RELATIONS, Allen, Answer, Ask, Distance, Number, Question
from ltcn_ref.model.formulas import CONVERSE

_ONE_RIGHT_MEANING = ("consistent", *BY_PAIR, "il_sets", "queries", "accepted", "history")


class Match(IntEnum):
    """How a reply compares with the search's answer. A whole reply takes its worst part's value."""

    SAME = 0
    LOOSER = 1
    """It allows all that the search does, and more."""
    OTHER = 2


def search_answer(case: Case) -> Answer:
    """Return the search's verdict, and its answer to each ask that has only one right answer."""

    def comparable(asks: Sequence[str]) -> tuple[str, ...]:
        found = [ask for ask in _ONE_RIGHT_MEANING if ask in asks or ask == "consistent"]
        # Without choices there is often just one conflict, and comparing it is quicker than z3.
        is_worth_it = case.is_large or not case.sizes()["labels"]
        if is_worth_it and ("conflict" in asks or "core" in asks):
            found.append("conflict")
        return tuple(found)

    question = case.question
    steps = [Ask(comparable(s.asks)) if isinstance(s, Ask) else s for s in question.history]
    asked = replace(question, asks=comparable(question.asks), history=tuple(steps))
    return search.answer(case.problem, asked)


def left_in_doubt(
    case: Case,
    theirs: Answer,
    ours: Answer,
    *,
    may_be_looser: bool = False,
    asserted: Collection[int] | None = None,
) -> Question:
    """Return the question without the asks on which the two answers agree, also in its history."""
    question, enough = case.question, Match.LOOSER if may_be_looser else Match.SAME
    asks = [
        ask
        for ask in question.asks
        if ask != "history" and _match(case, ask, theirs, ours, asserted) > enough
    ]
    steps = list(question.history)
    if "history" in question.asks:
        if _updates(theirs) != _updates(ours):
            return replace(question, asks=(*asks, "history"))
        for position, step, now in as_replied(question.history, ours.history):
            given, true = theirs.history[position], ours.history[position]
            if isinstance(step, Ask) and isinstance(given, Answer) and isinstance(true, Answer):
                then = Case(case.problem, question.at_step(step))
                doubted = left_in_doubt(
                    then, given, true, may_be_looser=may_be_looser, asserted=now
                )
                steps[position] = Ask(doubted.asks)
        if any(isinstance(step, Ask) and step.asks for step in steps):
            asks.append("history")
    return replace(question, asks=tuple(asks), history=tuple(steps))


def _updates(answer: Answer) -> list[object]:
    """Return the entries of a history, with a placeholder for each answer to an ask."""
    return [Answer if isinstance(entry, Answer) else entry for entry in answer.history]


def _match(
    case: Case, ask: str, theirs: Answer, ours: Answer, asserted: Collection[int] | None
) -> Match:
    if ask not in theirs.asks or ask == "labeled":
        return Match.OTHER
    if ask in BY_PAIR:
        return max(pair_matches(case, ask, theirs, ours), default=Match.SAME)
    if ask == "il_sets":
        return _il_sets_match(case, theirs, ours)
    if ask == "queries":
        return _queries_match(case.question, theirs, ours)
    if ask == "accepted":
        return Match.SAME if theirs.accepted == ours.accepted else Match.OTHER
    if ask == "solution" and theirs.solution is not None:
        return Match.SAME if _is_solution(case, dict(theirs.solution), asserted) else Match.OTHER
    if ask in ("conflict", "core") and (given := getattr(theirs, ask)) is not None:
        # Many conflicts may be right, so z3 must judge any that is not the search's own.
        is_ours = ours.conflict is not None and sorted(given) == sorted(ours.conflict)
        return Match.SAME if is_ours else Match.OTHER
    return _claims_match(bool(verdict_in(theirs, ask)), bool(ours.consistent))


def _is_solution(case: Case, at: dict[str, Number], asserted: Collection[int] | None) -> bool:
    """Return whether these times satisfy the constraints, by the oracle's definitions."""
    if at.keys() != set(case.problem.all_points):
        return False
    return Assignment(case.problem, at).flaw(case.question.context, asserted) is None


def _claims_match(they_allow: bool, we_allow: bool) -> Match:
    if they_allow == we_allow:
        return Match.SAME
    return Match.LOOSER if they_allow else Match.OTHER


def _queries_match(question: Question, theirs: Answer, ours: Answer) -> Match:
    if len(theirs.queries) != len(ours.queries):
        return Match.OTHER
    matches = (
        _claims_match(given, true) if query.mode == "can" else _claims_match(not given, not true)
        for query, given, true in zip(question.queries, theirs.queries, ours.queries, strict=True)
    )
    return max(matches, default=Match.SAME)


def _il_sets_match(case: Case, theirs: Answer, ours: Answer) -> Match:
    labels = set(case.problem.labels_in(case.question.context))
    given = {frozenset(one) - {"R0"} for one in theirs.il_sets}
    true = set(map(frozenset, ours.il_sets))
    if not all(one <= labels and any(other <= one for other in true) for one in given - true):
        return Match.OTHER
    return Match.SAME if true <= given else Match.LOOSER


def pair_matches(case: Case, ask: str, theirs: Answer, ours: Answer) -> Iterator[Match]:
    """Yield a `Match` for each pair of the reply, in whichever direction it is given."""
    true = {pair_of(one): one for one in getattr(ours, ask)}
    given: Sequence[Distance | Allen] = getattr(theirs, ask)
    if {frozenset(pair_of(one)) for one in given} != set(map(frozenset, true)):
        yield Match.OTHER
        return
    for one in given:
        ends = pair_of(one)
        if one == true.get(ends):
            yield Match.SAME
        elif isinstance(one, Allen):
            yield _relations_match(one, true.get(ends) or true[ends[::-1]])
        else:
            integer = case.problem.time == "integer"
            yield _distances_match(one, true.get(ends) or true[ends[::-1]], integer)


def _relations_match(given: Allen, true: Allen) -> Match:
    theirs, ours = set(given.relations), set(true.relations)
    if given.left != true.left:
        ours = {CONVERSE[relation] for relation in ours}
    if not ours <= theirs <= set(RELATIONS):
        return Match.OTHER
    return Match.SAME if theirs == ours else Match.LOOSER


def _distances_match(given: Distance, true: Distance, integer: bool) -> Match:
    theirs, ours = RangeSet(given.ranges, integer=integer), RangeSet(true.ranges, integer=integer)
    if given.source != true.source:
        ours = -ours
    if not ours <= theirs:
        return Match.OTHER
    return Match.SAME if theirs == ours else Match.LOOSER
