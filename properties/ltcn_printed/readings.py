"""Steps that the paper's examples take, and its definitions and figures do not state.

e1, e3 and e4 are numbered expressions in the paper's examples. An *input* is the constraint being
added. A name in parentheses is an id for `ltcn paper ID`.
"""

from ltcn_printed.changes import figures_with
from ltcn_printed.context_figures import PrintedContextTCN
from ltcn_printed.figures import PrintedTCN
from ltcn_printed.literal import Elements
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.algebra.labels import Choice, LabelSet
from ltcn_ref.algebra.merging import merged
from ltcn_ref.closure.contexts import path_labels
from ltcn_ref.model import Range


class KnowsItsChoices(PrintedTCN):
    """Records the labels of each disjunction. `Merging` and `repairs` need that."""

    choices: tuple[Choice, ...] = ()

    def put_labels(self, new: Input[Range]) -> Elements:
        labeled = super().put_labels(new)
        if new.labels and labeled:
            context_labels = labeled[0].labels.difference(new.labels)
            self.choices += (Choice(new.labels, context_labels),)
        return labeled


class Merging(KnowsItsChoices):
    """Drops a label that makes no difference, as e1 does (ex1-e1). Section 7 drops none."""

    def set(self, i: str, j: str, constraint: Elements) -> None:
        if not isinstance(self, PrintedContextTCN):
            constraint = merged(constraint, self.choices, self.algebra.il_sets).in_order()
        super().set(i, j, constraint)


class InputsNameAncestors(PrintedContextTCN):
    """Gives an input the labels of its context's ancestors too, as e3 does (theorem-13)."""

    def context_labels(self) -> LabelSet:
        return path_labels(self.tree, self.context)

    def sibling_sets(self, context: str) -> list[LabelSet]:
        """Return the sibling sets of the context and of each of its ancestors."""
        of_one = super().sibling_sets
        return [labels for ancestor in self.tree.path(context) for labels in of_one(ancestor)]


class SetsNameTheirContext(PrintedContextTCN):
    """Rules out what contradicts the input in the input's context alone (fig14-test-sets)."""

    def record(self, clashes: list[LabelSet], lost: list[LabelSet]) -> None:
        super().record(clashes, [labels | self.context_labels() for labels in lost])


class InputsMeetTheNearestContext(PrintedContextTCN):
    """Intersects an input only with what get-upward returns, as e3 does (e3-rest) but not e4."""

    def store(self, i: str, j: str, labeled: Elements) -> None:
        self.replace(i, j, self.intersect(self.get_upward(i, j, self.context), labeled))


EXAMPLES_STEPS = (Merging, InputsNameAncestors, SetsNameTheirContext)
"""The steps that none of the paper's examples contradicts."""

as_the_examples_do = figures_with(*EXAMPLES_STEPS)
with_ancestors = figures_with(InputsNameAncestors)
