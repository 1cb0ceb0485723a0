"""The paper's two ways to answer a query from labels alone, without propagating it."""

from collections.abc import Callable, Iterable
from itertools import product
from typing import TypeAlias

from ltcn_printed.run import check_two_nodes
from ltcn_ref.algebra import Element, ILSets, RangeSet
from ltcn_ref.algebra.labels import COMMON
from ltcn_ref.model import AllOf, Distance, Formula, Implies, Query, Range, Unsupported
from ltcn_ref.model.effort import check_budget

Between: TypeAlias = Callable[[str, str], Iterable[Element[Range]]]
"""A labeled network, as a function that returns the elements from one node to another."""


def verdict(query: Query, between: Between, il_sets: ILSets, integer: bool) -> bool:
    """Answer a `can` or `must` query, or refuse one that the paper has no rule for."""
    formula = query.formula
    if query.mode == "can":
        parts = formula.parts if isinstance(formula, AllOf) else (formula,)
        return is_labeled_consistent(map(_distance, parts), between, il_sets, integer)
    if isinstance(formula, Implies):
        return implies(_distance(formula.premise), _distance(formula.conclusion), between, integer)
    wanted = _distance(formula)
    return set(between(wanted.source, wanted.target)) <= set(_inside(wanted, between, integer))


def is_labeled_consistent(
    wanted: Iterable[Distance], between: Between, il_sets: ILSets, integer: bool
) -> bool:
    """Return whether each constraint overlaps an element, with labels that can all hold together.

    This is the label test of Definition 5.
    """
    supports = []
    for constraint in wanted:
        values = RangeSet(constraint.ranges, integer=integer)
        elements = between(constraint.source, constraint.target)
        supports.append([labels for value, labels in elements if values & RangeSet([value])])
    for chosen in product(*supports):
        check_budget()
        if not il_sets.inconsistent(COMMON.union(*chosen)):
            return True
    return False


def implies(premise: Distance, conclusion: Distance, between: Between, integer: bool) -> bool:
    """Return whether the premise implies the conclusion by the rule of section 6.1.

    Each element inside the premise must have all the labels of some element inside the conclusion.
    """
    concluded = _inside(conclusion, between, integer)
    given = _inside(premise, between, integer)
    return all(any(x.labels <= y.labels for x in concluded) for y in given)


def _inside(constraint: Distance, between: Between, integer: bool) -> list[Element[Range]]:
    """Return the elements on a constraint's pair that lie inside its ranges."""
    values = RangeSet(constraint.ranges, integer=integer)
    elements = between(constraint.source, constraint.target)
    return [one for one in elements if RangeSet([one.value], integer=integer) <= values]


def _distance(formula: Formula) -> Distance:
    """Return the formula if it is a distance between two points, and refuse any other."""
    if not isinstance(formula, Distance):
        raise Unsupported(
            "the paper's queries are whether distances can hold together, and whether one "
            "must hold if another does"
        )
    check_two_nodes(formula.source, formula.target)
    return formula
