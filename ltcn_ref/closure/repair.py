"""The repair: the one step of an update that the paper does not have (erratum theorem-8)."""

from collections.abc import Iterable
from dataclasses import replace

from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.labels import COMMON, LabelSet
from ltcn_ref.algebra.resolution import resolved
from ltcn_ref.closure.tcn import TCN


def repaired(tcn: TCN[V], found: Iterable[LabelSet]) -> TCN[V]:
    """Return the network after the paper's I-L-Sets ← I-L-Sets ∪ found, and two steps more.

    Every set that follows by `algebra.resolution` is added too. Then each element whose labels
    include an I-L-Set is removed, from all constraints (Theorem 2).
    """
    il_sets = resolved(tcn.il_sets, found, tcn.choices)
    if il_sets == tcn.il_sets:
        return tcn

    def can_hold(labels: LabelSet) -> bool:
        return not il_sets.inconsistent(labels)

    edges = {pair: constraint.where(can_hold) for pair, constraint in tcn.edges.items()}
    return replace(tcn, edges=edges, il_sets=il_sets)


def made_inconsistent(tcn: TCN[V], path: LabelSet = COMMON) -> TCN[V]:
    """Return the network with no solution left, or none in the context whose labels are `path`.

    Those labels become an I-L-Set. Without a context that set is {R0}, which every scenario holds.
    """
    return repaired(tcn, [path])
