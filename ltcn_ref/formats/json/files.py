"""Reading and writing JSON files. A file is a sequence of problems, requests or saved cases."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.json import qualreas
from ltcn_ref.formats.json.problems import problem_from_json, problem_to_json
from ltcn_ref.formats.json.requests import request_from_json
from ltcn_ref.formats.json.syntax import json_values, lines_of_items, placed
from ltcn_ref.formats.json.values import Json, member
from ltcn_ref.model import InputError


def read(text: str) -> list[Entry]:
    """Return every problem in the text."""
    entries = []
    line, counted_to = 1, 0
    for (start, end), value in json_values(text):
        line += text.count("\n", counted_to, start)
        counted_to = start
        try:
            entries.append(_entry(value, partial(lines_of_items, text, (start, end), line)))
        except InputError as error:
            raise placed(error, text, start) from None
    return entries


def _entry(value: object, lines_at: Callable[..., Iterator[int]]) -> Entry:
    """Read one value of a file. `lines_at(*keys)` yields the line of each item of a list in it."""
    if isinstance(value, list):
        raise InputError("a problem is an object; write several one after another, not in a list")
    if not isinstance(value, dict) or not value.keys() & {"request", "problem", "edges"}:
        return Entry(problem_from_json(value, lines_at("constraints")))
    name = value["name"] if isinstance(value.get("name"), str) else None
    if "edges" in value:
        return Entry(qualreas.problem_from_json(value, lines_at("edges")), name)
    if "request" in value:
        lines = lines_at("request", "problem", "constraints")
        problem, question = member(value, "request", partial(request_from_json, lines=lines))
        # A failure saved by `ltcn check` has an outcome, and its reply is the wrong one.
        reply = None if "outcome" in value else value.get("reply")
        return Entry(problem, name, question, reply=reply)
    lines = lines_at("problem", "constraints")
    if "ask" in value:
        problem, question = request_from_json(value, lines)
        return Entry(problem, name, question)
    return Entry(member(value, "problem", partial(problem_from_json, lines=lines)), name)


def write(entries: Sequence[Entry]) -> str:
    """Return JSON text, with a line for each problem or, if there is just one, each constraint."""
    if len(entries) == 1:
        return laid_out(problem_to_json(entries[0].problem)) + "\n"
    return "".join(_line(problem_to_json(entry.problem)) + "\n" for entry in entries)


def laid_out(data: Json, indent: str = "") -> str:
    """Return indented JSON, with a line for each key of an object and each object in a list."""
    inner = indent + "  "

    def shown(value: object) -> str:
        if isinstance(value, dict) and value:
            return laid_out(value, inner)
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n" + ",\n".join(f"{inner}  {_line(item)}" for item in value) + f"\n{inner}]"
        return _line(value)

    lines = (f"{inner}{_line(key)}: {shown(value)}" for key, value in data.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def _line(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
