"""Repairs that can be made one at a time, to show which fault causes a wrong answer."""

from collections.abc import Iterable

from ltcn_printed.context_figures import PrintedContextTCN
from ltcn_printed.figures import UNIVERSAL
from ltcn_printed.literal import Elements
from ltcn_printed.readings import KnowsItsChoices
from ltcn_ref.algebra import metric
from ltcn_ref.algebra.labels import COMMON, LabelSet
from ltcn_ref.algebra.resolution import resolved


class DisjunctsAreExhaustive(KnowsItsChoices):
    """Repairs theorem-8: records every clash, and every I-L-Set that follows by resolution."""

    def add_il_sets(self, sets: Iterable[LabelSet]) -> None:
        self.algebra = metric(resolved(self.algebra.il_sets, sets, self.choices))

    def labels_left_out(self, new: Elements, result: Elements) -> LabelSet:
        return COMMON


class ClimbsPastSuccessors(PrintedContextTCN):
    """Repairs get-upward-stops: searches the ancestors for an element that holds in the context."""

    def get_upward(self, i: str, j: str, context: str) -> Elements:
        beneath = self.get(i, j, context)
        for ancestor in self.tree.path(context):
            if inherited := self.holding_in(context, self.get(i, j, ancestor)):
                return list(dict.fromkeys(inherited + beneath))
        return UNIVERSAL
