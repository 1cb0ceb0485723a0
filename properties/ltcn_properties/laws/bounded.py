"""Limits that Hypothesis lacks: on the time for shrinking, and on a test that never returns.

Hypothesis shrinks the hundreds of decisions behind a network, not the network. That takes thousands
of tries, each of which draws the case anew and has z3 judge it, and it gives up only after five
minutes. So we stop it, and take the smallest failure so far.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

from ltcn_ref.model import Undecided

SHRINK_SECONDS = 10
_SECONDS_BETWEEN_SIGNS = 3


class OutOfTime(BaseException):
    """The time for shrinking is up. Hypothesis would take any `Exception` for one more failure."""


class ShrinkingClock:
    """It starts at the first failure, and shows from then on that the test has not hung."""

    def __init__(self, name: str, seconds: float, tell: Callable[[str], None]) -> None:
        self._name, self._seconds, self._tell = name, seconds, tell
        self._started: float | None = None
        self._signs = self._tries = 0

    def start(self) -> None:
        """Note a failure. Only the first one counts."""
        if self._started is None:
            self._started = monotonic()
            self._tell(f"{self._name} failed. Shrinking the case, for at most {self._seconds:g} s.")

    def tick(self) -> None:
        """Note a try, or raise `OutOfTime`."""
        if self._started is None:
            return
        spent = monotonic() - self._started
        if spent > self._seconds:
            raise OutOfTime
        self._tries += 1
        if spent > (self._signs + 1) * _SECONDS_BETWEEN_SIGNS:
            self._signs += 1
            self._tell(f"Still shrinking {self._name}: {self._tries:,} tries in {spent:.0f} s.")


@contextmanager
def processor_limit(seconds: float | None) -> Iterator[None]:
    """Raise `Undecided` in a block that has computed for this long. A busy machine does not count.

    It needs a signal, so it does nothing on Windows or outside the main thread.
    """
    can_signal = (
        hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    )
    if seconds is None or not can_signal:
        yield
        return

    def stop(*_: object) -> None:
        raise Undecided(f"it had not ended after {seconds:g} seconds of processor time")

    before = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
