"""Closure (Figure 5): one changed constraint, carried to every other pair of nodes."""

from collections.abc import Iterable
from functools import cache

from ltcn_ref.algebra import Element, LabeledConstraint
from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.merging import merged
from ltcn_ref.closure.steps import Observer, Step, unobserved
from ltcn_ref.closure.tcn import TCN, Pair


def closure(tcn: TCN[V], i: str, j: str, observe: Observer = unobserved) -> TCN[V]:
    """Make the network minimal again after lc_ij has been narrowed.

    No loop visits i or j themselves (erratum fig5-ranges). The third takes the short form of
    the paper's footnote 1, and visits only the nodes whose constraints the first two changed.
    """
    from_i = _through(tcn, ((i, j, k) for k in tcn.neighbours(j) if k != i))
    first = tcn.with_edges(from_i)
    observe(Step("first loop", (i, j), tcn, first))

    from_j = _through(first, ((j, i, n) for n in tcn.neighbours(i) if n != j))
    second = first.with_edges(from_j)
    observe(Step("second loop", (i, j), first, second))

    paths = ((n, i, k) for _, n in from_j for _, k in from_i if n != k)
    third = second.with_edges(_through(second, paths))
    observe(Step("third loop", (i, j), second, third))
    return third


def _through(
    tcn: TCN[V], paths: Iterable[tuple[str, str, str]]
) -> dict[Pair, LabeledConstraint[V]]:
    """lc_ac ← lc_ac ⊕ (lc_ab ⊗ lc_bc) along each path a, b, c. Gives those that change."""
    changes: dict[Pair, LabeledConstraint[V]] = {}
    between = cache(tcn.between)
    for a, b, c in paths:
        # The third loop can come to a pair once from each side.
        current = tcn.algebra.inverse(changes[c, a]) if (c, a) in changes else tcn.between(a, c)
        result = narrowed(tcn, current, tcn.algebra.compose(between(a, b), between(b, c)))
        if result is not current:
            changes.pop((c, a), None)
            changes[a, c] = result
    return changes


def narrowed(
    tcn: TCN[V], current: LabeledConstraint[V], other: LabeledConstraint[V]
) -> LabeledConstraint[V]:
    """current ⊕ other, once their clashes are I-L-Sets. It is `current` itself if none narrows.

    An element that `other` does not narrow in any scenario stays whole, where ⊕ would break it
    into equal pieces for merging to put together again.
    """
    calculus = tcn.calculus
    matches = list(tcn.algebra.matches(current, other))
    loose = {x for x, y, _ in matches if not calculus.is_within(x.value, y.value)}
    if not loose:
        return current
    pieces = [
        Element(common, labels)
        for x, y, labels in matches
        if x in loose and (common := calculus.intersect(x.value, y.value)) is not None
    ]
    return merged([*(current.elements - loose), *pieces], tcn.choices, tcn.il_sets)
