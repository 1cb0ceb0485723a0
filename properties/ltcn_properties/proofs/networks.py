"""Shapes, which stand for all networks of one form, and the claims that are proved about them.

A shape is a problem in which each numeral is a variable. In integer time, the variables are whole.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import chain, combinations, product
from typing import NamedTuple

import z3

from ltcn_oracle import unions
from ltcn_oracle.proving import Numbers, assume
from ltcn_oracle.proving.terms import Formula
from ltcn_properties.proofs.templates import filled_formula, precedes, whole
from ltcn_properties.proofs.truth import Edge, has_solution, in_results, in_time, is_canonical
from ltcn_ref.algebra import Element
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.closure.state import State
from ltcn_ref.formats.files import loads
from ltcn_ref.model import Answer, Constraint, Distance, Forbid, Problem, Range
from ltcn_ref.model.questions import Pair


def shape_of(text: str) -> Problem:
    """Read a shape from lines of `.ltcn`, with semicolons between them."""
    return loads(text.replace("; ", "\n"))


def choices_of(constraints: Sequence[Constraint]) -> list[tuple[str, ...]]:
    """Return the labels of each disjunction."""
    return [one.labels for one in constraints if one.labels]


def scenarios_of(shape: Problem) -> list[frozenset[str]]:
    """Return every way to take one label of each disjunction, consistent or not."""
    return list(map(frozenset, product(*choices_of(shape.constraints))))


@cache
def can_hold(shape: Problem, chosen: frozenset[str], pair: Pair | None = None) -> Formula:
    """Return the formula that a scenario has a solution, with `pair` at the distance `D`."""
    edges: set[Edge] = set()
    for one in shape.constraints:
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
    return has_solution(frozenset(edges), pair, shape.time == "integer")


def can_be_solved(shape: Problem, pair: Pair | None = None) -> Formula:
    """Return the formula that some scenario has a solution, with `pair` at the distance `D`."""
    return z3.Or([can_hold(shape, chosen, pair) for chosen in scenarios_of(shape)])


@cache
def il_sets_are_right(shape: Problem, il_sets: frozenset[LabelSet]) -> Formula:
    """Return the claim that these are the minimal label sets that no consistent scenario holds."""
    labels = list(chain(*choices_of(shape.constraints)))
    if not all(one.issubset(labels) and not any(s < one for s in il_sets) for one in il_sets):
        return z3.BoolVal(False)
    conditions = []
    for size in range(len(labels) + 1):
        for some in map(frozenset, combinations(labels, size)):
            ways = [can_hold(shape, s) for s in scenarios_of(shape) if some <= s]
            conditions.append(z3.Or(ways) == (not any(one <= some for one in il_sets)))
    return z3.And(conditions)


class View(NamedTuple):
    """The I-L-Sets and the labeled constraints that the closure has for one context."""

    il_sets: frozenset[LabelSet]
    elements: dict[Pair, frozenset[Element[Range]]]


def view_of(state: State, context: str, points: Sequence[str]) -> View | None:
    """Return the view of a context, or `None` for the verdict "inconsistent"."""
    if not state.is_consistent(context):
        return None
    (tcn,) = (branch.tcn for branch in state.branches(context))
    elements = {pair: tcn.between(*pair).elements for pair in combinations(points, 2)}
    return View(tcn.il_sets.sets, elements)


def is_right(shape: Problem, view: View | None) -> Formula:
    """Return the claim that the verdict, the I-L-Sets and each scenario's ranges are exact."""
    integer = shape.time == "integer"
    if view is None:
        return in_time(z3.Not(can_be_solved(shape)), integer)
    consistent = [one for one in scenarios_of(shape) if not any(s <= one for s in view.il_sets)]
    conditions = [bool(consistent), il_sets_are_right(shape, view.il_sets)]
    for pair in combinations(shape.all_points, 2):
        elements = view.elements[pair]
        conditions.append(all(any(e.labels <= chosen for chosen in consistent) for e in elements))
        for chosen in consistent:
            applying = [element.value for element in elements if element.labels <= chosen]
            conditions.append(len(applying) == 1)
            conditions.append(in_results(applying) == can_hold(shape, chosen, pair))
    return in_time(z3.And(conditions), integer)


def distances_are_minimal(shape: Problem, answer: Answer) -> Formula:
    """Return the claim that an answer has every pair, with just the distances of the solutions."""
    pairs = list(combinations(shape.all_points, 2))
    if [(one.source, one.target) for one in answer.network] != pairs:
        return z3.BoolVal(False)
    conditions = []
    for pair, one in zip(pairs, answer.network, strict=True):
        conditions.append(is_canonical(one.ranges, shape.time == "integer"))
        conditions.append(in_results(one.ranges) == can_be_solved(shape, pair))
    return z3.And(conditions)


def answer_is_right(shape: Problem, answer: Answer) -> Formula:
    """Return the claim that an engine's verdict, minimal network and I-L-Sets are right."""
    claim = z3.And(
        can_be_solved(shape) == answer.consistent,
        distances_are_minimal(shape, answer),
        il_sets_are_right(shape, frozenset(map(frozenset, answer.il_sets))),
    )
    return in_time(claim, shape.time == "integer")


def filled_constraint(
    shape: Problem, template: Constraint, numbers: Numbers, *, turned: bool = False
) -> Constraint:
    """Fill in a constraint from `numbers`, assuming disjoint ranges. `turned` swaps its points."""
    formula = filled_formula(
        template.formula, whole(numbers) if shape.time == "integer" else numbers
    )
    if isinstance(formula, Distance):
        assume(all(precedes(a, b) or precedes(b, a) for a, b in combinations(formula.ranges, 2)))
        if turned:
            formula = Distance(formula.target, formula.source, unions.turned(formula.ranges))
    return replace(template, formula=formula)


def filled_problem(shape: Problem, numbers: Numbers) -> Problem:
    """Return the shape with each numeral replaced by its variable's value in `numbers`."""
    constraints = (filled_constraint(shape, one, numbers) for one in shape.constraints)
    return replace(shape, constraints=tuple(constraints))
