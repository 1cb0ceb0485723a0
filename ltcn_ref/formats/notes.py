"""Notes, which tell the user that something in a file was left out or looks odd.

A note is a Python warning that names its file and line. In strict mode it is an error instead.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from ltcn_ref.model import InputError

# A note on every line of a file would otherwise hide the answer.
_MOST_SHOWN = 20


class ReadingNote(UserWarning):
    """A warning that something was left out, or looks odd, in reading or writing a file."""


@dataclass
class _Block:
    file: str | None
    strict: bool
    notes: int = 0


_BLOCK: ContextVar[_Block | None] = ContextVar("notes", default=None)


@contextmanager
def about(file: str | None, *, strict: bool) -> Iterator[None]:
    """Add the file's name to notes and errors in a `with` block. If `strict`, notes are errors."""
    block = _Block(file, strict)
    token = _BLOCK.set(block)
    try:
        yield
    except InputError as error:
        raise error.at(file=file) from None
    finally:
        _BLOCK.reset(token)
    if block.notes > _MOST_SHOWN:
        _warn(InputError(f"{block.notes - _MOST_SHOWN:,} more notes are not shown", file))


@contextmanager
def on_line(line: int | None = None, column: int | None = None) -> Iterator[None]:
    """Give the block's errors this line and column if they have none, and drop their JSON path."""
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, None, error.line or line, error.column or column) from None


def note(text: str, line: int | None = None, column: int | None = None) -> None:
    """Issue a `ReadingNote` with its file, line and column. In strict mode, raise `InputError`."""
    block = _BLOCK.get() or _Block(None, strict=False)
    placed = InputError(text, block.file, line, column)
    if block.strict:
        raise placed
    block.notes += 1
    if block.notes <= _MOST_SHOWN:
        _warn(placed)


def _warn(placed: InputError) -> None:
    # With no registry, Python does not hide the note when the same text is read a second time.
    warnings.warn_explicit(str(placed), ReadingNote, "ltcn_ref", 0, module=__name__)
