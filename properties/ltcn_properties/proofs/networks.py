"""What is right of a network, and networks that stand for all of one shape.

A shape is a problem whose ranges are templates.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import chain, combinations, product
from typing import NamedTuple

import z3

from ltcn_oracle.proving import Numbers, assume
from ltcn_oracle.proving.terms import Formula
from ltcn_properties.proofs.templates import filled_formula, precedes
from ltcn_properties.proofs.truth import Edge, has_solution, in_results
from ltcn_ref.algebra import Element, ILSets
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.closure.state import State
from ltcn_ref.formats.files import loads
from ltcn_ref.model import Answer, Constraint, Distance, Forbid, Problem, Range
from ltcn_ref.model.questions import Pair

Constraints = tuple[Constraint, ...]


def shape_of(text: str) -> Problem:
    """A shape from lines of `.ltcn`, with semicolons between them."""
    return loads(text.replace("; ", "\n"))


def choices_of(constraints: Constraints) -> list[tuple[str, ...]]:
    """The labels of each disjunction."""
    return [one.labels for one in constraints if one.labels]


def scenarios_of(constraints: Constraints) -> list[frozenset[str]]:
    """Every way to take one label of each, consistent or not."""
    return list(map(frozenset, product(*choices_of(constraints))))


@cache
def can_hold(constraints: Constraints, chosen: frozenset[str], pair: Pair | None = None) -> Formula:
    """That a scenario has a solution; and with a pair, one that has it the distance `D` apart."""
    edges: set[Edge] = set()
    for one in constraints:
        match one.formula:
            case Forbid(labels):
                if chosen.issuperset(labels):
                    return z3.BoolVal(False)
            case Distance(source, target, disjuncts):
                labeled = zip(disjuncts, one.labels or [None], strict=True)
                edges.update(
                    (source, r, target) for r, label in labeled if label in {None, *chosen}
                )
            case _:
                raise ValueError(f"a shape has only distances and 'forbid', not {one!r}")
    return has_solution(frozenset(edges), pair)


@cache
def il_sets_are_right(constraints: Constraints, il_sets: frozenset[LabelSet]) -> Formula:
    """They are exactly the minimal sets of labels that no consistent scenario holds."""
    labels = list(chain(*choices_of(constraints)))
    if not all(one.issubset(labels) and not any(s < one for s in il_sets) for one in il_sets):
        return z3.BoolVal(False)
    conditions = []
    for size in range(len(labels) + 1):
        for some in map(frozenset, combinations(labels, size)):
            ways = [can_hold(constraints, s) for s in scenarios_of(constraints) if some <= s]
            conditions.append(z3.Or(ways) == (not any(one <= some for one in il_sets)))
    return z3.And(conditions)


class View(NamedTuple):
    """What the closure says of one context."""

    il_sets: ILSets
    elements: dict[Pair, frozenset[Element[Range]]]


def view_of(state: State, context: str, points: Sequence[str]) -> View | None:
    """The I-L-Sets and the labeled constraints, or `None` for the verdict "inconsistent"."""
    if not state.is_consistent(context):
        return None
    (tcn,) = (branch.tcn for branch in state.branches(context))
    return View(
        tcn.il_sets, {pair: tcn.between(*pair).elements for pair in combinations(points, 2)}
    )


def is_right(constraints: Constraints, view: View | None) -> Formula:
    """The verdict, and the two invariants of a network between updates."""
    if view is None:
        return z3.Not(z3.Or([can_hold(constraints, one) for one in scenarios_of(constraints)]))
    living = [one for one in scenarios_of(constraints) if not any(s <= one for s in view.il_sets)]
    conditions = [bool(living), il_sets_are_right(constraints, view.il_sets.sets)]
    for pair, elements in view.elements.items():
        conditions.append(all(any(e.labels <= chosen for chosen in living) for e in elements))
        for chosen in living:
            applying = [element.value for element in elements if element.labels <= chosen]
            conditions.append(len(applying) == 1)
            conditions.append(in_results(applying) == can_hold(constraints, chosen, pair))
    return z3.And(conditions)


def distances_are_minimal(constraints: Constraints, answer: Answer) -> Formula:
    """Each pair has exactly the distances that it takes in some scenario."""
    conditions = []
    for one in answer.network:
        pair = (one.source, one.target)
        taken = [can_hold(constraints, chosen, pair) for chosen in scenarios_of(constraints)]
        conditions.append(in_results(one.ranges) == z3.Or(taken))
    return z3.And(bool(conditions), *conditions)


def answer_is_right(constraints: Constraints, answer: Answer) -> Formula:
    """The verdict, the minimal network and the I-L-Sets that an engine gives."""
    return z3.And(
        z3.Or([can_hold(constraints, one) for one in scenarios_of(constraints)])
        == answer.consistent,
        distances_are_minimal(constraints, answer),
        il_sets_are_right(constraints, frozenset(map(frozenset, answer.il_sets))),
    )


def filled_constraint(
    template: Constraint, numbers: Numbers, *, turned: bool = False
) -> Constraint:
    """Any constraint of this shape with disjoint ranges, as written or from its other point."""
    formula = filled_formula(template.formula, numbers)
    if isinstance(formula, Distance):
        assume(all(precedes(a, b) or precedes(b, a) for a, b in combinations(formula.ranges, 2)))
        if turned:
            formula = Distance(formula.target, formula.source, tuple(map(_negated, formula.ranges)))
    return replace(template, formula=formula)


def _negated(one: Range) -> Range:
    lower, upper = (None if end is None else -end for end in (one.upper, one.lower))
    return Range(lower, upper, one.upper_open, one.lower_open)


def filled_problem(shape: Problem, numbers: Numbers) -> Problem:
    """Any problem of this shape."""
    return replace(
        shape, constraints=tuple(filled_constraint(c, numbers) for c in shape.constraints)
    )
