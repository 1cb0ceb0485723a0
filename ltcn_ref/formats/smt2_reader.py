"""Reading SMT-LIB difference logic. Each `check-sat` is one problem; options have no effect."""

from collections.abc import Iterator
from urllib.parse import unquote

from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.sexpressions import Atom, Expression, List, expressions
from ltcn_ref.formats.smt2_operators import ZERO, Claim, Sum, outside
from ltcn_ref.formats.smt2_terms import Macro, Terms, annotated_name, named_pair
from ltcn_ref.formats.smt2_writer import HEADER
from ltcn_ref.formats.spellings import count
from ltcn_ref.model import AllOf, Constraint, Distance, InputError, Problem
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_ref.model.formulas import walk
from ltcn_ref.model.limits import MAX_FILE_POINTS, MAX_FORMULAS, MAX_POINTS
from ltcn_ref.model.names import check_name

_COMMANDS = (
    *("assert", "check-sat", "check-sat-assuming", "declare-const", "declare-fun"),
    *("define-const", "define-fun", "pop", "push", "set-logic"),
)
_MAX_LEVELS = 10_000


def read(text: str) -> list[Entry]:
    """The problem at each `check-sat`, or the whole script if it has none."""
    script = _Script(is_ours=text.startswith(HEADER))
    is_empty = True
    for command in expressions(text):
        is_empty = False
        try:
            match command:
                case List([Atom(name), *_]) if name.lower() == "exit":
                    break
                case List([Atom(name), *arguments]):
                    script.run(name.lower(), arguments)
                case _:
                    raise InputError("expected a command in parentheses")
        except InputError as error:
            raise error.at(line=command.line) from None
    return script.entries or ([] if is_empty else [Entry(script.problem([]))])


class _Script:
    def __init__(self, is_ours: bool) -> None:
        self.entries: list[Entry] = []
        self._is_ours = is_ours
        self._terms = Terms()
        self._sort: str | None = None
        self._logic = ""
        self._points: list[str] = []
        self._asserted: list[tuple[Claim, Atom | None]] = []
        self._levels: list[tuple[int, int, int]] = []
        self._formulas_read = self._points_read = 0

    def run(self, command: str, arguments: list[Expression]) -> None:
        match command, arguments:
            case "set-logic", [Atom(logic)]:
                self._logic = logic.upper()
            case ("declare-const", [Atom() as name, sort]) | (
                "declare-fun",
                [Atom() as name, List([]), sort],
            ):
                self._declare(name, sort)
            case "declare-fun", [Atom(function), List(), _]:
                raise outside(f"the function {quoted(function)}")
            case ("define-const", [Atom() as name, _, body]) | (
                "define-fun",
                [Atom() as name, List([]), _, body],
            ):
                self._terms.define(name, self._terms.value(body))
            case "define-fun", [Atom() as name, List(parameters), _, body]:
                self._terms.define(name, Macro([named_pair(one)[0] for one in parameters], body))
            case "assert", [term]:
                self._asserted.append((self._claim(term), annotated_name(term)))
            case "check-sat", []:
                self.entries.append(Entry(self.problem([])))
            case "check-sat-assuming", [List(terms)]:
                self.entries.append(Entry(self.problem(terms)))
            case "push" | "pop", [] | [Atom()]:
                word = arguments[0].text if arguments and isinstance(arguments[0], Atom) else "1"
                (self._push if command == "push" else self._pop)(word)
            case _ if command in _COMMANDS:
                raise InputError(f"{command!r} has the wrong arguments")
            case _ if not command.startswith(("set-info", "set-option", "get-", "echo")):
                cause = f"the command {quoted(command)} is not read"
                raise InputError(cause + near_miss(command, _COMMANDS))

    def _declare(self, name: Atom, sort: Expression) -> None:
        kind = sort.text.capitalize() if isinstance(sort, Atom) else "compound"
        if kind not in ("Int", "Real"):
            raise outside(f"the {quoted(kind)[1:-1]} variable {quoted(name.text)}")
        if self._sort not in (None, kind):
            raise outside(f"the {kind} variable {quoted(name.text)}, beside {self._sort} ones,")
        if len(self._points) >= MAX_POINTS:
            raise InputError(f"at most {MAX_POINTS:,} points are read")
        point = unquote(name.text) if self._is_ours else name.text
        check_name(point, "point", (), ())
        self._terms.define(name, Sum({point: 1}))
        self._sort = kind
        self._points.append(point)

    def _claim(self, term: Expression) -> Claim:
        value = self._terms.value(term)
        if not isinstance(value, Claim):
            raise InputError("a number is asserted, where a Boolean term is needed")
        return value

    def _push(self, levels: str) -> None:
        sizes = (len(self._terms.symbols), len(self._points), len(self._asserted))
        self._levels += [sizes] * count(levels, "the number of levels", _MAX_LEVELS)

    def _pop(self, levels: str) -> None:
        for _ in range(count(levels, "the number of levels", len(self._levels))):
            symbols, points, asserted = self._levels.pop()
            while len(self._terms.symbols) > symbols:
                self._terms.symbols.popitem()
            del self._points[points:], self._asserted[asserted:]

    def problem(self, assumed: list[Expression]) -> Problem:
        claims = self._asserted + [(self._claim(term), None) for term in assumed]
        self._formulas_read += sum(claim.size for claim, _ in claims)
        self._points_read += len(self._points)
        if self._formulas_read > MAX_FORMULAS or self._points_read > MAX_FILE_POINTS:
            limits = f"{MAX_FORMULAS:,} formulas and {MAX_FILE_POINTS:,} points"
            raise InputError(f"written out, the problems of a file may hold at most {limits}")
        constraints = tuple(one for claim, name in claims for one in self._conjuncts(claim, name))
        parts = (part for constraint in constraints for part in walk(constraint.formula))
        has_zero = any(isinstance(part, Distance) and part.source is ZERO for part in parts)
        if has_zero and ZERO in self._points:
            raise InputError(f"the name {ZERO} is needed for the zero of bounds on one variable")
        is_integer = self._sort == "Int" or (self._sort is None and "IDL" in self._logic)
        return Problem(
            points=(ZERO,) * has_zero + tuple(self._points),
            constraints=constraints,
            time="integer" if is_integer else "rational",
        )

    def _conjuncts(self, claim: Claim, name: Atom | None) -> Iterator[Constraint]:
        """A conjunction is one constraint for each part, unless the whole has a name."""
        whole = claim.formula
        for part in whole.parts if isinstance(whole, AllOf) and name is None else (whole,):
            _, line = self._terms.lines.get(id(part)) or self._terms.lines[id(whole)]
            yield Constraint(part, name=name.text if name else None, line=line)
