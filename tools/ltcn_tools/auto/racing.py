"""Running the search and a fallback in turns, in one thread, with equal shares of work.

The fallback is a second method, as a generator. Whenever the search reports work (see `model.work`)
the fallback is advanced until it has done as much. The two cost about twice the quicker one.
"""

from collections.abc import Callable, Generator
from contextlib import closing, suppress
from typing import Generic, TypeVar

from ltcn_ref.model import Undecided
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.work import spend_unwatched, watching

T = TypeVar("T")


class _Overtaken(Exception):
    """Stops the search, because the fallback has its result."""


class _Fallback(Generic[T]):
    """A running fallback. `_owed` is how far the search's work is ahead of its own."""

    def __init__(self, steps: Generator[int, None, T]) -> None:
        self._steps = steps
        self._owed = 0
        self.has_failed = False
        self.results: list[T] = []

    def keep_up_with(self, work: int) -> None:
        """Take steps until the fallback has done as much work as the search."""
        self._owed += work
        while self._owed > 0 and not self.has_failed:
            self.step()

    def step(self) -> int:
        """Take one step, and return the work that it took."""
        work = 0
        try:
            # Work that the fallback counts itself must not resume it while it is running.
            with watching(lambda _: None):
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
    """Return the result of the search or of the fallback `steps`, whichever finishes first.

    The fallback yields the work of each step. If either gives up, the other goes on alone.
    """
    fallback = _Fallback(steps)
    with closing(steps), suppress(_Overtaken):
        try:
            with watching(fallback.keep_up_with):
                return search()
        except (Undecided, MemoryError):
            spend_unwatched(0)  # It may have been the caller's limit that stopped the search.
            while not fallback.has_failed:
                spend_unwatched(fallback.step())
            raise
    return fallback.results[0]
