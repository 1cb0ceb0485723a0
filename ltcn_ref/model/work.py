"""A count of the work done, so that a limit on it gives the same result on any machine.

The unit is about a microsecond of a current processor. Only operations whose cost can grow far
faster than the problem count their work. `allowance` limits the count. `watching` reports it to a
function, which is how the engine `auto` knows when to run a second method.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.errors import Undecided

BYTES_PER_WORK = 100
"""Memory counts as work too: to hold 100 MB more costs as much as a second."""


@dataclass
class _Allowance:
    left: int


_ALLOWANCES: ContextVar[tuple[_Allowance, ...]] = ContextVar("allowances", default=())
_WATCHER: ContextVar[Callable[[int], None]] = ContextVar("watcher", default=lambda _: None)


@contextmanager
def allowance(work: int) -> Iterator[None]:
    """Raise `Undecided` once this much work has been counted in the block."""
    token = _ALLOWANCES.set((*_ALLOWANCES.get(), _Allowance(work)))
    try:
        yield
    finally:
        _ALLOWANCES.reset(token)


@contextmanager
def watching(watcher: Callable[[int], None]) -> Iterator[None]:
    """Call `watcher`, in place of any outer one, with each amount of work in the block.

    The watcher can stop the work by raising an exception.
    """
    token = _WATCHER.set(watcher)
    try:
        yield
    finally:
        _WATCHER.reset(token)


def spend(amount: int) -> None:
    """Count some work and tell the watcher. Raise `Undecided` if a limit has been reached."""
    spend_unwatched(amount)
    _WATCHER.get()(amount)


def spend_unwatched(amount: int) -> None:
    """Count work as `spend` does, but do not tell the watcher: no other method would be quicker."""
    check_budget()
    for one in _ALLOWANCES.get():
        one.left -= amount
        if one.left < 0:
            raise Undecided("the search used up the work that it was allowed")


def foresee(amount: int) -> None:
    """Tell the watcher of work that is about to be done, so that it can act first.

    A second call, with the negated amount, cancels it: the work is counted when it is done.
    """
    ahead = min([amount, *(one.left for one in _ALLOWANCES.get())])
    watcher = _WATCHER.get()
    watcher(ahead)
    watcher(-ahead)
