"""Bytes to text, in the one place that does it, however the file was saved."""

import codecs
import warnings

from ltcn_ref.model import InputError
from ltcn_ref.model.errors import quoted

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


class ReadingNote(UserWarning):
    """Something that had to be assumed, or left behind, in reading or writing a file."""


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text of a file, with plain line ends.

    A byte-order mark decides, then `encoding`. Failing those it is UTF-16 if it looks it, UTF-8
    if it can be, and otherwise Windows-1252, with a warning: a code page cannot be told for sure.
    """
    known = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    known = known or _unmarked_utf16(data)
    try:
        text = data.decode(known or "utf-8")
    except UnicodeError as error:
        text = _fall_back(data, known, getattr(error, "start", 0))
    except LookupError:
        raise InputError(f"{quoted(encoding)} is not a text encoding") from None
    return tidy(text)


def tidy(text: str) -> str:
    """Text without a byte-order mark, Windows or old Mac line ends, or DOS's end-of-file mark."""
    text = text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError("this is not a text file: it holds a zero byte", line=line)
    return text


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:200]
    if head[1::2].count(0) > len(head) // 4 and 0 not in head[:1]:
        return "utf-16-le"
    return "utf-16-be" if head[::2].count(0) > len(head) // 4 and 0 not in head[1:2] else None


def _fall_back(data: bytes, known: str | None, offset: int) -> str:
    line = data.count(b"\n", 0, offset) + 1
    advice = "name its encoding with --encoding, or save it as UTF-8"
    if known is not None:
        raise InputError(f"the text is not valid {known}; {advice}", line=line)
    try:
        text = data.decode("cp1252")
    except UnicodeError:
        raise InputError(f"the text is not UTF-8 or Windows-1252; {advice}", line=line) from None
    note = f"line {line} is not UTF-8, so the file was read as Windows-1252; if names look wrong, "
    warnings.warn(note + advice, ReadingNote, stacklevel=2)
    return text
