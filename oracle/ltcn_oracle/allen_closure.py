"""Allen's algorithm (1983), with a composition table that is worked out from the definitions.

It shares nothing with the reference's own path consistency, so each is a check on the other.
"""

import operator
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import combinations, permutations, product

from ltcn_oracle.meaning import orderings
from ltcn_ref.model import RELATIONS, Allen
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.questions import Pair

Relations = frozenset[str]
Span = tuple[int, int]

# Six instants are enough for the ends of three intervals to stand in any order.
_SPANS = list(combinations(range(6), 2))


@cache
def relation_between(left: Span, right: Span) -> str:
    """Return the one relation in which two intervals stand, given their ends."""
    at = dict(zip(("L.start", "L.end", "R.start", "R.end"), (*left, *right), strict=True))
    test = {"<": operator.lt, "=": operator.eq}
    return next(
        relation
        for relation in RELATIONS
        if all(test[sign](at[p], at[q]) for p, sign, q in orderings("L", relation, "R"))
    )


@cache
def example_of(relation: str) -> tuple[Span, Span]:
    """Return two intervals that stand in a relation."""
    return next((a, b) for a, b in product(_SPANS, _SPANS) if relation_between(a, b) == relation)


@cache
def _table() -> dict[tuple[str, str], set[str]]:
    table: dict[tuple[str, str], set[str]] = {}
    for a, b, c in product(_SPANS, repeat=3):
        steps = (relation_between(a, b), relation_between(b, c))
        table.setdefault(steps, set()).add(relation_between(a, c))
    return table


@cache
def _composed(first: Relations, second: Relations) -> Relations:
    return Relations().union(*(_table()[steps] for steps in product(first, second)))


def _converse(relations: Iterable[str]) -> Relations:
    return Relations(relation_between(*reversed(example_of(one))) for one in relations)


def fixed_point(intervals: Sequence[str], stated: Iterable[Allen]) -> dict[Pair, Relations] | None:
    """Return each ordered pair's relations after path consistency, or `None` if a pair has none."""
    possible = {(a, b): Relations(RELATIONS) for a, b in permutations(intervals, 2)}
    possible |= {(a, a): Relations(["e"]) for a in intervals}
    for one in stated:
        possible[one.left, one.right] &= Relations(one.relations)
        possible[one.right, one.left] &= _converse(one.relations)
    before = None
    while possible != before:
        check_budget()
        before = dict(possible)
        for a, via, b in permutations(intervals, 3):
            possible[a, b] &= _composed(possible[a, via], possible[via, b])
    return possible if all(possible.values()) else None
