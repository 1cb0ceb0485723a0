"""The labeled operations of section 3.2, exactly as the paper defines them, with no index."""

from collections.abc import Iterable
from itertools import product

from ltcn_ref.algebra import Algebra, Element, ranges
from ltcn_ref.model import Range
from ltcn_ref.model.effort import check_budget

Elements = list[Element[Range]]


def union(algebra: Algebra[Range], left: Iterable[Element[Range]], right: Elements) -> Elements:
    """Return left ∪lc right (section 3.2.2). Only the left operand is tested for I-L-Sets."""
    for element in left:
        if algebra.il_sets.inconsistent(element.labels):
            continue
        check_budget()
        if any(algebra.is_within(other, element) for other in right):  # Case s1.
            continue
        kept = [other for other in right if not algebra.is_within(element, other)]  # Case s2.
        right = [*kept, element]
    return right


def compose(algebra: Algebra[Range], a: Elements, b: Elements) -> Elements:
    """Return a ⊗lc b (section 3.2.3)."""
    sums = (Element(ranges.compose(x.value, y.value), x.labels | y.labels) for x, y in _pairs(a, b))
    return union(algebra, sums, [])


def intersect(algebra: Algebra[Range], a: Elements, b: Elements) -> Elements:
    """Return a ⊕lc b (section 3.2.4)."""
    meets = ((ranges.intersect(x.value, y.value), x.labels | y.labels) for x, y in _pairs(a, b))
    return union(algebra, (Element(common, labels) for common, labels in meets if common), [])


def inverse(a: Elements) -> Elements:
    """Return the same constraint in the other direction (section 4.1)."""
    return [Element(ranges.inverse(value), labels) for value, labels in a]


def _pairs(a: Elements, b: Elements) -> Iterable[tuple[Element[Range], Element[Range]]]:
    for x in a:
        check_budget()
        yield from product([x], b)
