"""The interface of the search's methods, and helpers that they share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import TypeAlias

from ltcn_ref.algebra import Element, ILSets, LabeledConstraint
from ltcn_ref.answering.conflicts import minimal_conflict
from ltcn_ref.model import RELATIONS, Constraint, Formula, Number, Problem, Question, Range
from ltcn_ref.model.questions import Pair, window_pairs


class Method(ABC):
    """A solver for a list of constraints that must all hold. A *position* is an index into it.

    `distances` and the methods after it are called only if there is a solution.
    """

    def __init__(self, problem: Problem, constraints: Sequence[Constraint]) -> None:
        self.problem = problem
        self.constraints = constraints

    @abstractmethod
    def is_consistent(self) -> bool:
        """Return whether there is a solution."""

    @abstractmethod
    def has_solution(self, positions: Sequence[int]) -> bool:
        """Return whether the constraints at these positions alone have a solution."""

    def conflict(self) -> Sequence[int]:
        """Return the positions of a minimal conflict. There must be no solution."""
        everything = range(len(self.constraints))
        return minimal_conflict(everything, lambda some: not self.has_solution(some))

    def accepted(self) -> Sequence[int]:
        """Add the constraints in order, skipping any that leaves no solution. Return those kept."""
        count = len(self.constraints)
        return accepted_in_order(count, lambda kept, block: self.has_solution([*kept, *block]))

    @abstractmethod
    def distances(self, pairs: Sequence[Pair]) -> list[tuple[Range, ...]]:
        """Return the distances that solutions take on each pair, sorted and merged."""

    @abstractmethod
    def relations(self, pairs: Sequence[Pair]) -> list[int]:
        """Return the relations that solutions take on each pair of intervals, as bits."""

    @abstractmethod
    def solution(self) -> dict[str, Number]:
        """Return a time for every point."""

    @abstractmethod
    def can(self, formula: Formula) -> bool:
        """Return whether some solution satisfies a formula."""

    def il_sets(self) -> ILSets:
        """Return the minimal I-L-Sets. This default serves a problem without labels."""
        return ILSets()

    def labeled(self, pairs: Sequence[Pair]) -> list[LabeledConstraint[Range]]:
        """Return each pair's labeled constraint. This default serves a problem without labels."""
        return [LabeledConstraint(map(Element, ranges)) for ranges in self.distances(pairs)]


MethodFactory: TypeAlias = Callable[[Problem, Sequence[Constraint], Question], Method | None]
"""Makes a method, or returns `None` if it does not apply to the constraints and question."""


def point_pairs_asked(problem: Problem, question: Question) -> list[Pair]:
    """Return every pair of points that the answer to a question will list."""
    pairs = []
    if "network" in question.asks or "labeled" in question.asks:
        pairs += question.point_pairs(problem)
    if "windows" in question.asks:
        pairs += window_pairs(problem)
    return pairs


@lru_cache(maxsize=1 << len(RELATIONS))
def relations_in(bits: int) -> tuple[str, ...]:
    """Return the relations in a bit set, where bit k is `RELATIONS[k]`."""
    return tuple(relation for k, relation in enumerate(RELATIONS) if bits >> k & 1)


@lru_cache(maxsize=1 << len(RELATIONS))
def bits_of(relations: tuple[str, ...]) -> int:
    """Return the bit set of some relations."""
    return sum(1 << k for k, relation in enumerate(RELATIONS) if relation in relations)


def holding_in(problem: Problem, context: str, among: Iterable[int]) -> list[int]:
    """Return those of the indexes whose constraints belong to a context or its ancestors."""
    path, constraints = set(problem.tree.path(context)), problem.constraints
    return [index for index in among if constraints[index].context in path]


def accepted_in_order(count: int, fit: Callable[[list[int], range], bool]) -> list[int]:
    """Return the indexes kept if constraints are added in order, skipping any that conflicts.

    `fit(kept, block)` says whether a block has a solution together with those kept so far. A block
    that fits is accepted whole, and any other is split in two.
    """
    kept: list[int] = []
    pending = [range(count)]
    while pending:
        block = pending.pop()
        if fit(kept, block):
            kept.extend(block)
        elif len(block) > 1:
            middle = len(block) // 2
            pending += [block[middle:], block[:middle]]
    return kept
