"""A limit on the time that a question may take, and progress reports from long work."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import TypeVar

from ltcn_ref.model.errors import Undecided

Item = TypeVar("Item")

# This many slow steps take about a tenth of a second, and quick ones are not slowed by the checks.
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
    """Return what remains of the budget, or `None` if there is no budget."""
    limit = _DEADLINE.get()
    return None if limit is None else max(limit[0] - monotonic(), 0)


def check_budget() -> None:
    """Raise `Undecided` if the budget has run out. Every loop that can run long calls this."""
    limit = _DEADLINE.get()
    if limit is not None and monotonic() >= limit[0]:
        raise Undecided(f"the budget of {limit[1]:g} seconds ran out")


@contextmanager
def on_progress(listener: Callable[[str], None]) -> Iterator[None]:
    """Call `listener` with each progress report that is made in the block."""
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)


def report_progress(text: str) -> None:
    """Tell the listener, if there is one, how far the work has come."""
    if (listener := _LISTENER.get()) is not None:
        listener(text)


def paced(items: Iterable[Item], doing: str, total: int | None = None) -> Iterator[Item]:
    """Yield the items, checking the budget and reporting progress after every so many.

    A report reads `reading line 2,048 of 9,000`, where `doing` is "reading line".
    """
    for number, item in enumerate(items, 1):
        if number % STEPS_BETWEEN_CHECKS == 0:
            check_budget()
            report_progress(f"{doing} {number:,}" + (f" of {total:,}" if total else ""))
        yield item
