"""A labeled temporal constraint network: labeled constraints between nodes, and I-L-Sets."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Generic

from ltcn_ref.algebra import Algebra, Element, ILSets, LabeledConstraint, merging
from ltcn_ref.algebra.calculus import Calculus, V
from ltcn_ref.algebra.labels import COMMON, Choice
from ltcn_ref.model.questions import Pair


@dataclass(frozen=True)
class TCN(Generic[V]):
    """The network that the paper's algorithms update. In the metric calculus, nodes are points.

    A scenario takes one label of each choice. Between updates, the I-L-Sets are exactly the
    minimal label sets that no consistent scenario holds. In each consistent scenario, exactly
    one element of each constraint applies, and its value is that scenario's minimal constraint.
    """

    calculus: Calculus[V]
    edges: Mapping[Pair, LabeledConstraint[V]] = field(default_factory=dict)
    """Each pair once, the lesser name first. A pair that is absent is unconstrained."""
    il_sets: ILSets = field(default_factory=ILSets)
    choices: tuple[Choice, ...] = ()
    """The labels of each disjunctive input. The paper keeps no such list; the repair needs it."""

    @property
    def algebra(self) -> Algebra[V]:
        """The labeled operations, given this network's I-L-Sets."""
        return Algebra(self.calculus, self.il_sets)

    @property
    def consistent(self) -> bool:
        """Whether some scenario is consistent, which is so unless {R0} is an I-L-Set."""
        return not self.il_sets.inconsistent(COMMON)

    def between(self, i: str, j: str) -> LabeledConstraint[V]:
        """Return the paper's lc_ij, which bounds j - i."""
        if (i, j) in self.edges:
            return self.edges[i, j]
        if (j, i) in self.edges:
            return self.algebra.inverse(self.edges[j, i])
        value = self.calculus.identity if i == j else self.calculus.universal
        return LabeledConstraint([Element(value)] if self.consistent else [])

    def neighbours(self, node: str, *, but: str | None = None) -> list[str]:
        """Return the nodes whose constraint with this one is not the universal one."""
        others = (i if j == node else j for i, j in self.edges if node in (i, j))
        return [other for other in others if other != but]

    def with_edge(self, i: str, j: str, constraint: LabeledConstraint[V]) -> "TCN[V]":
        """Return the network after lc_ij ← constraint, and lc_ji ← Inverse(lc_ij)."""
        if j < i:
            i, j, constraint = j, i, self.algebra.inverse(constraint)
        return replace(self, edges={**self.edges, (i, j): constraint})

    def with_choice(self, choice: Choice) -> "TCN[V]":
        """Return the network with a disjunction's labels added to `choices`, if they are new."""
        is_known = any(c.labels == choice.labels and c.given <= choice.given for c in self.choices)
        if is_known or not choice.labels:
            return self
        return replace(self, choices=(*self.choices, choice))

    def is_tighter(self, new: LabeledConstraint[V], old: LabeledConstraint[V]) -> bool:
        """Return whether, in some consistent scenario, `new` leaves out a value of `old`.

        The figures store the result of every ⊕. We store it only if it is tighter: any other says
        the same as the old constraint, and may take more elements to say it.
        """
        if new.elements <= old.elements:
            return False
        pairs = self.algebra.matches(old, new)
        return not all(self.calculus.is_within(was.value, now.value) for was, now, _ in pairs)

    def merged(self, constraint: LabeledConstraint[V]) -> LabeledConstraint[V]:
        """Return the constraint with elements of equal value merged, where `merging` can."""
        return merging.merged(constraint, self.choices, self.il_sets)
