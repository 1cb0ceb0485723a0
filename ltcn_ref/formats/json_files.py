"""JSON files: problems, or requests and saved cases that hold one, one after another."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from ltcn_ref.formats import qualreas
from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.json_messages import request_from_json
from ltcn_ref.formats.json_problems import problem_from_json, problem_to_json
from ltcn_ref.formats.json_text import dump_json, json_values, lines_of_items, placed
from ltcn_ref.formats.json_values import Json, member
from ltcn_ref.model import InputError, Problem


def read(text: str) -> list[Entry]:
    """Every problem in the text."""
    entries = []
    line, counted_to = 1, 0
    for offset, value in json_values(text):
        line += text.count("\n", counted_to, offset)
        counted_to = offset
        try:
            entries.append(_entry(value, partial(lines_of_items, text, offset, line)))
        except InputError as error:
            raise placed(error, text, offset) from None
    return entries


def _entry(value: object, lines_at: Callable[..., Iterator[int]]) -> Entry:
    """`lines_at` gives the lines of the items in the list that some keys lead to."""
    if not isinstance(value, dict) or not value.keys() & {"request", "problem", "edges"}:
        return Entry(problem_from_json(value, lines_at("constraints")))
    name = value["name"] if isinstance(value.get("name"), str) else None
    if "edges" in value:
        return Entry(_with_lines(qualreas.problem_from_json(value), lines_at("edges")), name)

    def problem_at(*keys: str) -> Callable[[object], Problem]:
        return partial(problem_from_json, lines=lines_at(*keys, "constraints"))

    if "request" in value:
        problem, question = member(value, "request", request_from_json)
        return Entry(
            _with_lines(problem, lines_at("request", "problem", "constraints")), name, question
        )
    if "ask" in value:
        problem, question = request_from_json(value)
        return Entry(_with_lines(problem, lines_at("problem", "constraints")), name, question)
    return Entry(member(value, "problem", problem_at("problem")), name)


def _with_lines(problem: Problem, lines: Iterator[int]) -> Problem:
    lined = zip(problem.constraints, lines, strict=False)
    return replace(problem, constraints=tuple(replace(one, line=line) for one, line in lined))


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
