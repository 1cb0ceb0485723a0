"""The record that a reader returns for each problem in a file."""

from typing import NamedTuple

from ltcn_ref.model import Problem, Question


class Entry(NamedTuple):
    """A problem, with the name and the question that the file gives it, if any."""

    problem: Problem
    name: str | None = None
    question: Question | None = None
    scope: str | None = None
    """What the problem covers, if the file constrains time in ways that are not read.

    It completes the sentence "This covers ...", which must accompany a verdict of consistent.
    A verdict of inconsistent holds for the whole file.
    """
    reply: object | None = None
    """The reply that the file gives as the right one, as JSON."""
