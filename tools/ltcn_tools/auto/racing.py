"""Two methods side by side in one thread, each doing as much counted work as the other.

Neither is ever restarted, so together they cost about twice the quicker one at most.
"""

from collections.abc import Callable, Generator
from contextlib import closing, suppress
from typing import Generic, TypeVar

from ltcn_ref.model import Undecided
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.work import spend_unwatched, watching

T = TypeVar("T")


class _Overtaken(Exception):
    """The rival has its result."""


class _Rival(Generic[T]):
    def __init__(self, steps: Generator[int, None, T]) -> None:
        self._steps = steps
        self._owed = 0
        self.has_failed = False
        self.results: list[T] = []

    def keep_up_with(self, work: int) -> None:
        self._owed += work
        while self._owed > 0 and not self.has_failed:
            self.step()

    def step(self) -> int:
        """Take one step, and give the work that it took."""
        work = 0
        try:
            work = next(self._steps)
        except StopIteration as finished:
            self.results.append(finished.value)
            raise _Overtaken from None
        except (Undecided, MemoryError):
            check_budget()
            self.has_failed = True
        self._owed -= work
        return work


def race(search: Callable[[], T], steps: Generator[int, None, T]) -> T:
    """The result of a search, or of a rival that yields the work of each step, if it is first.

    If either gives up, the other goes on alone.
    """
    rival = _Rival(steps)
    with closing(steps), suppress(_Overtaken):
        try:
            with watching(rival.keep_up_with):
                return search()
        except (Undecided, MemoryError):
            spend_unwatched(0)  # It may have been the caller's limit that stopped the search.
            while not rival.has_failed:
                spend_unwatched(rival.step())
            raise
    return rival.results[0]
