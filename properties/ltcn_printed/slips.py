"""Misprints and silences that `figures` and `context_figures` mend, each taken at its word."""

from collections.abc import Iterable

from ltcn_printed.context_figures import PrintedContextTCN, label_of
from ltcn_printed.figures import UNIVERSAL, PrintedTCN
from ltcn_printed.literal import Elements
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.encoding.splits import Input
from ltcn_ref.model import ROOT


class _SwappedBranches(PrintedTCN):
    def consistency_test(self, current: Elements, new: Elements) -> bool:
        return not super().consistency_test(current, new)


class _EarlySetsStay(PrintedTCN):
    def updating(self, new: Input) -> bool:
        self.put_labels(new)
        return super().updating(new)


class _OneSetForEachTest(PrintedTCN):
    def record(self, clashes: list[LabelSet], lost: list[LabelSet]) -> None:
        super().record(clashes[:1], lost[:1])


class _LoopsOverAllNodes(PrintedTCN):
    """A node's constraint with itself starts as universal, like any other that is not given."""

    def __init__(self, nodes: Iterable[str]) -> None:
        super().__init__(nodes)
        self.lc |= {(node, node): UNIVERSAL for node in self.nodes}

    def connected(self, node: str, other: str) -> list[str]:
        return [n for n in self.nodes if self.lc[node, n] != UNIVERSAL]

    def close_through(self, n: str, i: str, j: str, k: str) -> None:
        self.narrow(n, k, self.compose(self.compose(self.lc[n, i], self.lc[i, j]), self.lc[j, k]))


class _OwnSibling(PrintedContextTCN):
    def sibling_sets(self, context: str) -> list[LabelSet]:
        return [*super().sibling_sets(context), label_of(context)] if context != ROOT else []


class _OneStepUpward(PrintedContextTCN):
    """The step to the parent is taken once, and not repeated."""

    def get_upward(self, i: str, j: str, context: str) -> Elements:
        return next(
            filter(None, (self.get(i, j, c) for c in self.tree.path(context)[:2])), UNIVERSAL
        )


class _FirstLoopTakesTheInput(PrintedContextTCN):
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
"""Each by the id of its erratum."""
