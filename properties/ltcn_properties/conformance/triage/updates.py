"""Finds the first constraint after which a reasoner's network is wrong.

A wrong verdict often comes several updates (added constraints) after the first wrong one.
"""

from typing import NamedTuple

from ltcn_properties.cases import Case
from ltcn_properties.conformance.shards import may_be_sent
from ltcn_properties.shrinking.removals import with_problem
from ltcn_properties.subjects.adapters import Adapter
from ltcn_properties.subjects.judging.comparing import try_case
from ltcn_properties.subjects.outcomes import Outcome, Result
from ltcn_ref.model import Question


class WrongUpdate(NamedTuple):
    """The first update after which the network is wrong."""

    number: int
    """Constraints are counted from 1, as `ltcn trace` counts them."""
    difference: str
    """The pair that is wrong, as it was given and as it should be."""


def first_wrong_update(adapter: Adapter, failure: Result) -> WrongUpdate | None:
    """Return the first wrong update, if any, by asking for the network after each constraint."""
    problem, question = failure.case
    is_one_small_problem = not (failure.earlier or question.history or failure.case.is_large)
    if failure.outcome is not Outcome.WRONG or not is_one_small_problem:
        return None
    whole = Case(problem, Question(("network",), context=question.context))
    for number in range(1, len(problem.constraints) + 1):
        case = with_problem(whole, constraints=problem.constraints[:number])
        if not may_be_sent(case, adapter.capabilities):
            return None
        result = try_case(adapter, case)
        if result.outcome is Outcome.WRONG:
            return WrongUpdate(number, result.difference or result.summary)
        if result.outcome is not Outcome.PASSED:
            return None
    return None
