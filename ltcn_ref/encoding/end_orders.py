"""Allen's relations as orders of the intervals' ends, and the orders that a set agrees on.

`A {b, m} B` says no more than `A.end <= B.start`. Such a set is *convex*: it needs no choice.
"""

from functools import lru_cache

from ltcn_ref.encoding.table1 import NEGATIVE, NOT_NEGATIVE, NOT_POSITIVE, POSITIVE, ZERO
from ltcn_ref.model import Allen, Distance
from ltcn_ref.model.formulas import end, start

END_PAIRS = ((start, start), (start, end), (end, start), (end, end))
"""An end of the left interval, and an end of the right one."""

ORDERS = {
    "b": "<<<<",
    "bi": ">>>>",
    "m": "<<=<",
    "mi": ">=>>",
    "o": "<<><",
    "oi": "><>>",
    "s": "=<><",
    "si": "=<>>",
    "d": "><><",
    "di": "<<>>",
    "f": "><>=",
    "fi": "<<>=",
    "e": "=<>=",
}
"""How each relation orders the four `END_PAIRS`."""

_ANY_ORDER = "<=>"
_GAP = {"<": POSITIVE, "<=": NOT_NEGATIVE, "=": ZERO, "=>": NOT_POSITIVE, ">": NEGATIVE}
"""The range of the right end minus the left one, for each set of orders that a bound can state."""
_SETS_OF_RELATIONS = 1 << len(ORDERS)


def admitted_by(orders: tuple[str, ...]) -> tuple[str, ...]:
    """Return the relations that order each of the `END_PAIRS` in one of the ways given for it."""
    return tuple(
        relation
        for relation, own in ORDERS.items()
        if all(order in allowed for order, allowed in zip(own, orders, strict=True))
    )


def agreed_bounds(formula: Allen) -> list[Distance]:
    """Return the bounds on the ends that all of a formula's relations share. None is redundant."""
    return [
        Distance(left_end(formula.left), right_end(formula.right), (_GAP[orders],))
        for (left_end, right_end), orders in zip(
            END_PAIRS, agreed_orders(formula.relations), strict=True
        )
        if orders != _ANY_ORDER
    ]


@lru_cache(maxsize=_SETS_OF_RELATIONS)
def is_convex(relations: tuple[str, ...]) -> bool:
    """Return whether the bounds that the relations share admit no other relation."""
    return set(admitted_by(agreed_orders(relations))) == set(relations)


@lru_cache(maxsize=_SETS_OF_RELATIONS)
def agreed_orders(relations: tuple[str, ...]) -> tuple[str, ...]:
    """Return, for each pair of ends, the shortest part of "<=>" that covers all the relations.

    A pair whose orders follow from those of the other pairs is given as "<=>", which is any order.
    """
    if not relations:
        return (_ANY_ORDER,) * len(END_PAIRS)
    runs = []
    for orders in zip(*(ORDERS[relation] for relation in relations), strict=True):
        places = [_ANY_ORDER.index(order) for order in orders]
        runs.append(_ANY_ORDER[min(places) : max(places) + 1])
    admitted = admitted_by(tuple(runs))
    # An interval starts before it ends, so one bound often implies others.
    for place in range(len(runs)):
        if admitted_by((*runs[:place], _ANY_ORDER, *runs[place + 1 :])) == admitted:
            runs[place] = _ANY_ORDER
    return tuple(runs)
