"""The paper's algorithm for contexts (Figures 14 and 15) as printed, without our repair.

We correct only the misprints that would stop it from running. `docs/errata.md` lists them as
fig14-branches, ctx-sibling-rule, ctx-get-upward and fig15-first-loop. One more is the third loop's
guard, which reads lc_lj for lc_li.
"""

from collections.abc import Iterable

from ltcn_printed import literal
from ltcn_printed.figures import UNIVERSAL, PrintedTCN
from ltcn_printed.literal import Elements
from ltcn_ref.algebra import Element
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.algebra.labels import COMMON, LabelSet, context_label
from ltcn_ref.model import Range
from ltcn_ref.model.contexts import ROOT, ContextTree


def label_of(context: str) -> LabelSet:
    """Return the set of a context's own label. It is empty for W0, which always holds, like R0."""
    return COMMON if context == ROOT else frozenset({context_label(context)})


class PrintedContextTCN(PrintedTCN):
    """A network with contexts. `context` is the one that the current update is made in."""

    def __init__(self, nodes: Iterable[str], tree: ContextTree) -> None:
        super().__init__(nodes)
        self.tree = tree
        self.context = ROOT

    def sibling_sets(self, context: str) -> list[LabelSet]:
        """Return the I-L-Sets by which a context excludes each other child of its parent."""
        if context == ROOT:
            return []
        family = self.tree.children[self.tree.contexts[context].parent]
        return [label_of(context) | label_of(other) for other in family if other != context]

    def context_labels(self) -> LabelSet:
        """Return the labels that say in which context an input is asserted."""
        return label_of(self.context)

    def put_labels(self, new: Input[Range]) -> Elements:
        """Put-label-context: label an input as Put-Labels does, and with its context too."""
        self.add_il_sets(self.sibling_sets(self.context))
        where = self.context_labels()
        return [Element(value, labels | where) for value, labels in super().put_labels(new)]

    def get(self, i: str, j: str, context: str) -> Elements:
        """Return the elements of lc_ij that have the context's label."""
        return [element for element in self.lc[i, j] if label_of(context) <= element.labels]

    def get_upward(self, i: str, j: str, context: str) -> Elements:
        """Return what `get` gives for the context, or else for its nearest ancestor with any."""
        return next(filter(None, (self.get(i, j, c) for c in self.tree.path(context))), UNIVERSAL)

    def context_constraints(self, i: str, j: str, context: str) -> Elements:
        """Return a context's elements: get-upward, less those of other branches (section 7.3)."""
        return self.holding_in(context, self.get_upward(i, j, context))

    def holding_in(self, context: str, elements: Elements) -> Elements:
        """Return the elements that name no context but this one and its ancestors."""
        elsewhere = self.tree.contexts.keys() - self.tree.path(context)
        foreign = COMMON.union(*map(label_of, elsewhere))
        return [element for element in elements if not element.labels & foreign]

    def updating(self, new: Input[Range]) -> bool:
        """Context-Update (Figure 14): add an input, and return whether it is accepted."""
        i, j, before = new.source, new.target, self.algebra
        labeled = self.put_labels(new)
        if not self.consistency_test(self.get_upward(i, j, self.context), labeled):
            self.algebra = before
            return False
        self.store(i, j, labeled)
        self.closure(i, j)
        return True

    def store(self, i: str, j: str, labeled: Elements) -> None:
        """Store an accepted input. Figure 14 intersects it with all of lc_ij."""
        self.narrow(i, j, labeled)

    def narrow(self, i: str, j: str, derived: Elements) -> None:
        """Set lc_ij ← (lc_ij - get) ∪lc (lc_ij ⊕lc derived), as each loop of Figure 15 does.

        With this step, the inherited loops of Figure 5 become those of Figure 15.
        """
        self.replace(i, j, self.intersect(self.lc[i, j], derived))

    def replace(self, i: str, j: str, new: Elements) -> None:
        """Set lc_ij ← (lc_ij - get) ∪lc new, which replaces the current context's elements."""
        own = self.get(i, j, self.context)
        others = [element for element in self.lc[i, j] if element not in own]
        self.set(i, j, literal.union(self.algebra, others, new))
