"""Formulas that compare points and never measure the distance between them."""

from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from itertools import product

from ltcn_ref.algebra import RangeSet
from ltcn_ref.encoding.end_orders import END_PAIRS, ORDERS
from ltcn_ref.encoding.table1 import NEGATIVE, POSITIVE, ZERO
from ltcn_ref.model import Distance, Formula, Range
from ltcn_ref.model.formulas import ALWAYS, labels_used, walk

GAPS = {"<": POSITIVE, "=": ZERO, ">": NEGATIVE}
"""`q - p`, for each order of p and q."""


@lru_cache(maxsize=1024)
def orders_in(ranges: tuple[Range, ...], integer: bool) -> str | None:
    """The orders that some ranges allow, such as "<=", or `None` if they say more than that."""
    values = RangeSet(ranges, integer=integer)
    orders = "".join(order for order, gap in GAPS.items() if values & RangeSet([gap]))
    return orders if RangeSet(map(GAPS.__getitem__, orders), integer=integer) == values else None


def only_compare(
    formulas: Iterable[Formula], statements: Mapping[str, Formula], integer: bool
) -> bool:
    """Whether formulas, and the statements of the labels that they rest on, are only of orders."""
    pending, seen = list(formulas), {ALWAYS}
    while pending:
        for part in walk(pending.pop()):
            if isinstance(part, Distance) and orders_in(part.ranges, integer) is None:
                return False
            new = set(labels_used(part)) - seen
            seen |= new
            pending += [statements[label] for label in new]
    return True


@cache
def convex_sets() -> list[tuple[str, ...]]:
    """All 82 convex sets of Allen's relations that are not empty."""
    found: list[tuple[str, ...]] = [tuple(ORDERS)]
    for place in range(len(END_PAIRS)):
        narrowed = (
            tuple(relation for relation in relations if ORDERS[relation][place] in run)
            for relations, run in product(found, ("<=>", "<", "<=", "=", "=>", ">"))
        )
        found = list(dict.fromkeys(filter(None, narrowed)))
    return found
