"""Converting requests to and from parsed JSON. A request is a problem with its question."""

from collections.abc import Iterable
from functools import partial

from ltcn_ref.formats.json.problems import (
    formula_from_json,
    formula_to_json,
    problem_from_json,
    problem_to_json,
)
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
    ROOT,
    Add,
    Ask,
    InputError,
    Pop,
    Problem,
    Push,
    Query,
    Question,
    Retract,
    Step,
)


def request_from_json(value: object, lines: Iterable[int] = ()) -> tuple[Problem, Question]:
    """Read a request, ignoring its `id`. `lines` are its constraints' line numbers in the file."""
    optional = ("id", "context", "queries", "pairs", "history")
    data = record(value, "a request", ("problem", "ask"), optional)
    problem = member(data, "problem", partial(problem_from_json, lines=lines))
    return problem, Question(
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
        return Add(member(data, key, index_from_json))
    if key == "retract":
        return Retract(member(data, key, index_from_json))
    if key == "ask":
        return Ask(members(data, key, text))
    if not member(data, key, boolean):
        raise InputError(f"{key!r} takes only true", path=(key,))
    return Push() if key == "push" else Pop()


def _step_to_json(step: Step) -> Json:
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
    """Return the JSON form of a request, without an `id`."""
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
        data["history"] = [_step_to_json(step) for step in question.history]
    return data


def index_from_json(value: object) -> int:
    """Read the index of a constraint."""
    if type(value) is not int:
        raise InputError(f"an index is a whole number, not {kind_of(value)}")
    return value
