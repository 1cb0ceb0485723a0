"""Turning an encoding back into a formula or a problem, so that z3 can say what it means."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ltcn_oracle.truth import Truth
from ltcn_oracle.wording import shown
from ltcn_properties.claims import Violation
from ltcn_ref import encode_relations
from ltcn_ref.algebra.labels import Label
from ltcn_ref.encoding.lowering import Lowered
from ltcn_ref.model import (
    Allen,
    AllOf,
    AnyOf,
    Constraint,
    Distance,
    Forbid,
    Formula,
    Holds,
    Not,
    OneOf,
    Problem,
)

_MOST_SETS = 100
"""Table 1 (step iv.b) can give 46,656 I-L-Sets. More than this many are written as one formula."""
_MOST_LINES = 6
"""The most lines of Table 1 in one network. Each is a choice, and the closure handles about 12."""


def as_formula(lowered: Lowered) -> Formula:
    """Return a formula: each encoded distance is in exactly one range, and no I-L-Set holds."""
    says: dict[Label, Formula] = {}
    parts: list[Formula] = []
    for one in lowered.inputs:
        pieces = [Distance(one.source, one.target, (r,) if r else ()) for r in one.ranges]
        says |= zip(one.labels, pieces, strict=False)
        parts.append(OneOf(tuple(pieces)))
    parts += [Not(AllOf(tuple(says[label] for label in one))) for one in lowered.il_sets]
    return AllOf(tuple(parts))


def require_equivalent(truth: Truth, stated: Formula, encoding: Formula, name: str) -> None:
    """Fail the law if z3 finds times at which just one of two formulas holds."""
    if (times := truth.solution(stated, Not(encoding))) is not None:
        raise Violation(f"{name} rules out this solution: {shown(times)}")
    if (times := truth.solution(encoding, Not(stated))) is not None:
        raise Violation(f"{name} admits this, which is no solution: {shown(times)}")


def by_table_1(formula: Allen, suffix: str = "") -> Iterator[Constraint]:
    """Yield Table 1's encoding of some relations: a constraint a line, then the I-L-Sets."""
    encoded = encode_relations(formula.left, formula.relations, formula.right)
    for line in encoded.constraints:
        distance = Distance(line.source, line.target, tuple(line.ranges.values()))
        yield Constraint(distance, labels=tuple(label + suffix for label in line.ranges))
    sets = list(islice(encoded.il_sets(), _MOST_SETS + 1))
    if len(sets) <= _MOST_SETS:
        yield from (Constraint(Forbid(tuple(label + suffix for label in one))) for one in sets)
    else:
        fails = (AnyOf(tuple(Holds(n + suffix) for n in one)) for one in encoded.non_fulfilment)
        yield Constraint(Not(AllOf(tuple(fails))))


def with_table_1(problem: Problem) -> Problem:
    """Return the problem with its first few sets of relations in the paper's own encoding."""
    constraints: list[Constraint] = []
    lines = 0
    for index, constraint in enumerate(problem.constraints):
        if isinstance(constraint.formula, Allen):
            encoded = list(by_table_1(constraint.formula, f"_{index}"))
            more = sum(bool(one.labels) for one in encoded)
            if lines + more <= _MOST_LINES:
                constraints += encoded
                lines += more
                continue
        constraints.append(constraint)
    return replace(problem, constraints=tuple(constraints))
