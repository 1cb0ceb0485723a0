"""Choosing the engine for a problem and a question.

Nothing here reads a clock or looks at what has been imported, so the same problem and question
always give the same answer. z3 and NumPy are imported only when they are needed.
"""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import log2

from ltcn_ref import closure, search
from ltcn_ref.answering.histories import run_history
from ltcn_ref.answering.subproblems import answer_about
from ltcn_ref.model import Allen, Answer, Distance, Formula, Problem, Question, Unsupported
from ltcn_ref.model.formulas import walk
from ltcn_ref.model.questions import EXHAUSTIVE
from ltcn_tools.auto.fallbacks import fallback_for
from ltcn_tools.auto.racing import race

MAX_ENUMERATED_CHOICES = 48
"""The most `choices` for which it is worth going through all scenarios."""

# On a problem within all of these, the closure is done before NumPy would have loaded.
_TINY_CHOICES = 5
_TINY_POINTS = 8
_TINY_CONSTRAINTS = 20
_TINY_FORMULAS = 100


def answer(problem: Problem, question: Question) -> Answer:
    """Answer a question by the quickest exact means."""
    question.check(problem)
    if "history" in question.asks:
        # A history asks many questions, so loading NumPy pays however small each one is.
        history = run_history(problem, question, _by_search)
        rest = tuple(ask for ask in question.asks if ask != "history")
        found = _by_search(problem, replace(question, asks=rest, history=()))
        return replace(found, asks=question.asks, history=history)
    if "accepted" in question.asks and (accepted := _accepted_at_once(problem)) is not None:
        rest = tuple(ask for ask in question.asks if ask != "accepted")
        found = _by_search(problem, replace(question, asks=rest))
        return replace(found, asks=question.asks, accepted=accepted)
    if not _is_tiny(problem, question):
        return _by_search(problem, question)
    with suppress(Unsupported):
        return search.answer_by_paths(problem, question, for_queries=answer)
    return closure.answer(problem, question)


def _accepted_at_once(problem: Problem) -> tuple[bool, ...] | None:
    """Return which constraints are accepted, or `None` if this shortcut does not settle it.

    It adds only each constraint's hull: the bounds that hold whichever disjunct does. That is exact
    if the constraints so accepted have a solution, which takes one consistency check.
    """
    if problem.contexts or choices(problem) <= MAX_ENUMERATED_CHOICES:
        return None
    kept = set(search.accepted_by_hulls(problem))
    if not answer_about(problem, Question(("consistent",)), kept, answer).consistent:
        return None
    return tuple(index in kept for index in range(len(problem.constraints)))


def _by_search(problem: Problem, question: Question) -> Answer:
    """Answer by the search, with a separate `race` for the parts that need every scenario."""
    # Listing the scenarios also decides consistency.
    together = tuple(ask for ask in question.asks if ask in EXHAUSTIVE or ask == "consistent")
    others = tuple(ask for ask in question.asks if ask not in together)
    if not others or EXHAUSTIVE.isdisjoint(together):
        return _raced(problem, question)
    found = _raced(problem, replace(question, asks=together))
    more = _raced(problem, replace(question, asks=others))
    return replace(found, asks=question.asks, **{ask: getattr(more, ask) for ask in others})


def _raced(problem: Problem, question: Question) -> Answer:
    by_search = partial(search.answer, problem, question, for_queries=answer)
    return race(by_search, fallback_for(problem, question))


def choices(problem: Problem) -> float:
    """Return about how many two-way choices a problem holds. No answer depends on the figure."""
    return sum(choices_in(constraint.formula) for constraint in problem.constraints)


def choices_in(formula: Formula) -> float:
    """Return about how many two-way choices a formula holds."""
    total = 0.0
    for part in walk(formula):
        if isinstance(part, Distance):
            ways = len(part.ranges)
        elif isinstance(part, Allen):
            ways = len(part.relations)
        else:
            continue
        if part is not formula:
            ways += 1  # Inside a formula, it may also be false.
        total += log2(max(ways, 1))
    return total


def _is_tiny(problem: Problem, question: Question) -> bool:
    """Return whether the closure would be done before NumPy could be loaded."""
    in_queries = sum(choices_in(query.formula) for query in question.queries)
    formulas = [one.formula for one in problem.constraints] + [q.formula for q in question.queries]
    return (
        len(problem.constraints) <= _TINY_CONSTRAINTS
        and sum(1 for formula in formulas for _ in walk(formula)) <= _TINY_FORMULAS
        and len(problem.all_points) <= _TINY_POINTS
        # The closure asserts each query, so its choices multiply the problem's.
        and choices(problem) + in_queries <= _TINY_CHOICES
        # The closure makes four more choices for each pair of intervals.
        and len(problem.intervals) <= 2
    )
