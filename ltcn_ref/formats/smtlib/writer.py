"""Writing SMT-LIB difference logic, so that any solver can confirm a verdict."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import assert_never
from urllib.parse import quote

from ltcn_ref.algebra.ranges import in_time
from ltcn_ref.encoding.lowering import defaults
from ltcn_ref.encoding.table1 import lines
from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.refusals import cannot, note_lost_names, the_only
from ltcn_ref.model import (
    Allen,
    AllOf,
    AnyOf,
    Distance,
    Forbid,
    Formula,
    Holds,
    Iff,
    Implies,
    Not,
    Number,
    OneOf,
    Problem,
    Range,
)
from ltcn_ref.model.booleans import is_helper
from ltcn_ref.model.effort import paced
from ltcn_ref.model.formulas import ALWAYS, boolean_literal, labels_used, leaves
from ltcn_ref.model.names import BOOLEAN_ZERO, boolean_of
from ltcn_ref.model.numbers import number_text

HEADER = "; ltcn-smt2 1: names are percent-encoded"

_RESERVED = re.compile(
    "_|as|let|exists|forall|match|par|lambda|true|false|not|and|or|xor|ite|distinct|implies|iff|if"
    "|div|mod|rem|abs|divisible|to_real|to_int|is_int|int|real|bool|binary|decimal|hexadecimal"
    "|numeral|string|assert|echo|exit|pop|push|reset|include|simplify|pi|euler|[-.~].*|.*[-.].*",
    re.IGNORECASE,
)


def write(entries: Sequence[Entry]) -> str:
    """Return a script whose models are the solutions of the problem."""
    problem = the_only(entries, ".smt2")
    if problem.contexts:
        raise cannot(".smt2", "contexts")
    note_lost_names(problem, ".smt2")
    return "".join(line + "\n" for line in _Writer(problem).script())


def _symbol(name: str) -> str:
    """Return a name as a symbol, percent-encoded so that no solver takes it for a reserved word."""
    encoded = quote(name, safe=" ")
    is_end = re.fullmatch(r"\w+\.(start|end)", encoded)
    if _RESERVED.fullmatch(encoded) and not is_end and encoded[0] != "%":
        encoded = f"%{ord(encoded[0]):02X}{encoded[1:]}"
    return encoded if re.fullmatch(r"[A-Za-z_][\w.]*", encoded) else f"|{encoded}|"


def _label(name: str) -> str:
    return "true" if name == ALWAYS else f"|label:{quote(name, safe=' ')}|"


def _joined(operator: str, terms: Iterable[str]) -> str:
    match list(terms):
        case []:
            return "true" if operator == "and" else "false"
        case [only]:
            return only
        case several:
            return f"({operator} {' '.join(several)})"


def _number(number: Number) -> str:
    size = number_text(abs(number.numerator))
    whole = f"(- {size})" if number < 0 else size
    return whole if number.denominator == 1 else f"(/ {whole} {number_text(number.denominator)})"


def _booleans(problem: Problem) -> list[str]:
    """Return the variables to declare as `Bool`: none if a point that encodes one is a time too."""
    if BOOLEAN_ZERO not in problem.points or problem.origin is not None:
        return []
    for part in leaves(one.formula for one in problem.constraints):
        if not isinstance(part, Distance) or boolean_literal(part):
            continue
        if is_helper(part.source) or is_helper(part.target):
            return []
    names = [name for point in problem.points if (name := boolean_of(point))]
    return names if set(names).isdisjoint(problem.all_points) else []


class _Writer:
    """Writes the lines of one problem's script."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._integer = problem.time == "integer"
        self._booleans = _booleans(problem)

    def script(self) -> Iterator[str]:
        problem = self._problem
        logic, sort = ("QF_IDL", "Int") if self._integer else ("QF_RDL", "Real")
        yield from (HEADER, "(set-info :smt-lib-version 2.6)", f"(set-logic {logic})")
        for point in problem.all_points:
            if not (self._booleans and is_helper(point)):
                yield f"(declare-fun {_symbol(point)} () {sort})"
        yield from (f"(declare-fun {_symbol(name)} () Bool)" for name in self._booleans)
        parts = leaves(constraint.formula for constraint in problem.constraints)
        used = {label for part in parts for label in labels_used(part)}
        for label, statement in problem.statements().items():
            if label in used:
                yield f"(define-fun {_label(label)} () Bool {self._term(statement)})"
        for constraint in paced((*problem.constraints, *defaults(problem)), "writing constraint"):
            yield f"(assert {self._term(constraint.formula)})"
        yield from ("(check-sat)", "(exit)")

    def _term(self, formula: Formula) -> str:
        match formula:
            case Distance() if self._booleans and (literal := boolean_literal(formula)):
                name, value = literal
                return _symbol(name) if value else f"(not {_symbol(name)})"
            case Distance(source, target, ranges):
                return _joined("or", (self._within(source, target, one) for one in ranges))
            case Allen(left, right, relations):
                rows = (lines(left, relation, right) for relation in relations)
                each = ((self._within(n.source, n.target, n.holds[1]) for n in row) for row in rows)
                return _joined("or", (_joined("and", terms) for terms in each))
            case AnyOf(parts) | AllOf(parts):
                return _joined(
                    "or" if isinstance(formula, AnyOf) else "and", map(self._term, parts)
                )
            case OneOf(parts):
                return self._exactly_one(parts) if parts else "false"
            case Not(part):
                return f"(not {self._term(part)})"
            case Implies(first, second) | Iff(first, second):
                operator = "=" if isinstance(formula, Iff) else "=>"
                return f"({operator} {self._term(first)} {self._term(second)})"
            case Holds(label):
                return _label(label)
            case Forbid(labels):
                return f"(not {_joined('and', map(_label, labels))})"
        assert_never(formula)

    def _exactly_one(self, parts: tuple[Formula, ...]) -> str:
        names = [f"?{k}" for k in range(len(parts))]
        bound = " ".join(f"({n} {self._term(part)})" for n, part in zip(names, parts, strict=True))
        never_two = (f"(not (and {a} {b}))" for a, b in combinations(names, 2))
        return f"(let ({bound}) {_joined('and', [_joined('or', names), *never_two])})"

    def _within(self, source: str, target: str, written: Range) -> str:
        if (one := in_time(written, integer=self._integer)) is None:
            return "false"
        gap = f"(- {_symbol(target)} {_symbol(source)})"
        if one.lower is not None and one.lower == one.upper:
            return f"(= {gap} {_number(one.lower)})"
        sides = ((">", one.lower, one.lower_open), ("<", one.upper, one.upper_open))
        return _joined(
            "and",
            (
                f"({sign}{'' if is_open else '='} {gap} {_number(end)})"
                for sign, end, is_open in sides
                if end is not None
            ),
        )
