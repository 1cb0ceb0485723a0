"""The implementation under test: a command that speaks the protocol, or a Python function."""

import json
import shlex
import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from time import monotonic
from typing import Any, Self

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.running.processes import MAX_LINE, Child
from ltcn_properties.running.time_limits import processor_limit, wall_limit
from ltcn_properties.subjects.outcomes import NoAnswer, Outcome
from ltcn_ref.formats.json.syntax import parse_json
from ltcn_ref.formats.json.values import Json, kind_of
from ltcn_ref.model import InputError, Undecided
from ltcn_ref.model.errors import quoted

DEFAULT_TIMEOUT = 10
"""Seconds for one reply."""
FLUSH_HINT = "Is its output flushed after every line?"
_STARTUP_SECONDS = 5
_LIMIT_SIGNALS = (9, 14, 24)
"""SIGKILL, SIGALRM and SIGXCPU, which end a process that is over its memory or time."""
_LONGEST_KEPT = 2**20
"""Bytes of a reply that are kept to be shown."""


class Adapter(ABC):
    """Sends requests and returns replies, as parsed JSON. No usable reply raises `NoAnswer`."""

    name: str
    capabilities: Capabilities
    last_line = ""
    """Its reply to the last request, as it was sent."""
    last_seconds = 0.0
    """How long that reply took."""
    timeout: float = DEFAULT_TIMEOUT
    startup_seconds = 0.0
    """How long it last took to start and greet."""

    @property
    def has_ended(self) -> bool:
        """Whether its process has ended, so that the next request will start a new one."""
        return False

    @property
    def can_be_reset(self) -> bool:
        """Whether `reset` is sure to clear all of its state."""
        return True

    @contextmanager
    def waiting_at_most(self, seconds: float) -> Iterator[None]:
        """Shorten the time-out for the length of a block."""
        usual, self.timeout = self.timeout, min(self.timeout, seconds)
        try:
            yield
        finally:
            self.timeout = usual

    @abstractmethod
    def ask(self, request: Json) -> Json:
        """Send a request that has no `id` yet, and return the reply."""

    @abstractmethod
    def reset(self) -> None:
        """Clear its state, so that the next request is answered as if it were the first."""

    def log(self) -> str:
        """Return the last lines of its standard error."""
        return ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.reset()


class Implementation(Adapter):
    """A Python function from a request to its reply, both as the protocol's JSON objects.

    The other keywords are those of the greeting, as `Capabilities` lists them. An exception counts
    as a crash. If the function keeps anything between requests, give a `reset` that forgets it.

    `timeout` is the processor time for one reply, in seconds; `math.inf` sets no limit. A function
    that sleeps or waits is stopped after about twice that. Only Python code in the main thread can
    be stopped, so check a solver as a command if it may loop in C.
    """

    def __init__(
        self,
        answer: Callable[[Json], Json],
        *,
        asks: Collection[str],
        features: Collection[str],
        name: str | None = None,
        reset: Callable[[], None] | None = None,
        timeout: float = DEFAULT_TIMEOUT,
        hello: int = 1,
        **greeting: Any,
    ) -> None:
        if hello != 1:
            raise InputError(f"this release speaks version 1, not {quoted(hello)}")
        if not timeout > 0:
            raise InputError(f"'timeout' must be more than 0 seconds, not {timeout}")
        self._answer, self._reset, self.timeout = answer, reset, timeout
        self.name = name or str(getattr(answer, "__name__", "implementation"))
        self.capabilities = Capabilities(asks=asks, features=features, **greeting)

    def ask(self, request: Json) -> Json:
        self.last_line = ""
        sent = {"id": 1} | json.loads(json.dumps(request))
        started = monotonic()
        try:
            # The wall clock is given longer, so that a busy machine is not taken for a hang.
            with processor_limit(self.timeout), wall_limit(2 * self.timeout + 2):
                reply = self._call(sent)
        except Undecided:
            raise NoAnswer(Outcome.TIMED_OUT, f"it gave no reply in {self.timeout:g} s") from None
        finally:
            self.last_seconds = monotonic() - started
        try:
            self.last_line = json.dumps(reply, default=as_json, ensure_ascii=False)
            return _object(self.last_line)
        except (TypeError, ValueError) as error:
            raise NoAnswer(Outcome.PROTOCOL, f"its reply is not JSON: {error}") from None

    def _call(self, request: Json) -> Json:
        try:
            return self._answer(request)
        except (Exception, SystemExit) as error:
            log = traceback.format_exc()
            raise NoAnswer(Outcome.CRASHED, f"it raised {error!r}", log) from None

    @property
    def can_be_reset(self) -> bool:
        return self._reset is not None

    def reset(self) -> None:
        if self._reset is not None:
            self._reset()


