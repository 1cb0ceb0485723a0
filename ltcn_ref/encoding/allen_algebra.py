"""Allen's algebra as a calculus for the labeled operations (section 7.4).

Its composition table is derived from Table 1, by placing three intervals in every possible order.
"""

from collections import defaultdict
from functools import cache
from itertools import combinations, product
from typing import TypeAlias

from ltcn_ref.algebra import ranges
from ltcn_ref.algebra.calculus import Calculus
from ltcn_ref.encoding.table1 import lines
from ltcn_ref.model import RELATIONS, Range
from ltcn_ref.model.formulas import CONVERSE, end, start

Relations: TypeAlias = frozenset[str]

# Six instants are enough to put the ends of three intervals in any order.
_INTERVALS = list(combinations(range(6), 2))


def _placed(i: tuple[int, int], j: tuple[int, int]) -> dict[str, int]:
    return {start("i"): i[0], end("i"): i[1], start("j"): j[0], end("j"): j[1]}


@cache
def _relation(i: tuple[int, int], j: tuple[int, int]) -> str:
    at = _placed(i, j)

    def holds(relation: str) -> bool:
        gaps = ((at[n.target] - at[n.source], n.holds[1]) for n in lines("i", relation, "j"))
        return all(ranges.is_within(Range(gap, gap), values) for gap, values in gaps)

    (found,) = filter(holds, RELATIONS)
    return found


@cache
def placements() -> dict[str, dict[str, int]]:
    """Return, for each relation, times for the ends of two intervals `i` and `j` that are in it."""
    return {_relation(i, j): _placed(i, j) for i, j in product(_INTERVALS, repeat=2)}


@cache
def _composition_table() -> dict[tuple[str, str], set[str]]:
    table = defaultdict(set)
    for i, j, k in product(_INTERVALS, repeat=3):
        table[_relation(i, j), _relation(j, k)].add(_relation(i, k))
    return table


def compose(a: Relations, b: Relations) -> Relations:
    """Return the relations from i to k, given one of `a` from i to j and one of `b` from j to k."""
    table = _composition_table()
    return frozenset().union(*(table[pair] for pair in product(a, b)))


def intersect(a: Relations, b: Relations) -> Relations | None:
    """Return the relations in both, or `None` if there is none."""
    return a & b or None


def inverse(a: Relations) -> Relations:
    """Return the same relations, read from the other interval."""
    return frozenset(CONVERSE[relation] for relation in a)


def is_within(a: Relations, b: Relations) -> bool:
    """Return whether every relation of `a` is in `b`."""
    return a <= b


ALLEN = Calculus(frozenset(RELATIONS), frozenset({"e"}), compose, intersect, inverse, is_within)
