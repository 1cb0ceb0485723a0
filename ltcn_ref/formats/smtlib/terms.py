"""Evaluating SMT-LIB terms: `let`, definitions and annotations, to any depth."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ltcn_ref.formats.smtlib.operators import (
    OPERATORS,
    Outside,
    Proposition,
    Sum,
    Value,
    apply,
    outside,
)
from ltcn_ref.formats.smtlib.sexpressions import Atom, Expression, List
from ltcn_ref.model import AllOf, AnyOf, Distance, Formula, InputError
from ltcn_ref.model.effort import STEPS_BETWEEN_CHECKS, check_budget
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_ref.model.formulas import boolean_literal
from ltcn_ref.model.numbers import exact

Scope: TypeAlias = dict[str, list[Value]]
"""For each name that `let` or a parameter binds, its values, with the innermost last."""
_Steps: TypeAlias = Generator[tuple[Expression, Scope], Value, Value]
_Waiting: TypeAlias = tuple[_Steps, Expression, Scope]

# A chain of definitions that each use the last one twice takes exponential time to expand.
_MAX_CALLS = 100_000
# Messages quote a term up to this length. A longer one is clearer in our own notation.
_LONGEST_QUOTED = 200


class Macro(NamedTuple):
    """A `define-fun` with parameters."""

    parameters: list[str]
    body: Expression


class Terms:
    """The symbols of a script, and the values of terms over them."""

    def __init__(self, text: str) -> None:
        self.symbols: dict[str, Value | Macro] = {}
        self.of_datatypes: set[str] = set()
        """Every name that occurs in the declaration of a datatype, such as a constructor."""
        self._dropped: set[str] = set()
        self._naming: dict[str, Atom] = {}
        """Where each `:named` name is given. A definition's body is read again at each use."""
        self._text = text
        self._places: dict[int, tuple[Formula, int, str | None]] = {}
        """Each formula's line and text, by `id`. The formula is kept so that no `id` is reused."""
        self._calls = self._terms_read = 0

    def place_of(self, formula: Formula, whole: Formula) -> tuple[int, str | None]:
        """Return the line of a formula's term, and its text if that can be quoted.

        A part of `(< a b c)` has no term of its own, and takes the line of the `whole`.
        """
        if found := self._places.get(id(formula)):
            return found[1:]
        return self._places[id(whole)][1], None

    def forget_after(self, kept: int) -> None:
        """Drop all symbols but the first `kept`."""
        while len(self.symbols) > kept:
            name, _ = self.symbols.popitem()
            self._dropped.add(name)

    def define(self, name: Atom, meaning: Value | Macro) -> None:
        """Give a new symbol its meaning."""
        if name.text in self.symbols or name.text in ("true", "false"):
            raise InputError(f"{quoted(name.text)} is defined already", line=name.line)
        self.symbols[name.text] = meaning

    def define_macro(self, name: Atom, macro: Macro) -> None:
        """Define a function, and the `:named` names in its body, which exist before any call."""
        body = macro.body
        if isinstance(body, List) and ":named" in self._text[body.start : body.end]:
            unknown = outside("a name for a term that holds a parameter")
            self.value(body, {parameter: [unknown] for parameter in macro.parameters})
        self.define(name, macro)

    def value(self, term: Expression, scope: Scope | None = None) -> Value:
        """Return the value of a term, which is an `Outside` if it is not difference logic.

        Each compound term is evaluated by a generator, which yields its operands and is sent
        their values. The generators wait on an explicit stack, so there is no recursion.
        """
        waiting: list[_Waiting] = []
        result = self._begin(term, scope or {}, waiting)
        while waiting:
            steps, term, scope = waiting[-1]
            try:
                operand, its_scope = next(steps) if result is None else steps.send(result)
            except StopIteration as finished:
                waiting.pop()
                result = self._with_place_recorded(finished.value, term, scope)
            except Outside as error:
                waiting.pop()
                result = Outside(error.cause, line=term.line)
            except InputError as error:
                raise error.at(line=term.line) from None
            else:
                result = self._begin(operand, its_scope, waiting)
        assert result is not None
        return result

    def _begin(self, term: Expression, scope: Scope, waiting: list[_Waiting]) -> Value | None:
        """Return the value of an atom. Push any other term on the stack, and return `None`."""
        if isinstance(term, Atom):
            try:
                return self._with_place_recorded(self._atom(term, scope), term, scope)
            except InputError as error:
                raise error.at(line=term.line) from None
        waiting.append((self._steps(term, scope), term, scope))
        return None

    def _with_place_recorded(self, value: Value, term: Expression, scope: Scope) -> Value:
        self._terms_read += 1
        if self._terms_read % STEPS_BETWEEN_CHECKS == 0:
            check_budget()
        if isinstance(value, Proposition) and id(value.formula) not in self._places:
            # Inside a `let`, the text is not quoted: it may use names that only the `let` defines.
            text = None if scope else self._text_of(term)
            self._places[id(value.formula)] = value.formula, term.line, text
        return value

    def _text_of(self, term: Expression) -> str | None:
        if isinstance(term, Atom) or term.end - term.start > _LONGEST_QUOTED:
            return None
        text = self._text[term.start : term.end]
        return None if ";" in text else " ".join(text.split())

    def _steps(self, term: List, scope: Scope) -> _Steps:
        if not term.items or not isinstance(head := term.items[0], Atom):
            raise outside("an empty, indexed or qualified term")
        macro = self.symbols.get(head.text)
        if isinstance(macro, Outside):
            return macro
        operator = "" if isinstance(macro, Macro) else head.text.lower()
        if operator == "let":
            return (yield from self._let(term, scope))
        if operator in ("!", "as") and len(term.items) > 1:
            value = yield term.items[1], scope
            for name in annotated_names(term):
                if self._naming.get(name.text) is not name:
                    self.define(name, value)
                    self._naming[name.text] = name
            return value
        if not isinstance(macro, Macro) and operator not in OPERATORS:
            raise outside(quoted(head.text))
        values = []
        for operand in _operands(term, operator):
            values.append((yield operand, scope))
        for value in values:
            if isinstance(value, Outside):
                return value
        if not isinstance(macro, Macro):
            return apply(operator, values)
        if len(values) != len(macro.parameters):
            raise InputError(f"{quoted(head.text)} takes {len(macro.parameters)} operands")
        self._calls += 1
        if self._calls > _MAX_CALLS:
            raise InputError(f"definitions may be expanded at most {_MAX_CALLS:,} times")
        bound = {name: [value] for name, value in zip(macro.parameters, values, strict=True)}
        return (yield macro.body, bound)

    def _let(self, term: List, scope: Scope) -> _Steps:
        match term.items:
            case [_, List(bindings), body]:
                bound = {}
                for name, definition in map(named_pair, bindings):
                    if name in bound:
                        raise InputError(f"'let' binds {quoted(name)} twice")
                    bound[name] = yield definition, scope
                for name, value in bound.items():
                    scope.setdefault(name, []).append(value)
                result = yield body, scope
                for name in bound:
                    scope[name].pop()
                    if not scope[name]:
                        del scope[name]
                return result
        raise InputError("expected (let ((name term) …) term)")

    def _atom(self, atom: Atom, scope: Scope) -> Value:
        if not atom.is_quoted and atom.text[0].isdigit():
            return Sum({}, exact(atom.text))
        meaning = scope[atom.text][-1] if scope.get(atom.text) else self.symbols.get(atom.text)
        if isinstance(meaning, Macro):
            raise InputError(f"{quoted(atom.text)} takes {len(meaning.parameters)} operands")
        match meaning:
            case Proposition(Distance() as distance) if boolean_literal(distance):
                # A copy, so that each use of a Boolean variable has a line of its own.
                return Proposition(replace(distance))
        if meaning is not None:
            return meaning
        if atom.text.lower() in ("true", "false"):
            return Proposition(AllOf(()) if atom.text.lower() == "true" else AnyOf(()))
        if not atom.is_quoted and atom.text[0] == "-" and atom.text[1:2].isdigit():
            return Sum({}, exact(atom.text))  # Not in the standard, but z3 reads and writes it.
        if atom.text.startswith(('"', "#b", "#x")):
            return outside(f"the literal {quoted(atom.text)}")
        if atom.text in self.of_datatypes:
            return outside(f"{quoted(atom.text)}, of a datatype,")
        if atom.text in self._dropped:
            raise InputError(
                f"{quoted(atom.text)} is no longer declared: pop and the reset commands drop "
                "declarations; declare it again, or set :global-declarations"
            )
        raise InputError(f"{quoted(atom.text)} is not declared{near_miss(atom.text, self.symbols)}")


def _operands(term: List, operator: str) -> Iterator[Expression]:
    """Yield the operands, flattening an `and` inside an `and`, and an `or` inside an `or`."""
    pending = term.items[:0:-1]
    while pending:
        operand = pending.pop()
        items = operand.items if isinstance(operand, List) else []
        if items and operator in ("and", "or") and _is_word(items[0], operator):
            pending += items[:0:-1]
        else:
            yield operand


def named_pair(item: Expression) -> tuple[str, Expression]:
    """Return the name and the term of a `let` binding, or the name and sort of a parameter."""
    match item:
        case List([Atom(name), second]):
            return name, second
    raise InputError("expected a name and a term in parentheses", line=item.line)


def annotated_names(term: Expression) -> list[Atom]:
    """Return the names in `(! term :named name …)`."""
    if not (isinstance(term, List) and term.items and _is_word(term.items[0], "!")):
        return []
    pairs = pairwise(term.items[2:])
    return [value for key, value in pairs if _is_word(key, ":named") and isinstance(value, Atom)]


def _is_word(expression: Expression, word: str) -> bool:
    return isinstance(expression, Atom) and expression.text == word
