"""Standard streams on which a failure cannot go unnoticed, and cannot pass for a verdict.

Python's own are `None` when closed, ignore a short write when unbuffered, and turn the exit
status into 1 or 120 when a write fails.
"""

import io
import os
import select
import sys
from contextlib import suppress
from typing import Any, TextIO

_INPUT, _OUTPUT, _ERROR = 0, 1, 2


class OutputLost(Exception):
    """Standard output failed. It is no `OSError`, so that nothing takes it for a file's fault."""


class Descriptor(io.FileIO):
    """Remembers its first failure, and drops whatever is written after it."""

    def __init__(self, number: int) -> None:
        super().__init__(number, "wb", closefd=False)
        self.failure: OSError | None = None
        self._may_wait = True

    def write(self, data: Any) -> int:
        """Write some of the data. Only standard output raises: a lost note ends no work."""
        if self.failure is None:
            try:
                return self._write_some(memoryview(data))
            except OSError as error:
                self.failure = error
                if self.fileno() == _OUTPUT and self._may_wait:
                    raise OutputLost from error
        return len(data)

    def flush_without_waiting(self) -> None:
        """After an interruption: write as much of what is buffered as the reader will take."""
        self._may_wait = False
        sys.stdout.flush()

    def _write_some(self, data: memoryview) -> int:
        if not self._may_wait and os.name == "posix":
            if not select.select([], [self], [], 0)[1]:
                raise BlockingIOError
            data = data[: select.PIPE_BUF]
        # `None` means a full pipe that its owner has made non-blocking.
        while (written := super().write(data)) is None:
            select.select([], [self], [])
        return written


def take_over_streams() -> Descriptor:
    """Replace the standard streams. Gives what lies under standard output."""
    for number in (_INPUT, _OUTPUT, _ERROR):
        _fill_if_closed(number)
    if sys.stdin is None:
        sys.stdin = open(_INPUT, closefd=False)  # noqa: SIM115
    output = Descriptor(_OUTPUT)
    sys.stdout = _as_text(output, sys.stdout)
    sys.stderr = _as_text(Descriptor(_ERROR), sys.stderr)
    return output


def _fill_if_closed(number: int) -> None:
    """Open it the wrong way round: using it still fails, and no file can take its number."""
    with suppress(OSError):
        os.fstat(number)
        return
    os.set_inheritable(os.open(os.devnull, os.O_WRONLY if number == _INPUT else os.O_RDONLY), True)


def _as_text(descriptor: Descriptor, original: TextIO | None) -> TextIO:
    if os.name == "nt" and original is not None and original.isatty():
        return original  # A console of Windows is not a file.
    is_unbuffered = getattr(original, "write_through", False)
    return io.TextIOWrapper(
        io.BufferedWriter(descriptor),
        encoding=original.encoding if original else "utf-8",
        errors="backslashreplace",
        line_buffering=is_unbuffered or descriptor.isatty() or descriptor.fileno() == _ERROR,
    )
