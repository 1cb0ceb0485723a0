"""Labeled constraints, told in the labels that the user wrote.

Only the labels of disjoint ranges go on elements. Intervals, logic and overlapping ranges put
pieces there instead (`encoding.splits`). Each of their own labels is true in some *cases*, which
are sets of pieces, and the I-L-Sets say which elements can hold in those.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property
from math import prod

from ltcn_ref.algebra import Element, ILSets, LabeledConstraint, RangeSet
from ltcn_ref.algebra.index import minimal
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
from ltcn_ref.encoding.splits import Input
from ltcn_ref.model import AnyOf, Constraint, Range
from ltcn_ref.model.effort import check_budget


class Relabeling:
    """The labeled constraints of one context, in the labels of its own and ancestors' constraints.

    Choose a label of each disjunction that a result mentions. Then the elements that rest on
    chosen labels alone cover exactly the distances of the solutions in which those labels hold.
    The labels of a complete context's children are left out, as pieces are.
    """

    def __init__(self, branches: Sequence[State], constraints: Sequence[Constraint]) -> None:
        """`branches` are the context's, and `constraints` are its own and its ancestors'."""
        on_elements, behind_pieces = [], []
        for one in constraints:
            if one.labels and any(one.labels[0] in b.meanings.in_network for b in branches):
                on_elements.append(Choice(one.labels))
            elif one.labels and any(_has_open_split(one, branch) for branch in branches):
                behind_pieces.append(Choice(one.labels))
        self._choices = on_elements + behind_pieces
        self._labels = COMMON.union(*(choice.labels for choice in on_elements))
        self._branches = [_Branch(branch, on_elements, behind_pieces) for branch in branches]

    @property
    def ways(self) -> int:
        """How many ways of choosing labels `between` may have to go through."""
        stored = (choice for branch in self._branches for choice in branch.state.tcn.choices)
        if len(self._branches) < 2 and all(one.labels[0] in self._labels for one in stored):
            return 1
        return prod(len(choice.labels) for choice in self._choices)

    def between(self, source: str, target: str) -> LabeledConstraint[Range]:
        """Return the labeled constraint on `target - source`."""
        if len(self._branches) == 1:
            tcn = self._branches[0].state.tcn
            stored = merged(tcn.between(source, target), tcn.choices, tcn.il_sets)
            if all(element.labels <= self._labels for element in stored):
                return stored

        choices = self._choices_that_matter(source, target)
        values: dict[LabelSet, list[Range]] = defaultdict(list)
        dead_ends = []
        for branch in self._branches:
            for value, labels in branch.tcn.between(source, target):
                for chosen in branch.choose(labels, choices)[0]:
                    values[chosen].append(value)
            dead_ends.append(resolved(ILSets(), branch.choose(COMMON, choices)[1], choices))
        found = (
            Element(value, chosen)
            for chosen, ranges in values.items()
            for value in RangeSet(ranges, integer=self._branches[0].state.meanings.integer)
        )
        return merged(found, choices, in_every_branch(dead_ends))

    def _choices_that_matter(self, source: str, target: str) -> list[Choice]:
        """Return the choices that may change this distance, or may rule out just some branches."""
        in_branches = Counter(labels for branch in self._branches for labels in branch.tcn.il_sets)
        found: set[Choice] = set()
        for branch in self._branches:
            sets = [element.labels for element in branch.tcn.between(source, target)]
            sets += [one for one in branch.tcn.il_sets if in_branches[one] < len(self._branches)]
            found.update(branch.bearing_on(COMMON.union(*sets)))
        return [choice for choice in self._choices if choice in found]


class _Branch:
    """One branch of a context, with the cases in which each of the context's labels holds."""

    def __init__(
        self, state: State, on_elements: list[Choice], behind_pieces: list[Choice]
    ) -> None:
        self.state = state
        self._on_elements, self._behind_pieces = on_elements, behind_pieces

    @cached_property
    def _translated(self) -> tuple[dict[Label, list[LabelSet]], Lowered]:
        """The cases in which each label holds, and the splits that those speak of."""
        meanings = self.state.meanings
        splits: dict[Input, None] = {}
        cases = {label: [frozenset({label})] for one in self._on_elements for label in one.labels}
        for choice in self._behind_pieces:
            statements = tuple(meanings.statements[str(label)] for label in choice.labels)
            translation = Translation(meanings, AnyOf(statements))
            for label, statement in zip(choice.labels, statements, strict=True):
                cases[label] = label_sets(translation.cases(statement, True))
            splits |= translation.splits
        return cases, Lowered(tuple(splits))

    @cached_property
    def tcn(self) -> TCN[Range]:
        """The network with all those splits. Only overlapping ranges need any that it lacks."""
        return self.state.updated(self._translated[1]).tcn

    def bearing_on(self, labels: LabelSet) -> list[Choice]:
        """The user's choices that some chain of I-L-Sets and cases ties to these labels."""
        cases = self._translated[0]
        used = {
            choice: COMMON.union(*(case for label in choice.labels for case in cases[label]))
            for choice in self._on_elements + self._behind_pieces
        }
        links = [*self.tcn.il_sets, *used.values()]
        while (wider := labels.union(*(link for link in links if link & labels))) != labels:
            labels = wider
        return [choice for choice in used if used[choice] & labels]

    def choose(
        self, given: LabelSet, choices: Sequence[Choice]
    ) -> tuple[list[LabelSet], list[LabelSet]]:
        """The ways to take a label of each choice that can hold with `given`; and the dead ends."""
        cases, is_dead = self._translated[0], self.tcn.il_sets.inconsistent
        living, dead_ends = {COMMON: [given]}, []
        for choice in choices:
            earlier, living = living, {}
            for chosen, supports in earlier.items():
                check_budget()
                for label in choice.labels:
                    unions = (support | case for support in supports for case in cases[label])
                    if possible := [union for union in unions if not is_dead(union)]:
                        living[chosen | {label}] = minimal(possible)
                    else:
                        dead_ends.append(chosen | {label})
                check_size(len(living))
        return list(living), dead_ends


def _has_open_split(constraint: Constraint, branch: State) -> bool:
    """Return whether a constraint has a split that can still go two ways.

    So `A {before, meets} B` is left out, which comes to a plain bound. The closure makes no choice
    for it, and to tell its labels apart could double the elements.
    """
    is_dead = branch.tcn.il_sets.inconsistent
    return any(
        sum(not is_dead(frozenset({label})) for label in split.labels) > 1
        for split in lower(constraint, branch.meanings).inputs
    )
