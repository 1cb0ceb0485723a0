"""A formula about a single pair of points, rewritten as one distance with disjoint ranges.

Translating such a formula to labels (`encoding.lowering`) takes cubic time in its number of parts.
Operations on sets of ranges take nearly linear time, and leave the search a single disjunction.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from ltcn_ref.algebra import RangeSet, ranges
from ltcn_ref.algebra.range_sets import by_start
from ltcn_ref.encoding.lowering import carries_its_labels
from ltcn_ref.model import AllOf, AnyOf, Constraint, Distance, Formula, Iff, Implies, Not, OneOf
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.formulas import disjunct_count, leaves, parts_of


def simplified(constraints: Iterable[Constraint], integer: bool) -> Iterator[Constraint]:
    """Yield the constraints, with each formula that is about one pair rewritten as a distance."""
    for index, constraint in enumerate(constraints):
        formula = constraint.formula
        is_plain = isinstance(formula, Distance) and len(formula.ranges) < 2
        distance = None
        if not is_plain and not carries_its_labels(constraint, integer):
            distance = as_one_distance(formula, integer)
        if distance is None:
            yield constraint
        else:
            # No user's label holds a line break, so these cannot be mistaken for one.
            labels = tuple(f"{index}\n{k}" for k in range(disjunct_count(distance)))
            yield Constraint(distance, labels=labels)


def as_one_distance(formula: Formula, integer: bool) -> Distance | None:
    """Return an equivalent distance, if the formula holds only distances between two points."""
    first = None
    for leaf in leaves([formula]):
        if not isinstance(leaf, Distance):
            return None
        first = first or leaf
        if {leaf.source, leaf.target} != {first.source, first.target}:
            return None
    assert first is not None, "every formula has a leaf"
    return Distance(first.source, first.target, _values(formula, first.source, integer).ranges)


def _values(formula: Formula, source: str, integer: bool) -> RangeSet:
    """Return the distances from `source` at which the formula is true."""
    check_budget()
    if isinstance(formula, Distance):
        values = RangeSet(formula.ranges, integer=integer)
        return values if formula.source == source else -values
    parts = [_values(part, source, integer) for part in parts_of(formula)]
    match formula:
        case AnyOf():
            return RangeSet(chain(*parts), integer=integer)
        case AllOf():
            return ~RangeSet(chain(*(~part for part in parts)), integer=integer)
        case OneOf():
            return _in_exactly_one(parts, integer)
        case Not():
            return ~parts[0]
        case Implies():
            return ~parts[0] | parts[1]
    assert isinstance(formula, Iff)
    return ~_in_exactly_one(parts, integer)


def _in_exactly_one(parts: Sequence[RangeSet], integer: bool) -> RangeSet:
    """Return the values that just one of the sets holds, by a sweep from left to right."""
    in_order = sorted(chain(*parts), key=by_start)
    excluded = list(~RangeSet(in_order, integer=integer))
    furthest = None
    for one in in_order:
        if furthest and (overlap := ranges.intersect(furthest, one)):
            excluded.append(overlap)
        if not furthest or ranges.ends_after(one, furthest):
            furthest = one
    return ~RangeSet(excluded, integer=integer)
