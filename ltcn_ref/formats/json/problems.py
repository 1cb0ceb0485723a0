"""Converting problems to and from parsed JSON."""

from collections.abc import Iterable

from ltcn_ref.formats.json.values import Json, boolean, kind_of, member, members, record, text
from ltcn_ref.model import (
    ROOT,
    Allen,
    AllOf,
    AnyOf,
    Constraint,
    Context,
    Distance,
    Forbid,
    Formula,
    Holds,
    Iff,
    Implies,
    InputError,
    Not,
    Number,
    OneOf,
    Problem,
    Range,
)
from ltcn_ref.model.effort import paced
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_ref.model.limits import MAX_NESTING, TOO_DEEP
from ltcn_ref.model.numbers import exact, number_text

VERSION = 1

# The keys of each kind of formula. The first one names the kind.
_FORMS = [("in", "from", "to"), ("allen", "left", "right"), ("if", "then")] + [
    (key,) for key in ("any", "all", "one", "not", "iff", "label", "forbid")
]
_FORM_OF = {key: form for form in _FORMS for key in form}
_CONNECTIVES: dict[str, type[AnyOf | AllOf | OneOf]] = {"any": AnyOf, "all": AllOf, "one": OneOf}
_UNBOUNDED = ("none", "inf", "infinity", "∞")
_CONSTRAINT_KEYS = ("labels", "context", "name")


def problem_from_json(value: object, lines: Iterable[int] = ()) -> Problem:
    """Read a problem. Numbers are ints, Fractions, Decimals or strings: never floats.

    `lines` gives the line number of each constraint, if the problem comes from a file.
    """
    optional = ("version", "time", "origin", "points", "intervals", "contexts")
    data = record(value, "a problem", ("constraints",), optional)
    version = data.get("version", VERSION)
    if version != VERSION or isinstance(version, bool):
        found = f"the string {quoted(version)}" if isinstance(version, str) else quoted(version)
        cause = f"this release reads version {VERSION}, not {found}"
        raise InputError(cause, path=("version",))
    places = iter(lines)
    return Problem(
        points=members(data, "points", text),
        intervals=members(data, "intervals", text),
        contexts=members(data, "contexts", _context),
        constraints=members(data, "constraints", lambda one: _constraint(one, next(places, None))),
        time=data.get("time", "rational"),
        origin=_optional_text(data, "origin"),
    )


def _optional_text(data: Json, key: str) -> str | None:
    return None if data.get(key) is None else member(data, key, text)


def _context(value: object) -> Context:
    data = record(value, "a context", ("name",), ("parent", "complete"))
    parent = ROOT if data.get("parent") is None else member(data, "parent", text)
    complete = "complete" in data and member(data, "complete", boolean)
    return Context(member(data, "name", text), parent, complete=complete)


def _constraint(value: object, line: int | None = None) -> Constraint:
    """Read a constraint. Its names are checked when it joins a problem."""
    data = _formula_record(value, _CONSTRAINT_KEYS)
    return Constraint(
        formula_from_json({key: data[key] for key in data if key not in _CONSTRAINT_KEYS}),
        labels=members(data, "labels", text),
        context=member(data, "context", text) if "context" in data else ROOT,
        name=_optional_text(data, "name"),
        line=line,
    )


def _formula_record(value: object, optional: tuple[str, ...] = ()) -> Json:
    if not isinstance(value, dict):
        raise InputError(f"a formula is an object, not {kind_of(value)}")
    form = next((_FORM_OF[key] for key in value if key in _FORM_OF), None)
    if form is None:
        hints = (near_miss(str(key), _FORM_OF) for key in value if key not in optional)
        keys = ", ".join(form[0] for form in _FORMS)
        raise InputError(f"a formula needs one of the keys {keys}{next(filter(None, hints), '')}")
    return record(value, f"a formula with {form[0]!r}", form, optional)


