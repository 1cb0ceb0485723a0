"""Work that is counted and not timed, so that a limit on it gives the same result on any machine.

The unit is about a microsecond of a current processor. Only work that can grow exponentially is
counted.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ltcn_ref.model import Undecided
from ltcn_ref.model.effort import check_budget

_METERS: ContextVar[tuple[Callable[[int], None], ...]] = ContextVar("meters", default=())


@contextmanager
def metered(meter: Callable[[int], None]) -> Iterator[None]:
    """Tell `meter` of each piece of work in the block. It can stop the work by raising.

    A meter that was running already is told too.
    """
    token = _METERS.set((*_METERS.get(), meter))
    try:
        yield
    finally:
        _METERS.reset(token)


@contextmanager
def allowance(work: int) -> Iterator[None]:
    """Make the search raise `Undecided` once it has done so much work in the block."""

    def meter(amount: int) -> None:
        nonlocal work
        work -= amount
        if work < 0:
            raise Undecided("the search used up the work that it was allowed")

    with metered(meter):
        yield


def spend(amount: int) -> None:
    """Count some work, and stop if the budget of time is up."""
    check_budget()
    for meter in _METERS.get():
        meter(amount)
