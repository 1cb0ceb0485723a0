"""Finding a solution, or a conflict with its proof: by shortest paths if possible, else by z3."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from ltcn_ref.answering.subproblems import subproblem
from ltcn_ref.formats.json.problems import formula_to_json, problem_to_json
from ltcn_ref.formats.json.values import Json
from ltcn_ref.model import (
    Allen,
    AllOf,
    Constraint,
    Distance,
    Formula,
    Number,
    Problem,
    Query,
    Question,
    Undecided,
    Unsupported,
)
from ltcn_ref.model.effort import check_budget
from ltcn_ref.search import MANY_CONSTRAINTS, CycleEdge, cycle_of_hulls, negative_cycle
from ltcn_tools.engines import answer
from ltcn_tools.explaining.checker import Bound, Claim, Group, Meaning, Source
from ltcn_tools.explaining.refutation import Cycle, Proof, Step, facts_of, refute

_WORTH_SHORTENING = range(3, 13)
"""The sizes of conflict for which we look for a smaller one. Nobody reads a larger one in full."""

Solution = dict[str, Number]


@dataclass(frozen=True)
class Premises:
    """What is to be explained: a context of a problem, with some formulas assumed."""

    problem: Problem
    context: str
    assumed: tuple[Formula, ...]

    def to_json(self) -> Json:
        """Return the keys `problem`, `context` and `assume` of a certificate."""
        return {
            "problem": problem_to_json(self.problem),
            "context": self.context,
            "assume": [formula_to_json(formula) for formula in self.assumed],
        }

    def with_only(self, indexes: Sequence[int]) -> "Premises":
        """Return the same premises with only these constraints."""
        asked = Question((), queries=tuple(Query("can", formula) for formula in self.assumed))
        problem, asked = subproblem(self.problem, asked, indexes)
        return Premises(problem, self.context, tuple(query.formula for query in asked.queries))

    def solution(self) -> Solution:
        """Return a solution. The caller must know that there is one."""
        problem = self.problem
        if self.assumed:
            assumption = Constraint(AllOf(self.assumed), context=self.context)
            problem = replace(problem, constraints=(*problem.constraints, assumption))
        found = answer(problem, Question(("solution",), context=self.context)).solution
        assert found is not None, "there was said to be a solution"
        return dict(found)


Subject = Premises
"""The name of `Premises` in stored pickles of an `Explanation`, which must still open."""


@dataclass(frozen=True)
class Clash:
    """A minimal conflict: constraints that have no solution, but have one if any is left out."""

    conflict: tuple[int, ...]
    is_smallest: bool
    """Whether it is known that no fewer constraints clash."""
    proof: Proof | Undecided
    """The refutation, or why it could not be finished."""


def investigate(premises: Premises) -> Solution | Clash:
    """Return a solution or a conflict. The checker does not rely on either being right."""
    constraints = premises.problem.constraints
    with suppress(Unsupported):
        return _by_shortest_paths(premises, range(len(constraints))) or premises.solution()
    # Among many constraints z3 is slow to find the fewest that clash, so any cycle will do.
    if len(constraints) > MANY_CONSTRAINTS:
        without_choice = [
            k
            for k, one in enumerate(constraints)
            if _is_one_range_or_allen(one.formula) and not one.labels
        ]
        with suppress(Unsupported):
            if clash := _by_shortest_paths(premises, without_choice):
                return clash
        if clash := _by_hulls(premises):
            return clash
    return _by_z3(premises)


def _by_shortest_paths(premises: Premises, indexes: Sequence[int]) -> Clash | None:
    """Return a negative cycle among these constraints. A disjunction raises `Unsupported`."""
    if (steps := _cycle_among(premises, indexes)) is None:
        return None
    steps = _shortened(premises, indexes, steps)
    # The search's cycle is minimal among constraints and assumptions together. But all the
    # assumptions stay, and one that the cycle does not use may make a constraint unnecessary.
    uses_an_assumption = any(step.source == "assumed" for step in steps)
    if len(premises.assumed) > 1 or (premises.assumed and not uses_an_assumption):
        for omitted in _constraints_of(steps):
            rest = [index for index in _constraints_of(steps) if index != omitted]
            steps = _cycle_among(premises, rest) or steps
    return _clash_of(premises, steps)


def _shortened(premises: Premises, indexes: Sequence[int], steps: list[Step]) -> list[Step]:
    """Search again without each constraint of a cycle, and return the shortest cycle seen."""
    conflict = _constraints_of(steps)
    if len(conflict) not in _WORTH_SHORTENING or len(indexes) > MANY_CONSTRAINTS:
        return steps
    others = (_cycle_among(premises, [k for k in indexes if k != omitted]) for omitted in conflict)
    return min([steps, *filter(None, others)], key=lambda cycle: len(_constraints_of(cycle)))


def _by_hulls(premises: Premises) -> Clash | None:
    """Return a negative cycle among hulls, the bounds that hold whichever disjunct does."""
    bounds = cycle_of_hulls(premises.problem, premises.context, premises.assumed)
    if bounds is None:
        return None
    steps = _steps_of(bounds, range(len(premises.problem.constraints)))
    # Give up if the cycle leaves out an assumption, which might make a constraint unnecessary.
    owners = {bound.constraint for bound in bounds} - {None}
    if len(owners) - len(_constraints_of(steps)) < len(premises.assumed):
        return None
    return _clash_of(premises, steps)


def _clash_of(premises: Premises, steps: list[Step]) -> Clash:
    """Return the conflict of a negative cycle, with a proof that the checker can follow."""
    constraints, conflict = premises.problem.constraints, _constraints_of(steps)

    def needs_no_split(step: Step) -> bool:
        if isinstance(step.source, int):
            return step.bound.p != step.bound.q and _is_one_range_or_allen(
                constraints[step.source].formula
            )
        return step.source != "assumed"

    if not all(map(needs_no_split, steps)):
        # The search derives bounds from some formulas that the checker has to split into cases.
        root = _as_the_checker_reads(premises, conflict)
        if not set(steps) <= set(facts_of(root, None, 0)[0]):
            return Clash(conflict, False, _refutation(root))
    return Clash(conflict, False, Cycle(steps))


def _cycle_among(premises: Premises, indexes: Sequence[int]) -> list[Step] | None:
    """Return the steps of a negative cycle among these constraints, if there is one."""
    check_budget()
    is_whole = len(indexes) == len(premises.problem.constraints)
    part = premises if is_whole else premises.with_only(indexes)
    bounds = negative_cycle(part.problem, part.context, part.assumed)
    return None if bounds is None else _steps_of(bounds, indexes)


def _steps_of(bounds: Sequence[CycleEdge], indexes: Sequence[int]) -> list[Step]:
    """Return the search's edges as steps. `indexes` are the constraints that it was given."""
    steps = []
    for p, q, limit, strict, position in bounds:
        source: Source
        if position is None:
            source = "origin" if limit == 0 and not strict else "interval"
        else:
            source = indexes[position] if position < len(indexes) else "assumed"
        steps.append(Step(source, Bound(p, q, limit, strict)))
    return steps


