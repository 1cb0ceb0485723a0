"""The requests and replies of the adapter protocol, as parsed values."""

from collections.abc import Callable, Iterable
from typing import Any

from ltcn_ref.formats.json_problems import (
    formula_from_json,
    formula_to_json,
    number_from_json,
    number_to_json,
    problem_from_json,
    problem_to_json,
    range_from_json,
    range_to_json,
)
from ltcn_ref.formats.json_values import (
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
    ROOT,
    Add,
    Allen,
    Answer,
    Ask,
    Distance,
    InputError,
    LabeledPair,
    Number,
    Pop,
    Problem,
    Push,
    Query,
    Question,
    Range,
    Retract,
    Step,
)


def request_from_json(value: object) -> tuple[Problem, Question]:
    """Read a request. Its `id` is the caller's business."""
    optional = ("id", "context", "queries", "pairs", "history")
    data = record(value, "a request", ("problem", "ask"), optional)
    return member(data, "problem", problem_from_json), Question(
        members(data, "ask", text),
        context=member(data, "context", text) if "context" in data else ROOT,
        queries=members(data, "queries", _query),
        pairs=None if data.get("pairs") is None else members(data, "pairs", _pair),
        history=members(data, "history", _step),
    )


def _pair(value: object) -> tuple[str, str]:
    names = items(value, text)
    if len(names) != 2:
        raise InputError(f"a pair is two names, not {len(names)}")
    return names[0], names[1]


def _step(value: object) -> Step:
    data = record(value, "a step", (), ("add", "retract", "push", "pop", "ask"))
    if len(data) != 1:
        raise InputError("a step has one key: 'add', 'retract', 'push', 'pop' or 'ask'")
    (key,) = data
    if key == "add":
        return Add(member(data, key, _index))
    if key == "retract":
        return Retract(member(data, key, _index))
    if key == "ask":
        return Ask(members(data, key, text))
    if not member(data, key, boolean):
        raise InputError(f"{key!r} takes only true", path=(key,))
    return Push() if key == "push" else Pop()


def step_to_json(step: Step) -> Json:
    """A step of a history."""
    match step:
        case Add(index):
            return {"add": index}
        case Retract(index):
            return {"retract": index}
        case Ask(asks):
            return {"ask": list(asks)}
    return {"push" if isinstance(step, Push) else "pop": True}


def _query(value: object) -> Query:
    data = record(value, "a query", (), ("can", "must"))
    if len(data) != 1:
        raise InputError("a query has one key: 'can' or 'must'")
    if "can" in data:
        return Query("can", member(data, "can", formula_from_json))
    return Query("must", member(data, "must", formula_from_json))


def request_to_json(problem: Problem, question: Question) -> Json:
    """A request without its `id`."""
    data: Json = {
        "problem": problem_to_json(problem),
        "context": question.context,
        "ask": list(question.asks),
    }
    if "queries" in question.every_ask:
        data["queries"] = [{q.mode: formula_to_json(q.formula)} for q in question.queries]
    if question.pairs is not None:
        data["pairs"] = [list(pair) for pair in question.pairs]
    if "history" in question.asks:
        data["history"] = [step_to_json(step) for step in question.history]
    return data


def answer_to_json(answer: Answer) -> Json:
    """A reply without its `id`: one key for each ask."""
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
    """What one step of a history gave."""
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


def _index(value: object) -> int:
    if type(value) is not int:
        raise InputError(f"an index is a whole number, not {kind_of(value)}")
    return value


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
    "conflict": lambda value: None if value is None else items(value, _index),
    "accepted": lambda value: items(value, boolean),
    "windows": lambda value: items(value, _distance),
    "core": lambda value: None if value is None else items(value, _index),
    "history": lambda value: items(value, _entry),
}