def as_json(value: Any) -> object:
    """Return a set as a list, and a Fraction or its like as text: a `default` for `json.dumps`."""
    if isinstance(value, set | frozenset):
        return list(value)
    if not hasattr(value, "as_integer_ratio"):
        raise TypeError(f"it holds a {type(value).__name__}")
    return str(value)


@dataclass
class Command(Adapter):
    """A program. It is started when it is first needed, and again after any trouble."""

    words: Sequence[str]
    timeout: float = DEFAULT_TIMEOUT

    def __post_init__(self) -> None:
        self._child: Child | None = None
        self._sent = 0
        self._greeting_seconds = self.timeout + _STARTUP_SECONDS
        self.on_line: Callable[[str, str], None] | None = None
        """Called with an arrow for the direction and the text of each line sent or received."""

    def __reduce__(self) -> tuple[Any, ...]:
        return Command, (self.words, self.timeout)

    @property
    def has_ended(self) -> bool:
        return self._child is None

    def greet(self) -> None:
        """Start the program, and read its name and capabilities from its greeting."""
        started, self._sent = monotonic(), 0
        try:
            self._child = Child(self.words)
        except OSError as error:
            cause = f"cannot run {shlex.join(self.words)}: {error.strerror}"
            if Path(self.words[0]).is_file():
                cause += "; put its interpreter first, or give the path of an executable (./name)"
            raise InputError(cause) from None
        greeting = self._exchange({"hello": 1}, self._greeting_seconds)
        self.startup_seconds = monotonic() - started
        try:
            self.capabilities = Capabilities.from_json(greeting)
        except InputError as error:
            raise self._ended(Outcome.PROTOCOL, f"its greeting is wrong: {error}") from None
        self.name = str(greeting.get("name") or self.words[-1])

    def ask(self, request: Json) -> Json:
        if self._child is None:
            self._greet_again()
        elif self._sent:
            # What it logged about other requests would mislead the reader of this one's failure.
            self._child.forget_log()
        self._sent += 1
        reply = self._exchange({"id": self._sent} | request, self.timeout)
        if reply.get("id") != self._sent:
            found = f"has the id {quoted(reply['id'])}" if "id" in reply else "has no id"
            raise self._ended(Outcome.PROTOCOL, f"its reply {found}; repeat the request's")
        return reply

    def _greet_again(self) -> None:
        try:
            self.greet()
        except NoAnswer as trouble:
            detail = f"it did not greet when it was started again: {trouble.detail}"
            # A machine that the last case has left short of memory may be slow to start it.
            raise NoAnswer(Outcome.PROTOCOL, detail, trouble.log, hit_a_limit=True) from None

    def _exchange(self, message: Json, seconds: float) -> Json:
        assert self._child is not None
        sent = json.dumps(message)
        started = monotonic()
        self._child.send(sent)
        line = self._child.receive(seconds)
        self.last_seconds = monotonic() - started
        self.last_line = (line or b"")[:_LONGEST_KEPT].decode(errors="replace").rstrip("\r\n")
        if self.on_line:
            self.on_line("→", sent)
            if line:
                self.on_line("←", self.last_line[:2000])
        if line is None:
            raise self._ended(Outcome.TIMED_OUT, f"it gave no reply in {seconds:g} s")
        if not line:
            raise self._ended(Outcome.CRASHED, "it ended without a reply")
        if len(line) > MAX_LINE:
            cause = f"it wrote a line of over {MAX_LINE // 2**20} MiB"
            raise self._ended(Outcome.PROTOCOL, cause, hit_a_limit=True)
        try:
            return _object(line.decode("utf-8-sig"))
        except ValueError as error:
            shown = quoted(line[:100].decode(errors="replace").rstrip())
            cause = f"it wrote {shown}: {error}. Write one object a line, and log to standard error"
            raise self._ended(Outcome.PROTOCOL, cause) from None

    def _ended(self, outcome: Outcome, detail: str, *, hit_a_limit: bool = False) -> NoAnswer:
        """End the program, and return the exception that says why."""
        child, self._child = self._child, None
        assert child is not None
        status = child.close(2 if outcome is Outcome.CRASHED else 0)
        if outcome is Outcome.CRASHED and status is not None:
            detail += f", by signal {-status}" if status < 0 else f", with status {status}"
            hit_a_limit = -status in _LIMIT_SIGNALS
        return NoAnswer(outcome, detail, child.log(), hit_a_limit=hit_a_limit)

    def log(self) -> str:
        return self._child.log() if self._child else ""

    def close(self) -> int | None:
        """Close its input and end it. Return its status if it exited by itself, else `None`."""
        child, self._child = self._child, None
        return child.close() if child else 0

    def reset(self) -> None:
        self.close()


def _object(text: str) -> Json:
    try:
        value = parse_json(text)
    except InputError as error:
        raise ValueError(error.cause) from None
    if not isinstance(value, dict):
        raise ValueError(f"expected an object, not {kind_of(value)}")
    return value
