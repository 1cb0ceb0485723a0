"""What each rule of `ltcn.lark` builds."""

import json
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

from lark import Token, Transformer, v_args

from ltcn_ref.encoding.metric_relations import metric_relation
from ltcn_ref.formats import spellings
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
    OneOf,
    Range,
)
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_ref.model.names import is_name

VERSION = 1

_DECLARATIONS = ("time", "origin", "points", "intervals", "context", "forbid")
_COMPARISONS = {"==": "=", "≤": "<=", "≥": ">=", "≠": "!="}


class Declaration(NamedTuple):
    """A statement that is not a constraint. `key` is the problem's field that it adds to."""

    key: str
    values: tuple[Any, ...]
    line: int | None


Statement: TypeAlias = Constraint | Declaration


class Name(NamedTuple):
    text: str
    line: int | None


class Read(NamedTuple):
    """A formula, with the labels that were written in and after it."""

    formula: Formula
    line: int | None
    inner: tuple[str | None, ...] = ()
    """One for each of its disjuncts."""
    own: str | None = None
    """For the formula as a disjunct of another."""

    def plain(self) -> Formula:
        """The formula, in a place where no label belongs."""
        for label in filter(None, (*self.inner, self.own)):
            raise InputError(
                f"'as {label}' names nothing: only the outermost disjuncts of a constraint "
                "have labels, and only if there are two or more",
                line=self.line,
            )
        return self.formula


def _listed(formula: Formula, line: int | None, labels: list[str | None]) -> Read:
    """A single range or relation with a label is a disjunct of the formula around it."""
    return Read(formula, line, (), *labels) if len(labels) == 1 else Read(formula, line, (*labels,))


def _line(parts: tuple[Read, ...]) -> int | None:
    return parts[0].line if parts else None


def _relation(word: Token) -> str:
    try:
        return spellings.relation(word)
    except InputError as error:
        raise error.at(line=word.line, column=word.column) from None


Spans: TypeAlias = list[tuple[Range, str | None]]


