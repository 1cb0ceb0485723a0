"""What a reader gives for each problem in a file."""

from typing import NamedTuple

from ltcn_ref.model import Problem, Question


class Entry(NamedTuple):
    """A problem, with the name and the question that the file gives it, if any."""

    problem: Problem
    name: str | None = None
    question: Question | None = None
