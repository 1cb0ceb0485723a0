"""Finding a small set of comparisons whose truth decides whether an assignment is a solution.

Whether `A {b, m} B` holds depends only on `A.end ≤ B.start`, and not on which of the two it is.
With fewer comparisons the `cells` are larger, so fewer of them have to be found.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import permutations, product

from ltcn_oracle.allen_closure import example_of
from ltcn_oracle.encoding import AtMost, Encoding
from ltcn_oracle.meaning import orderings, unsaid
from ltcn_ref.model import RELATIONS, Allen, Distance
from ltcn_ref.model.formulas import ALWAYS, labels_used, walk

_ENDS = ("A.start", "A.end", "B.start", "B.end")

_Order = tuple[int, int, bool]
"""(p, q, strict) says that `_ENDS[p]` is before `_ENDS[q]`, or if not strict no later."""


def deciding_comparisons(code: Encoding) -> list[AtMost]:
    """Return the comparisons of the stated and implicit constraints, and of the labels used."""
    problem, statements = code.problem, code.problem.statements()
    formulas = [*unsaid(problem), *(constraint.formula for constraint in problem.constraints)]
    found: list[AtMost] = []
    while formulas:
        for part in walk(formulas.pop()):
            if isinstance(part, Distance):
                for values in part.ranges:
                    found += code.bounds(part.source, part.target, values)
            elif isinstance(part, Allen):
                found += _of_relations(part, code.place)
            labels = (label for label in labels_used(part) if label != ALWAYS)
            formulas += [statements.pop(label) for label in labels if label in statements]
    return list(dict.fromkeys(found))


def _of_relations(formula: Allen, place: Mapping[str, int]) -> Iterator[AtMost]:
    names = product((formula.left, formula.right), ("start", "end"))
    points = [place[f"{interval}.{end}"] for interval, end in names]
    for early, late, strict in _deciding_orders(frozenset(formula.relations)):
        yield AtMost(points[late], points[early], 0, strict)


@cache
def _deciding_orders(relations: frozenset[str]) -> list[_Order]:
    """Return the orders that the relations share if those define the set, or else all orders."""
    if not relations:
        return []
    shared = frozenset.intersection(*map(_orders_in, relations))
    if all((shared <= _orders_in(one)) == (one in relations) for one in RELATIONS):
        return sorted(shared)
    return sorted(frozenset[_Order]().union(*map(_definition, relations)))


def _definition(relation: str) -> Iterator[_Order]:
    for first, sign, second in orderings("A", relation, "B"):
        p, q = _ENDS.index(first), _ENDS.index(second)
        yield from [(p, q, True)] if sign == "<" else [(p, q, False), (q, p, False)]


@cache
def _orders_in(relation: str) -> frozenset[_Order]:
    """Return every order that holds of two intervals that stand in a relation."""
    left, right = example_of(relation)
    at = (*left, *right)
    return frozenset(
        (p, q, strict)
        for (p, q), strict in product(permutations(range(4), 2), (False, True))
        if (at[p] < at[q] if strict else at[p] <= at[q])
    )
