"""Table 4: Allen relations with distances.

The text gives their syntax, and leaves to its drawings which ends a distance bounds. We had no
drawings, so these meanings are ours. Where the relation leaves a gap, a margin or an overlap,
the distance measures it. `meets` and `equal` leave none, so there the distance takes the place
of the zero that defines them, as a tolerance.
"""

from collections.abc import Sequence

from ltcn_ref.model import Allen, AllOf, Distance, Formula, InputError, Range
from ltcn_ref.model.errors import quoted
from ltcn_ref.model.formulas import CONVERSE, end, start


def metric_relation(left: str, relation: str, right: str, *distances: Sequence[Range]) -> Formula:
    """Return `left relation right` with its distances: two for `d`, `di` and `e`, otherwise one.

    >>> metric_relation("A", "b", "B", [Range(5, 10)])
    ((A {b} B) ∧ (A.end {[5 10]} B.start))
    """
    if relation in ("bi", "mi", "oi", "si", "di", "fi"):
        return metric_relation(right, CONVERSE[relation], left, *distances)
    measured = {
        "b": [(end(left), start(right))],
        "m": [(end(left), start(right))],
        "o": [(start(right), end(left))],
        "s": [(end(left), end(right))],
        "f": [(start(right), start(left))],
        "d": [(start(right), start(left)), (end(left), end(right))],
        "e": [(start(left), start(right)), (end(left), end(right))],
    }.get(relation)
    if measured is None:
        raise InputError(f"{quoted(relation)} is not a relation")
    if len(distances) != len(measured):
        needs = "two distances" if len(measured) == 2 else "one distance"
        raise InputError(f"this relation takes {needs}, not {len(distances)}")
    bounds = [Distance(p, q, tuple(d)) for (p, q), d in zip(measured, distances, strict=True)]
    symbolic = [] if relation in ("m", "e") else [Allen(left, right, (relation,))]
    return AllOf((*symbolic, *bounds))
