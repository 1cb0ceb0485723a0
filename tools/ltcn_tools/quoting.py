"""Referring to a constraint in a message, so that the user can find it."""

from ltcn_ref.formats.text.writer import constraint_as_written
from ltcn_ref.model import Problem


def place_of(problem: Problem, index: int) -> str:
    """Return "line N" for a constraint from a file, or else "constraint N", counted from 0."""
    line = problem.constraints[index].line
    return f"line {line}" if line else f"constraint {index}"


def quoted_constraint(problem: Problem, index: int) -> str:
    """Return a constraint's line or index, followed by its text as it was written."""
    return f"{place_of(problem, index)}: {constraint_as_written(problem.constraints[index])}"
