"""Bytes to text, in the one place that does it, however the file was saved."""

import codecs
import re

from ltcn_ref.formats.notes import ReadingNote, note
from ltcn_ref.model import InputError
from ltcn_ref.model.errors import quoted

# Warning filters written for release 0.1 name `ReadingNote` in this module.
__all__ = ["ReadingNote", "decode", "tidy"]

# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)["']""")


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text of a file, with plain line ends.

    A byte-order mark decides, then `encoding`, then the code page that an XML file declares.
    Failing those it is UTF-16 if it looks it, UTF-8 if it can be, and otherwise Windows-1252, with
    a note: a code page cannot be told for sure.
    """
    known = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    known = known or _declared_code_page(data) or _unmarked_utf16(data)
    try:
        text = data.decode(known or "utf-8")
    except UnicodeError as error:
        text = _fall_back(data, known, getattr(error, "start", 0))
    except LookupError:
        raise InputError(f"{quoted(known)} is not a text encoding") from None
    return tidy(text)


def tidy(text: str) -> str:
    """Text without a byte-order mark, Windows or old Mac line ends, or DOS's end-of-file mark."""
    text = text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError("this is not a text file: it holds a zero byte", line=line)
    return text


def _declared_code_page(data: bytes) -> str | None:
    """Editors save in other encodings and leave the declaration, so the bytes tell Unicode."""
    declaration = _XML_DECLARATION.match(data[:200])
    if declaration is None or declaration[1].lower().startswith((b"utf", b"ucs")):
        return None
    try:
        data.decode("utf-8")
    except UnicodeError:
        return declaration[1].decode()
    return None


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
    guess = f"line {line} is not UTF-8, so the file was read as Windows-1252"
    note(f"{guess}; if names look wrong, {advice}")
    return text