def formula_from_json(value: object, depth: int = 0) -> Formula:
    """Read a formula. Its names are checked when it joins a problem or a question."""
    if depth > MAX_NESTING:
        raise InputError(TOO_DEEP)

    def inner(part: object) -> Formula:
        return formula_from_json(part, depth + 1)

    data = _formula_record(value)
    match key := _FORM_OF[next(iter(data))][0]:
        case "in":
            ranges = members(data, "in", range_from_json)
            return Distance(member(data, "from", text), member(data, "to", text), ranges)
        case "allen":
            relations = members(data, "allen", text)
            return Allen(member(data, "left", text), member(data, "right", text), relations)
        case "not":
            return Not(member(data, "not", inner))
        case "if":
            return Implies(member(data, "if", inner), member(data, "then", inner))
        case "iff":
            sides = members(data, "iff", inner)
            if len(sides) != 2:
                raise InputError(f"'iff' takes two formulas, not {len(sides)}", path=("iff",))
            return Iff(*sides)
        case "label":
            return Holds(member(data, "label", text))
        case "forbid":
            return Forbid(members(data, "forbid", text))
    return _CONNECTIVES[key](members(data, key, inner))


def number_from_json(value: object) -> Number:
    """Read a JSON number or a string such as "1/3"."""
    if value is None or isinstance(value, bool | list | dict):
        raise InputError(f"expected a number, not {kind_of(value)}")
    return exact(value)


def range_from_json(value: object) -> Range:
    """Read a range. An end that is missing is infinite."""
    data = record(value, "a range", (), ("ge", "gt", "le", "lt"))
    return Range(_end(data, "ge", "gt"), _end(data, "le", "lt"), "gt" in data, "lt" in data)


def _end(data: Json, closed: str, strict: str) -> Number | None:
    if closed in data and strict in data:
        raise InputError(f"a range has {closed!r} or {strict!r}, not both")
    key = closed if closed in data else strict
    if key not in data:
        return None
    if not isinstance(data[key], int) and str(data[key]).lstrip("+-").casefold() in _UNBOUNDED:
        cause = f"a range's end is a finite number; for no bound, leave out {key!r}"
        raise InputError(cause, path=(key,))
    return member(data, key, number_from_json)


def problem_to_json(problem: Problem) -> Json:
    """Return the JSON form of a problem, in which every key, label and context is explicit."""
    constraints = paced(problem.constraints, "writing constraint", len(problem.constraints))
    return {
        "version": VERSION,
        "time": problem.time,
        "origin": problem.origin,
        "points": list(problem.points),
        "intervals": list(problem.intervals),
        "contexts": [_context_to_json(one) for one in problem.contexts],
        "constraints": [_constraint_to_json(one) for one in constraints],
    }


def _context_to_json(context: Context) -> Json:
    if context.name == ROOT:
        return {"name": ROOT, "complete": context.complete}
    return {"name": context.name, "parent": context.parent, "complete": context.complete}


def _constraint_to_json(constraint: Constraint) -> Json:
    data = formula_to_json(constraint.formula)
    if constraint.labels:
        data["labels"] = list(constraint.labels)
    data["context"] = constraint.context
    if constraint.name is not None:
        data["name"] = constraint.name
    return data


def formula_to_json(formula: Formula) -> Json:
    """Return the JSON form of a formula."""
    match formula:
        case Distance(source, target, ranges):
            return {"from": source, "to": target, "in": [range_to_json(one) for one in ranges]}
        case Allen(left, right, relations):
            return {"left": left, "right": right, "allen": list(relations)}
        case Not(part):
            return {"not": formula_to_json(part)}
        case Implies(premise, conclusion):
            return {"if": formula_to_json(premise), "then": formula_to_json(conclusion)}
        case Iff(first, second):
            return {"iff": [formula_to_json(first), formula_to_json(second)]}
        case Holds(label):
            return {"label": label}
        case Forbid(labels):
            return {"forbid": list(labels)}
    key = next(key for key, kind in _CONNECTIVES.items() if isinstance(formula, kind))
    return {key: [formula_to_json(part) for part in formula.parts]}


def number_to_json(number: Number) -> int | str:
    """Return a JSON integer, or a "p/q" string."""
    return number.numerator if number.denominator == 1 else number_text(number)


def range_to_json(one: Range) -> Json:
    """Return the JSON form of a range."""
    data: Json = {}
    if one.lower is not None:
        data["gt" if one.lower_open else "ge"] = number_to_json(one.lower)
    if one.upper is not None:
        data["lt" if one.upper_open else "le"] = number_to_json(one.upper)
    return data
