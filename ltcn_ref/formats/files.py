"""Reading and writing files of any format, with errors that name the file."""

import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from ltcn_ref.formats.decoding import decode, tidy
from ltcn_ref.formats.entry import Entry
from ltcn_ref.model import InputError, Problem
from ltcn_ref.model.errors import check_type, near_miss, quoted
from ltcn_ref.model.limits import MAX_FILE_BYTES

# The modules that read and write each format, imported when they are first needed.
_MODULES = {
    "ltcn": ("ltcn_reader", "ltcn_writer"),
    "json": ("json_files", "json_files"),
    "tn": ("tn", "tn"),
    "csp": ("csp", "csp"),
    "smt2": ("smt2_reader", "smt2_writer"),
}
FORMATS = tuple(_MODULES)
_EXTENSIONS = {f".{name}": name for name in FORMATS} | {".jsonl": "json", ".smt": "smt2"}
_OPENINGS = {
    "json": r"[{\[]",
    "smt2": r"(?i:;|\(\s*(set|declare|define|check)-[a-z]+[\s)]|\(\s*assert\s)",
    "tn": r"\d+[^\S\n]+\d+[^\S\n]*(\n|$)",
    "csp": r"\d+[^\S\n]*(#|\n|$)",
}
_TOO_LARGE = f"a file may be at most {MAX_FILE_BYTES // 2**20} MiB"

FilePath = str | os.PathLike[str]


def format_of(path: FilePath) -> str | None:
    """The format that a file's extension names, in upper or lower case."""
    return _EXTENSIONS.get(Path(path).suffix.lower())


def shown_name(path: FilePath) -> str:
    """A file's name in messages."""
    return "standard input" if path == "-" else os.fspath(path)


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """The text of a file, or of standard input for `-`."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
        if len(data) > MAX_FILE_BYTES:
            raise InputError(_TOO_LARGE)
        return decode(data, encoding)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}", shown_name(path)) from None
    except InputError as error:
        raise error.at(file=shown_name(path)) from None


def read_entries(
    path: FilePath, *, format: str | None = None, encoding: str | None = None
) -> list[Entry]:
    """Every problem in a file. Without `format`, the extension tells, or else the text."""
    text = read_text(path, encoding)
    try:
        return parse_entries(text, format or format_of(path))
    except InputError as error:
        raise error.at(file=shown_name(path)) from None


def parse_entries(text: str, format: str | None = None) -> list[Entry]:
    """Every problem in a text."""
    if len(text) > MAX_FILE_BYTES:
        raise InputError(_TOO_LARGE)
    text = tidy(text)
    reader, _ = _modules(format or _sniffed(text))
    entries: list[Entry] = import_module(reader).read(text)
    if not entries:
        raise InputError("it holds no problem")
    return entries


def _sniffed(text: str) -> str:
    opening = re.search(r"^[^\S\n]*([^\s#])", text, re.MULTILINE)
    head = text[opening.start(1) :][:1000] if opening else ""
    return next((name for name, start in _OPENINGS.items() if re.match(start, head)), "ltcn")


def _modules(format: str) -> list[str]:
    name = format.lower().removeprefix(".")
    if name not in _MODULES:
        hint = near_miss(name, FORMATS) or f"; the formats are {', '.join(FORMATS)}"
        raise InputError(f"{quoted(format)} is not a format{hint}")
    return [f"ltcn_ref.formats.{module}" for module in _MODULES[name]]


def entries_to_text(entries: Sequence[Entry], format: str) -> str:
    """Problems in a format. What it cannot say is refused."""
    _, writer = _modules(format)
    text: str = import_module(writer).write(entries)
    return text


def write_whole(path: FilePath, content: str | bytes) -> None:
    """Write a file, or standard output for `-`. If this fails, an existing file stays whole."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    if path == "-":
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
        return
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(data)  # A device or a pipe must not be replaced.
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise InputError(f"cannot write it: {error.strerror}", os.fspath(path)) from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def load_all(
    path: FilePath, *, format: str | None = None, encoding: str | None = None
) -> list[Problem]:
    """Every problem in a file."""
    return [entry.problem for entry in read_entries(path, format=format, encoding=encoding)]


def load(path: FilePath, *, format: str | None = None, encoding: str | None = None) -> Problem:
    """The problem in a file that holds one."""
    return _single(read_entries(path, format=format, encoding=encoding), shown_name(path))


def loads(text: str, *, format: str | None = None) -> Problem:
    """The problem in a text that holds one."""
    return _single(parse_entries(text, format), None)


def _single(entries: list[Entry], file: str | None) -> Problem:
    if len(entries) > 1:
        raise InputError(f"it holds {len(entries)} problems; read them with load_all", file)
    return entries[0].problem


def dumps(problem: Problem, *, format: str = "ltcn") -> str:
    """A problem as text. What the format cannot say is refused."""
    check_type(problem, Problem)
    return entries_to_text([Entry(problem)], format)
