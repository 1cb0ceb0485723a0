"""Converting the requests and replies of the adapter protocol to and from parsed JSON.

Files hold requests too, so the functions for those come from `formats.json.requests`.
"""

from collections.abc import Callable, Iterable
from typing import Any

from ltcn_ref.formats.json.problems import (
    formula_to_json,
    number_from_json,
    number_to_json,
    range_from_json,
    range_to_json,
)
from ltcn_ref.formats.json.requests import index_from_json, request_from_json, request_to_json
from ltcn_ref.formats.json.values import (
    Json,
    boolean,
    items,
    kind_of,
    member,
    members,
    record,
    text,
)
from ltcn_ref.model import (
    Allen,
    Answer,
    Distance,
    InputError,
    LabeledPair,
    Number,
    Range,
)

__all__ = ["answer_from_json", "answer_to_json", "request_from_json", "request_to_json"]


def answer_to_json(answer: Answer) -> Json:
    """Return an answer as a JSON reply, with a key for each name in `asks` and without an `id`."""
    return {
        ask: None if (value := getattr(answer, ask)) is None else _WRITERS[ask](value)
        for ask in answer.asks
    }


def answer_from_json(data: Json, asks: Iterable[str]) -> Answer:
    """Read a reply to these asks. Only its shape is checked; other keys are ignored."""
    asks = tuple(asks)
    for ask in asks:
        if ask not in data:
            raise InputError(f"the reply has no key {ask!r}")
    return Answer(asks=asks, **{ask: member(data, ask, _READERS[ask]) for ask in asks})


def _entry_to_json(entry: bool | Answer | None) -> object:
    return answer_to_json(entry) if isinstance(entry, Answer) else entry


def _entry(value: object) -> bool | Answer | None:
    """Read the outcome of one step of a history."""
    if value is None or isinstance(value, bool):
        return value
    if not isinstance(value, dict):
        raise InputError(f"an entry is true, false, null or an object, not {kind_of(value)}")
    return answer_from_json(value, [ask for ask in value if ask in _READERS and ask != "history"])


def _labeled_to_json(pair: LabeledPair) -> Json:
    elements = [{"range": range_to_json(one), "labels": list(on)} for one, on in pair.elements]
    return {"from": pair.source, "to": pair.target, "elements": elements}


def _solution(value: object) -> tuple[tuple[str, Number], ...] | None:
    if value is None:
        return None
    if not isinstance(value, dict):
        raise InputError(f"a solution is an object or null, not {kind_of(value)}")
    return tuple((point, member(value, point, number_from_json)) for point in value)


def _distance(value: object) -> Distance:
    data = record(value, "a pair of points", ("from", "to", "in"), ())
    ranges = members(data, "in", range_from_json)
    return Distance(member(data, "from", text), member(data, "to", text), ranges)


def _relation(value: object) -> Allen:
    data = record(value, "a pair of intervals", ("left", "right", "allen"), ())
    relations = members(data, "allen", text)
    return Allen(member(data, "left", text), member(data, "right", text), relations)


def _element(value: object) -> tuple[Range, tuple[str, ...]]:
    data = record(value, "an element", ("range", "labels"), ())
    return member(data, "range", range_from_json), members(data, "labels", text)


def _labeled(value: object) -> LabeledPair:
    data = record(value, "a labeled pair", ("from", "to", "elements"), ())
    elements = members(data, "elements", _element)
    return LabeledPair(member(data, "from", text), member(data, "to", text), elements)


_WRITERS: dict[str, Callable[[Any], Any]] = {
    "consistent": bool,
    "solution": lambda pairs: {point: number_to_json(number) for point, number in pairs},
    "network": lambda pairs: [formula_to_json(pair) for pair in pairs],
    "il_sets": lambda sets: [list(one) for one in sets],
    "relations": lambda pairs: [formula_to_json(pair) for pair in pairs],
    "labeled": lambda pairs: [_labeled_to_json(pair) for pair in pairs],
    "queries": list,
    "conflict": list,
    "accepted": list,
    "windows": lambda pairs: [formula_to_json(pair) for pair in pairs],
    "core": list,
    "history": lambda entries: [_entry_to_json(entry) for entry in entries],
}

_READERS: dict[str, Callable[[Any], Any]] = {
    "consistent": boolean,
    "solution": _solution,
    "network": lambda value: items(value, _distance),
    "il_sets": lambda value: items(value, lambda one: items(one, text)),
    "relations": lambda value: items(value, _relation),
    "labeled": lambda value: items(value, _labeled),
    "queries": lambda value: items(value, boolean),
    "conflict": lambda value: None if value is None else items(value, index_from_json),
    "accepted": lambda value: items(value, boolean),
    "windows": lambda value: items(value, _distance),
    "core": lambda value: None if value is None else items(value, index_from_json),
    "history": lambda value: items(value, _entry),
}
