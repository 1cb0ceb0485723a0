"""Figures 14 and 15 as printed, and without the repair.

Only the slips that stop them from running are mended: fig14-branches, ctx-sibling-rule,
ctx-get-upward, fig15-first-loop, and the third loop's guard, which reads lc_lj for lc_li.
"""

from collections.abc import Iterable

from ltcn_printed import literal
from ltcn_printed.figures import UNIVERSAL, PrintedTCN
from ltcn_printed.literal import Elements
from ltcn_ref.algebra import Element
from ltcn_ref.algebra.labels import COMMON, LabelSet, context_label
from ltcn_ref.encoding.splits import Input
from ltcn_ref.model.contexts import ROOT, ContextTree


def label_of(context: str) -> LabelSet:
    """A context's own label. Every element holds W0, so it is left out, like R0."""
    return COMMON if context == ROOT else frozenset({context_label(context)})


class PrintedContextTCN(PrintedTCN):
    """A context-dependent TCN. `context` is the one that the current update is made in."""

    def __init__(self, nodes: Iterable[str], tree: ContextTree) -> None:
        super().__init__(nodes)
        self.tree = tree
        self.context = ROOT

    def sibling_sets(self, context: str) -> list[LabelSet]:
        """A context excludes each other child of its parent."""
        if context == ROOT:
            return []
        family = self.tree.children[self.tree.contexts[context].parent]
        return [label_of(context) | label_of(other) for other in family if other != context]

    def context_labels(self) -> LabelSet:
        """What an input is labeled with to say where it is asserted."""
        return label_of(self.context)

    def put_labels(self, new: Input) -> Elements:
        """Put-label-context."""
        self.add_il_sets(self.sibling_sets(self.context))
        where = self.context_labels()
        return [Element(value, labels | where) for value, labels in super().put_labels(new)]

    def get(self, i: str, j: str, context: str) -> Elements:
        """The elements that hold the context's label."""
        return [element for element in self.lc[i, j] if label_of(context) <= element.labels]

    def get_upward(self, i: str, j: str, context: str) -> Elements:
        """Those of the nearest context upwards that has any."""
        return next(filter(None, (self.get(i, j, c) for c in self.tree.path(context))), UNIVERSAL)

    def context_constraints(self, i: str, j: str, context: str) -> Elements:
        """Section 7.3. What get-upward brings from other branches is left out as well."""
        return self.holding_in(context, self.get_upward(i, j, context))

    def holding_in(self, context: str, elements: Elements) -> Elements:
        """The elements that name no context but this one and its ancestors."""
        elsewhere = self.tree.contexts.keys() - self.tree.path(context)
        foreign = COMMON.union(*map(label_of, elsewhere))
        return [element for element in elements if not element.labels & foreign]

    def updating(self, new: Input) -> bool:
        """Context-Update, Figure 14."""
        i, j, before = new.source, new.target, self.algebra
        labeled = self.put_labels(new)
        if not self.consistency_test(self.get_upward(i, j, self.context), labeled):
            self.algebra = before
            return False
        self.store(i, j, labeled)
        self.closure(i, j)
        return True

    def store(self, i: str, j: str, labeled: Elements) -> None:
        """Figure 14 meets the input with all of lc_ij."""
        self.narrow(i, j, labeled)

    def narrow(self, i: str, j: str, derived: Elements) -> None:
        """lc_ij ← (lc_ij - get) ∪lc (lc_ij ⊕lc derived). With this, Figure 5 is Figure 15."""
        self.replace(i, j, self.intersect(self.lc[i, j], derived))

    def replace(self, i: str, j: str, new: Elements) -> None:
        """lc_ij ← (lc_ij - get) ∪lc new."""
        own = self.get(i, j, self.context)
        others = [element for element in self.lc[i, j] if element not in own]
        self.set(i, j, literal.union(self.algebra, others, new))
