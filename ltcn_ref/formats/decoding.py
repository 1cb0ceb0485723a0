"""Turning the bytes of a file into text."""

from ltcn_ref.formats.notes import note
from ltcn_ref.model import InputError
from ltcn_ref.model.errors import quoted

_ADVICE = "name its encoding with --encoding, or save it as UTF-8"


def decode(data: bytes, encoding: str | None = None) -> str:
    """Return the text of a file, with plain line ends.

    Without `encoding`, a byte-order mark decides. A file that has none is UTF-8 if it can be. If
    not, it is in the encoding that its XML declaration names, or else in Windows-1252.
    """
    if not data:
        return ""
    if encoding is not None:
        return tidy(_decode_as(data, encoding))
    from bs4.dammit import EncodingDetector, UnicodeDammit

    declared = EncodingDetector.find_declared_encoding(data)
    decoded = UnicodeDammit(data, user_encodings=["utf-8", declared or "cp1252"])
    text = tidy(decoded.unicode_markup or "")
    if text and decoded.contains_replacement_characters:
        raise InputError(f"the text is not UTF-8 or Windows-1252; {_ADVICE}")
    if decoded.original_encoding == "cp1252":
        note(f"it is not UTF-8, so it was read as Windows-1252; if names look wrong, {_ADVICE}")
    return text


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"the text is not valid {encoding}; {_ADVICE}", line=line) from None
    except LookupError:
        raise InputError(f"{quoted(encoding)} is not a text encoding") from None


def tidy(text: str) -> str:
    """Remove a byte-order mark and DOS's end-of-file mark, and make every line end a newline."""
    text = text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError(
            "this is not a text file: it holds a zero byte; if it is UTF-16 without a byte-order "
            "mark, give --encoding utf-16-le or utf-16-be",
            line=text.count("\n", 0, text.index("\0")) + 1,
        )
    return text
