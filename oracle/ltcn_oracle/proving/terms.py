"""Linear terms, and their translation to z3."""

from collections import Counter
from functools import cache
from typing import Any, TypeAlias

import z3

from ltcn_ref.model import Number

Term: TypeAlias = frozenset[tuple["str | Term | z3.BoolRef | None", Number]]
"""A sum, as pairs of a part and its coefficient. A part is a variable's name, a term whose floor is
meant, a formula that counts as 1 where it is true and 0 elsewhere, or `None` for the number 1."""
Signs: TypeAlias = frozenset[int]
"""Some of -1, 0 and 1."""
Formula: TypeAlias = Any
"""A z3 formula. z3 has no type annotations."""

ZERO: Term = frozenset()
ANY_SIGN: Signs = frozenset({-1, 0, 1})


def constant(value: Number) -> Term:
    """Return a plain number as a term."""
    return frozenset({(None, value)}) if value else ZERO


@cache
def combined(first: Term, second: Term, factor: int) -> Term:
    """Return first + factor * second."""
    total: dict[Any, Any] = Counter(dict(first))
    for part, coefficient in second:
        total[part] += factor * coefficient
    return frozenset(item for item in total.items() if item[1])


def floor_term(term: Term) -> Term:
    """Return the greatest whole number that is not above a term."""
    return frozenset({(term, 1)})


def indicator(formula: Formula) -> Term:
    """Return the term that is 1 where a formula is true, and 0 elsewhere."""
    return frozenset({(formula, 1)})


def is_whole(term: Term) -> bool:
    """Return whether the term is a whole number whatever its variables are."""
    return all(not isinstance(part, str) and times % 1 == 0 for part, times in term)


@cache
def _floor_of(term: Term) -> Any:
    """Return a z3 variable for a term's floor. `Symbolic.__floor__` bounds it on the path."""
    return z3.FreshReal()


@cache
def to_z3(term: Term) -> Any:
    """Return the term as a real-valued expression."""
    total = z3.RealVal(0)
    for part, coefficient in term:
        if part is None:
            total += z3.RealVal(coefficient)
        elif isinstance(part, str):
            total += z3.RealVal(coefficient) * z3.Real(part)
        elif isinstance(part, z3.BoolRef):
            total += z3.If(part, z3.RealVal(coefficient), 0)
        else:
            total += z3.RealVal(coefficient) * _floor_of(part)
    return total


@cache
def has_sign(term: Term, signs: Signs) -> Formula:
    """Return the formula that says that the term's sign is one of these.

    z3 can search for ever among integers. So all that it learns of a whole number is that it is 0
    or at least 1 away. That lets in more paths than there are, and never fewer.
    """
    value = to_z3(term)
    if is_whole(term):
        each = {-1: value <= -1, 0: value == 0, 1: value >= 1}
        return z3.Or([each[sign] for sign in signs])
    each = {-1: value < 0, 0: value == 0, 1: value > 0}
    return z3.Not(each[min(ANY_SIGN - signs)]) if len(signs) == 2 else each[min(signs)]
