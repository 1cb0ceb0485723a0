"""Work that is counted and not timed, so that a limit on it gives the same result on any machine.

The unit is about a microsecond of a current processor. Only the methods whose work can grow
exponentially count it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from ltcn_ref.model import Undecided
from ltcn_ref.model.effort import check_budget

BYTES_PER_WORK = 100
"""Memory counts as work too: to hold 100 MB more costs as much as a second."""


@dataclass
class _Allowance:
    left: int


_ALLOWANCES: ContextVar[tuple[_Allowance, ...]] = ContextVar("allowances", default=())
_WATCHER: ContextVar[Callable[[int], None]] = ContextVar("watcher", default=lambda _: None)


@contextmanager
def allowance(work: int) -> Iterator[None]:
    """Make the search raise `Undecided` once it has done so much work in the block."""
    token = _ALLOWANCES.set((*_ALLOWANCES.get(), _Allowance(work)))
    try:
        yield
    finally:
        _ALLOWANCES.reset(token)


@contextmanager
def watching(watcher: Callable[[int], None]) -> Iterator[None]:
    """Tell `watcher`, and no earlier one, of the work in the block. It can stop it by raising."""
    token = _WATCHER.set(watcher)
    try:
        yield
    finally:
        _WATCHER.reset(token)


def spend(amount: int) -> None:
    """Count some work, and stop if an allowance or the budget of time is used up."""
    spend_unwatched(amount)
    _WATCHER.get()(amount)


def spend_unwatched(amount: int) -> None:
    """The same for work that no rival would spare: MiniSat's, and a rival's own."""
    check_budget()
    for one in _ALLOWANCES.get():
        one.left -= amount
        if one.left < 0:
            raise Undecided("the search used up the work that it was allowed")


def foresee(amount: int) -> None:
    """Let the watcher act on work that lies ahead, as far as it is allowed. None of it is spent."""
    ahead = min([amount, *(one.left for one in _ALLOWANCES.get())])
    watcher = _WATCHER.get()
    watcher(ahead)
    watcher(-ahead)
