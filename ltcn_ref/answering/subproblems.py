"""Asking about only some of a problem's constraints, while every label keeps its meaning."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ltcn_ref.model import AllOf, Answer, Engine, Forbid, Formula, Holds, Not, Problem, Question
from ltcn_ref.model.formulas import parts_of, with_parts


def substituted(formula: Formula, statements: Mapping[str, Formula]) -> Formula:
    """Return the formula with each label in `statements` replaced by the formula that it names."""
    if isinstance(formula, Holds) and formula.label in statements:
        # Without the wrapper, a disjunction that became a whole constraint would get new labels.
        return AllOf((statements[formula.label],))
    if isinstance(formula, Forbid) and not statements.keys().isdisjoint(formula.labels):
        return Not(AllOf(tuple(substituted(Holds(one), statements) for one in formula.labels)))
    return with_parts(formula, (substituted(part, statements) for part in parts_of(formula)))


def subproblem(
    problem: Problem, question: Question, kept: Iterable[int]
) -> tuple[Problem, Question]:
    """Return the problem with only the constraints at these indexes, and its question.

    Any use of a label of an omitted constraint is replaced by the formula that the label names.
    """
    kept = set(kept)
    statements = problem.statements()
    removed: dict[str, Formula] = {}
    constraints = []
    for index, constraint in enumerate(problem.constraints):
        if index not in kept:
            removed |= {
                label: substituted(statements[label], removed) for label in constraint.labels
            }
        elif (
            removed and (formula := substituted(constraint.formula, removed)) != constraint.formula
        ):
            constraints.append(replace(constraint, formula=formula, text=None))
        else:
            constraints.append(constraint)
    queries = tuple(replace(q, formula=substituted(q.formula, removed)) for q in question.queries)
    return (
        replace(problem, constraints=tuple(constraints)),
        replace(question, queries=queries, history=()),
    )


def answer_about(
    problem: Problem, question: Question, kept: Iterable[int], engine: Engine
) -> Answer:
    """Return the answer about some constraints alone, with the whole problem's indexes."""
    order = sorted(kept)
    found = engine(*subproblem(problem, question, order))

    def in_whole(indexes: tuple[int, ...] | None) -> tuple[int, ...] | None:
        return None if indexes is None else tuple(order[index] for index in indexes)

    return replace(found, conflict=in_whole(found.conflict), core=in_whole(found.core))
