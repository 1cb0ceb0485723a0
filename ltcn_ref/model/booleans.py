"""Boolean variables, which SMT-LIB has, encoded as time points.

The variable p is true when its helper point, `(bool p)`, lies after the point `(bool)`. Nothing
ties these points to the others, so engines need not know of them. They are left out of what is
shown to people.
"""

from collections.abc import Iterable
from dataclasses import replace

from ltcn_ref.model.formulas import Distance
from ltcn_ref.model.names import BOOLEAN_ZERO, boolean_of, helper_of
from ltcn_ref.model.numbers import Number
from ltcn_ref.model.problem import Problem
from ltcn_ref.model.questions import Answer
from ltcn_ref.model.ranges import Range


def is_true(boolean: str) -> Distance:
    """Return the formula that says that a Boolean variable is true."""
    return Distance(BOOLEAN_ZERO, helper_of(boolean), (Range(0, None, lower_open=True),))


def is_helper(point: str) -> bool:
    """Return whether a point is there only to encode a Boolean variable."""
    return point == BOOLEAN_ZERO or boolean_of(point) is not None


def shown_points(problem: Problem) -> tuple[str, ...]:
    """Return all points but the helpers, in the order in which answers list them."""
    return tuple(point for point in problem.all_points if not is_helper(point))


def boolean_values(solution: Iterable[tuple[str, Number]] | None) -> dict[str, bool]:
    """Return each Boolean variable's value in a solution that still has its helper points."""
    times = dict(solution or ())
    if BOOLEAN_ZERO not in times:
        return {}
    return {name: at > times[BOOLEAN_ZERO] for p, at in times.items() if (name := boolean_of(p))}


def without_helpers(answer: Answer) -> Answer:
    """Return the answer without the times and distances of helper points."""

    def is_shown(source: str, target: str) -> bool:
        return not is_helper(source) and not is_helper(target)

    solution = answer.solution
    if solution is not None:
        solution = tuple((point, at) for point, at in solution if not is_helper(point))
    return replace(
        answer,
        solution=solution,
        network=tuple(one for one in answer.network if is_shown(one.source, one.target)),
        windows=tuple(one for one in answer.windows if is_shown(one.source, one.target)),
        labeled=tuple(one for one in answer.labeled if is_shown(one.source, one.target)),
        history=tuple(
            without_helpers(entry) if isinstance(entry, Answer) else entry
            for entry in answer.history
        ),
    )
