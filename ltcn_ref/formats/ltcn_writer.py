"""Writing the `.ltcn` text format. Reading it back gives an equal problem."""

import json
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import assert_never

from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.refusals import the_only
from ltcn_ref.model import (
    ROOT,
    Allen,
    AllOf,
    AnyOf,
    Constraint,
    Distance,
    Forbid,
    Formula,
    Holds,
    Iff,
    Implies,
    Not,
    OneOf,
    Problem,
    Range,
)

_WORD = re.compile(r"[^\W\d][\w.']*")
_KEYWORD = re.compile(
    "ltcn|time|origin|points?|intervals?|context|under|complete|in|as|by|if|then|iff|or|and|not"
    "|any|all|one|forbid|true|false|inf|infinity",
    re.IGNORECASE,
)


def write(entries: Sequence[Entry]) -> str:
    """The problem, whole."""
    return "".join(line + "\n" for line in _lines(the_only(entries, ".ltcn")))


def _lines(problem: Problem) -> Iterator[str]:
    yield "ltcn 1"
    yield f"time {problem.time}"
    for keyword, names in (("points", problem.points), ("intervals", problem.intervals)):
        if names:
            yield f"{keyword} {', '.join(map(_name, names))}"
    if problem.origin is not None:
        yield f"origin {_name(problem.origin)}"
    for context in problem.contexts:
        under = f" under {_name(context.parent)}" * (context.parent != ROOT)
        yield f"context {_name(context.name)}{under}{' complete' * context.complete}"
    yield ""
    yield from map(constraint_to_text, problem.constraints)


def constraint_to_text(constraint: Constraint) -> str:
    """A constraint as one line of the format."""
    context = f"in {_name(constraint.context)}: " * (constraint.context != ROOT)
    name = "" if constraint.name is None else f"{_name(constraint.name)}: "
    return context + name + formula_to_text(constraint.formula, constraint.labels)


def formula_to_text(formula: Formula, labels: Sequence[str] = ()) -> str:
    """A formula, with its disjuncts' labels if any are given."""

    def listed(separator: str, items: Iterable[str]) -> str:
        tails = [f" as {_name(label)}" for label in labels]
        return separator.join(item + (tails[k] if tails else "") for k, item in enumerate(items))

    match formula:
        case Distance(source, target, ranges):
            spans = listed(" | ", map(range_to_text, ranges)) or "{}"
            return f"{_name(target)} - {_name(source)} in {spans}"
        case Allen(left, right, relations):
            return f"{_name(left)} {{{listed(', ', relations)}}} {_name(right)}"
        case AnyOf(parts) | AllOf(parts) if len(parts) > 1:
            return listed(" or " if isinstance(formula, AnyOf) else " and ", map(_operand, parts))
        case AnyOf(parts) | AllOf(parts) | OneOf(parts):
            keyword = {AnyOf: "any", AllOf: "all", OneOf: "one"}[type(formula)]
            return f"{keyword}({listed(', ', map(_operand, parts))})"
        case Not(part):
            return f"not {_operand(part)}"
        case Implies(premise, conclusion):
            return f"if {_operand(premise)} then {_operand(conclusion)}"
        case Iff(left_side, right_side):
            return f"{_operand(left_side)} iff {_operand(right_side)}"
        case Holds(label):
            return _name(label)
        case Forbid(forbidden):
            return f"forbid {{{', '.join(map(_name, forbidden))}}}"
    assert_never(formula)


def _operand(formula: Formula) -> str:
    text = formula_to_text(formula)
    is_bare = isinstance(formula, Holds | Forbid | Allen | OneOf)
    is_one_range = isinstance(formula, Distance) and len(formula.ranges) == 1
    return text if is_bare or is_one_range else f"({text})"


def range_to_text(one: Range) -> str:
    """A range, in ASCII."""
    return repr(one).replace(" ", ", ").replace("∞", "inf")


def _name(name: str) -> str:
    # Reading composes accents, so a name that it would change is written with escapes.
    is_stable = unicodedata.normalize("NFC", name) == name
    if is_stable and _WORD.fullmatch(name) and not _KEYWORD.fullmatch(name):
        return name
    return json.dumps(name, ensure_ascii=not is_stable)
