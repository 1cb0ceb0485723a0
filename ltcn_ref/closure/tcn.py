"""A labeled temporal constraint network: labeled constraints between nodes, and I-L-Sets."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Generic, TypeAlias

from ltcn_ref.algebra import Algebra, Element, ILSets, LabeledConstraint
from ltcn_ref.algebra.calculus import Calculus, V
from ltcn_ref.algebra.labels import COMMON, Choice, LabelSet
from ltcn_ref.algebra.resolution import resolved

Pair: TypeAlias = tuple[str, str]


@dataclass(frozen=True)
class TCN(Generic[V]):
    """A network as the algorithms of sections 4 and 7 see it.

    A scenario takes one label of each choice. Between updates, the I-L-Sets are exactly the
    minimal label sets that no consistent scenario holds. In each consistent scenario, exactly
    one element of each constraint applies, and its value is that scenario's minimal constraint.
    """

    calculus: Calculus[V]
    edges: Mapping[Pair, LabeledConstraint[V]] = field(default_factory=dict)
    """Each pair once, the lesser name first. A pair that is absent is unconstrained."""
    il_sets: ILSets = field(default_factory=ILSets)
    choices: tuple[Choice, ...] = ()
    given: LabelSet = COMMON
    """The context labels on every element, if this is one context's view of a larger network."""

    @property
    def algebra(self) -> Algebra[V]:
        """The labeled operations, given this network's I-L-Sets."""
        return Algebra(self.calculus, self.il_sets)

    @property
    def consistent(self) -> bool:
        """Whether some scenario is."""
        return not self.il_sets.inconsistent(self.given)

    def between(self, i: str, j: str) -> LabeledConstraint[V]:
        """The paper's lc_ij, which bounds j - i."""
        if (i, j) in self.edges:
            return self.edges[i, j]
        if (j, i) in self.edges:
            return self.algebra.inverse(self.edges[j, i])
        value = self.calculus.identity if i == j else self.calculus.universal
        return LabeledConstraint([Element(value, self.given)] if self.consistent else [])

    def neighbours(self, node: str) -> list[str]:
        """The nodes whose constraint with this one is not the universal one."""
        return [i if j == node else j for i, j in self.edges if node in (i, j)]

    def with_edges(self, changes: Mapping[Pair, LabeledConstraint[V]]) -> "TCN[V]":
        """lc_ij ← …, lc_ji ← Inverse(lc_ij), for each of the changes."""
        edges = dict(self.edges)
        for (i, j), constraint in changes.items():
            edges[min(i, j), max(i, j)] = constraint if i < j else self.algebra.inverse(constraint)
        return replace(self, edges=edges)

    def with_il_sets(self, found: Iterable[LabelSet]) -> "TCN[V]":
        """Add I-L-Sets and all that follow from them, and remove the elements they rule out."""
        il_sets = resolved(self.il_sets, found, self.choices)
        return self if il_sets is self.il_sets else replace(self, il_sets=il_sets).pruned()

    def pruned(self) -> "TCN[V]":
        """Without the elements whose labels are inconsistent."""

        def can_hold(labels: LabelSet) -> bool:
            return not self.il_sets.inconsistent(labels)

        return replace(self, edges={pair: lc.where(can_hold) for pair, lc in self.edges.items()})
