"""A child process that we exchange lines of text with, and that never outlives us."""

import atexit
import os
import signal
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from queue import Empty, Full, Queue
from threading import Thread
from typing import IO

MAX_LINE = 16 * 2**20
_LOG_BYTES = 4096
_GRACE_SECONDS = 0.5

_running: set["Child"] = set()


class Child:
    """A running command. Threads do the reading and writing, so it cannot block us."""

    def __init__(self, command: Sequence[str]) -> None:
        pipe = subprocess.PIPE
        # A session of its own lets us end whatever it starts, too.
        self._process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
        )
        _running.add(self)
        self._lines: Queue[bytes] = Queue(maxsize=4)
        self._outbox: Queue[bytes | None] = Queue()
        self._log = b""
        self._logger = Thread(target=self._keep_log, args=(self._process.stderr,), daemon=True)
        self._logger.start()
        Thread(target=self._read, args=(self._process.stdout,), daemon=True).start()
        Thread(target=self._write, args=(self._process.stdin,), daemon=True).start()

    def _read(self, stream: IO[bytes]) -> None:
        with stream:
            while self in _running:
                line = stream.readline(MAX_LINE + 1)
                while self in _running:
                    with suppress(Full):
                        self._lines.put(line, timeout=0.1)
                        break
                if not line:
                    return

    def _write(self, stream: IO[bytes]) -> None:
        with suppress(OSError), stream:
            while (line := self._outbox.get()) is not None:
                stream.write(line)
                stream.flush()

    def _keep_log(self, stream: IO[bytes]) -> None:
        with stream:
            while chunk := os.read(stream.fileno(), 2**16):
                self._log = (self._log + chunk)[-_LOG_BYTES:]

    def send(self, line: str) -> None:
        """Queue a line for its standard input."""
        self._outbox.put(line.encode() + b"\n")

    def receive(self, seconds: float) -> bytes | None:
        """Return its next line, cut after `MAX_LINE` bytes.

        The line is empty at the end of its output, and `None` if none comes in time.
        """
        try:
            return self._lines.get(timeout=max(seconds, 0))
        except Empty:
            return None

    def log(self) -> str:
        """Return the last lines of its standard error."""
        return "\n".join(self._log.decode(errors="replace").splitlines()[-12:])

    def forget_log(self) -> None:
        """Discard its standard error so far."""
        self._log = b""

    def close(self, grace: float = _GRACE_SECONDS) -> int | None:
        """Close its input, and then end it and every process that it started.

        Return its exit status if it ended by itself within `grace` seconds.
        """
        self._outbox.put(None)
        try:
            return self._process.wait(grace)
        except subprocess.TimeoutExpired:
            return None
        finally:
            self.kill()
            self._process.wait()
            self._logger.join(_GRACE_SECONDS)

    def kill(self) -> None:
        """End it, and every process that it started, at once."""
        if self in _running:
            with suppress(OSError):
                if hasattr(os, "killpg"):
                    os.killpg(self._process.pid, signal.SIGKILL)
                else:
                    self._process.kill()
            _running.discard(self)


@atexit.register
def kill_all() -> None:
    """End every child that is still running."""
    for child in list(_running):
        child.kill()
