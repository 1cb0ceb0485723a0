"""Pointing a reader to a constraint."""

from ltcn_ref.formats.text.writer import constraint_as_written
from ltcn_ref.model import Problem


def place_of(problem: Problem, index: int) -> str:
    """Where a constraint is, for a person who looks for it."""
    line = problem.constraints[index].line
    return f"line {line}" if line else f"constraint {index}"


def quoted_constraint(problem: Problem, index: int) -> str:
    """Its place, and its text as it was written."""
    return f"{place_of(problem, index)}: {constraint_as_written(problem.constraints[index])}"
