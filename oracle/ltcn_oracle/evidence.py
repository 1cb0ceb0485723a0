"""Faults in an answer, each with evidence from z3 that a person can check by hand."""

from collections.abc import Mapping
from dataclasses import dataclass

from ltcn_oracle.truth import Truth
from ltcn_ref.model import Formula, Number


@dataclass(frozen=True)
class Fault:
    """One way in which an answer is wrong."""

    ask: str
    summary: str
    evidence: str = ""
    is_unsound: bool = True
    """False if the answer only allows too much, as an approximate reasoner may."""

    def __str__(self) -> str:
        return f"{self.ask}: {self.summary}" + (f"\n{self.evidence}" if self.evidence else "")


def shown(at: Mapping[str, Number]) -> str:
    """An assignment in words."""
    return ", ".join(f"{point} = {value}" for point, value in at.items()) or "(no points)"


def possible(truth: Truth, *formulas: Formula) -> str:
    """A solution that satisfies the formulas. z3 must find one."""
    found = truth.solution(*formulas)
    if found is None:
        raise AssertionError(f"a fault in the oracle: z3 finds no solution with {formulas}")
    return f"This is a solution: {shown(found)}"


def impossible(truth: Truth, *formulas: Formula) -> str:
    """The constraints that leave no solution with the formulas. z3 must find them."""
    indexes = truth.conflict(*formulas)
    if indexes is None:
        raise AssertionError(f"a fault in the oracle: z3 finds a solution with {formulas}")
    if not indexes:
        return "It needs no constraint to rule it out, only the definitions."
    lines = (f"  {index}: {truth.problem.constraints[index]!r}" for index in indexes)
    heading = "These constraints rule it out:" if formulas else "These constraints clash:"
    return "\n".join([heading, *lines])
