"""Which method answers what.

Nothing here reads a clock or looks at what has been imported, so the same problem and question
always give the same answer. z3 and NumPy are imported only when they are needed.
"""

from collections.abc import Generator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import log2
from typing import Any

from ltcn_ref import closure, search
from ltcn_ref.answering.histories import played
from ltcn_ref.encoding.end_orders import is_convex
from ltcn_ref.model import (
    Allen,
    Answer,
    Constraint,
    Distance,
    Formula,
    Problem,
    Question,
    Undecided,
    Unsupported,
)
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.formulas import walk
from ltcn_ref.model.questions import EXHAUSTIVE
from ltcn_ref.search.asks import answer_by
from ltcn_ref.search.branch import Branch
from ltcn_ref.search.engine import by_paths, by_sat, by_scenarios, reports_labels
from ltcn_ref.search.work import allowance, spend
from ltcn_tools.auto.hulls import MANY_CONSTRAINTS, cycle_of_hulls, owners
from ltcn_tools.auto.racing import race

MODEST = 48
"""The `choices` up to which it is worth going through all scenarios."""

# On a problem within all of these, the closure is done before NumPy would have loaded.
_TINY_CHOICES = 5
_TINY_POINTS = 8
_TINY_CONSTRAINTS = 20

# Work is in the units of `ltcn_ref.search.work`: about a microsecond.
_HEAD_START = 100_000
"""The search works alone for as long as it would take to load z3."""
_WORK_PER_CONSTRAINT = 500
"""What z3 needs to take a constraint in, once for each thing that it is asked."""
_FIRST_STEPS_FOR_LABELS = 30_000
_WORK_PER_STEP_FOR_LABELS = 30
"""Several times what a step costs. For labels z3 too visits every scenario, and seldom wins."""


def answer(problem: Problem, question: Question) -> Answer:
    """Answer a question by the quickest exact means."""
    question.check(problem)
    if "history" in question.asks:
        rest = _only([ask for ask in question.asks if ask != "history"], question)
        # Over so many steps, loading NumPy pays however small each one is.
        history = played(problem, question, partial(_without_history, is_tiny=False))
        return replace(_without_history(problem, rest, False), asks=question.asks, history=history)
    return _without_history(problem, question, _is_tiny(problem, question))


def _without_history(problem: Problem, question: Question, is_tiny: bool) -> Answer:
    paths = partial(by_paths, engine=answer)
    with suppress(Unsupported, Undecided):
        return answer_by([paths] if is_tiny else [paths, by_sat], problem, question)
    check_budget()
    if is_tiny:
        return closure.answer(problem, question)
    if clash := _from_hulls(problem, question):
        return clash
    if EXHAUSTIVE.isdisjoint(question.asks):
        return _from_one_scenario(problem, question)
    # A verdict comes with all the scenarios. For anything else, the first one found will do.
    together = [ask for ask in question.asks if ask in EXHAUSTIVE or ask == "consistent"]
    others = [ask for ask in question.asks if ask not in together]
    found = _from_every_scenario(problem, _only(together, question))
    more = answer(problem, _only(others, question)) if others else found
    return replace(found, asks=question.asks, **{ask: getattr(more, ask) for ask in others})


def choices(problem: Problem, *, with_labels: bool = True) -> float:
    """About how many two-way choices a problem holds. It only ever steers the choice of method.

    A convex set of relations is a choice only where its labels are wanted.
    """
    return sum(_choices_in(constraint.formula, with_labels) for constraint in problem.constraints)


def _choices_in(formula: Formula, with_labels: bool = True) -> float:
    total = 0.0
    for part in walk(formula):
        if isinstance(part, Distance):
            ways = len(part.ranges)
        elif isinstance(part, Allen):
            ways = len(part.relations) if with_labels or not is_convex(part.relations) else 1
        else:
            continue
        if part is not formula:
            ways += 1  # Inside a formula, it may also be false.
        total += log2(max(ways, 1))
    return total


def _is_tiny(problem: Problem, question: Question) -> bool:
    in_queries = sum(_choices_in(query.formula) for query in question.queries)
    return (
        len(problem.constraints) <= _TINY_CONSTRAINTS
        and len(problem.all_points) <= _TINY_POINTS
        # The closure asserts each query, so its choices multiply the problem's.
        and choices(problem) + in_queries <= _TINY_CHOICES
        # The closure makes four more choices for each pair of intervals.
        and len(problem.intervals) <= 2
    )


def _only(asks: Sequence[str], question: Question) -> Question:
    return replace(question, asks=tuple(asks), history=())


def _from_hulls(problem: Problem, question: Question) -> Answer | None:
    """The answer, if a conflict is asked for and the hulls of many constraints give one."""
    others = [ask for ask in question.asks if ask not in ("conflict", "core")]
    if len(others) == len(question.asks) or len(problem.constraints) <= MANY_CONSTRAINTS:
        return None
    if (cycle := cycle_of_hulls(problem, question.context)) is None:
        return None
    clashes: dict[str, Any] = {ask: owners(cycle) for ask in question.asks if ask not in others}
    return replace(answer(problem, _only(others, question)), asks=question.asks, **clashes)


def _from_one_scenario(problem: Problem, question: Question) -> Answer:
    """The search, if it is quick. A hard decision needs clause learning, which is z3's job."""
    if choices(problem, with_labels=False) <= 2 * MODEST:
        decisions = len(question.asks) + len(question.queries)
        work = _HEAD_START + _WORK_PER_CONSTRAINT * len(problem.constraints) * decisions
        with suppress(Undecided, MemoryError), allowance(work):
            return search.answer(problem, question)
    return _by_z3(problem, question)


def _from_every_scenario(problem: Problem, question: Question) -> Answer:
    with suppress(Undecided, MemoryError):
        if reports_labels(problem, question):
            by_search = partial(search.answer, problem, question)
            return race(by_search, _attempts_by_z3(problem, question), 3 * _HEAD_START)
        return answer_by([by_paths, _scenarios_or_witnesses], problem, question)
    spend(0)  # It may have been the caller's limit that stopped the search.
    return _by_z3(problem, question)


def _scenarios_or_witnesses(
    problem: Problem, constraints: Sequence[Constraint], question: Question
) -> Branch:
    """Whichever has the answer first: few scenarios suit the one, and few values the other."""

    def scenarios() -> Branch:
        branch = by_scenarios(problem, constraints, question)
        if branch.is_consistent() and "relations" in question.asks:
            branch.relations(question.interval_pairs(problem))
        return branch

    def witnesses() -> Generator[int, None, Branch]:
        from ltcn_tools.auto.witnesses import WitnessBranch

        branch = WitnessBranch(problem, constraints, question)
        yield from branch.steps()
        return branch

    return race(scenarios, witnesses(), _HEAD_START)


def _attempts_by_z3(problem: Problem, question: Question) -> Generator[int, None, Answer]:
    """z3 with ever more steps, in case there is no solution or the labels are few."""
    from ltcn_oracle.session import work_limit

    steps = _FIRST_STEPS_FOR_LABELS
    while True:
        with work_limit(steps) as limit:
            try:
                return _by_z3(problem, question)
            except Undecided:
                if limit.left > 0:
                    raise
        check_budget()
        steps *= 4
        # The next attempt is paid for before it is made.
        yield steps * _WORK_PER_STEP_FOR_LABELS


def _by_z3(problem: Problem, question: Question) -> Answer:
    check_budget()
    import ltcn_oracle

    return ltcn_oracle.answer(problem, question)
