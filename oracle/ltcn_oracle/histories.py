"""Which constraints are asserted at each step of a history."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ltcn_oracle.truth import Truth
from ltcn_ref.model import Add, Pop, Push, Retract, Step
from ltcn_ref.model.history import out_of_turn


class Moment(NamedTuple):
    """A step of a history, and the constraints that are asserted before it."""

    step: Step
    asserted: frozenset[int]
    is_accepted: bool | None
    """For an `Add`, whether its context has a solution with it."""


def states(truth: Truth, steps: Sequence[Step]) -> Iterator[Moment]:
    """Yield a `Moment` for each step, with z3 deciding what is accepted."""
    stack = [frozenset[int]()]
    for position, step in enumerate(steps):
        before, is_accepted = stack[-1], None
        if isinstance(step, Add | Retract) and _is_out_of_turn(step, before):
            raise out_of_turn(position, step)
        if isinstance(step, Add):
            context = truth.problem.constraints[step.index].context
            is_accepted = truth.solution_of([*before, step.index], context) is not None
        yield Moment(step, before, is_accepted)
        _take(step, bool(is_accepted), stack)


def as_replied(
    steps: Sequence[Step], entries: Sequence[object]
) -> Iterator[tuple[int, Step, frozenset[int]]]:
    """Yield each position, step and set of asserted constraints, according to a reply's entries.

    A reasoner that is not exact may accept what z3 would not. If that makes a later step
    meaningless, such as adding the same constraint again, the steps end there.
    """
    stack = [frozenset[int]()]
    for position, (step, entry) in enumerate(zip(steps, entries, strict=False)):
        before = stack[-1]
        if _is_out_of_turn(step, before):
            return
        yield position, step, before
        _take(step, entry is True, stack)


def _is_out_of_turn(step: Step, asserted: frozenset[int]) -> bool:
    """Return whether a step adds a constraint that is asserted, or retracts one that is not."""
    if isinstance(step, Add):
        return step.index in asserted
    return isinstance(step, Retract) and step.index not in asserted


def _take(step: Step, is_accepted: bool, stack: list[frozenset[int]]) -> None:
    """Apply a step to a stack whose top is what is asserted now, above the pushed sets."""
    match step:
        case Add(index) if is_accepted:
            stack[-1] |= {index}
        case Retract(index):
            stack[-1] -= {index}
        case Push():
            stack.append(stack[-1])
        case Pop():
            stack.pop()
