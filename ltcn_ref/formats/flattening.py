"""Turning one context into a problem of its own, for the formats that have no contexts."""

from dataclasses import replace

from ltcn_ref.answering.branches import branches_of
from ltcn_ref.model import ROOT, AllOf, AnyOf, Constraint, Formula, Holds, Problem
from ltcn_ref.model.formulas import Forbid, Not, labels_used, parts_of, with_parts


def flat_problem(problem: Problem, context: str) -> Problem:
    """Return a problem without contexts that has the solutions and the labels of this context.

    If the context is complete, one more constraint says that some child's constraints hold.
    """
    tree = problem.tree
    path = set(tree.path(context))
    constraints = [replace(c, context=ROOT) for c in problem.constraints if c.context in path]
    if (branches := branches_of(tree, context)) != [context]:
        kept = {label for constraint in constraints for label in constraint.labels}
        meanings: dict[str, Formula] = {}
        for label, statement in problem.statements().items():
            if label not in kept:
                meanings[label] = inlined(statement, meanings)
        options = []
        for branch in branches:
            below = set(tree.path(branch)) - path
            formulas = (c.formula for c in problem.constraints if c.context in below)
            options.append(AllOf(tuple(inlined(formula, meanings) for formula in formulas)))
        # Inside `all`, the disjunction gets no labels of its own.
        constraints.append(Constraint(AllOf((AnyOf(tuple(options)),))))
    return replace(problem, contexts=(), constraints=tuple(constraints))


def inlined(formula: Formula, meanings: dict[str, Formula]) -> Formula:
    """Return the formula with each label in `meanings` replaced by the formula given there."""
    said = tuple(meanings.get(label, Holds(label)) for label in labels_used(formula))
    if isinstance(formula, Holds):
        return said[0]
    if isinstance(formula, Forbid):
        return Not(AllOf(said))
    return with_parts(formula, [inlined(part, meanings) for part in parts_of(formula)])
