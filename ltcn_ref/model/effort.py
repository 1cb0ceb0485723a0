"""A limit on the time that a question may take, and a way for long work to say how far it is."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import TypeVar

from ltcn_ref.model.errors import Undecided

Item = TypeVar("Item")

# Few enough for a tenth of a second of slow steps, and enough to cost quick ones nothing.
STEPS_BETWEEN_CHECKS = 1024

_DEADLINE: ContextVar[tuple[float, float] | None] = ContextVar("deadline", default=None)
_LISTENER: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


@contextmanager
def budget(seconds: float | None) -> Iterator[None]:
    """Make every engine raise `Undecided` once the block has run this long.

    An inner budget cannot outlast an outer one. `None` adds no limit.
    """
    limit = _DEADLINE.get()
    if seconds is not None and (limit is None or monotonic() + seconds < limit[0]):
        limit = (monotonic() + seconds, seconds)
    token = _DEADLINE.set(limit)
    try:
        yield
    finally:
        _DEADLINE.reset(token)


def seconds_left() -> float | None:
    """What remains of the budget, if there is one."""
    limit = _DEADLINE.get()
    return None if limit is None else max(limit[0] - monotonic(), 0)


def check_budget() -> None:
    """Stop the work if its time is up. Every loop that can run long calls this."""
    limit = _DEADLINE.get()
    if limit is not None and monotonic() >= limit[0]:
        raise Undecided(f"the budget of {limit[1]:g} seconds ran out")


@contextmanager
def on_progress(listener: Callable[[str], None]) -> Iterator[None]:
    """Pass what long work in the block reports to `listener`."""
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)


def report_progress(text: str) -> None:
    """Say how far the work is, if anyone is listening."""
    if (listener := _LISTENER.get()) is not None:
        listener(text)


def paced(items: Iterable[Item], doing: str, total: int | None = None) -> Iterator[Item]:
    """The items of a long loop of short steps. Now and then it checks the budget and reports.

    A report reads `reading line 2,048 of 9,000`, where `doing` is "reading line".
    """
    for number, item in enumerate(items, 1):
        if number % STEPS_BETWEEN_CHECKS == 0:
            check_budget()
            report_progress(f"{doing} {number:,}" + (f" of {total:,}" if total else ""))
        yield item
