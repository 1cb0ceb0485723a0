"""A history: a sequence of *steps* (updates and questions) to test a reasoner that keeps state."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ltcn_ref.model.errors import InputError, quoted
from ltcn_ref.model.records import freeze


@dataclass(frozen=True, slots=True)
class Add:
    """Assert the constraint with this index, unless its context would have no solution."""

    index: int


@dataclass(frozen=True, slots=True)
class Retract:
    """Take back the asserted constraint with this index."""

    index: int


@dataclass(frozen=True, slots=True)
class Push:
    """Remember which constraints are asserted."""


@dataclass(frozen=True, slots=True)
class Pop:
    """Go back to the last `Push` that has not been popped."""


@dataclass(frozen=True, slots=True)
class Ask:
    """Ask about the constraints that are asserted now."""

    asks: tuple[str, ...]

    def __post_init__(self) -> None:
        freeze(self, "asks")


Step: TypeAlias = Add | Retract | Push | Pop | Ask


def check_steps(steps: Sequence[Step], constraints: int) -> None:
    """Raise `InputError` for an unknown step, an index out of range, or an unmatched pop."""
    depth = 0
    for position, step in enumerate(steps):
        path = ("history", position)
        if not isinstance(step, Step):
            raise InputError(f"{quoted(step)} is not a step", path=path)
        if isinstance(step, Add | Retract) and step.index not in range(constraints):
            cause = f"there is no constraint {quoted(step.index)} among {constraints}, from 0"
            raise InputError(cause, path=path)
        if isinstance(step, Push):
            depth += 1
        if isinstance(step, Pop):
            if depth == 0:
                raise InputError("there is no push for this pop to go back to", path=path)
            depth -= 1


def out_of_turn(position: int, step: Add | Retract) -> InputError:
    """Return the error for adding an asserted constraint, or retracting one that is not."""
    if isinstance(step, Add):
        cause = f"constraint {step.index} is asserted already"
    else:
        cause = f"constraint {step.index} is not asserted, so it cannot be retracted"
    return InputError(cause, path=("history", position))
