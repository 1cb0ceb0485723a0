"""Testing a solver that only says whether a problem is consistent, against the other laws.

A distance is in the minimal network exactly if the problem still has a solution with that distance
added. Other kinds of answer (asks) reduce to verdicts too. A *probe* is such a derived problem. z3
knows the true answer, so we send only a few probes, just inside it and just outside it.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations, islice
from math import ceil, floor

from ltcn_oracle.truth import Truth
from ltcn_properties.cases import Case
from ltcn_properties.claims import only_if
from ltcn_ref.answering.subproblems import subproblem
from ltcn_ref.model import RELATIONS, Allen, Constraint, Distance, Formula, Problem, Question, Range
from ltcn_ref.model.questions import Pair, window_pairs

# z3 works out the whole answer first, which is quick only on a small problem.
_MOST_POINTS = 8
_MOST_LABELS = 16
_MOST_PROBES = 13


def probes(ask: str, case: Case, truth_about: Callable[[Case], Truth]) -> Iterator[Case]:
    """Yield the problems whose verdicts are part of the answer to an ask."""
    problem, context = case.problem, case.question.context
    only_if(len(problem.all_points) <= _MOST_POINTS and len(problem.statements()) <= _MOST_LABELS)
    for probe in islice(PROBES[ask](truth_about(case)), _MOST_PROBES):
        yield Case(probe, Question(("consistent",), context=context))


def _adding(truth: Truth, *formulas: Formula) -> Problem:
    added = (Constraint(formula, context=truth.context) for formula in formulas)
    return replace(truth.problem, constraints=(*truth.problem.constraints, *added))


def _only(truth: Truth, indexes: list[int]) -> Problem:
    return subproblem(truth.problem, Question(()), indexes)[0]


def _distances(truth: Truth, pairs: list[Pair]) -> Iterator[Problem]:
    """Yield a problem for each end of each range, and for the whole number just past it."""
    for (source, target), ranges in truth.distances(pairs[::-1]).items():
        for one in ranges:
            values = [] if one.lower is None else [one.lower, ceil(one.lower) - 1]
            values += [] if one.upper is None else [one.upper, floor(one.upper) + 1]
            for value in dict.fromkeys(values):
                yield _adding(truth, Distance(source, target, (Range(value, value),)))


def _network(truth: Truth) -> Iterator[Problem]:
    return _distances(truth, list(combinations(truth.problem.all_points, 2)))


def _windows(truth: Truth) -> Iterator[Problem]:
    return _distances(truth, window_pairs(truth.problem))


def _solution(truth: Truth) -> Iterator[Problem]:
    if times := truth.solution():
        gaps = ((p, q, times[q] - times[p]) for p, q in window_pairs(truth.problem))
        yield _adding(truth, *(Distance(p, q, (Range(gap, gap),)) for p, q, gap in gaps))


def _il_sets(truth: Truth) -> Iterator[Problem]:
    """For each I-L-Set, largest first, yield problems asserting all its labels, and all but one."""
    statements = truth.problem.statements()
    for labels in sorted(filter(None, truth.il_sets), key=len, reverse=True):
        yield _adding(truth, *(statements[label] for label in labels))
        yield _adding(truth, *(statements[label] for label in labels[1:]))


def _relations(truth: Truth) -> Iterator[Problem]:
    left, right = truth.problem.intervals[0], truth.problem.intervals[-1]
    return (_adding(truth, Allen(left, right, (relation,))) for relation in RELATIONS)


def _core(truth: Truth) -> Iterator[Problem]:
    if conflict := truth.conflict():
        yield _only(truth, list(conflict))


def _conflict(truth: Truth) -> Iterator[Problem]:
    yield from _core(truth)
    conflict = truth.conflict() or ()
    for dropped in conflict:
        yield _only(truth, [index for index in conflict if index != dropped])


def _accepted(truth: Truth) -> Iterator[Problem]:
    """Yield each constraint together with those that were accepted before it."""
    kept: list[int] = []
    for index, is_accepted in enumerate(truth.accepted()):
        yield _only(truth, [*kept, index])
        if is_accepted:
            kept.append(index)


PROBES: dict[str, Callable[[Truth], Iterator[Problem]]] = {
    "network": _network,
    "windows": _windows,
    "solution": _solution,
    "il_sets": _il_sets,
    "relations": _relations,
    "core": _core,
    "conflict": _conflict,
    "accepted": _accepted,
}
