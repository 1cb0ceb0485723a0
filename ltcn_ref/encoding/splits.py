"""Splitting the values of a distance into labeled ranges: the {lc ∨ ¬lc} of section 6.1.

A split is a constraint whose ranges, called pieces, cover every distance. It rules nothing out, but
gives each piece a label that I-L-Sets can use.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from ltcn_ref.algebra import RangeSet, ranges
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.algebra.labels import Tag
from ltcn_ref.encoding import cases
from ltcn_ref.encoding.cases import Cases
from ltcn_ref.model import Distance, Range
from ltcn_ref.model.effort import check_budget


def split(source: str, target: str, pieces: Iterable[Range]) -> Input[Range]:
    """Return the split of `target - source` into these pieces.

    A label is made from the split itself, so constraints that need the same split share it.
    """
    if target < source:
        source, target, pieces = target, source, map(ranges.inverse, pieces)
    return _split(source, target, frozenset(pieces))


def common_split(distances: Sequence[Distance], integer: bool) -> Input[Range]:
    """Return a split of one pair whose pieces each lie inside or outside every given distance."""
    source, target = distances[0].source, distances[0].target
    pieces = [ranges.UNIVERSAL]
    for one in distances:
        values = RangeSet(one.ranges, integer=integer)
        values = values if one.source == source else -values
        sides = (*values, *~values)
        check_budget()
        pieces = [cut for a in pieces for b in sides if (cut := ranges.intersect(a, b))]
    return split(source, target, pieces)


@lru_cache(maxsize=4096)
def _split(source: str, target: str, pieces: frozenset[Range]) -> Input[Range]:
    ordered = tuple(sorted(pieces, key=repr))
    key = repr((source, target, ordered))
    labels = (Tag("piece", f"({source} {piece} {target})", key) for piece in ordered)
    return Input(source, target, ordered, tuple(labels))


def inside(one: Input[Range], source: str, values: Iterable[Range]) -> Cases:
    """Return a case for each piece of a split that lies in `values`, as measured from `source`."""
    values = list(values if source == one.source else map(ranges.inverse, values))
    labels = (
        label
        for piece, label in zip(one.ranges, one.labels, strict=True)
        if piece and any(ranges.is_within(piece, value) for value in values)
    )
    return cases.chosen(one.labels[0], labels)
