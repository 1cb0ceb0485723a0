"""JSON files: problems, or requests and saved cases that hold one, one after another."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from ltcn_ref.formats import qualreas
from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.json_messages import request_from_json
from ltcn_ref.formats.json_problems import problem_from_json, problem_to_json
from ltcn_ref.formats.json_text import children, dump_json, follow, json_values, placed
from ltcn_ref.formats.json_values import Json, member
from ltcn_ref.model import InputError


def read(text: str) -> list[Entry]:
    """Every problem in the text."""
    entries = []
    line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    for offset, value in json_values(text):
        try:
            entry, path = _entry(value)
        except InputError as error:
            raise placed(error, text, offset) from None
        offsets = (at for _, at in children(text, follow(text, offset, path)))
        lined = zip(entry.problem.constraints, offsets, strict=False)
        constraints = tuple(replace(c, line=bisect(line_starts, at)) for c, at in lined)
        entries.append(entry._replace(problem=replace(entry.problem, constraints=constraints)))
    return entries


def _entry(value: object) -> tuple[Entry, tuple[str, ...]]:
    """The entry, and the path to its list of constraints."""
    if not isinstance(value, dict) or not value.keys() & {"request", "problem", "edges"}:
        return Entry(problem_from_json(value)), ("constraints",)
    name = value["name"] if isinstance(value.get("name"), str) else None
    if "edges" in value:
        return Entry(qualreas.problem_from_json(value), name), ("edges",)
    if "request" in value:
        problem, question = member(value, "request", request_from_json)
        return Entry(problem, name, question), ("request", "problem", "constraints")
    if "ask" in value:
        problem, question = request_from_json(value)
        return Entry(problem, name, question), ("problem", "constraints")
    return Entry(member(value, "problem", problem_from_json), name), ("problem", "constraints")


def write(entries: Sequence[Entry]) -> str:
    """One problem with a constraint to a line, or several with a problem to a line."""
    if len(entries) == 1:
        return laid_out(problem_to_json(entries[0].problem)) + "\n"
    return "".join(_line(problem_to_json(entry.problem)) + "\n" for entry in entries)


def laid_out(data: Json, indent: str = "") -> str:
    """An object with a key to a line, and so on inwards; a list of objects has one to a line."""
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
    return dump_json(value, ensure_ascii=False)
