"""Steps that the paper's examples take, and its definitions and figures do not."""

from ltcn_printed.changes import figures_with
from ltcn_printed.context_figures import PrintedContextTCN
from ltcn_printed.figures import PrintedTCN
from ltcn_printed.literal import Elements
from ltcn_ref.algebra.labels import Choice, LabelSet
from ltcn_ref.algebra.merging import merged
from ltcn_ref.closure.contexts import path_labels
from ltcn_ref.encoding.splits import Input


class KnowsItsChoices(PrintedTCN):
    """Remembers which labels belong to one input, which the figures never need."""

    choices: tuple[Choice, ...] = ()

    def put_labels(self, new: Input) -> Elements:
        labeled = super().put_labels(new)
        if new.labels and labeled:
            context_labels = labeled[0].labels.difference(new.labels)
            self.choices += (Choice(new.labels, context_labels),)
        return labeled


class Merging(KnowsItsChoices):
    """A label is dropped where it makes no difference, as in e1 (ex1-e1). Section 7 drops none."""

    def set(self, i: str, j: str, constraint: Elements) -> None:
        if not isinstance(self, PrintedContextTCN):
            constraint = merged(constraint, self.choices, self.algebra.il_sets).in_order()
        super().set(i, j, constraint)


class InputsNameAncestors(PrintedContextTCN):
    """An input has its ancestors' labels too, as the elements of e3 have (theorem-13)."""

    def context_labels(self) -> LabelSet:
        return path_labels(self.tree, self.context)

    def sibling_sets(self, context: str) -> list[LabelSet]:
        """Each of those labels brings the sets that Put-label-context adds for it."""
        of_one = super().sibling_sets
        return [labels for ancestor in self.tree.path(context) for labels in of_one(ancestor)]


class SetsNameTheirContext(PrintedContextTCN):
    """An element that misses the input is lost in its context alone, as in e3 (fig14-test-sets)."""

    def record(self, clashes: list[LabelSet], lost: list[LabelSet]) -> None:
        super().record(clashes, [labels | self.context_labels() for labels in lost])


class InputsMeetTheNearestContext(PrintedContextTCN):
    """An input meets only what get-upward gives, as in e3 (e3-rest), though not in e4."""

    def store(self, i: str, j: str, labeled: Elements) -> None:
        self.replace(i, j, self.intersect(self.get_upward(i, j, self.context), labeled))


EXAMPLES_STEPS = (Merging, InputsNameAncestors, SetsNameTheirContext)
"""Those that no example contradicts."""

as_the_examples_do = figures_with(*EXAMPLES_STEPS)
with_ancestors = figures_with(InputsNameAncestors)
