"""A closed network, told in the labels that the user wrote.

Only the labels of disjoint ranges go on elements. Intervals, logic and overlapping ranges put
pieces there instead (`encoding.splits`), and their own labels are tied to those when asked for.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from ltcn_ref.algebra import Element, ILSets, LabeledConstraint, RangeSet
from ltcn_ref.algebra.labels import COMMON, Choice, LabelSet, is_piece
from ltcn_ref.algebra.merging import merged
from ltcn_ref.algebra.operations import check_size
from ltcn_ref.algebra.resolution import resolved
from ltcn_ref.closure.state import State
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.encoding.lowering import Lowered, define, joined, lower
from ltcn_ref.model import Constraint, Range
from ltcn_ref.model.effort import check_budget


def il_sets_among(branch: State, labels: Sequence[str]) -> ILSets:
    """The I-L-Sets that hold only these labels: all others are resolved away."""
    tcn, ties = _tied(branch, labels)
    others = frozenset(label for choice in tcn.choices for label in choice.labels) - set(labels)
    return resolved(tcn.il_sets, ties, tcn.choices, forget=others)


def _tied(branch: State, labels: Iterable[str]) -> tuple[TCN[Range], tuple[LabelSet, ...]]:
    """The network with pieces that decide these labels, and the I-L-Sets that tie each to them."""
    meanings = branch.meanings
    ties = joined([define(label, meanings) for label in labels if label not in meanings.in_network])
    return branch.updated(Lowered(ties.inputs)).tcn, ties.il_sets


def scenarios(
    branches: Sequence[State], constraints: Iterable[Constraint]
) -> Iterator[frozenset[str]]:
    """Each way to take one label of every disjunction, so that all hold in some solution.

    They come in reading order. A solution satisfies some disjunct of each constraint, so labels
    that can hold together always lead to a scenario, and the next one is never far.
    """
    disjunctions = [constraint.labels for constraint in constraints if constraint.labels]
    pending: list[tuple[tuple[str, ...], Sequence[State]]] = [((), branches)]
    while pending:
        check_budget()
        chosen, living = pending.pop()
        labels = frozenset(chosen)
        if chosen:
            living = [_assuming(branch, chosen[-1]) for branch in living]
        living = [branch for branch in living if not branch.tcn.il_sets.inconsistent(labels)]
        if living and len(chosen) == len(disjunctions):
            yield labels
        elif living:
            pending += [((*chosen, label), living) for label in reversed(disjunctions[len(chosen)])]


def _assuming(branch: State, label: str) -> State:
    """The I-L-Sets can judge a label that is on elements. Any other's statement is asserted."""
    if label in branch.meanings.in_network:
        return branch
    return branch.asserting(Constraint(branch.meanings.statements[label]))


class Relabeling:
    """The labeled constraints of one branch, with the user's labels in place of pieces.

    Choose a label of each disjunction that a result mentions. Then the elements that rest on
    chosen labels alone cover exactly the distances of the solutions in which those labels hold.
    """

    def __init__(self, branch: State, constraints: Iterable[Constraint]) -> None:
        self._branch = branch
        self._constraints = tuple(constraints)

    def between(self, source: str, target: str) -> LabeledConstraint[Range]:
        """The labeled constraint on `target - source`."""
        tcn = self._branch.tcn
        stored = merged(tcn.between(source, target), tcn.choices, tcn.il_sets)
        if not any(is_piece(label) for element in stored for label in element.labels):
            return stored
        tcn, il_sets = self._tied
        obstacles = {one: self._obstacles(one) for one in tcn.between(source, target)}
        found: list[Element[Range]] = []
        for element in self._told(obstacles, COMMON, self.choices):
            found.append(element)
            check_size(len(found))
        return merged(found, self.choices, il_sets)

    @cached_property
    def choices(self) -> list[Choice]:
        """The disjunctions whose labels a result can have.

        One that comes to a plain bound, as `A {before, meets} B` does, is left out. The closure
        makes no choice for it, and to tell its labels apart would double the elements.
        """
        found = [Choice(one.labels) for one in self._constraints if self._splits_in_two(one)]
        on_elements = [one for one in self._branch.tcn.choices if not is_piece(one.labels[0])]
        return list(dict.fromkeys(found + on_elements))

    def _splits_in_two(self, constraint: Constraint) -> bool:
        """Whether it has labels, and an input of which two disjuncts are still possible."""
        if not constraint.labels:
            return False
        is_dead = self._branch.tcn.il_sets.inconsistent
        return any(
            sum(not is_dead(frozenset({label})) for label in one.labels) > 1
            for one in lower(constraint, self._branch.meanings).inputs
        )

    @cached_property
    def _labels(self) -> LabelSet:
        return frozenset(label for choice in self.choices for label in choice.labels)

    @cached_property
    def _tied(self) -> tuple[TCN[Range], ILSets]:
        labels = (str(label) for choice in self.choices for label in choice.labels)
        tcn, ties = _tied(self._branch, labels)
        return tcn, resolved(tcn.il_sets, ties, tcn.choices)

    def _obstacles(self, element: Element[Range]) -> list[LabelSet]:
        """The sets of the user's labels with which an element cannot hold."""
        check_budget()
        _, il_sets = self._tied
        rests = (one - element.labels for one in il_sets if one & element.labels)
        return [rest for rest in set(rests) if rest <= self._labels]

    def _told(
        self,
        obstacles: dict[Element[Range], list[LabelSet]],
        chosen: LabelSet,
        open_choices: Sequence[Choice],
    ) -> Iterator[Element[Range]]:
        """Choose labels until no further one can rule out an element; then join their values."""
        check_budget()
        _, il_sets = self._tied
        within_reach = chosen.union(*(choice.labels for choice in open_choices))
        living = {
            element: [s for s in sets if s <= within_reach and not il_sets.inconsistent(s | chosen)]
            for element, sets in obstacles.items()
            if not any(one <= chosen for one in sets)
        }
        deciding = COMMON.union(*(one for sets in living.values() for one in sets))
        choice = next((one for one in open_choices if deciding.intersection(one.labels)), None)
        if choice is None or len({element.value for element in living}) == 1:
            values = RangeSet((one.value for one in living), integer=self._branch.meanings.integer)
            yield from (Element(value, chosen) for value in values)
            return
        others = [one for one in open_choices if one != choice]
        for label in choice.labels:
            if not il_sets.inconsistent(chosen | {label}):
                yield from self._told(living, chosen | {label}, others)
