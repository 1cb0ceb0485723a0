"""Rewriting stored labeled constraints in terms of the user's own labels.

Elements carry the user's labels only for disjoint ranges. For intervals, logic and overlapping
ranges, a *split* cuts a distance into ranges, its *pieces*, and elements carry the pieces' internal
labels (`encoding.splits`). A user's label of such a constraint is true in some *cases*, each a set
of pieces. So we go through the combinations of the user's labels, and give each one the values of
the elements that can hold in one of its cases.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property
from math import prod

from ltcn_ref.algebra import Element, ILSets, LabeledConstraint, RangeSet
from ltcn_ref.algebra.index import minimal
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.algebra.labels import COMMON, Choice, Label, LabelSet
from ltcn_ref.algebra.merging import merged
from ltcn_ref.algebra.operations import check_size
from ltcn_ref.algebra.resolution import resolved
from ltcn_ref.answering.branches import in_every_branch
from ltcn_ref.closure.state import State
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.encoding.cases import label_sets
from ltcn_ref.encoding.logic import Translation
from ltcn_ref.encoding.lowering import Lowered, lower
from ltcn_ref.model import AnyOf, Constraint, Range
from ltcn_ref.model.effort import check_budget


class Relabeling:
    """Computes a context's labeled constraints, with only the user's labels on their elements.

    To read a result, choose a label of each disjunction that it mentions. The elements with only
    chosen labels then cover exactly the distances of the solutions in which those labels hold.
    Labels come from the context and its ancestors, never from a complete context's children.
    """

    def __init__(self, branches: Sequence[State], constraints: Sequence[Constraint]) -> None:
        """Take a context's `State.branches`, and its own and its ancestors' constraints."""
        # The user's choices whose labels are on elements, and those that became pieces.
        on_elements, translated = [], []
        for one in constraints:
            if one.labels and any(one.labels[0] in b.meanings.in_network for b in branches):
                on_elements.append(Choice(one.labels))
            elif one.labels and any(_has_open_split(one, branch) for branch in branches):
                translated.append(Choice(one.labels))
        self._choices = on_elements + translated
        self._labels = COMMON.union(*(choice.labels for choice in on_elements))
        self._branches = [_Branch(branch, on_elements, translated) for branch in branches]

    @property
    def most_combinations(self) -> int:
        """How many combinations of labels `between` may have to go through."""
        stored = (choice for branch in self._branches for choice in branch.state.tcn.choices)
        if len(self._branches) < 2 and all(one.labels[0] in self._labels for one in stored):
            return 1
        return prod(len(choice.labels) for choice in self._choices)

    def between(self, source: str, target: str) -> LabeledConstraint[Range]:
        """Return the labeled constraint on `target - source`."""
        if len(self._branches) == 1:
            tcn = self._branches[0].state.tcn
            stored = tcn.merged(tcn.between(source, target))
            if all(element.labels <= self._labels for element in stored):
                return stored

        choices = self._choices_that_matter(source, target)
        values: dict[LabelSet, list[Range]] = defaultdict(list)
        il_sets = []
        for branch in self._branches:
            for value, labels in branch.tcn.between(source, target):
                consistent, _ = branch.combinations(labels, choices)
                for chosen in consistent:
                    values[chosen].append(value)
            _, inconsistent = branch.combinations(COMMON, choices)
            il_sets.append(resolved(ILSets(), inconsistent, choices))
        found = (
            Element(value, chosen)
            for chosen, ranges in values.items()
            for value in RangeSet(ranges, integer=self._branches[0].state.meanings.integer)
        )
        return merged(found, choices, in_every_branch(il_sets))

    def _choices_that_matter(self, source: str, target: str) -> list[Choice]:
        """Return the choices that may change this distance, or rule out only some branches."""
        in_branches = Counter(labels for branch in self._branches for labels in branch.tcn.il_sets)
        found: set[Choice] = set()
        for branch in self._branches:
            sets = [element.labels for element in branch.tcn.between(source, target)]
            sets += [one for one in branch.tcn.il_sets if in_branches[one] < len(self._branches)]
            found.update(branch.choices_linked_to(COMMON.union(*sets)))
        return [choice for choice in self._choices if choice in found]


class _Branch:
    """One branch of a context, with the cases in which each of the context's labels holds."""

    def __init__(self, state: State, on_elements: list[Choice], translated: list[Choice]) -> None:
        self.state = state
        self._on_elements, self._translated = on_elements, translated

    @cached_property
    def _encoding(self) -> tuple[dict[Label, list[LabelSet]], Lowered]:
        """The cases in which each label holds, and the splits whose pieces are in those cases."""
        meanings = self.state.meanings
        splits: dict[Input[Range], None] = {}
        cases = {label: [frozenset({label})] for one in self._on_elements for label in one.labels}
        for choice in self._translated:
            statements = tuple(meanings.statements[str(label)] for label in choice.labels)
            translation = Translation(meanings, AnyOf(statements))
            for label, statement in zip(choice.labels, statements, strict=True):
                cases[label] = label_sets(translation.cases(statement, True))
            splits |= translation.splits
        return cases, Lowered(tuple(splits))

    @cached_property
    def tcn(self) -> TCN[Range]:
        """The network with the splits of `_encoding` added. Only overlapping ranges add any."""
        return self.state.add_lowered(self._encoding[1]).tcn

    def choices_linked_to(self, labels: LabelSet) -> list[Choice]:
        """Return the user's choices that a chain of I-L-Sets and cases connects to these labels."""
        cases = self._encoding[0]
        used = {
            choice: COMMON.union(*(case for label in choice.labels for case in cases[label]))
            for choice in self._on_elements + self._translated
        }
        links = [*self.tcn.il_sets, *used.values()]
        while True:
            wider = labels.union(*(link for link in links if link & labels))
            if wider == labels:
                break
            labels = wider
        return [choice for choice in used if used[choice] & labels]

    def combinations(
        self, given: LabelSet, choices: Sequence[Choice]
    ) -> tuple[list[LabelSet], list[LabelSet]]:
        """Return the combinations of one label of each choice that can hold with `given`.

        The second result has the partial combinations that were found not to.
        """
        cases, is_inconsistent = self._encoding[0], self.tcn.il_sets.inconsistent
        # Each combination so far, with the sets of the network's labels that would make it true.
        consistent = {COMMON: [given]}
        inconsistent = []
        for choice in choices:
            earlier, consistent = consistent, {}
            for chosen, supports in earlier.items():
                check_budget()
                for label in choice.labels:
                    unions = (support | case for support in supports for case in cases[label])
                    if possible := [union for union in unions if not is_inconsistent(union)]:
                        consistent[chosen | {label}] = minimal(possible)
                    else:
                        inconsistent.append(chosen | {label})
                check_size(len(consistent))
        return list(consistent), inconsistent


def _has_open_split(constraint: Constraint, branch: State) -> bool:
    """Return whether a constraint has a split in which two or more pieces can still hold.

    `A {before, meets} B` has none, since it amounts to one bound. The closure makes no choice for
    it, and its labels are left out, since telling them apart could double the elements.
    """
    is_inconsistent = branch.tcn.il_sets.inconsistent
    return any(
        sum(not is_inconsistent(frozenset({label})) for label in split.labels) > 1
        for split in lower(constraint, branch.meanings).inputs
    )
