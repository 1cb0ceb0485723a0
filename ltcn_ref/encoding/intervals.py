"""Allen's relations as label sets: the encoding of the paper's Table 1, with fewer labels.

Two intervals have only four pairs of ends, and each pair is split into three labeled orders. All
constraints share those labels, where the paper makes new ones for each relation. The product of
section 5.1, step iv.b, then collapses as it is built, from up to 46,656 sets to a few dozen.
"""

from functools import lru_cache

from ltcn_ref.algebra import ranges
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.encoding import cases
from ltcn_ref.encoding.cases import Cases
from ltcn_ref.encoding.splits import inside, split
from ltcn_ref.encoding.table1 import NEGATIVE, POSITIVE, ZERO, Line, lines
from ltcn_ref.model import Allen, Range


@lru_cache(maxsize=4096)
def order_splits(formula: Allen, integer: bool) -> tuple[Input[Range], ...]:
    """Return a labeled choice of <, = or > for each pair of ends that the relations compare."""
    used = (line for r in formula.relations for line in lines(formula.left, r, formula.right))
    return tuple(
        dict.fromkeys(_order(line, integer) for line in used if line.source != line.target)
    )


@lru_cache(maxsize=4096)
def relation_holds(formula: Allen, integer: bool) -> Cases:
    """Return the label sets under which one of the relations holds (Table 1's second column)."""
    return cases.either(
        cases.both(
            _line(line, [line.holds[1]], integer)
            for line in lines(formula.left, relation, formula.right)
        )
        for relation in formula.relations
    )


def relation_fails(formula: Allen, integer: bool) -> Cases:
    """Return the label sets under which all the relations fail (third column, and step iv.b)."""
    return _all_fail(formula.left, tuple(sorted(set(formula.relations))), formula.right, integer)


@lru_cache(maxsize=4096)
def _all_fail(left: str, relations: tuple[str, ...], right: str, integer: bool) -> Cases:
    if not relations:
        return cases.CERTAIN
    row = lines(left, relations[-1], right)
    last = cases.either(_line(line, list(line.fails.values()), integer) for line in row)
    return cases.both([_all_fail(left, relations[:-1], right, integer), last])


def _line(line: Line, values: list[Range], integer: bool) -> Cases:
    if line.source == line.target:
        return cases.CERTAIN if any(ranges.is_within(ZERO, v) for v in values) else cases.IMPOSSIBLE
    return inside(_order(line, integer), line.source, values)


def _order(line: Line, integer: bool) -> Input[Range]:
    signs = (Range(None, -1), ZERO, Range(1, None)) if integer else (NEGATIVE, ZERO, POSITIVE)
    return split(line.source, line.target, signs)
