"""Building declarations, constraints and formulas from the rules of `ltcn.lark`."""

import json
import re
from dataclasses import replace
from math import gcd
from typing import Any, NamedTuple, TypeAlias

from lark import Token, Transformer, v_args

from ltcn_ref.encoding.metric_relations import metric_relation
from ltcn_ref.formats import spellings
from ltcn_ref.formats.notes import on_line
from ltcn_ref.formats.text.comparisons import NotADistance, Side, comparison, ends_of
from ltcn_ref.formats.text.hints import misspelt_declaration
from ltcn_ref.formats.text.quick import Declaration, Statement
from ltcn_ref.formats.text.slips import date_or_fraction
from ltcn_ref.formats.text.words import DATE_OR_FRACTION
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
    Range,
)
from ltcn_ref.model.errors import quoted
from ltcn_ref.model.names import is_name
from ltcn_ref.model.numbers import exact

VERSION = 1

_COMPARISONS = {"==": "=", "≤": "<=", "≥": ">=", "≠": "!="}
_DECIMAL_COMMA = re.compile(r"[-+−–]?(0|[1-9]\d*),0\d+")

Spans: TypeAlias = list[tuple[Range, str | None]]


class BadNumber(InputError):
    """The error for a number or range that cannot be read, and may be in another notation."""


class Parsed(NamedTuple):
    """A formula, with the labels that were written in and after it."""

    formula: Formula
    inner: tuple[str | None, ...] = ()
    """The label written for each of its disjuncts."""
    own: str | None = None
    """The label of the whole formula, as a disjunct of another."""

    def unlabeled(self) -> Formula:
        """Return the formula, for a place where no label belongs. Refuse it if it has one."""
        if label := next(filter(None, (*self.inner, self.own)), None):
            raise InputError(
                f"'as {label}' names nothing: only the outermost disjuncts of a constraint "
                "have labels, and only if there are two or more"
            )
        return self.formula


def _listed(formula: Formula, labels: list[str | None]) -> Parsed:
    """Attach the labels of ranges or relations. A single label names the whole formula."""
    return Parsed(formula, own=labels[0]) if len(labels) == 1 else Parsed(formula, tuple(labels))


def _within(source: str, target: str, spans: Spans) -> Parsed:
    formula = Distance(source, target, tuple(one for one, _ in spans))
    return _listed(formula, [label for _, label in spans])


def _numeral(token: Token) -> Number:
    _check_number(token, in_range=False)
    try:
        return exact(str(token))
    except InputError as error:
        raise BadNumber(error.cause, line=token.line, column=token.column) from None


def _check_hash(token: Token) -> None:
    """Refuse a word such as `job#1`."""
    if "#" in token:
        kept = token.partition("#")[0]
        whole = "leave the # out" if token.type != "WORD" else f'write "{token}"'
        raise InputError(
            f"{quoted(str(token))} may be one word, or {quoted(kept)} and a comment; for one word "
            f"{whole}, and for a comment put a space before the #",
            line=token.line,
            column=(token.column or 1) + len(kept),
        )


def _check_number(token: Token, *, in_range: bool) -> None:
    """Refuse a number with a # in it, and a fraction that may be a date, such as `2031/05`."""
    _check_hash(token)
    if len(token) > 20 or not re.fullmatch(DATE_OR_FRACTION, token):
        return
    top, bottom = map(int, token.split("/"))
    # Older releases wrote such a fraction, so `reader` decides: it accepts their files.
    if not (in_range and token == f"{top}/{bottom}" and gcd(top, bottom) == 1):
        raise InputError(date_or_fraction(str(token)), line=token.line, column=token.column)


def _check_decimal_comma(lower: Token, upper: Token) -> None:
    """Refuse the ends of `[2,05]`, which may be one number with a decimal comma."""
    written = f"{lower},{upper}"
    if upper.start_pos == (lower.end_pos or 0) + 1 and _DECIMAL_COMMA.fullmatch(written):
        raise InputError(
            f"{quoted(written)} may be one number, or the two ends of a range; for one number "
            f"write {lower}.{upper}, and for two ends put a space after the comma",
            line=lower.line,
            column=lower.column,
        )


def _relation(word: Token) -> str:
    _check_hash(word)
    with on_line(word.line, word.column):
        return spellings.relation(word)


