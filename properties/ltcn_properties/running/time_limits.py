"""A limit on the processor time of a block of Python code."""

import math
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from threading import current_thread, main_thread
from time import process_time

from ltcn_ref.model import Undecided

_REPEAT_SECONDS = 1
"""The signal is repeated, because a bare `except` or a finalizer can swallow the first one."""
_AT_ONCE = 0.001
"""A timer that is set to 0 is switched off, so one that is already due is set to this."""


class _TimeIsUp(BaseException):
    """Unwinds a block. It is no `Exception`, so the block cannot take it for its own error."""


@contextmanager
def processor_limit(seconds: float | None) -> Iterator[None]:
    """Stop the block and raise `Undecided` once it has used this much processor time.

    Time spent waiting, or lost on a busy machine, does not count. Limits can be nested: each one
    raises only from its own `with` statement. `None` sets no limit.

    The limit needs a signal, so it does nothing on Windows or outside the main thread. It leaves
    the wall-clock timer alone, because test runners use that one.
    """
    can_signal = hasattr(signal, "setitimer") and current_thread() is main_thread()
    if seconds is None or seconds == math.inf or not can_signal:
        yield
        return
    outer_seconds, outer_repeat = signal.getitimer(signal.ITIMER_VIRTUAL)
    if 0 < outer_seconds <= seconds:
        # An enclosing limit will end the block first.
        yield
        return

    def stop(*_: object) -> None:
        raise time_is_up

    time_is_up, started = _TimeIsUp(), process_time()
    outer_handler = signal.signal(signal.SIGVTALRM, stop)
    try:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, max(seconds, _AT_ONCE), _REPEAT_SECONDS)
            yield
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except _TimeIsUp as raised:
        if raised is not time_is_up:
            raise
        raise Undecided(f"it had not ended after {seconds:g} seconds of processor time") from None
    finally:
        signal.signal(signal.SIGVTALRM, outer_handler)
        if outer_seconds:
            left = outer_seconds - (process_time() - started)
            signal.setitimer(signal.ITIMER_VIRTUAL, max(left, _AT_ONCE), outer_repeat)
