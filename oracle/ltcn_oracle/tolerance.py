"""Tolerance for reasoners in floating point: errors that a small change of the bounds explains."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import assert_never

from ltcn_oracle.evidence import Dispute
from ltcn_oracle.meaning import Assignment, orderings, unsaid
from ltcn_oracle.truth import truth_of
from ltcn_ref.model import (
    Allen,
    AllOf,
    AnyOf,
    Constraint,
    Distance,
    Forbid,
    Formula,
    Holds,
    Iff,
    Implies,
    LtcnError,
    Not,
    Number,
    OneOf,
    Problem,
    Range,
)


class TooClose(LtcnError):
    """A verdict is not the true one, but would be with every bound moved by the tolerance."""


def excuse_if_close(problem: Problem, dispute: Dispute, claimed: bool, tolerance: Number) -> None:
    """Raise `TooClose` if a wrong verdict would be right with the bounds moved by the tolerance."""
    if not tolerance:
        return
    kept = [problem.constraints[index] for index in dispute.constraints]
    kept += map(Constraint, dispute.formulas)
    moved = moved_problem(problem, kept, tolerance if claimed else -tolerance)
    with truth_of(moved, dispute.context) as truth:
        if (truth.solution() is not None) == claimed:
            how = "loosened" if claimed else "tightened"
            raise TooClose(f"its verdict is right once every bound is {how} by the tolerance")


def is_nearly_solution(
    problem: Problem, dispute: Dispute, at: Mapping[str, Number], tolerance: Number
) -> bool:
    """Return whether an assignment is a solution if each number may be off by the tolerance."""
    if not tolerance:
        return False
    kept = [problem.constraints[index] for index in dispute.constraints]
    # A distance is the difference of two numbers, so it may be off by twice as much.
    loosened = replace(moved_problem(problem, kept, 2 * tolerance), time="rational")
    is_nearly_whole = all(-tolerance <= x - round(x) <= tolerance for x in at.values())
    if problem.time == "integer" and not is_nearly_whole:
        return False
    return Assignment(loosened, at).flaw(dispute.context) is None


def widened(ranges: Iterable[Range], tolerance: Number) -> list[Range]:
    """Return the ranges, closed, with each end moved outwards by the tolerance."""
    if not tolerance:
        return list(ranges)
    return [Range(*_moved_ends(one, tolerance)) for one in ranges]


def _moved_ends(one: Range, by: Number) -> tuple[Number | None, Number | None]:
    lower = None if one.lower is None else one.lower - by
    upper = None if one.upper is None else one.upper + by
    return lower, upper


def _moved_range(one: Range, by: Number) -> Range | None:
    lower, upper = _moved_ends(one, by)
    if lower is not None and upper is not None and lower > upper:
        return None
    return Range(lower, upper, one.lower_open, one.upper_open)


def moved_problem(problem: Problem, constraints: list[Constraint], by: Number) -> Problem:
    """Return a problem of `constraints` without intervals, loosened by `by` (tightened if < 0)."""
    statements = problem.statements()

    @cache
    def moved(formula: Formula, by: Number) -> Formula:
        """Loosen a formula's bounds. Under a negation they move the other way."""
        match formula:
            case Distance(source, target, ranges):
                kept = filter(None, (_moved_range(one, by) for one in ranges))
                return Distance(source, target, tuple(kept))
            case Allen(left, right, relations):
                return AnyOf(tuple(_moved_relation(left, one, right, by) for one in relations))
            case AnyOf(parts) | AllOf(parts):
                return type(formula)(tuple(moved(part, by) for part in parts))
            case Not(part):
                return Not(moved(part, -by))
            case OneOf(parts):
                each_alone = (
                    AllOf((part, Not(AnyOf(parts[:k] + parts[k + 1 :]))))
                    for k, part in enumerate(parts)
                )
                return moved(AnyOf(tuple(each_alone)), by)
            case Implies(premise, conclusion):
                return moved(AnyOf((Not(premise), conclusion)), by)
            case Iff(first, second):
                return moved(AllOf((Implies(first, second), Implies(second, first))), by)
            case Holds(label):
                return moved(statements.get(label, AllOf(())), by)
            case Forbid(labels):
                return moved(Not(AllOf(tuple(map(Holds, labels)))), by)
        assert_never(formula)

    stated = [Constraint(AllOf((moved(c.formula, by),)), context=c.context) for c in constraints]
    # These are never tightened: the origin would have to lie after itself.
    stated += [Constraint(moved(formula, max(by, 0))) for formula in unsaid(problem)]
    return replace(
        problem, points=problem.all_points, intervals=(), origin=None, constraints=tuple(stated)
    )


def _moved_relation(left: str, relation: str, right: str, by: Number) -> Formula:
    # Ends that coincide involve no number that could be rounded, so they are never tightened.
    slack = max(by, 0)
    gaps = {"<": Range(-by, None, lower_open=True), "=": Range(-slack, slack)}
    definition = orderings(left, relation, right)
    return AllOf(tuple(Distance(p, q, (gaps[sign],)) for p, sign, q in definition))
