"""Recognising formulas that only compare points, and never bound the distance between them."""

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from itertools import product

from ltcn_ref.algebra import RangeSet
from ltcn_ref.encoding.end_orders import END_PAIRS, ORDERS
from ltcn_ref.encoding.table1 import NEGATIVE, POSITIVE, ZERO
from ltcn_ref.model import Distance, Formula, Range
from ltcn_ref.model.formulas import labels_needed, walk

GAPS = {"<": POSITIVE, "=": ZERO, ">": NEGATIVE}
"""The range of q - p for each order of p and q."""


@lru_cache(maxsize=1024)
def orders_in(ranges: tuple[Range, ...], integer: bool) -> str | None:
    """Return the orders that some ranges allow, such as "<=", or `None` if they bound a size."""
    values = RangeSet(ranges, integer=integer)
    orders = "".join(order for order, gap in GAPS.items() if values & RangeSet([gap]))
    return orders if RangeSet(map(GAPS.__getitem__, orders), integer=integer) == values else None


def only_compare(
    formulas: Sequence[Formula], statements: Mapping[str, Formula], integer: bool
) -> bool:
    """Return whether the formulas, and the statements of their labels, only compare points."""

    def compares(formula: Formula) -> bool:
        distances = (part for part in walk(formula) if isinstance(part, Distance))
        return all(orders_in(one.ranges, integer) is not None for one in distances)

    if not all(map(compares, formulas)):
        return False
    return all(compares(statements[label]) for label in labels_needed(formulas, statements))


@cache
def convex_sets() -> list[tuple[str, ...]]:
    """Return the 82 sets of Allen's relations that are conjunctions of <, ≤ and = on the ends."""
    found: list[tuple[str, ...]] = [tuple(ORDERS)]
    for place in range(len(END_PAIRS)):
        narrowed = (
            tuple(relation for relation in relations if ORDERS[relation][place] in run)
            for relations, run in product(found, ("<=>", "<", "<=", "=", "=>", ">"))
        )
        found = list(dict.fromkeys(filter(None, narrowed)))
    return found
