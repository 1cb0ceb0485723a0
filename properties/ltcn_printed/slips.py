"""Changes that follow a misprint or an omission literally, to show what it would do.

`figures` and `context_figures` correct each of these.
"""

from collections.abc import Iterable

from ltcn_printed.context_figures import PrintedContextTCN, label_of
from ltcn_printed.figures import UNIVERSAL, PrintedTCN
from ltcn_printed.literal import Elements
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.model import ROOT, Range


class _SwappedBranches(PrintedTCN):
    """Rejects an input if Consistency-Test is true, and accepts it otherwise."""

    def consistency_test(self, current: Elements, new: Elements) -> bool:
        return not super().consistency_test(current, new)


class _EarlySetsStay(PrintedTCN):
    """Keeps the I-L-Sets that Put-Labels added for an input that is then rejected."""

    def updating(self, new: Input[Range]) -> bool:
        self.put_labels(new)
        return super().updating(new)


class _OneSetForEachTest(PrintedTCN):
    """Adds only one I-L-Set for each of the two tests of Figure 3."""

    def record(self, clashes: list[LabelSet], lost: list[LabelSet]) -> None:
        super().record(clashes[:1], lost[:1])


class _LoopsOverAllNodes(PrintedTCN):
    """Lets the loops visit n_i and n_j too. A node's constraint with itself starts as universal."""

    def __init__(self, nodes: Iterable[str]) -> None:
        super().__init__(nodes)
        self.lc |= {(node, node): UNIVERSAL for node in self.nodes}

    def connected(self, node: str, other: str) -> list[str]:
        return [n for n in self.nodes if self.lc[node, n] != UNIVERSAL]


class _OwnSibling(PrintedContextTCN):
    """Counts a context among its own siblings, so that it excludes itself."""

    def sibling_sets(self, context: str) -> list[LabelSet]:
        return [*super().sibling_sets(context), label_of(context)] if context != ROOT else []


class _OneStepUpward(PrintedContextTCN):
    """Lets get-upward look at the parent, but no higher."""

    def get_upward(self, i: str, j: str, context: str) -> Elements:
        return next(
            filter(None, (self.get(i, j, c) for c in self.tree.path(context)[:2])), UNIVERSAL
        )


class _FirstLoopTakesTheInput(PrintedContextTCN):
    """Stores lc'_ij in place of lc'_ik in the first loop of Figure 15."""

    def closure(self, i: str, j: str) -> None:
        reached = self.connected(j, i)
        super().closure(i, j)
        for k in reached:
            self.replace(i, k, self.get(i, j, self.context))


SLIPS: dict[str, type[PrintedTCN]] = {
    "fig2-branches": _SwappedBranches,
    "fig2-early-sets": _EarlySetsStay,
    "fig3-quantifier": _OneSetForEachTest,
    "fig5-ranges": _LoopsOverAllNodes,
    "fig14-branches": _SwappedBranches,
    "ctx-sibling-rule": _OwnSibling,
    "ctx-get-upward": _OneStepUpward,
    "fig15-first-loop": _FirstLoopTakesTheInput,
}
"""Each change by the id of its erratum."""
