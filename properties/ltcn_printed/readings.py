"""The figures with one step put in that the paper's examples take, and its definitions do not."""

from collections.abc import Iterable

from ltcn_printed.context_figures import PrintedContextTCN
from ltcn_printed.figures import PrintedTCN
from ltcn_printed.literal import Elements
from ltcn_ref.algebra import Element
from ltcn_ref.algebra.labels import Choice
from ltcn_ref.algebra.merging import merged
from ltcn_ref.closure.contexts import path_labels
from ltcn_ref.encoding.splits import Input
from ltcn_ref.model import Problem


class _Merging(PrintedTCN):
    def __init__(self, nodes: Iterable[str]) -> None:
        super().__init__(nodes)
        self.choices: list[Choice] = []

    def put_labels(self, new: Input) -> Elements:
        self.choices.append(Choice(new.labels))
        return super().put_labels(new)

    def set(self, i: str, j: str, constraint: Elements) -> None:
        super().set(i, j, merged(constraint, self.choices, self.algebra.il_sets).in_order())


def with_merging(problem: Problem) -> PrintedTCN:
    """A network without contexts that drops a label where it makes no difference, as e1 does."""
    return _Merging(problem.all_points)


class _InputsNameAncestors(PrintedContextTCN):
    def put_labels(self, new: Input) -> Elements:
        path = path_labels(self.tree, self.context)
        return [Element(value, labels | path) for value, labels in super().put_labels(new)]


def with_ancestors(problem: Problem) -> PrintedTCN:
    """A network in which an input has its ancestors' labels too, as the elements of e3 have."""
    return _InputsNameAncestors(problem.all_points, problem.tree)
