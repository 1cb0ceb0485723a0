"""The convex and ORD-Horn sets of Allen relations, for which path consistency gives the verdict.

Each class is computed from its definition: take the sets that one clause about the four ends can
express, and close them under intersection.
"""

import operator
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import permutations, product

from ltcn_oracle.allen_closure import example_of
from ltcn_ref.model import RELATIONS

RelationSet = frozenset[str]

_ENDS = ("A.start", "A.end", "B.start", "B.end")
_TESTS = {"<": operator.lt, "<=": operator.le, "=": operator.eq, "!=": operator.ne}


@cache
def convex_sets() -> frozenset[RelationSet]:
    """Return the 83 sets that are conjunctions of <, ≤ and = on the ends, with the empty one."""
    return _conjunctions(_comparisons("<", "<=", "="))


@cache
def ord_horn_sets() -> frozenset[RelationSet]:
    """Return Nebel and Bürckert's 868 sets: a clause has any ≠, and at most one ≤ or =."""
    clauses = {RelationSet(), *_comparisons("<=", "=")}
    for unequal in set(_comparisons("!=")):
        clauses |= {clause | unequal for clause in clauses}
    return _conjunctions(clauses)


def _conjunctions(statements: Iterable[RelationSet]) -> frozenset[RelationSet]:
    found = {RelationSet(RELATIONS)}
    for statement in set(statements):
        found |= {statement & other for other in found}
    return frozenset(found)


def _comparisons(*signs: str) -> Iterator[RelationSet]:
    """Yield, for each comparison of two ends, the relations in which it is true."""
    for (p, q), sign in product(permutations(_ENDS, 2), signs):
        yield RelationSet(r for r in RELATIONS if _TESTS[sign](_placed(r)[p], _placed(r)[q]))


def _placed(relation: str) -> dict[str, int]:
    """Return times for the ends of two intervals that are in this relation."""
    left, right = example_of(relation)
    return dict(zip(_ENDS, (*left, *right), strict=True))
