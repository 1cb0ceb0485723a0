"""The implementation under test: a command that speaks the protocol, or a Python function."""

import json
import shlex
import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.harness.outcomes import Mishap, Outcome
from ltcn_properties.harness.processes import MAX_LINE, Child
from ltcn_ref.formats.json_text import parse_json
from ltcn_ref.formats.json_values import Json, kind_of
from ltcn_ref.model import InputError, Number
from ltcn_ref.model.errors import quoted

_FLUSH = "Is its output flushed after every line?"
_STARTUP_SECONDS = 5


class Adapter(ABC):
    """Takes requests and gives replies, as parsed JSON. Trouble raises `Mishap`."""

    name: str
    capabilities: Capabilities

    @abstractmethod
    def ask(self, request: Json) -> Json:
        """The reply to a request that has no `id` yet."""

    @abstractmethod
    def reset(self) -> None:
        """Let go of whatever it holds, so that the next request meets a fresh one."""

    def log(self) -> str:
        """The tail of its standard error so far."""
        return ""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.reset()


class Implementation(Adapter):
    """A Python function from a request to its reply, both as the protocol's JSON objects.

    The keywords are those of the greeting. An exception counts as a crash. Nothing can stop a
    function that hangs: to have a time limit, check it as a command.
    """

    def __init__(
        self,
        answer: Callable[[Json], Json],
        *,
        asks: Collection[str],
        features: Collection[str],
        name: str | None = None,
        max_points: int | None = None,
        max_constraints: int | None = None,
        max_labels: int | None = None,
        max_magnitude: Number | None = None,
        approximate: bool = False,
    ) -> None:
        self._answer = answer
        self.name = name or str(getattr(answer, "__name__", "implementation"))
        self.capabilities = Capabilities(
            asks=asks,
            features=features,
            max_points=max_points,
            max_constraints=max_constraints,
            max_labels=max_labels,
            max_magnitude=max_magnitude,
            approximate=approximate,
        )

    def ask(self, request: Json) -> Json:
        try:
            reply = self._answer({"id": 1} | json.loads(json.dumps(request)))
        except Exception as error:
            raise Mishap(Outcome.CRASHED, f"it raised {error!r}", traceback.format_exc()) from None
        try:
            return _object(json.dumps(reply, default=_plain))
        except (TypeError, ValueError) as error:
            raise Mishap(Outcome.PROTOCOL, f"its reply is not JSON: {error}") from None

    def reset(self) -> None:
        """A function has nothing that we could restart."""


def _plain(value: Any) -> object:
    """Let a function answer with Fractions and sets."""
    if isinstance(value, set | frozenset):
        return list(value)
    if not hasattr(value, "as_integer_ratio"):
        raise TypeError(f"it holds a {type(value).__name__}")
    return str(value)


@dataclass
class Command(Adapter):
    """A program. It is started when it is first needed, and again after any mishap."""

    words: Sequence[str]
    timeout: float = 10

    def __post_init__(self) -> None:
        self._child: Child | None = None
        self._sent = 0
        self.on_line: Callable[[str, str], None] | None = None
        """Told of each line, with an arrow that shows which way it went."""

    def __reduce__(self) -> tuple[Any, ...]:
        return Command, (self.words, self.timeout)

    def greet(self) -> None:
        """Start it, and learn its name and what it takes."""
        try:
            self._child = Child(self.words)
        except OSError as error:
            cause = f"cannot run {shlex.join(self.words)}: {error.strerror}"
            if Path(self.words[0]).is_file():
                cause += "; put its interpreter first, or give the path of an executable (./name)"
            raise InputError(cause) from None
        greeting = self._exchange({"hello": 1}, self.timeout + _STARTUP_SECONDS)
        try:
            self.capabilities = Capabilities.from_json(greeting)
        except InputError as error:
            raise self._ended(Outcome.PROTOCOL, f"its greeting is wrong: {error}") from None
        self.name = str(greeting.get("name") or self.words[-1])

    def ask(self, request: Json) -> Json:
        if self._child is None:
            self.greet()
        self._sent += 1
        reply = self._exchange({"id": self._sent} | request, self.timeout)
        if reply.get("id") != self._sent:
            found = f"has the id {quoted(reply['id'])}" if "id" in reply else "has no id"
            raise self._ended(Outcome.PROTOCOL, f"its reply {found}; repeat the request's")
        return reply

    def _exchange(self, message: Json, seconds: float) -> Json:
        assert self._child is not None
        sent = json.dumps(message)
        self._child.send(sent)
        line = self._child.receive(seconds)
        if self.on_line:
            self.on_line("→", sent)
            if line:
                self.on_line("←", line[:2000].decode(errors="replace").rstrip())
        if line is None:
            raise self._ended(Outcome.TIMED_OUT, f"it gave no reply in {seconds:g} s. {_FLUSH}")
        if not line:
            raise self._ended(Outcome.CRASHED, "it ended without a reply")
        if len(line) > MAX_LINE:
            raise self._ended(Outcome.PROTOCOL, f"it wrote a line of over {MAX_LINE // 2**20} MiB")
        try:
            return _object(line.decode("utf-8-sig"))
        except ValueError as error:
            shown = quoted(line[:100].decode(errors="replace").rstrip())
            cause = f"it wrote {shown}: {error}. Write one object a line, and log to standard error"
            raise self._ended(Outcome.PROTOCOL, cause) from None

    def _ended(self, outcome: Outcome, detail: str) -> Mishap:
        child, self._child = self._child, None
        assert child is not None
        status = child.close(2 if outcome is Outcome.CRASHED else 0)
        if outcome is Outcome.CRASHED and status is not None:
            detail += f", by signal {-status}" if status < 0 else f", with status {status}"
        return Mishap(outcome, detail, child.log())

    def log(self) -> str:
        return self._child.log() if self._child else ""

    def close(self) -> int | None:
        """End its input and then it. Gives its status if it left by itself, as it should."""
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
