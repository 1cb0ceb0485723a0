"""The right results, as z3 formulas that are written from the definitions alone.

In integer time the formulas are over z3's integers, and `in_time` ties those to a run's variables.
"""

from collections.abc import Iterable
from functools import cache
from itertools import pairwise
from typing import Any, TypeAlias

import z3

from ltcn_oracle.proving.numbers import term_of
from ltcn_oracle.proving.terms import Formula, Term, is_whole, to_z3
from ltcn_properties.proofs.templates import variable
from ltcn_ref.model import Range

D = z3.Real("d")
"""Any distance. A claim has to hold whatever it is."""

Edge: TypeAlias = tuple[str, Range, str]
"""A template for the distance from one point to another."""


def any_distance(integer: bool) -> Any:
    """Return `D`, or in integer time the integer of the same name."""
    return z3.Int("d") if integer else D


_ALL_ARE_WHOLE = z3.And([z3.Real(n) == z3.Int(n) for n in ("d", *map(variable, range(1, 9)))])


def in_time(claim: Formula, integer: bool) -> Formula:
    """Return a claim, restricted in integer time to a whole `D` and whole ends x1 to x8."""
    return z3.Implies(_ALL_ARE_WHOLE, claim) if integer else claim


def value(number: Any) -> Any:
    """Return a symbolic or plain number as a z3 expression."""
    return to_z3(term_of(number))


def in_template(one: Range, distance: Any = D) -> Formula:
    """Return the formula that a distance lies in a template. The ends get its z3 sort."""
    lower, upper = (
        None if n is None else z3.Const(variable(n), distance.sort())
        for n in (one.lower, one.upper)
    )
    return _between(lower, one.lower_open, distance, one.upper_open, upper)


def in_templates(some: Iterable[Range], distance: Any = D) -> Formula:
    """Return the formula that a distance lies in one of several templates."""
    return z3.Or([in_template(one, distance) for one in some])


def in_results(some: Iterable[Range | None]) -> Formula:
    """Return the formula that `D` lies in one of the ranges that the code has returned."""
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
    """Return the formula that a range which the code has returned is not empty."""
    if one.lower is None or one.upper is None:
        return z3.BoolVal(True)
    lower, upper = value(one.lower), value(one.upper)
    return lower < upper if one.lower_open or one.upper_open else lower <= upper


def is_canonical(members: tuple[Range, ...], integer: bool) -> Formula:
    """Return the formula that ranges are not empty, are in order, and have gaps between them.

    In integer time their finite ends must also be whole and closed.
    """
    conditions = [holds_a_value(one) for one in members]
    for first, second in pairwise(members):
        if first.upper is None or second.lower is None:
            return z3.BoolVal(False)
        gap = value(second.lower) - value(first.upper)
        if integer:
            conditions.append(gap > 1)
        else:
            conditions.append(gap >= 0 if first.upper_open and second.lower_open else gap > 0)
    if integer:
        for one in members:
            for end, is_open in ((one.lower, one.lower_open), (one.upper, one.upper_open)):
                conditions.append(end is None or (is_whole(term_of(end)) and not is_open))
    return z3.And(conditions)


def exists(variables: list[Any], formula: Formula) -> Formula:
    """Return the formula that some values satisfy a formula, with the quantifier eliminated."""
    return z3.Tactic("qe2")(z3.Exists(variables, formula)).as_expr() if variables else formula


@cache
def has_solution(edges: frozenset[Edge], pair: tuple[str, str] | None, integer: bool) -> Formula:
    """Return the formula that points can be placed as the edges say, with `pair` `D` apart."""
    distance = any_distance(integer)
    names = {point for source, _, target in edges for point in (source, target)}.union(pair or ())
    at = {name: z3.Const(f"at {name}", distance.sort()) for name in sorted(names)}
    conditions = [in_template(one, at[target] - at[source]) for source, one, target in edges]
    if pair:
        conditions.append(at[pair[1]] - at[pair[0]] == distance)
    return exists(list(at.values()), z3.And(conditions))
