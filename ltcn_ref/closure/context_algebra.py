"""The ⊗ and ⊕ of Figures 14 and 15, which work on each context separately.

This is the one way in which those figures depart from the paper's. The paper combines whole
constraints, and so a context's elements with the looser ones of its ancestors, which breaks
Theorem 12. Here each context gets a result of its own, from the elements that hold in it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Generic

from ltcn_ref.algebra import Element, LabeledConstraint
from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.labels import COMMON, LabelSet
from ltcn_ref.closure.contexts import by_context, holding_in
from ltcn_ref.closure.tcn import TCN


@dataclass(frozen=True)
class ContextAlgebra(Generic[V]):
    """The labeled operations in a context and all beneath it. Other contexts get no result."""

    tcn: TCN[V]
    """The network, of which only the I-L-Sets and the choices are used."""
    context: LabelSet

    def compose(self, a: LabeledConstraint[V], b: LabeledConstraint[V]) -> LabeledConstraint[V]:
        """Return a ⊗ b, context by context."""
        compose = self.tcn.algebra.compose
        return LabeledConstraint(e for _, x, y in self._operands(a, b) for e in compose(x, y))

    def intersect(self, a: LabeledConstraint[V], b: LabeledConstraint[V]) -> LabeledConstraint[V]:
        """Return a ⊕ b, context by context."""
        intersect = self.tcn.algebra.intersect
        return LabeledConstraint(e for _, x, y in self._operands(a, b) for e in intersect(x, y))

    def is_tighter(self, new: LabeledConstraint[V], old: LabeledConstraint[V]) -> bool:
        """Return whether `new` is tighter than `old` in some context."""
        return any(self.tcn.is_tighter(now, was) for _, now, was in self._operands(new, old))

    def shortened(
        self, new: LabeledConstraint[V], old: LabeledConstraint[V]
    ) -> LabeledConstraint[V]:
        """Return a constraint that says what `new` does in fewer elements, to replace `old`.

        As in Figure 2, a context takes its new elements, merged, only if they are tighter than its
        old ones. It gets no elements if it would inherit the same values (Theorem 13).
        """
        tcn = self.tcn
        results = {
            context: tcn.merged(now) if tcn.is_tighter(now, was) else was
            for context, now, was in self._operands(new, old)
        }
        everywhere = by_context(old) | results
        elements = []
        for context, result in results.items():
            above = {other: own for other, own in everywhere.items() if other < context}
            if context == COMMON or tcn.is_tighter(result, holding_in(tcn, above, context)):
                elements += [Element(value, _interned(labels)) for value, labels in result]
        return LabeledConstraint(elements)

    def _operands(
        self, a: LabeledConstraint[V], b: LabeledConstraint[V]
    ) -> Iterator[tuple[LabelSet, LabeledConstraint[V], LabeledConstraint[V]]]:
        """Yield each context that needs a result, with the elements of `a` and `b` that hold in it.

        A successor without elements of its own inherits both operands, and so the result too.
        """
        of_a, of_b = by_context(a), by_context(b)
        for context in {self.context, *of_a, *of_b}:
            if self.context <= context:
                in_a = holding_in(self.tcn, of_a, context)
                yield context, in_a, holding_in(self.tcn, of_b, context)


@lru_cache(maxsize=2**16)
def _interned(labels: LabelSet) -> LabelSet:
    """Return one object for all equal label sets, so that comparing long ones takes one step."""
    return labels
