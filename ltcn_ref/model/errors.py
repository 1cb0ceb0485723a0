"""The errors that we raise on purpose, and helpers for their messages. Any other is a bug."""

from bisect import bisect
from collections.abc import Iterable

from ltcn_ref.model.digits import number_text

# `near_miss` is slow, so it tries only this many names before and after the word, alphabetically.
_NEARBY = 2_000


class LtcnError(Exception):
    """The base of every error that this project raises on purpose."""


class InputError(LtcnError, ValueError):
    """A file, a text or an argument is malformed, or past a stated limit."""

    def __init__(
        self,
        cause: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
        path: tuple[str | int, ...] = (),
    ) -> None:
        super().__init__(cause, file, line, column, path)
        self.cause = cause
        self.file = file
        self.line = line
        self.column = column
        self.path = path
        """The keys and indexes that lead to the faulty value in the JSON form of the input."""

    def at(
        self, *, file: str | None = None, line: int | None = None, column: int | None = None
    ) -> "InputError":
        """Return this error with any missing file, line or column filled in."""
        return InputError(
            self.cause, self.file or file, self.line or line, self.column or column, self.path
        )

    def under(self, *path: str | int) -> "InputError":
        """Return this error with `path` put before its own path."""
        return InputError(self.cause, self.file, self.line, self.column, path + self.path)

    def __str__(self) -> str:
        if self.file is None and self.line is not None:
            place = f"line {self.line}" + (f", column {self.column}" if self.column else "")
        else:
            place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        steps = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.path)
        return ": ".join(part for part in (place, steps.lstrip("."), self.cause) if part)


class Unsupported(LtcnError):
    """The input is well formed, but the question is not defined for it or for this engine."""


class Undecided(LtcnError):
    """A limit was reached before the answer was known. This is never a verdict."""


def quoted(text: object) -> str:
    """Return a user's value for a message: escaped, and cut short if it is long."""
    if isinstance(text, str):
        text = str(text)  # A subclass, such as a parser's token, has a `repr` of its own.
    shown = number_text(text) if isinstance(text, int) else repr(text)
    return shown if len(shown) <= 60 else shown[:57] + "..."


def check_type(value: object, kind: type, path: tuple[str | int, ...] = ()) -> None:
    """Raise `InputError` for an argument of the wrong type, before it fails somewhere else."""
    if not isinstance(value, kind):
        cause = f"expected a {kind.__name__}, not {type(value).__name__}"
        if isinstance(getattr(value, "problem", None), kind):
            cause += "; give its .problem"
        raise InputError(cause, path=path)


def near_miss(word: str, known: Iterable[str]) -> str:
    """Return "; did you mean …?" with the known word closest to `word`, or "" if none is close."""
    from difflib import get_close_matches

    by_folded = {name.casefold(): name for name in known}
    folded, names = word[:100].casefold(), sorted(by_folded)
    place = bisect(names, folded)
    close = get_close_matches(folded, names[max(place - _NEARBY, 0) : place + _NEARBY], n=1)
    return f"; did you mean {quoted(by_folded[close[0]])}?" if close else ""
