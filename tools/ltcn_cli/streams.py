"""The standard streams, set up so that a failed write always gives an error status.

Python's own streams are `None` when closed, ignore a short write when unbuffered, and turn the
exit status into 120 if the last flush fails.
"""

import os
import select
import sys
from io import BufferedWriter, TextIOWrapper
from typing import Any

STANDARD_OUTPUT = "standard output"


class _StandardOutput(BufferedWriter):
    """A writer that puts "standard output" as the file name in the error of a failed write.

    A large write skips the buffer, so a later flush would not fail again to show where it was.
    """

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            error.filename = STANDARD_OUTPUT
            raise


def reopen_streams() -> None:
    """Replace the standard streams with buffered ones, on which every failure raises `OSError`."""
    for number, stream in enumerate((sys.stdin, sys.stdout, sys.stderr)):
        if stream is None:
            # Fill the closed descriptor, so that no later file gets its number. The mode is the
            # opposite of the stream's, so using it still fails.
            os.open(os.devnull, os.O_WRONLY if number == 0 else os.O_RDONLY)
            os.set_inheritable(number, True)
    if os.name == "posix":
        os.set_blocking(1, True)
    encoding = getattr(sys.stdout, "encoding", "utf-8")
    by_line = os.isatty(1) or getattr(sys.stdout, "write_through", False)
    output = _StandardOutput(open(1, "wb", 0, closefd=False))  # noqa: SIM115
    sys.stdin = sys.stdin or open(0, closefd=False)  # noqa: SIM115
    sys.stdout = TextIOWrapper(output, encoding, "backslashreplace", line_buffering=by_line)
    sys.stderr = open(2, "w", 1, encoding, "backslashreplace", closefd=False)  # noqa: SIM115


def is_output_blocked() -> bool:
    """Return whether a write to standard output would have to wait for its reader."""
    return os.name == "posix" and not select.select([], [1], [], 0)[1]


def discard_unwritten() -> None:
    """Send whatever is still buffered to the null device, so that exiting cannot fail or wait."""
    for number in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), number)
