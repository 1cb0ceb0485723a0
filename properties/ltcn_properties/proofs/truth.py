"""What the right results are, as z3 formulas. They come from the definitions alone."""

from collections.abc import Iterable
from functools import cache
from typing import Any, TypeAlias

import z3

from ltcn_oracle.proving.numbers import term_of
from ltcn_oracle.proving.terms import Formula, Term, to_z3
from ltcn_properties.proofs.templates import variable
from ltcn_ref.model import Range

D = z3.Real("d")
"""Any distance. A claim has to hold whatever it is."""

Edge: TypeAlias = tuple[str, Range, str]
"""A template for the distance from one point to another."""


def value(number: Any) -> Any:
    """A symbolic or plain number, for z3."""
    return to_z3(term_of(number))


def in_template(one: Range, distance: Any = D) -> Formula:
    """That a distance lies in the range that a template stands for."""
    lower, upper = (None if n is None else z3.Real(variable(n)) for n in (one.lower, one.upper))
    return _between(lower, one.lower_open, distance, one.upper_open, upper)


def in_templates(some: Iterable[Range], distance: Any = D) -> Formula:
    """That it lies in one of several."""
    return z3.Or([in_template(one, distance) for one in some])


def in_results(some: Iterable[Range | None]) -> Formula:
    """That `D` lies in one of the ranges that the code has given."""
    each = []
    for one in filter(None, some):
        lower, upper = (None if n is None else term_of(n) for n in (one.lower, one.upper))
        each.append(_between_terms(lower, one.lower_open, one.upper_open, upper))
    return each[0] if len(each) == 1 else z3.Or(each)


@cache
def _between_terms(low: Term | None, low_open: bool, high_open: bool, high: Term | None) -> Formula:
    lower, upper = (None if term is None else to_z3(term) for term in (low, high))
    return _between(lower, low_open, D, high_open, upper)


def _between(lower: Any, lower_open: bool, middle: Any, upper_open: bool, upper: Any) -> Formula:
    sides = []
    if lower is not None:
        sides.append(lower < middle if lower_open else lower <= middle)
    if upper is not None:
        sides.append(middle < upper if upper_open else middle <= upper)
    return z3.And(sides)


def holds_a_value(one: Range) -> Formula:
    """That a range which the code has given is not empty."""
    if one.lower is None or one.upper is None:
        return z3.BoolVal(True)
    lower, upper = value(one.lower), value(one.upper)
    return lower < upper if one.lower_open or one.upper_open else lower <= upper


def exists(variables: list[Any], formula: Formula) -> Formula:
    """That some values satisfy a formula. z3 eliminates them, so that no path has to."""
    return z3.Tactic("qe2")(z3.Exists(variables, formula)).as_expr() if variables else formula


@cache
def has_solution(edges: frozenset[Edge], pair: tuple[str, str] | None = None) -> Formula:
    """That points can be placed as the edges say; and with a pair, at the distance `D` apart."""
    names = {point for source, _, target in edges for point in (source, target)}.union(pair or ())
    at = {name: z3.Real(f"at {name}") for name in sorted(names)}
    conditions = [in_template(one, at[target] - at[source]) for source, one, target in edges]
    if pair:
        conditions.append(at[pair[1]] - at[pair[0]] == D)
    return exists(list(at.values()), z3.And(conditions))
