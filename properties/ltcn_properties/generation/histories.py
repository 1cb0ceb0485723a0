"""Writes histories whose steps are valid, whichever right answer an implementation gives."""

from collections.abc import Iterable
from typing import NamedTuple

from ltcn_oracle.meaning import Assignment
from ltcn_oracle.tolerance import moved_problem
from ltcn_properties.capabilities import Capabilities
from ltcn_ref import search
from ltcn_ref.answering.subproblems import answer_about
from ltcn_ref.model import ALL_ASKS, Add, Ask, Number, Pop, Problem, Push, Question, Retract, Step

NOT_IN_A_HISTORY = ("history", "accepted", "labeled")
"""The asks that no step has. `accepted` and `labeled` are about all of a problem's constraints."""

# The share of histories, by the most other asks that the implementation has. With few, updates are
# probably what it is for.
_HISTORY_PERCENT = {0: 100, 1: 80, 4: 60, len(ALL_ASKS): 25}


class _Asserted(NamedTuple):
    """What is surely asserted, and what may be. For an exact reasoner the two are the same."""

    surely: frozenset[int] = frozenset()
    perhaps: frozenset[int] = frozenset()


class HistoryWriter:
    """Collects steps, tracks what is asserted, and leaves out any step that might be invalid.

    A reasoner that is not exact may accept a constraint that leaves no solution, and one with a
    tolerance may go either way in a close case. Such a constraint is neither added again nor
    retracted.
    """

    def __init__(self, problem: Problem, limits: Capabilities) -> None:
        self.steps: list[Step] = []
        self.rejected: list[int] = []
        """The constraints that were rejected when they were last added."""
        self._limits = limits
        self._now = _Asserted()
        self._remembered: list[_Asserted] = []
        self._count = len(problem.constraints)
        self._tightened = _Solver(problem, -limits.tolerance)
        self._loosened = _Solver(problem, limits.tolerance)

    @property
    def depth(self) -> int:
        """The number of pushes that have not been popped."""
        return len(self._remembered)

    def can_add(self) -> list[int]:
        """Return the constraints that are surely not asserted."""
        return [index for index in range(self._count) if index not in self._now.perhaps]

    def can_retract(self) -> list[int]:
        """Return the constraints that are surely asserted, if retracting is declared."""
        return sorted(self._now.surely) if "retract" in self._limits.steps else []

    def write(self, *steps: Step) -> None:
        """Append those of the steps that are declared and valid."""
        for step in steps:
            if len(self.steps) != self._limits.max_steps and self._play(step):
                self.steps.append(step)

    def _play(self, step: Step) -> bool:
        """Apply a step to what is asserted, if it is valid. Return whether it is."""
        surely, perhaps = self._now
        match step:
            case Add(index) if index in range(self._count) and index not in perhaps:
                self._add(index)
            case Retract(index) if index in self.can_retract():
                self._now = _Asserted(surely - {index}, perhaps - {index})
            case Push() if "push" in self._limits.steps:
                self._remembered.append(self._now)
            case Pop() if self._remembered:
                self._now = self._remembered.pop()
            case Ask(asks) if asks:
                pass
            case _:
                return False
        return True

    def _add(self, index: int) -> None:
        surely, perhaps = self._now
        if index in self.rejected:
            self.rejected.remove(index)
        if self._tightened.accepts(perhaps, index):
            self._now = _Asserted(surely | {index}, perhaps | {index})
        elif self._must_reject(index):
            self.rejected.append(index)
        else:
            self._now = _Asserted(surely, perhaps | {index})

    def _must_reject(self, index: int) -> bool:
        """Return whether every right reply rejects a constraint that not all must accept."""
        limits = self._limits
        if not limits.is_exact or limits.follows_paper:
            return False
        return not limits.tolerance or not self._loosened.accepts(self._now.surely, index)


def history_percent(limits: Capabilities) -> int:
    """Return the percentage of an implementation's cases that are histories."""
    if "history" not in limits.asks:
        return 0
    others = len(limits.asks) - 1
    return next(percent for most, percent in _HISTORY_PERCENT.items() if others <= most)


def asks_in_a_history(asks: Iterable[str]) -> list[str]:
    """Return those of the asks that a step of a history may have."""
    return [ask for ask in asks if ask not in NOT_IN_A_HISTORY]


class _Solver:
    """Decides whether an update is accepted, with every bound loosened by a margin or tightened."""

    def __init__(self, problem: Problem, margin: Number) -> None:
        count = len(problem.constraints)
        if margin:
            problem = moved_problem(problem, list(problem.constraints), margin)
        self._problem = problem
        self._implicit = frozenset(range(count, len(problem.constraints)))
        """The constraints that `moved_problem` adds for intervals and the origin."""
        self._solution: Assignment | None = None

    def accepts(self, asserted: frozenset[int], index: int) -> bool:
        problem, together = self._problem, self._implicit | asserted | {index}
        # Most updates hold in the last solution found, which saves a search.
        if self._solution is not None and all(
            self._solution.satisfies(problem.constraints[k].formula) for k in together
        ):
            return True
        question = Question(("solution",), context=problem.constraints[index].context)
        times = answer_about(problem, question, together, search.answer).solution
        if times is not None:
            self._solution = Assignment(problem, dict(times))
        return times is not None
