"""Labeled constraints, told in the labels that the user wrote.

Only the labels of disjoint ranges go on elements. Intervals, logic and overlapping ranges put
pieces there instead (`encoding.splits`). Each of their own labels is true in some *cases*, which
are sets of pieces, and the I-L-Sets say which elements can hold in those.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from math import prod

from ltcn_ref.algebra import Element, ILSets, LabeledConstraint, RangeSet
from ltcn_ref.algebra.index import minimal
from ltcn_ref.algebra.labels import COMMON, Choice, Label, LabelSet, is_piece
from ltcn_ref.algebra.merging import merged
from ltcn_ref.algebra.operations import check_size
from ltcn_ref.algebra.resolution import resolved
from ltcn_ref.closure.state import State
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.encoding.cases import label_sets
from ltcn_ref.encoding.logic import Translation
from ltcn_ref.encoding.lowering import Lowered, lower
from ltcn_ref.encoding.splits import Input
from ltcn_ref.model import AnyOf, Constraint, Range
from ltcn_ref.model.effort import check_budget


class Relabeling:
    """The labeled constraints of one branch, with the user's labels in place of pieces.

    Choose a label of each disjunction that a result mentions. Then the elements that rest on
    chosen labels alone cover exactly the distances of the solutions in which those labels hold.
    """

    def __init__(self, branch: State, constraints: Iterable[Constraint]) -> None:
        self._branch = branch
        self._on_elements = [one for one in branch.tcn.choices if not is_piece(one.labels[0])]
        self._behind_pieces = [one for one in constraints if _is_behind_pieces(one, branch)]

    @property
    def ways(self) -> int:
        """How many ways of choosing labels `between` may have to go through."""
        if not any(is_piece(choice.labels[0]) for choice in self._branch.tcn.choices):
            return 1
        return prod(len(choice.labels) for choice in self._choices)

    def between(self, source: str, target: str) -> LabeledConstraint[Range]:
        """The labeled constraint on `target - source`."""
        tcn = self._branch.tcn
        stored = merged(tcn.between(source, target), tcn.choices, tcn.il_sets)
        if not any(is_piece(label) for element in stored for label in element.labels):
            return stored

        elements = self._tcn.between(source, target)
        choices = self._bearing_on(COMMON.union(*(element.labels for element in elements)))
        values: dict[LabelSet, list[Range]] = defaultdict(list)
        for value, labels in elements:
            for chosen in self._choose(labels, choices)[0]:
                values[chosen].append(value)
        found = (
            Element(value, chosen)
            for chosen, ranges in values.items()
            for value in RangeSet(ranges, integer=self._branch.meanings.integer)
        )
        dead_ends = self._choose(COMMON, choices)[1]
        return merged(found, choices, resolved(ILSets(), dead_ends, choices))

    @property
    def _choices(self) -> list[Choice]:
        return self._on_elements + [Choice(one.labels) for one in self._behind_pieces]

    @cached_property
    def _translated(self) -> tuple[dict[Label, list[LabelSet]], Lowered]:
        """The cases in which each label holds, and the splits that those speak of."""
        meanings = self._branch.meanings
        splits: dict[Input, None] = {}
        cases = {label: [frozenset({label})] for one in self._on_elements for label in one.labels}
        for constraint in self._behind_pieces:
            statements = tuple(meanings.statements[label] for label in constraint.labels)
            translation = Translation(meanings, AnyOf(statements))
            for label, statement in zip(constraint.labels, statements, strict=True):
                cases[label] = label_sets(translation.cases(statement, True))
            splits |= translation.splits
        return cases, Lowered(tuple(splits))

    @cached_property
    def _tcn(self) -> TCN[Range]:
        """The network with all those splits. Only overlapping ranges need any that it lacks."""
        return self._branch.updated(self._translated[1]).tcn

    def _bearing_on(self, labels: LabelSet) -> list[Choice]:
        """The user's choices that some chain of I-L-Sets and cases ties to these labels."""
        cases = self._translated[0]
        used = {
            choice: COMMON.union(*(case for label in choice.labels for case in cases[label]))
            for choice in self._choices
        }
        links = [*self._tcn.il_sets, *used.values()]
        while (wider := labels.union(*(link for link in links if link & labels))) != labels:
            labels = wider
        return [choice for choice in used if used[choice] & labels]

    def _choose(
        self, given: LabelSet, choices: Sequence[Choice]
    ) -> tuple[list[LabelSet], list[LabelSet]]:
        """The ways to take a label of each choice that can hold with `given`; and the dead ends."""
        cases, is_dead = self._translated[0], self._tcn.il_sets.inconsistent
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


def _is_behind_pieces(constraint: Constraint, branch: State) -> bool:
    """Whether its labels are on no element, and it has a split that can still go two ways.

    So `A {before, meets} B` is left out, which comes to a plain bound. The closure makes no choice
    for it, and to tell its labels apart could double the elements.
    """
    if not constraint.labels or constraint.labels[0] in branch.meanings.in_network:
        return False
    is_dead = branch.tcn.il_sets.inconsistent
    return any(
        sum(not is_dead(frozenset({label})) for label in split.labels) > 1
        for split in lower(constraint, branch.meanings).inputs
    )
