"""Tables of the orders that pairs of points can take, and the relations that intervals can.

In a table of orders, bit k is `"<=>"[k]`. In one of relations, it is `RELATIONS[k]`. The intervals'
ends are the last points of a table, each start followed by its end.
"""

from functools import cache
from itertools import product

import numpy as np

from ltcn_ref.encoding.end_orders import ORDERS
from ltcn_ref.model import RELATIONS
from ltcn_ref.model.effort import check_budget
from ltcn_ref.search.matrices import Array
from ltcn_ref.search.paths.order import Order

BEFORE, EQUAL, AFTER = 1, 2, 4
ANY_ORDER = BEFORE | EQUAL | AFTER

_BIT = {"<": BEFORE, "=": EQUAL, ">": AFTER}
_ENDS = list(product((0, 1), repeat=2))
"""The four pairs of an end of one interval and an end of another: 0 is a start, 1 an end."""
_RELATION_BITS = np.array([1 << k for k in range(len(RELATIONS))], np.uint16)
_FEW_INTERVALS = 10
"""Up to this many intervals, NumPy's overhead dominates, so a round is done in one call."""
_LOW_BITS = 7
"""A table of all compositions would have 2²⁶ entries, so the first set is taken in two halves."""


def orders_allowed_by(order: Order) -> Array:
    """Return the table of the orders that a transitive closure allows."""
    size = len(order.after)
    packed = b"".join(row.to_bytes(size // 8 + 1, "little") for rows in order for row in rows)
    rows = np.frombuffer(packed, np.uint8).reshape(2, size, size // 8 + 1)
    at_or_after, after = np.unpackbits(rows, axis=2, count=size, bitorder="little")
    ruled_out = AFTER * at_or_after | BEFORE * at_or_after.T | EQUAL * (after | after.T)
    table: Array = ANY_ORDER ^ ruled_out
    return table


def relations_allowed_by(orders: Array, intervals: int) -> Array:
    """Return the table of the relations that fit a table of orders."""
    first = len(orders) - 2 * intervals
    found = np.full((intervals, intervals), (1 << len(RELATIONS)) - 1, np.uint16)
    for (left, right), table in zip(_ENDS, _relations_by_orders(), strict=True):
        found &= table.take(orders[first + left :: 2, first + right :: 2])
    return found


def narrowed_to(orders: Array, relations: Array) -> Array:
    """Return a table of orders without those that none of the intervals' relations has."""
    first, found = len(orders) - 2 * len(relations), orders.copy()
    for (left, right), table in zip(_ENDS, _orders_by_relations(), strict=True):
        found[first + left :: 2, first + right :: 2] &= table.take(relations)
    return found


def path_consistent(relations: Array) -> Array:
    """Return the fixed point of Allen's algorithm. It may keep relations that no solution has.

    This only saves the solver work: with it, a verdict on 80 intervals with too many constraints
    took an eighth of the time, and the relations of 60 tightly bound ones under a half.
    """
    found = relations.copy()
    while True:
        before = found.copy()
        if len(found) <= _FEW_INTERVALS:
            found = after_a_round(found)
        else:
            for via in range(len(found)):
                check_budget()
                found &= composed(found[:, via, None], found[via])
        if np.array_equal(found, before):
            return found


def after_a_round(relations: Array) -> Array:
    """Return a table of relations, or a stack of them, after one round of path consistency."""
    through_each = composed(relations[..., None], relations[..., None, :, :])
    revised: Array = relations & np.bitwise_and.reduce(through_each, axis=-2)
    return revised


def composed(first: Array, second: Array) -> Array:
    """Return the composition of each set of relations in one table with that in another."""
    low, high = _compositions()
    table: Array = low[first % (1 << _LOW_BITS), second] | high[first >> _LOW_BITS, second]
    return table


def _of_every_set(of_each: Array) -> Array:
    """Return, for every set of bits, the union of the values that `of_each` gives its bits."""
    table = np.zeros((1, *of_each.shape[1:]), of_each.dtype)
    for one in of_each:
        table = np.concatenate([table, table | one])
    return table


@cache
def _orders() -> Array:
    """Return the order, as a bit, for each relation and pair of ends."""
    return np.array([[_BIT[order] for order in ORDERS[one]] for one in RELATIONS], np.uint8)


@cache
def _orders_by_relations() -> Array:
    """Return the orders that a set of relations allows, by pair of ends and set."""
    return np.ascontiguousarray(_of_every_set(_orders()).T)


@cache
def _relations_by_orders() -> Array:
    """Return the relations that a set of orders allows, by pair of ends and set."""
    has = _orders().T[:, None] & np.arange(ANY_ORDER + 1, dtype=np.uint8)[:, None] != 0
    table: Array = has @ _RELATION_BITS
    return table


@cache
def _compositions() -> tuple[Array, Array]:
    """Return the composition tables for the low and for the high bits of the first operand.

    They are derived by placing three intervals on six instants in every way.
    """
    instants = np.arange(6, dtype=np.intp)
    ends = np.stack(np.nonzero(instants[:, None] < instants), axis=1).reshape(-1)
    orders = np.array([BEFORE, EQUAL, AFTER], np.uint8)[np.sign(ends[:, None] - ends) + 1]
    bits = relations_allowed_by(orders, len(ends) // 2)
    relation = np.searchsorted(_RELATION_BITS, bits)
    single = np.zeros((len(RELATIONS), len(RELATIONS)), np.uint16)
    np.bitwise_or.at(single, (relation[:, :, None], relation[None]), bits[:, None, :])
    with_set = np.ascontiguousarray(_of_every_set(single.T).T)
    return _of_every_set(with_set[:_LOW_BITS]), _of_every_set(with_set[_LOW_BITS:])
