"""Work that is counted and not timed, so that a limit on it gives the same result on any machine.

The unit is about a microsecond of a current processor. Only the methods whose work can grow
exponentially count it, and they count each piece before they do it, where they can.
"""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeAlias

from ltcn_ref.model import Undecided
from ltcn_ref.model.effort import check_budget

BYTES_PER_WORK = 100
"""Memory counts as work too: to hold 100 MB more costs as much as a second."""

_Meter: TypeAlias = Callable[[int], None]

_ALLOWANCES: ContextVar[tuple[_Meter, ...]] = ContextVar("allowances", default=())
_WATCHERS: ContextVar[tuple[_Meter, ...]] = ContextVar("watchers", default=())


def allowance(work: int) -> AbstractContextManager[None]:
    """Make the search raise `Undecided` once it has done so much work in the block."""

    def meter(amount: int) -> None:
        nonlocal work
        work -= amount
        if work < 0:
            raise Undecided("the search used up the work that it was allowed")

    return _added(_ALLOWANCES, meter)


def on_backtracking(watcher: _Meter) -> AbstractContextManager[None]:
    """Tell `watcher` of each piece of work on scenarios in the block. It can stop it by raising."""
    return _added(_WATCHERS, watcher)


def spend(amount: int) -> None:
    """Count some work, and stop if an allowance or the budget of time is used up."""
    check_budget()
    for meter in _ALLOWANCES.get():
        meter(amount)


def spend_on_scenarios(amount: int) -> None:
    """The same, for the work that `on_backtracking` tells of."""
    spend(amount)
    for watcher in _WATCHERS.get():
        watcher(amount)


@contextmanager
def _added(meters: ContextVar[tuple[_Meter, ...]], meter: _Meter) -> Iterator[None]:
    token = meters.set((*meters.get(), meter))
    try:
        yield
    finally:
        meters.reset(token)
