"""The JSON networks of the qualreas package, over proper intervals. They are only read."""

from collections.abc import Iterator

from ltcn_ref.formats.json.values import Json, items, members, record, text
from ltcn_ref.formats.spellings import relation
from ltcn_ref.model import RELATIONS, Allen, Constraint, InputError, Problem
from ltcn_ref.model.errors import quoted

_ALGEBRA = "Linear_Interval_Algebra"


def problem_from_json(value: Json, lines: Iterator[int]) -> Problem:
    """Read a network. `lines` gives the line number of each edge."""
    optional = ("name", "description", "algebra", "abbreviations")
    data = record(value, "a qualreas network", ("nodes", "edges"), optional)
    if data.get("algebra", _ALGEBRA) != _ALGEBRA:
        raise InputError(f"only {_ALGEBRA} is read", path=("algebra",))
    short = data.get("abbreviations", {})
    if not isinstance(short, dict):
        raise InputError("expected an object", path=("abbreviations",))
    seen: set[frozenset[str]] = set()

    def edge(item: object) -> Constraint:
        words = items(item, text)
        if len(words) not in (2, 3):
            raise InputError("an edge is two nodes and their relations")
        if frozenset(words[:2]) in seen:
            raise InputError("qualreas lets a second edge on a pair replace the first; keep one")
        seen.add(frozenset(words[:2]))
        names = text(short.get(words[2], words[2])).split("|") if words[2:] else RELATIONS
        relations = tuple(relation(name.strip()) for name in names)
        return Constraint(Allen(words[0], words[1], relations), line=next(lines))

    intervals, constraints = members(data, "nodes", _node), members(data, "edges", edge)
    try:
        return Problem(intervals=intervals, constraints=constraints)
    except InputError as error:
        key = "edges" if error.path[0] == "constraints" else "nodes"
        raise InputError(error.cause, path=(key, *error.path[1:2])) from None


def _node(item: object) -> str:
    match item:
        case [str(name), ["ProperInterval"] | "ProperInterval"]:
            return name
    raise InputError(f'a node is [name, ["ProperInterval"]], not {quoted(item)}')