@v_args(inline=True)
class Statements(Transformer[Token, list[Statement]]):
    """One method for each rule or alias of the grammar."""

    def file(self, *statements: Statement | None) -> list[Statement]:
        return [statement for statement in statements if statement is not None]

    def version(self, number: Token) -> None:
        if number != str(VERSION):
            raise InputError(f"this release reads version {VERSION}, not {quoted(str(number))}")

    def time(self, name: Name) -> Declaration:
        return Declaration("time", (name.text.casefold(),), name.line)

    def origin(self, name: Name) -> Declaration:
        return Declaration("origin", (name.text,), name.line)

    def points(self, names: tuple[Name, ...]) -> Declaration:
        return Declaration("points", tuple(name.text for name in names), names[0].line)

    def intervals(self, names: tuple[Name, ...]) -> Declaration:
        return self.points(names)._replace(key="intervals")

    def context(self, name: Name, parent: Name | None, complete: Token | None) -> Declaration:
        context = Context(name.text, parent.text if parent else ROOT, complete=bool(complete))
        return Declaration("contexts", (context,), name.line)

    def in_context(self, context: Name, constraint: Constraint) -> Constraint:
        return replace(constraint, context=context.text, line=context.line)

    def named(self, name: Name, read: Read) -> Constraint:
        return replace(self.constraint(read), name=name.text, line=name.line)

    def constraint(self, read: Read) -> Constraint:
        labels = tuple(filter(None, read.inner))
        if labels and len(labels) < len(read.inner):
            raise InputError("give every disjunct a label with 'as', or none")
        return Constraint(read._replace(inner=()).plain(), labels=labels, line=read.line)

    def implies(self, premise: Read, conclusion: Read) -> Read:
        return Read(Implies(premise.plain(), conclusion.plain()), premise.line)

    def iff(self, left: Read, right: Read) -> Read:
        return Read(Iff(left.plain(), right.plain()), left.line)

    def labeled(self, read: Read, label: Name) -> Read:
        return Read(read.plain(), read.line, own=label.text)

    def any_of(self, *parts: Read) -> Read:
        formulas = tuple(part._replace(own=None).plain() for part in parts)
        return Read(AnyOf(formulas), _line(parts), tuple(part.own for part in parts))

    def one_of(self, *parts: Read) -> Read:
        return self.any_of(*parts)._replace(formula=OneOf(tuple(part.formula for part in parts)))

    def all_of(self, *parts: Read) -> Read:
        return Read(AllOf(tuple(part.plain() for part in parts)), _line(parts))

    def conjunction(self, *parts: Read) -> Read:
        # In `p and q as x`, the label is the whole conjunction's.
        return self.all_of(*parts[:-1], parts[-1]._replace(own=None))._replace(own=parts[-1].own)

    def negation(self, part: Read) -> Read:
        return Read(Not(part._replace(own=None).plain()), part.line, own=part.own)

    def distance(self, target: Name, source: Name, spans: Spans) -> Read:
        formula = Distance(source.text, target.text, tuple(one for one, _ in spans))
        return _listed(formula, target.line, [label for _, label in spans])

    def as_in_the_paper(self, source: Name, spans: Spans, target: Name) -> Read:
        return self.distance(target, source, spans)

    def bound(self, target: Name, source: Name, comparison: str, word: str) -> Read:
        number = spellings.end_of_range(word, upper=word[0] not in "-−–")
        if number is None:
            raise InputError("compare with a finite number, or give a range")
        ranges = spellings.compared(_COMPARISONS.get(comparison, comparison), number)
        return Read(Distance(source.text, target.text, ranges), target.line)

    def order(self, left: Name, comparison: str, right: Name) -> Read:
        return self.bound(left, right, comparison, "0")

    def allen(self, left: Name, *rest: Any) -> Read:
        *relations, right = rest
        formula = Allen(left.text, right.text, tuple(one for one, _ in relations))
        return _listed(formula, left.line, [label for _, label in relations])

    def one_relation(self, left: Name, word: Token, right: Name, margins: Any) -> Read:
        try:
            relation = _relation(word)
        except InputError:
            if hint := misspelt_declaration(left.text):
                raise InputError(f"{quoted(left.text)} is not a keyword{hint}") from None
            raise
        if margins is None:
            return Read(Allen(left.text, right.text, (relation,)), left.line)
        return Read(metric_relation(left.text, relation, right.text, *margins), left.line)

    def forbid(self, names: tuple[Name, ...] | None) -> Read:
        labels = tuple(name.text for name in names or ())
        return Read(Forbid(labels), names[0].line if names else None)

    def holds(self, name: Name) -> Read:
        return Read(Holds(name.text), name.line)

    def spans(self, *spans: tuple[Range, str | None]) -> Spans:
        return list(spans)

    def braced(self, spans: Spans) -> Spans:
        return spans

    def span(self, one: Range, label: Name | None) -> tuple[Range, str | None]:
        return one, label.text if label else None

    def relation(self, word: Token, label: Name | None) -> tuple[str, str | None]:
        return _relation(word), label.text if label else None

    def names(self, *items: Any) -> tuple[Any, ...]:
        return items

    margins = margin = names

    def range(self, opening: Token, *rest: Token) -> Range:
        ends = [token for token in rest[:-1] if token != ","]
        try:
            if len(ends) != 2:
                hint = "; write decimals with a point, and no thousands separators" * (
                    len(ends) > 2
                )
                raise InputError(f"a range has two ends, not {len(ends)}{hint}")
            lower = spellings.end_of_range(ends[0], upper=False)
            upper = spellings.end_of_range(ends[1], upper=True)
            return Range(lower, upper, opening == "(", rest[-1] == ")")
        except InputError as error:
            raise error.at(line=opening.line, column=opening.column) from None

    def name(self, token: Token) -> Name:
        try:
            text = json.loads(token) if token[0] == '"' else token.strip("“”")
        except ValueError:
            cause = "a quoted name is written as a JSON string, with \\\\ for a backslash"
            raise InputError(cause, line=token.line, column=token.column) from None
        if not is_name(text):
            cause = "a name cannot be empty, or hold a control character"
            raise InputError(cause, line=token.line, column=token.column)
        return Name(text, token.line)


def misspelt_declaration(word: str) -> str:
    """A hint, if a line's first word is nearly a declaration's keyword."""
    return "" if word.casefold() in _DECLARATIONS else near_miss(word, _DECLARATIONS)
