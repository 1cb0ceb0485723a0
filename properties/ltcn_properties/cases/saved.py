"""Reads and writes saved cases, and reads the list of those that are known to fail."""

import hashlib
import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ltcn_properties.cases import Case
from ltcn_ref.formats.files import read_text
from ltcn_ref.formats.json.files import laid_out
from ltcn_ref.formats.json.syntax import parse_json, placed
from ltcn_ref.formats.json.values import Json, member, members, record
from ltcn_ref.formats.spellings import filled_lines
from ltcn_ref.model import InputError
from ltcn_ref.model.errors import quoted
from ltcn_ref.output import write_whole
from ltcn_ref.protocol import request_from_json, request_to_json

VERSION = 1
DEFAULT_FOLDER = Path(".ltcn/cases")


class Saved(NamedTuple):
    """A case, and the file that it is in."""

    path: Path
    case: Case
    earlier: tuple[Case, ...] = ()
    """What must be sent before it, to a fresh implementation, for the fault to show."""


def save(folder: Path, case: Case, notes: Json, earlier: Sequence[Case] = ()) -> Path:
    """Write a case with notes on how it failed. Its name comes from its requests alone."""
    *before, request = requests = [request_to_json(*one) for one in (*earlier, case)]
    digest = hashlib.sha256("".join(map(json.dumps, requests)).encode()).hexdigest()[:10]
    path = folder / f"{'-'.join(case.question.asks[:2])}-{digest}.json"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make this folder: {error.strerror}", str(folder)) from None
    data: Json = {"version": VERSION, "request": request}
    if before:
        data["earlier"] = before
    write_whole(path, laid_out(data | notes) + "\n")
    return path


def load(path: Path) -> Saved:
    """Read a saved case. Only its requests count: the truth is always worked out again."""
    text = read_text(path)
    try:
        value = parse_json(text)
        try:
            data = record(
                value, "a saved case", ("request",), value if isinstance(value, dict) else ()
            )
            if (version := data.get("version", VERSION)) != VERSION:
                raise InputError(f"this release reads version {VERSION}, not {quoted(version)}")
            case, earlier = member(data, "request", _case), members(data, "earlier", _case)
        except InputError as error:
            raise placed(error, text, len(text) - len(text.lstrip())) from None
    except InputError as error:
        raise error.at(file=str(path)) from None
    return Saved(path, case, earlier)


def _case(request: object) -> Case:
    problem, question = request_from_json(request)
    question.check(problem)
    return Case(problem, question)


def load_folder(folder: Path) -> list[Saved]:
    """Return every case saved in a folder, which need not exist."""
    return [load(path) for path in sorted(folder.glob("*.[jJ][sS][oO][nN]"))]


def load_known(listing: Path, folder: Path) -> list[Saved]:
    """Return the cases that `listing` names, from its own folder, `folder` or the current one."""
    found = []
    for number, line in filled_lines(read_text(listing)):
        name = line.replace("\t#", " #").partition(" #")[0].strip()
        if name.endswith(".md"):
            # A listing of the folder names each case's report too.
            continue
        places = (base / name for base in (listing.parent, folder, Path()))
        if (path := next((place for place in places if os.path.isfile(place)), None)) is None:
            raise InputError(f"there is no saved case {quoted(name)}", str(listing), number)
        found.append(load(path))
    return found
