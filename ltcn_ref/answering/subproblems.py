"""Asking about only some of a problem's constraints, while every label keeps its meaning."""

from collections.abc import Iterable
from dataclasses import replace

from ltcn_ref.model import AllOf, Answer, Engine, Forbid, Formula, Holds, Not, Problem, Question
from ltcn_ref.model.formulas import parts_of, with_parts


def keeping(problem: Problem, question: Question, kept: Iterable[int]) -> tuple[Problem, Question]:
    """The problem with only the constraints at these indexes, and the question to go with it.

    A label of a constraint that is left out is replaced by what it says.
    """
    kept = set(kept)
    statements = problem.statements()
    spelt_out: dict[str, Formula] = {}

    def without_lost_labels(formula: Formula) -> Formula:
        if isinstance(formula, Holds):
            return spelt_out.get(formula.label, formula)
        if isinstance(formula, Forbid) and not spelt_out.keys().isdisjoint(formula.labels):
            return Not(AllOf(tuple(without_lost_labels(Holds(one)) for one in formula.labels)))
        return with_parts(formula, map(without_lost_labels, parts_of(formula)))

    constraints = []
    for index, constraint in enumerate(problem.constraints):
        if index in kept:
            constraints.append(replace(constraint, formula=without_lost_labels(constraint.formula)))
            continue
        for label in constraint.labels:
            # Bare, a statement that is a disjunction would get labels of its own as a constraint.
            spelt_out[label] = AllOf((without_lost_labels(statements[label]),))
    queries = tuple(replace(q, formula=without_lost_labels(q.formula)) for q in question.queries)
    return (
        replace(problem, constraints=tuple(constraints)),
        replace(question, queries=queries, history=()),
    )


def answer_about(
    problem: Problem, question: Question, kept: Iterable[int], engine: Engine
) -> Answer:
    """The answer about some constraints alone. Its indexes are those of the whole problem."""
    order = sorted(kept)
    found = engine(*keeping(problem, question, order))

    def in_whole(indexes: tuple[int, ...] | None) -> tuple[int, ...] | None:
        return None if indexes is None else tuple(order[index] for index in indexes)

    return replace(found, conflict=in_whole(found.conflict), core=in_whole(found.core))
