"""Which constraints are asserted at each step of a history, as z3 finds it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ltcn_oracle.truth import Truth
from ltcn_ref.model import Add, Pop, Push, Retract, Step
from ltcn_ref.model.history import out_of_turn


class Moment(NamedTuple):
    """A step, and how things stand when it comes."""

    step: Step
    asserted: frozenset[int]
    is_accepted: bool | None
    """For an `Add`, whether its context has a solution with it."""


def states(truth: Truth, steps: Sequence[Step]) -> Iterator[Moment]:
    """Each step in turn. The last of the stack is what is asserted now."""
    stack = [frozenset[int]()]
    for position, step in enumerate(steps):
        before, is_accepted = stack[-1], None
        if isinstance(step, Add | Retract) and (step.index in before) == isinstance(step, Add):
            raise out_of_turn(position, step)
        match step:
            case Add(index):
                context = truth.problem.constraints[index].context
                is_accepted = truth.solution_of([*before, index], context) is not None
                if is_accepted:
                    stack[-1] = before | {index}
            case Retract(index):
                stack[-1] = before - {index}
            case Push():
                stack.append(before)
            case Pop():
                stack.pop()
        yield Moment(step, before, is_accepted)