def _constraints_of(steps: list[Step]) -> tuple[int, ...]:
    return tuple(sorted({step.source for step in steps if isinstance(step.source, int)}))


def _is_one_range_or_allen(formula: Formula) -> bool:
    if isinstance(formula, Allen):
        return formula.left != formula.right
    return isinstance(formula, Distance) and len(formula.ranges) == 1


def _by_z3(premises: Premises) -> Solution | Clash:
    """Return z3's solution, or else the smallest conflict that it finds, with a proof."""
    from ltcn_oracle.smallest import smallest_conflict
    from ltcn_oracle.truth import truth_of

    with truth_of(premises.problem, premises.context) as truth:
        if (solution := truth.solution(*premises.assumed)) is not None:
            return solution
        conflict, is_smallest = smallest_conflict(truth, premises.assumed)
    return Clash(conflict, is_smallest, _refutation(_as_the_checker_reads(premises, conflict)))


class _TitledClaim(Claim):
    """A `Claim` that keeps the names of labels and relations, for the headings of cases."""

    def label(self, label: Any, context: str) -> Meaning:
        return _titled(super().label(label, context), label)

    def relation(self, left: str, relation: Any, right: str) -> Meaning:
        return _titled(super().relation(left, relation, right), f"{left} {{{relation}}} {right}")


def _titled(meaning: Meaning, title: str) -> Meaning:
    true = Group("all", (meaning.true,), title=title)
    return Meaning(true, Group("all", (meaning.false,), title=f"not {title}"))


def _as_the_checker_reads(premises: Premises, conflict: Sequence[int]) -> Group:
    """Return these constraints as the checker's tree of bounds."""
    return _TitledClaim(premises.to_json()).using(conflict)


def _refutation(root: Group) -> Proof | Undecided:
    try:
        return refute(root)
    except Undecided as error:
        return Undecided(f"the cases are too many to go through: {error}")
