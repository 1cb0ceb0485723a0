"""What each method of the search provides: answers about constraints that must all hold."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import TypeAlias

from ltcn_ref.algebra import Element, ILSets, LabeledConstraint
from ltcn_ref.answering.conflicts import minimal_conflict
from ltcn_ref.model import RELATIONS, Constraint, Formula, Number, Problem, Question, Range
from ltcn_ref.model.questions import Pair, window_pairs


class Method(ABC):
    """A method, set up for the constraints of one branch. A *position* is an index into them.

    The functions from `distances` on are called only if there is a solution.
    """

    def __init__(self, problem: Problem, constraints: Sequence[Constraint]) -> None:
        self.problem = problem
        self.constraints = constraints

    @abstractmethod
    def is_consistent(self) -> bool:
        """Whether there is a solution."""

    @abstractmethod
    def has_solution(self, positions: Sequence[int]) -> bool:
        """Whether there would be one with only these constraints."""

    def conflict(self) -> Sequence[int]:
        """The positions of a minimal conflict. There must be no solution."""
        everything = range(len(self.constraints))
        return minimal_conflict(everything, lambda some: not self.has_solution(some))

    def accepted(self) -> Sequence[int]:
        """The positions of the constraints that have a solution with those accepted before."""
        count = len(self.constraints)
        return accepted_in_order(count, lambda kept, block: self.has_solution([*kept, *block]))

    @abstractmethod
    def distances(self, pairs: Sequence[Pair]) -> list[tuple[Range, ...]]:
        """The distances that solutions take on each pair of points, in canonical form."""

    @abstractmethod
    def relations(self, pairs: Sequence[Pair]) -> list[int]:
        """The relations that solutions take on each pair of intervals, for `relations_in`."""

    @abstractmethod
    def solution(self) -> dict[str, Number]:
        """A time for every point."""

    @abstractmethod
    def can(self, formula: Formula) -> bool:
        """Whether some solution satisfies a formula."""

    def il_sets(self) -> ILSets:
        """The minimal I-L-Sets. A method that is given labels to report overrides this."""
        return ILSets()

    def labeled(self, pairs: Sequence[Pair]) -> list[LabeledConstraint[Range]]:
        """Each pair's labeled constraint. A method that is given labels overrides this too."""
        return [LabeledConstraint(map(Element, ranges)) for ranges in self.distances(pairs)]


MethodFactory: TypeAlias = Callable[[Problem, Sequence[Constraint], Question], Method | None]
"""It gives `None` if it does not apply to these constraints and this question."""


def point_pairs_asked(problem: Problem, question: Question) -> list[Pair]:
    """Every pair of points that the answer to a question will list."""
    pairs = []
    if "network" in question.asks or "labeled" in question.asks:
        pairs += question.point_pairs(problem)
    if "windows" in question.asks:
        pairs += window_pairs(problem)
    return pairs


@lru_cache(maxsize=1 << len(RELATIONS))
def relations_in(bits: int) -> tuple[str, ...]:
    """A set of relations from its bits: bit k is `RELATIONS[k]`."""
    return tuple(relation for k, relation in enumerate(RELATIONS) if bits >> k & 1)


@lru_cache(maxsize=1 << len(RELATIONS))
def bits_of(relations: tuple[str, ...]) -> int:
    """The inverse of `relations_in`."""
    return sum(1 << k for k, relation in enumerate(RELATIONS) if relation in relations)


def holding_in(problem: Problem, context: str, among: Iterable[int]) -> list[int]:
    """Of these constraints, those that belong to a context or to one of its ancestors."""
    path, constraints = set(problem.tree.path(context)), problem.constraints
    return [index for index in among if constraints[index].context in path]


def accepted_in_order(count: int, fit: Callable[[list[int], range], bool]) -> list[int]:
    """The indexes that are accepted one by one. `fit` says if a block can join those so far.

    Fewer constraints have more solutions, so a block that fits is accepted at once.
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