@v_args(inline=True)
class Statements(Transformer[Token, Statement]):
    """Builds a statement's value as it is parsed, with a method for each grammar rule or alias."""

    def version(self, number: Token) -> Declaration:
        if number != str(VERSION):
            raise InputError(f"this release reads version {VERSION}, not {quoted(str(number))}")
        return Declaration("version", ())

    def time(self, name: str) -> Declaration:
        return Declaration("time", (name.casefold(),))

    def origin(self, name: str) -> Declaration:
        return Declaration("origin", (name,))

    def points(self, names: tuple[str, ...]) -> Declaration:
        return Declaration("points", names)

    def intervals(self, names: tuple[str, ...]) -> Declaration:
        return Declaration("intervals", names)

    def context(self, name: str, parent: str | None, complete: Token | None) -> Declaration:
        return Declaration("contexts", (Context(name, parent or ROOT, complete=bool(complete)),))

    def in_context(self, context: str, constraint: Constraint) -> Constraint:
        return replace(constraint, context=context)

    def named(self, name: str, part: Parsed) -> Constraint:
        return replace(self.constraint(part), name=name)

    def constraint(self, part: Parsed) -> Constraint:
        labels = tuple(filter(None, part.inner))
        if labels and len(labels) < len(part.inner):
            raise InputError("give every disjunct a label with 'as', or none")
        return Constraint(part._replace(inner=()).unlabeled(), labels=labels)

    def implies(self, premise: Parsed, conclusion: Parsed) -> Parsed:
        return Parsed(Implies(premise.unlabeled(), conclusion.unlabeled()))

    def iff(self, left: Parsed, right: Parsed) -> Parsed:
        return Parsed(Iff(left.unlabeled(), right.unlabeled()))

    def labeled(self, part: Parsed, label: str) -> Parsed:
        return Parsed(part.unlabeled(), own=label)

    def any_of(self, *parts: Parsed) -> Parsed:
        formulas = tuple(part._replace(own=None).unlabeled() for part in parts)
        return Parsed(AnyOf(formulas), tuple(part.own for part in parts))

    def one_of(self, *parts: Parsed) -> Parsed:
        return self.any_of(*parts)._replace(formula=OneOf(tuple(part.formula for part in parts)))

    def all_of(self, *parts: Parsed) -> Parsed:
        return Parsed(AllOf(tuple(part.unlabeled() for part in parts)))

    def conjunction(self, *parts: Parsed) -> Parsed:
        # In `p and q as x`, the label is the whole conjunction's.
        return self.all_of(*parts[:-1], parts[-1]._replace(own=None))._replace(own=parts[-1].own)

    def negation(self, part: Parsed) -> Parsed:
        return Parsed(Not(part._replace(own=None).unlabeled()), own=part.own)

    def side(self, *terms: str) -> Side:
        added, subtracted, numbers = list[str](), list[str](), list[Number]()
        is_negative = False
        for term in terms:
            if not isinstance(term, Token):
                (subtracted if is_negative else added).append(term)
                is_negative = False
            elif term.type == "NUMERAL":
                numbers.append(-_numeral(term) if is_negative else _numeral(term))
                is_negative = False
            elif term != "+":
                is_negative = not is_negative
        # If numbers were added up, a date such as 2023-01-03 would pass for one.
        if len(numbers) > 1:
            raise NotADistance("a side of a comparison has at most one number", "add them up")
        return Side(tuple(added), tuple(subtracted), numbers[0] if numbers else None)

    def distance(self, side: Side, spans: Spans) -> Parsed:
        return _within(*ends_of(side), spans)

    def as_in_the_paper(self, source: str, spans: Spans, target: str) -> Parsed:
        return _within(source, target, spans)

    def comparison(self, *parts: Any) -> Parsed:
        operators = [_COMPARISONS.get(sign, str(sign)) for sign in parts[1::2]]
        return Parsed(comparison(parts[::2], operators))

    def allen(self, left: str, *rest: Any) -> Parsed:
        *relations, right = rest
        formula = Allen(left, right, tuple(one for one, _ in relations))
        return _listed(formula, [label for _, label in relations])

    def one_relation(self, left: str, word: Token, right: str, margins: Any) -> Parsed:
        try:
            relation = _relation(word)
        except InputError:
            if hint := misspelt_declaration(left):
                raise InputError(f"{quoted(left)} is not a keyword{hint}") from None
            raise
        if margins is None:
            return Parsed(Allen(left, right, (relation,)))
        return Parsed(metric_relation(left, relation, right, *margins))

    def forbid(self, names: tuple[str, ...] | None) -> Parsed:
        return Parsed(Forbid(names or ()))

    def holds(self, name: str) -> Parsed:
        return Parsed(Holds(name))

    def spans(self, *spans: tuple[Range, str | None]) -> Spans:
        return list(spans)

    def braced(self, spans: Spans) -> Spans:
        return spans

    def span(self, one: Range, label: str | None) -> tuple[Range, str | None]:
        return one, label

    def relation(self, word: Token, label: str | None) -> tuple[str, str | None]:
        return _relation(word), label

    def names(self, *items: Any) -> tuple[Any, ...]:
        return items

    margins = margin = names

    def range(self, opening: Token, *rest: Token) -> Range:
        ends = [token for token in rest[:-1] if token != ","]
        for one in ends:
            _check_number(one, in_range=True)
        if len(ends) > 2:
            advice = "write decimals with a point, and no thousands separators"
            cause = f"a range has two ends, not {len(ends)}; {advice}"
            raise InputError(cause, line=opening.line, column=opening.column)
        if len(ends) == 2 and "," in rest:
            _check_decimal_comma(*ends)
        try:
            if len(ends) == 1:
                raise InputError("a range has two ends, not 1")
            lower = spellings.end_of_range(ends[0], upper=False)
            upper = spellings.end_of_range(ends[1], upper=True)
        except InputError as error:
            raise BadNumber(error.cause, line=opening.line, column=opening.column) from None
        with on_line(opening.line, opening.column):
            return Range(lower, upper, opening == "(", rest[-1] == ")")

    def name(self, token: Token) -> str:
        if token.type == "WORD":
            _check_hash(token)
        try:
            text: str = json.loads(token) if token[0] == '"' else str(token).strip("“”")
        except ValueError:
            cause = "a quoted name is written as a JSON string, with \\\\ for a backslash"
            raise InputError(cause, line=token.line, column=token.column) from None
        if not is_name(text):
            cause = "a name cannot be empty, or hold a control character"
            raise InputError(cause, line=token.line, column=token.column)
        return text
