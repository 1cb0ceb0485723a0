"""Finding a conflict with the fewest constraints."""

from collections.abc import Sequence
from contextlib import suppress

from ltcn_oracle.encoding import any_of
from ltcn_oracle.meaning import Assignment
from ltcn_oracle.session import session, work_limit
from ltcn_oracle.truth import Truth
from ltcn_ref.model import Formula, Number, Undecided

STEPS = 5_000_000
"""The most steps that z3 may take to look for a smaller conflict. They take a few seconds."""


def smallest_conflict(truth: Truth, formulas: Sequence[Formula]) -> tuple[tuple[int, ...], bool]:
    """Return a minimal conflict, and whether z3 showed within `STEPS` that none is smaller.

    This is the implicit hitting set method. A correction set is a set of constraints without which
    the others have a solution, so every conflict has a constraint of each. A second solver proposes
    smaller sets that intersect all the correction sets found so far.
    """
    best = truth.conflict(*formulas)
    assert best is not None, "there must be no solution"
    constraints = truth.problem.constraints
    names = [f"c{index}" for index in range(len(constraints))]
    with suppress(Undecided), work_limit(STEPS), session("QF_FD") as proposer:
        proposer.run("".join(f"(declare-const {name} Bool)" for name in names))
        while best:
            proposer.require(f"((_ at-most {len(best) - 1}) {' '.join(names)})")
            while proposer.satisfiable():
                tried = [int(name[1:]) for name in proposer.true_among(names)]
                if (at := truth.solution_of(tried, truth.context, *formulas)) is None:
                    best = truth.conflict(*formulas, among=tried) or ()
                    break
                left_out = _correction_set(truth, formulas, tried, at)
                proposer.require(any_of(names[index] for index in left_out))
            else:
                break
        return best, True
    return best, False


def _correction_set(
    truth: Truth, formulas: Sequence[Formula], kept: list[int], at: dict[str, Number]
) -> list[int]:
    """Return a minimal correction set, by adding to `kept` every constraint that can be added."""
    constraints, left = truth.problem.constraints, list[int]()
    here = Assignment(truth.problem, at)
    waiting = [index for index in range(len(constraints)) if index not in kept]
    while True:
        kept = kept + [index for index in waiting if here.satisfies(constraints[index].formula)]
        waiting = [index for index in waiting if index not in kept]
        if not waiting:
            return left
        index = waiting.pop()
        if (found := truth.solution_of([*kept, index], truth.context, *formulas)) is None:
            left.append(index)
        else:
            kept, here = [*kept, index], Assignment(truth.problem, found)
