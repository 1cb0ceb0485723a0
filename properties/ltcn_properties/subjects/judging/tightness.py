"""Counts the inconsistencies and minimal constraints that an approximate reasoner finds."""

from collections import Counter
from collections.abc import Iterable
from enum import StrEnum

from ltcn_oracle.checks import verdict_in
from ltcn_oracle.floor import BY_PAIR
from ltcn_properties.cases import Case
from ltcn_properties.subjects.judging.agreement import Match, pair_matches
from ltcn_ref.model import RELATIONS, Answer, Range


class Measure(StrEnum):
    """What is counted. An update that should be rejected counts as an inconsistency."""

    INCONSISTENCIES = "inconsistencies"
    FOUND = "inconsistencies_found"
    PAIRS = "pairs"
    """Of problems that have a solution."""
    MINIMAL = "pairs_minimal"
    RULING_OUT = "replies_ruling_something_out"


def measured(case: Case, theirs: Answer, ours: Answer | None) -> Counter[Measure]:
    """Return the counts of one sound reply. `ours` is the search's answer, if it gave one."""
    counts = Counter({Measure.RULING_OUT: int(_rules_something_out(case, theirs))})
    if ours is not None:
        _count_answer(case, theirs, ours, counts)
    return counts


def in_words(counts: Counter[Measure]) -> str:
    """Return the counts of a run as a sentence, or "" if there was nothing to find."""
    parts = []
    if due := counts[Measure.INCONSISTENCIES]:
        parts.append(f"it found {counts[Measure.FOUND]:,} of {due:,} inconsistencies")
    if pairs := counts[Measure.PAIRS]:
        parts.append(f"{counts[Measure.MINIMAL]:,} of {pairs:,} pairs were minimal")
    return f"How tight it was: {', and '.join(parts)}." if parts else ""


def _count_answer(case: Case, theirs: Answer, ours: Answer, counts: Counter[Measure]) -> None:
    verdicts = {verdict_in(theirs, ask) for ask in theirs.asks} - {None}
    if verdicts and not ours.consistent:
        counts[Measure.INCONSISTENCIES] += 1
        counts[Measure.FOUND] += False in verdicts
    for ask in BY_PAIR:
        if ours.consistent and ask in theirs.asks and ask in ours.asks:
            matches = list(pair_matches(case, ask, theirs, ours))
            counts[Measure.PAIRS] += len(matches)
            counts[Measure.MINIMAL] += matches.count(Match.SAME)
    _count_updates(case, zip(theirs.accepted, ours.accepted, strict=False), counts)
    _count_updates(case, zip(theirs.history, ours.history, strict=False), counts)


def _count_updates(
    case: Case, entries: Iterable[tuple[object, object]], counts: Counter[Measure]
) -> None:
    for given, true in entries:
        if isinstance(given, Answer) and isinstance(true, Answer):
            _count_answer(case, given, true, counts)
        elif true is False:
            counts[Measure.INCONSISTENCIES] += 1
            if given is not False:
                # From here on it holds other constraints than the search does.
                return
            counts[Measure.FOUND] += 1


def _rules_something_out(case: Case, answer: Answer) -> bool:
    queries = zip(case.question.queries, answer.queries, strict=False)
    inner = (entry for entry in answer.history if isinstance(entry, Answer))
    return (
        any(verdict_in(answer, ask) is False for ask in answer.asks)
        or any(Range() not in one.ranges for one in (*answer.network, *answer.windows))
        or any(set(one.relations) != set(RELATIONS) for one in answer.relations)
        or any(all(values != Range() for values, _ in one.elements) for one in answer.labeled)
        or any(verdict == (query.mode == "must") for query, verdict in queries)
        or bool(answer.il_sets)
        or any(entry is False for entry in (*answer.accepted, *answer.history))
        or any(_rules_something_out(case, entry) for entry in inner)
    )
