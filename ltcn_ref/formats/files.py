"""Reading and writing files of any format, with errors that name the file."""

import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from ltcn_ref.formats.decoding import decode, tidy
from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.notes import about
from ltcn_ref.model import InputError, Problem
from ltcn_ref.model.errors import check_type, near_miss, quoted
from ltcn_ref.model.limits import MAX_FILE_BYTES

FilePath = str | os.PathLike[str]

# The modules that read and write each format, imported when they are first needed.
_READERS = {
    "ltcn": "text.reader",
    "json": "json.files",
    "tn": "tn",
    "csp": "csp",
    "smt2": "smtlib.reader",
    "tml": "timeml.reader",
    "sch": "rcpsp_max",
    "stn": "stn",
}
_WRITERS = {
    "ltcn": "text.writer",
    "json": "json.files",
    "tn": "tn",
    "csp": "csp",
    "smt2": "smtlib.writer",
}
READ_FORMATS = tuple(_READERS)
FORMATS = tuple(_WRITERS)
"""The formats that can be written as well as read."""

# The CSTNU Tool's other kinds of network go to the reader of `.stn`, which refuses them by name.
_OTHER_NAMES = {"jsonl": "json", "smt": "smt2", "timeml": "tml"} | dict.fromkeys(
    ("graphml", "stnu", "cstn", "cstnu", "plainstnu"), "stn"
)
# How the first line that is not a comment starts, in each format but XML and `.ltcn`.
_OPENINGS = {
    "json": r"[{\[]",
    "smt2": r"(?i:;|\(\s*(set|declare|define|check)-[a-z]+[\s)]|\(\s*(assert\s|push\s+\d|reset\)))",
    "stn": r"(?i:c?stnu?)[^\S\n]*\n",
    "sch": r"\d+([^\S\n]+\d+){2,}[^\S\n]*(\n|$)",
    "tn": r"\d+[^\S\n]+\d+[^\S\n]*(\n|$)",
    "csp": r"\d+[^\S\n]*(#|\n|$)",
}
_TOO_LARGE = f"a file may be at most {MAX_FILE_BYTES // 2**20} MiB"


def format_of(path: FilePath) -> str | None:
    """Return the format that a file's extension names, in upper or lower case."""
    extension = Path(path).suffix.lower().removeprefix(".")
    return extension if extension in _READERS else _OTHER_NAMES.get(extension)


def shown_name(path: FilePath) -> str:
    """Return the name by which messages refer to a file."""
    return "standard input" if path == "-" else os.fspath(path)


def read_text(path: FilePath, encoding: str | None = None, *, strict: bool = False) -> str:
    """Return the text of a file, or of standard input for `-`."""
    with about(shown_name(path), strict=strict):
        try:
            data = _read_bytes(path)
        except OSError as error:
            raise InputError(f"cannot read it: {error.strerror or error}") from None
        if len(data) > MAX_FILE_BYTES:
            raise InputError(_TOO_LARGE)
        return decode(data, encoding)


def _read_bytes(path: FilePath) -> bytes:
    if path != "-":
        with open(path, "rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    if sys.stdin is None or sys.stdin.closed:
        raise OSError("it is closed")
    return sys.stdin.buffer.read(MAX_FILE_BYTES + 1)


def read_entries(
    path: FilePath,
    *,
    format: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    dates: bool = True,
) -> list[Entry]:
    """Return every problem in a file. Without `format`, the extension or the text decides it."""
    text = read_text(path, encoding, strict=strict)
    with about(shown_name(path), strict=strict):
        return _entries(text, format or format_of(path), dates)


def parse_entries(
    text: str, format: str | None = None, *, strict: bool = False, dates: bool = True
) -> list[Entry]:
    """Return every problem in a text."""
    if len(text) > MAX_FILE_BYTES:
        raise InputError(_TOO_LARGE)
    with about(None, strict=strict):
        return _entries(tidy(text), format, dates)


def _entries(text: str, format: str | None, dates: bool) -> list[Entry]:
    name = _standard_name(format) if format else _format_of_text(text)
    read = import_module(f"ltcn_ref.formats.{_READERS[name]}").read
    entries: list[Entry] = read(text, dates=dates) if name == "tml" else read(text)
    if not entries:
        raise InputError("it holds no problem")
    return entries


def _format_of_text(text: str) -> str:
    opening = re.search(r"^[^\S\n]*([^\s#])", text, re.MULTILINE)
    head = text[opening.start(1) : opening.start(1) + 1000] if opening else ""
    if re.match(r"<[?!\w]", head):
        from ltcn_ref.formats.xml_elements import xml_format

        return xml_format(text)
    return next((name for name, start in _OPENINGS.items() if re.match(start, head)), "ltcn")


def _standard_name(format: str) -> str:
    name = format.lower().removeprefix(".")
    if name not in _READERS and name not in _OTHER_NAMES:
        hint = near_miss(name, READ_FORMATS) or f"; the formats are {', '.join(READ_FORMATS)}"
        raise InputError(f"{quoted(format)} is not a format{hint}")
    return _OTHER_NAMES.get(name, name)


def entries_to_text(entries: Sequence[Entry], format: str, *, strict: bool = False) -> str:
    """Return the problems as text in a format. Refuse what the format cannot express."""
    if (name := _standard_name(format)) not in _WRITERS:
        raise InputError(f".{name} is only read; the formats written are {', '.join(FORMATS)}")
    with about(None, strict=strict):
        text: str = import_module(f"ltcn_ref.formats.{_WRITERS[name]}").write(entries)
    return text


def load_all(
    path: FilePath,
    *,
    format: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    dates: bool = True,
) -> list[Problem]:
    """Return every problem in a file. The options are those of `load`."""
    entries = read_entries(path, format=format, encoding=encoding, strict=strict, dates=dates)
    return [entry.problem for entry in entries]


def load(
    path: FilePath,
    *,
    format: str | None = None,
    encoding: str | None = None,
    strict: bool = False,
    dates: bool = True,
) -> Problem:
    """Return the problem in a file that holds one.

    With `strict`, what would be a note is an error. With `dates=False`, only the links of a TimeML
    document are read.
    """
    entries = read_entries(path, format=format, encoding=encoding, strict=strict, dates=dates)
    return _single(entries, shown_name(path))


def loads(
    text: str, *, format: str | None = None, strict: bool = False, dates: bool = True
) -> Problem:
    """Return the problem in a text that holds one. The options are those of `load`."""
    return _single(parse_entries(text, format, strict=strict, dates=dates), None)


def _single(entries: list[Entry], file: str | None) -> Problem:
    if len(entries) > 1:
        raise InputError(f"it holds {len(entries)} problems; read them with load_all", file)
    return entries[0].problem


def dumps(problem: Problem, *, format: str = "ltcn", strict: bool = False) -> str:
    """Return a problem as text, if the format can express it. With `strict`, a note is an error."""
    check_type(problem, Problem)
    return entries_to_text([Entry(problem)], format, strict=strict)
