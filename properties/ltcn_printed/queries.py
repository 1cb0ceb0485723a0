"""The paper's two ways to answer a query from labels alone, without propagating it."""

from collections.abc import Callable, Iterable
from itertools import product
from typing import TypeAlias

from ltcn_ref.algebra import Element, ILSets, RangeSet
from ltcn_ref.algebra.labels import COMMON
from ltcn_ref.model import Distance, Range
from ltcn_ref.model.effort import check_budget

Between: TypeAlias = Callable[[str, str], Iterable[Element[Range]]]
"""A labeled network, as a function that returns the elements from one node to another."""


def is_labeled_consistent(
    wanted: Iterable[Distance], between: Between, il_sets: ILSets, *, integer: bool = False
) -> bool:
    """Return whether each constraint meets an element, with labels that can all hold together.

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


def implies(
    premise: Distance, conclusion: Distance, between: Between, *, integer: bool = False
) -> bool:
    """Return whether the premise implies the conclusion by the rule of section 6.1.

    Each element inside the premise must have all the labels of some element inside the conclusion.
    """

    def inside(constraint: Distance) -> list[Element[Range]]:
        values = RangeSet(constraint.ranges, integer=integer)
        elements = between(constraint.source, constraint.target)
        return [one for one in elements if RangeSet([one.value], integer=integer) <= values]

    concluded = inside(conclusion)
    return all(any(x.labels <= y.labels for x in concluded) for y in inside(premise))
