"""The figures with one slip each left in, to show what it does."""

from collections.abc import Callable

from ltcn_printed.context_figures import PrintedContextTCN
from ltcn_printed.figures import UNIVERSAL, PrintedTCN
from ltcn_printed.literal import Elements
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.encoding.splits import Input
from ltcn_ref.model import ROOT, Problem


class _SwappedBranches(PrintedTCN):
    def consistency_test(self, current: Elements, new: Elements) -> bool:
        return not super().consistency_test(current, new)


class _SwappedContextBranches(_SwappedBranches, PrintedContextTCN):
    pass


class _EarlySetsStay(PrintedTCN):
    def updating(self, new: Input) -> bool:
        self.put_labels(new)
        return super().updating(new)


class _OneSetForEachTest(PrintedTCN):
    def record(self, clashes: list[LabelSet], lost: list[LabelSet]) -> None:
        super().record(clashes[:1], lost[:1])


class _LoopsOverAllNodes(PrintedTCN):
    def connected(self, node: str, other: str) -> list[str]:
        return [n for n in self.nodes if self.lc[node, n] != UNIVERSAL]


class _OwnSibling(PrintedContextTCN):
    def siblings(self) -> list[str]:
        return [*super().siblings(), self.context] if self.context != ROOT else []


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


def _flat(kind: type[PrintedTCN]) -> Callable[[Problem], PrintedTCN]:
    return lambda problem: kind(problem.all_points)


def _nested(kind: type[PrintedContextTCN]) -> Callable[[Problem], PrintedTCN]:
    return lambda problem: kind(problem.all_points, problem.tree)


SLIPS = {
    "fig2-branches": _flat(_SwappedBranches),
    "fig2-early-sets": _flat(_EarlySetsStay),
    "fig3-quantifier": _flat(_OneSetForEachTest),
    "fig5-ranges": _flat(_LoopsOverAllNodes),
    "fig14-branches": _nested(_SwappedContextBranches),
    "ctx-sibling-rule": _nested(_OwnSibling),
    "ctx-get-upward": _nested(_OneStepUpward),
    "fig15-first-loop": _nested(_FirstLoopTakesTheInput),
}
