"""Faults in an answer, each with evidence from z3 that a person can check by hand."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ltcn_oracle.truth import Truth
from ltcn_oracle.wording import constraint_in_words, shown
from ltcn_ref.model import Formula, Problem

_MOST_LISTED = 120


class Dispute(NamedTuple):
    """The question that settles a fault: can these constraints and formulas hold together?"""

    constraints: tuple[int, ...]
    context: str
    formulas: tuple[Formula, ...] = ()


@dataclass(frozen=True)
class Fault:
    """One way in which an answer is wrong."""

    ask: str
    summary: str
    evidence: str = ""
    is_unsound: bool = True
    """False if the answer only allows too much, as an approximate reasoner may."""
    difference: str = ""
    """The one pair or history step that is wrong, as it was answered and as it should be."""
    dispute: Dispute | None = None
    step: int | None = None
    """The position of the wrong step, if the fault is in a history."""

    def __str__(self) -> str:
        return f"{self.ask}: {self.summary}" + (f"\n{self.evidence}" if self.evidence else "")


def possible(truth: Truth, *formulas: Formula) -> str:
    """Return a sentence that shows a solution with the formulas. There must be one."""
    found = truth.solution(*formulas)
    if found is None:
        raise AssertionError(f"a fault in the oracle: z3 finds no solution with {formulas}")
    return f"This is a solution: {shown(found)}"


def impossible(truth: Truth, *formulas: Formula, effect: str = "rule it out") -> str:
    """Return a text that lists the constraints which rule out the formulas. Some must do so."""
    if len(truth.asserted) > _MOST_LISTED and truth.solution(*formulas) is None:
        # A minimal set would take a check for each of its constraints.
        return f"z3 finds no such solution of the {len(truth.asserted):,} constraints."
    indexes = truth.conflict(*formulas)
    if indexes is None:
        raise AssertionError(f"a fault in the oracle: z3 finds a solution with {formulas}")
    if not indexes:
        return "It needs no constraint to rule it out, only the definitions."
    heading = f"These constraints {effect}:" if formulas else "These constraints clash:"
    return listed(heading, truth.problem, indexes)


def listed(heading: str, problem: Problem, indexes: Iterable[int]) -> str:
    """Return a text that lists some constraints under a heading, each with its index."""
    lines = (f"  {index}: {constraint_in_words(problem.constraints[index])}" for index in indexes)
    return "\n".join([heading, *lines])
