"""Notes: what had to be assumed or left out, and what may be a slip of the pen.

A note is a Python warning. In a strict block it is an error instead. Both name their place.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from ltcn_ref.model import InputError

# A habit repeated on every line would otherwise bury the answer.
_MOST_SHOWN = 20


class ReadingNote(UserWarning):
    """Something that had to be assumed, or left behind, in reading or writing a file."""


@dataclass
class _Block:
    file: str | None
    strict: bool
    notes: int = 0


_BLOCK: ContextVar[_Block | None] = ContextVar("notes", default=None)


@contextmanager
def about(file: str | None, *, strict: bool) -> Iterator[None]:
    """Name the file in the block's notes and errors. If `strict`, its first note is an error."""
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
    """Place the block's errors, unless they have a line. A path into JSON means nothing here."""
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, None, error.line or line, error.column or column) from None


def note(text: str, line: int | None = None, column: int | None = None) -> None:
    """Give a note, which names its place as an error would."""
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
