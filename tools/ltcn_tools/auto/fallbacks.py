"""The methods, all using z3, that the engine `auto` runs in turn with the search if that is slow.

A fallback is a generator that returns an answer. It yields amounts of work, in the units of
`model.work`, and is resumed when the search has done as much. The first amount is its cost to
start, in time and memory. So z3 is not loaded until the search has cost that much, or has given up.
"""

from collections.abc import Generator
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias

from ltcn_ref.model import Answer, Constraint, Distance, Problem, Question, Undecided
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.formulas import leaves
from ltcn_ref.model.questions import EXHAUSTIVE
from ltcn_ref.model.work import BYTES_PER_WORK
from ltcn_ref.search import MANY_CONSTRAINTS, answer_by_paths, reports_labels

Fallback: TypeAlias = Generator[int, None, Answer]

# What z3 costs, as measured.
_WORK_OF_LOADING = 50_000
_WORK_PER_DISJUNCT = 150
"""The time and memory to read one disjunct, once for each thing that is asked."""
_PAIRS_PER_WORK = 50
"""On a chain of bounds, z3 does one unit of work for this many pairs of points."""
_BYTES_PER_PAIR = 40
"""z3's memory for each pair of points, in the difference logic of the method `witnesses`."""

_STEPS_PER_WORK_FOR_A_VERDICT = 4
"""The limit on z3's *steps*, its own count of effort, for each unit of its cost to start."""
_FIRST_STEPS_FOR_LABELS = 30_000
_WORK_PER_SET = 150
_MOST_STEPS_PER_SET = 2_500
"""The usual work, and the most steps, for z3 to find one I-L-Set of a wide formula."""
_WIDE = 8
"""A formula is *wide* if it has more distances and relations than this. The search is then slow."""


def fallback_for(problem: Problem, question: Question) -> Fallback:
    """Return the fallback that suits a question."""
    if EXHAUSTIVE.isdisjoint(question.asks):
        return _z3_without_limit(problem, question)
    if reports_labels(problem, question):
        fallback = _z3_with_growing_limits(problem, question)
    else:
        fallback = _witnesses(problem, question)
    if len(problem.constraints) <= MANY_CONSTRAINTS or not problem.all_points:
        return fallback
    return _consistency_first(problem, question, fallback)


def _z3_without_limit(problem: Problem, question: Question) -> Fallback:
    """Answer with z3 alone, with no limit on its steps. This is for questions that one scenario
    settles: if the search does not settle one soon, it needs z3's clause learning.
    """
    others = [ask for ask in question.asks if ask != "queries"]
    yield _cost_to_start(problem, len(others) + len(question.queries))
    return _by_z3(problem, question)


def _consistency_first(problem: Problem, question: Question, fallback: Fallback) -> Fallback:
    """Ask z3, within a step limit, whether there is a solution. If there is none, return the answer
    at once. Otherwise run `fallback`.
    """
    yield (cost := _cost_to_start(problem, 1))
    from ltcn_oracle.session import work_limit

    with suppress(Undecided), work_limit(cost * _STEPS_PER_WORK_FOR_A_VERDICT):
        if not _by_z3(problem, replace(question, asks=("consistent",))).consistent:
            return _without_a_solution(problem, question)
    check_budget()
    return (yield from fallback)


def _without_a_solution(problem: Problem, question: Question) -> Answer:
    """Return the answer for a problem with no solution: that of a single false constraint."""
    point = problem.all_points[0]
    false = replace(problem, constraints=(Constraint(Distance(point, point, ())),))
    return answer_by_paths(false, replace(question, queries=()))


def _witnesses(problem: Problem, question: Question) -> Fallback:
    """Run the method `witnesses`, whose cost grows with the answer and not with the scenarios."""
    memory = _BYTES_PER_PAIR * len(problem.all_points) ** 2
    yield _cost_to_start(problem, 1) + memory // BYTES_PER_WORK
    from ltcn_tools import witnesses

    return (yield from witnesses.answer_in_steps(problem, question))


def _z3_with_growing_limits(problem: Problem, question: Question) -> Fallback:
    """Run z3 under a step limit, at least four times as high each time, until it answers.

    A step takes about one unit of work. For labels z3 seldom beats the search, so between attempts
    the search gets far more work than an attempt takes, unless there is a wide formula.
    """
    width = max((len(list(leaves([one.formula]))) for one in problem.constraints), default=0)
    head_start, wait_per_step = (100_000, 2) if width > _WIDE else (250_000, 120)
    yield head_start + _cost_to_start(problem, 1)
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
        # The next attempt may find an I-L-Set for every pair of parts of the widest formula.
        yield _cost_to_start(problem, 1) + max(steps * wait_per_step, _WORK_PER_SET * width**2)
        steps = max(4 * steps, _MOST_STEPS_PER_SET * width**2)


def _cost_to_start(problem: Problem, decisions: int) -> int:
    """Estimate the work of loading z3 and giving it the problem `decisions` times."""
    reading = _WORK_PER_DISJUNCT * sum(max(len(one.labels), 1) for one in problem.constraints)
    solving = len(problem.all_points) ** 2 // _PAIRS_PER_WORK
    return _WORK_OF_LOADING + decisions * (reading + solving)


def _by_z3(problem: Problem, question: Question) -> Answer:
    import ltcn_oracle

    return ltcn_oracle.answer(problem, question)
