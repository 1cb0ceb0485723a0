"""Writing the `.ltcn` text format. Reading it back gives an equal problem."""

import json
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import assert_never

from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.refusals import the_only
from ltcn_ref.formats.text.words import KEYWORDS, WORD, unlike_dates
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
from ltcn_ref.model.effort import paced
from ltcn_ref.model.formulas import boolean_literal
from ltcn_ref.model.ranges import range_text

_WORD = re.compile(WORD)
_KEYWORD = re.compile(KEYWORDS, re.IGNORECASE)


def write(entries: Sequence[Entry]) -> str:
    """Return the text of the one problem."""
    return "".join(line + "\n" for line in _lines(the_only(entries, ".ltcn")))


def _lines(problem: Problem) -> Iterator[str]:
    yield "ltcn 1"
    yield f"time {problem.time}"
    for keyword, names in (("points", problem.points), ("intervals", problem.intervals)):
        if names:
            yield f"{keyword} {', '.join(map(name_to_text, names))}"
    if problem.origin is not None:
        yield f"origin {name_to_text(problem.origin)}"
    for context in problem.contexts:
        words = ["context", name_to_text(context.name)]
        if context.parent != ROOT:
            words += ["under", name_to_text(context.parent)]
        if context.complete:
            words.append("complete")
        yield " ".join(words)
    yield ""
    contexts = {context.name.casefold() for context in problem.contexts}
    for one in paced(problem.constraints, "writing constraint", len(problem.constraints)):
        heading = _heading(one)
        if one.context == ROOT and one.name and one.name.casefold() in contexts:
            heading = f"in {ROOT}: {heading}"  # Otherwise the name may be taken for the context.
        yield heading + formula_to_text(one.formula, one.labels, for_a_file=True)


def constraint_as_written(constraint: Constraint) -> str:
    """Return a constraint as its file has it, or in this format if that text was not kept."""
    if constraint.text is None:
        return constraint_to_text(constraint)
    return _heading(constraint) + constraint.text


def constraint_to_text(constraint: Constraint) -> str:
    """Return a constraint as one line of the format, with all its labels."""
    return _heading(constraint) + formula_to_text(constraint.formula, constraint.labels)


def _heading(constraint: Constraint) -> str:
    context = "" if constraint.context == ROOT else f"in {name_to_text(constraint.context)}: "
    name = "" if constraint.name is None else f"{name_to_text(constraint.name)}: "
    return context + name


def formula_to_text(
    formula: Formula, labels: Sequence[str] = (), *, for_a_file: bool = False
) -> str:
    """Return the text of a formula, with its disjuncts' labels if any are given.

    By default it is for people: it has decimals, and Boolean variables by name. With `for_a_file`
    it has fractions, and the distance that encodes each Boolean variable.
    """

    def listed(separator: str, items: Iterable[str]) -> str:
        tails = [f" as {name_to_text(label)}" for label in labels]
        return separator.join(item + (tails[k] if tails else "") for k, item in enumerate(items))

    def operand(part: Formula) -> str:
        text = formula_to_text(part, for_a_file=for_a_file)
        is_bare = isinstance(part, Holds | Forbid | Allen | OneOf)
        is_one_range = isinstance(part, Distance) and len(part.ranges) == 1
        return text if is_bare or is_one_range else f"({text})"

    match formula:
        case Distance() if not for_a_file and (literal := boolean_literal(formula)):
            boolean, value = literal
            return name_to_text(boolean) if value else f"not {name_to_text(boolean)}"
        case Distance(source, target, ranges):
            spans = listed(" | ", (_range(one, for_a_file) for one in ranges)) or "{}"
            return f"{name_to_text(target)} - {name_to_text(source)} in {spans}"
        case Allen(left, right, relations):
            return f"{name_to_text(left)} {{{listed(', ', relations)}}} {name_to_text(right)}"
        case AnyOf(parts) | AllOf(parts) if len(parts) > 1:
            return listed(" or " if isinstance(formula, AnyOf) else " and ", map(operand, parts))
        case AnyOf(parts) | AllOf(parts) | OneOf(parts):
            keyword = {AnyOf: "any", AllOf: "all", OneOf: "one"}[type(formula)]
            return f"{keyword}({listed(', ', map(operand, parts))})"
        case Not(part):
            return f"not {operand(part)}"
        case Implies(premise, conclusion):
            return f"if {operand(premise)} then {operand(conclusion)}"
        case Iff(left_side, right_side):
            return f"{operand(left_side)} iff {operand(right_side)}"
        case Holds(label):
            return name_to_text(label)
        case Forbid(forbidden):
            return f"forbid {{{', '.join(map(name_to_text, forbidden))}}}"
    assert_never(formula)


def _range(one: Range, for_a_file: bool) -> str:
    text = repr(one) if for_a_file else range_text(one)
    return unlike_dates(text).replace(" ", ", ").replace("∞", "inf")


def name_to_text(name: str) -> str:
    """Return a name, in quotes unless it is a plain word and not a keyword."""
    # Reading composes accents, so a name that it would change is written with escapes.
    is_stable = unicodedata.normalize("NFC", name) == name
    is_word = _WORD.fullmatch(name) and not name.endswith(".")
    if is_stable and is_word and not _KEYWORD.fullmatch(name):
        return name
    return json.dumps(name, ensure_ascii=not is_stable)
