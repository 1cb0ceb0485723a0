"""Limits on the time that a block of Python code may take."""

import math
import signal
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from threading import current_thread, main_thread
from time import monotonic, process_time

from ltcn_ref.model import Undecided

_REPEAT_SECONDS = 1
"""The signal is repeated, because a bare `except` or a finalizer can swallow the first one."""
_AT_ONCE = 0.001
"""A timer that is set to 0 is switched off, so one that is already due is set to this."""


class _TimeIsUp(BaseException):
    """Unwinds a block. It is no `Exception`, so the block cannot take it for its own error."""


def processor_limit(seconds: float | None) -> AbstractContextManager[None]:
    """Stop a block and raise `Undecided` once it has used this much processor time.

    Time spent waiting, or lost on a busy machine, does not count. `None` sets no limit.
    """
    return _limit(seconds, by_processor=True)


def wall_limit(seconds: float | None) -> AbstractContextManager[None]:
    """Do the same by the wall clock, which also stops a block that sleeps or waits."""
    return _limit(seconds, by_processor=False)


@contextmanager
def _limit(seconds: float | None, *, by_processor: bool) -> Iterator[None]:
    """Limit a block by a timer's signal. That does nothing on Windows or outside the main thread.

    A timer that is already running, such as an enclosing limit's or a test runner's, is put back
    afterwards. So limits can be nested, and each raises only from its own `with` statement.
    """
    can_signal = hasattr(signal, "setitimer") and current_thread() is main_thread()
    if seconds is None or seconds == math.inf or not can_signal:
        yield
        return
    if by_processor:
        timer, alarm, clock = signal.ITIMER_VIRTUAL, signal.SIGVTALRM, process_time
    else:
        timer, alarm, clock = signal.ITIMER_REAL, signal.SIGALRM, monotonic
    outer_seconds, outer_repeat = signal.getitimer(timer)
    if 0 < outer_seconds <= seconds:
        # An enclosing limit will end the block first.
        yield
        return

    def stop(*_: object) -> None:
        raise time_is_up

    time_is_up, started = _TimeIsUp(), clock()
    outer_handler = signal.signal(alarm, stop)
    try:
        try:
            signal.setitimer(timer, max(seconds, _AT_ONCE), _REPEAT_SECONDS)
            yield
        finally:
            signal.setitimer(timer, 0)
    except _TimeIsUp as raised:
        if raised is not time_is_up:
            raise
        unit = "seconds of processor time" if by_processor else "seconds"
        raise Undecided(f"it had not ended after {seconds:g} {unit}") from None
    finally:
        signal.signal(alarm, outer_handler)
        if outer_seconds:
            left = outer_seconds - (clock() - started)
            signal.setitimer(timer, max(left, _AT_ONCE), outer_repeat)
