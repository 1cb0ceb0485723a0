"""Evaluating SMT-LIB terms: `let`, definitions and annotations, to any depth."""

from collections import defaultdict
from collections.abc import Generator, Iterator
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ltcn_ref.formats.sexpressions import Atom, Expression, List
from ltcn_ref.formats.smt2_operators import OPERATORS, Claim, Sum, Value, apply, outside
from ltcn_ref.model import AllOf, AnyOf, Formula, InputError
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_ref.model.limits import MAX_FORMULAS
from ltcn_ref.model.numbers import exact

Scope: TypeAlias = defaultdict[str, list[Value]]
"""What `let` and parameters bind, innermost last."""
_Steps: TypeAlias = Generator[tuple[Expression, Scope], Value, Value]

_MAX_CALLS = MAX_FORMULAS // 20


class Macro(NamedTuple):
    """A `define-fun` with parameters."""

    parameters: list[str]
    body: Expression


class Terms:
    """The symbols of a script, and the values of terms over them."""

    def __init__(self) -> None:
        self.symbols: dict[str, Value | Macro] = {}
        self.lines: dict[int, tuple[Formula, int]] = {}
        """By `id`, where each formula was written. Holding it keeps the `id` its own."""
        self._calls = 0

    def define(self, name: Atom, meaning: Value | Macro) -> None:
        """Give a new symbol its meaning."""
        if name.text in self.symbols or name.text in OPERATORS | {"true", "false"}:
            raise InputError(f"{quoted(name.text)} is defined already", line=name.line)
        self.symbols[name.text] = meaning

    def value(self, term: Expression) -> Value:
        """Each term is a generator that yields its operands, so Python's stack stays flat."""
        stack = [(self._steps(term, defaultdict(list)), term.line)]
        result = None
        while True:
            steps, line = stack[-1]
            try:
                operand, scope = next(steps) if result is None else steps.send(result)
            except StopIteration as finished:
                result = value = finished.value
                if isinstance(value, Claim):
                    self.lines.setdefault(id(value.formula), (value.formula, line))
                stack.pop()
                if not stack:
                    return value  # type: ignore[no-any-return]
            except InputError as error:
                raise error.at(line=line) from None
            else:
                stack.append((self._steps(operand, scope), operand.line))
                result = None

    def _steps(self, term: Expression, scope: Scope) -> _Steps:
        if isinstance(term, Atom):
            return self._atom(term, scope)
        if not term.items or not isinstance(head := term.items[0], Atom):
            raise outside("an empty, indexed or qualified term")
        macro = self.symbols.get(head.text)
        operator = "" if macro else head.text.lower()
        if operator == "let":
            return (yield from self._let(term, scope))
        if operator == "!" and len(term.items) > 1:
            value = yield term.items[1], scope
            if name := annotated_name(term):
                self.define(name, value)
            return value
        if not isinstance(macro, Macro) and operator not in OPERATORS:
            raise outside(quoted(head.text))
        values = []
        for operand in _operands(term, operator):
            values.append((yield operand, scope))
        if not isinstance(macro, Macro):
            return apply(operator, values)
        if len(values) != len(macro.parameters):
            raise InputError(f"{quoted(head.text)} takes {len(macro.parameters)} operands")
        self._calls += 1
        if self._calls > _MAX_CALLS:
            raise InputError(f"definitions may be expanded at most {_MAX_CALLS:,} times")
        bound = {name: [value] for name, value in zip(macro.parameters, values, strict=True)}
        return (yield macro.body, defaultdict(list, bound))

    def _let(self, term: List, scope: Scope) -> _Steps:
        match term.items:
            case [_, List(bindings), body]:
                bound = {}
                for name, definition in map(named_pair, bindings):
                    if name in bound:
                        raise InputError(f"'let' binds {quoted(name)} twice")
                    bound[name] = yield definition, scope
                for name, value in bound.items():
                    scope[name].append(value)
                result = yield body, scope
                for name in bound:
                    scope[name].pop()
                return result
        raise InputError("expected (let ((name term) …) term)")

    def _atom(self, atom: Atom, scope: Scope) -> Value:
        if not atom.is_quoted and atom.text[0].isdigit():
            return Sum({}, exact(atom.text))
        meaning = scope[atom.text][-1] if scope.get(atom.text) else self.symbols.get(atom.text)
        if isinstance(meaning, Macro):
            raise InputError(f"{quoted(atom.text)} takes {len(meaning.parameters)} operands")
        if meaning is not None:
            return meaning
        if atom.text.lower() in ("true", "false"):
            return Claim(AllOf(()) if atom.text.lower() == "true" else AnyOf(()))
        if not atom.is_quoted and atom.text[0] == "-" and atom.text[1:2].isdigit():
            return Sum({}, exact(atom.text))  # Not in the standard, but z3 reads and writes it.
        raise InputError(f"{quoted(atom.text)} is not declared{near_miss(atom.text, self.symbols)}")


def _operands(term: List, operator: str) -> Iterator[Expression]:
    """The operands, with `and` inside `and` and `or` inside `or` taken as one long list."""
    pending = term.items[:0:-1]
    while pending:
        match operand := pending.pop():
            case List([Atom(inner), *rest]) if inner == operator and inner in ("and", "or"):
                pending += reversed(rest)
            case _:
                yield operand


def named_pair(item: Expression) -> tuple[str, Expression]:
    """A binding of `let`, or a parameter with its sort."""
    match item:
        case List([Atom(name), second]):
            return name, second
    raise InputError("expected a name and a term in parentheses", line=item.line)


def annotated_name(term: Expression) -> Atom | None:
    """The name in `(! term :named name)`."""
    match term:
        case List([Atom("!"), _, *attributes]):
            for key, value in pairwise(attributes):
                if isinstance(key, Atom) and key.text == ":named" and isinstance(value, Atom):
                    return value
    return None
