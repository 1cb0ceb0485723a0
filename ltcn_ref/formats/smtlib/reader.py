"""Reading SMT-LIB difference logic. Each `check-sat` is one problem.

The only option with an effect is `:global-declarations`. No command prints or writes anything.
"""

from collections.abc import Container, Iterator
from typing import NamedTuple
from urllib.parse import unquote

from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.notes import note, on_line
from ltcn_ref.formats.smtlib.operators import ZERO, Outside, Proposition, Sum, outside
from ltcn_ref.formats.smtlib.sexpressions import Atom, Expression, List, expressions, words_in
from ltcn_ref.formats.smtlib.terms import Macro, Terms, annotated_names, named_pair
from ltcn_ref.formats.smtlib.writer import HEADER
from ltcn_ref.formats.spellings import count
from ltcn_ref.model import AllOf, Constraint, Distance, InputError, Problem
from ltcn_ref.model.booleans import is_true
from ltcn_ref.model.effort import check_budget, paced
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_ref.model.formulas import leaves
from ltcn_ref.model.limits import MAX_FILE_POINTS, MAX_FORMULAS, MAX_POINTS
from ltcn_ref.model.names import BOOLEAN_ZERO, check_name, helper_of

_COMMANDS = (
    *("assert", "check-sat", "check-sat-assuming", "declare-const", "declare-fun", "define-const"),
    *("define-fun", "define-sort", "pop", "push", "reset", "reset-assertions", "set-logic"),
)
_WITHOUT_EFFECT = (
    *("set-info", "set-option", "get-", "echo", "eval", "simplify", "display", "help"),
    "declare-sort",
)
_SORTS = ("Int", "Real", "Bool")
_OF_OPTIMISATION = ("minimize", "maximize", "assert-soft")
# The most levels of one `push`, so that a vast number cannot fill the memory.
_MAX_LEVELS = 10_000


def read(text: str) -> list[Entry]:
    """Return the problem at each `check-sat`, or the whole script if it has none."""
    script = _Script(text)
    is_empty = True
    for command in expressions(text):
        is_empty = False
        with on_line(command.line):
            items = command.items if isinstance(command, List) else []
            if not items or not isinstance(head := items[0], Atom):
                raise InputError("expected a command in parentheses")
            if head.text.lower() == "exit":
                break
            script.run(head.text.lower(), items[1:], command.line)
    return script.entries or ([] if is_empty else [Entry(script.problem([]))])


class _Variable(NamedTuple):
    name: str
    sort: str
    line: int


class _Level(NamedTuple):
    """The numbers of declarations and assertions at a `push`, which `pop` restores."""

    symbols: int = 0
    sorts: int = 0
    points: int = 0
    booleans: int = 0
    assertions: int = 0


class _Script:
    """The declarations and assertions in force as a script runs, and its problems so far."""

    def __init__(self, text: str) -> None:
        self.entries: list[Entry] = []
        self._is_ours = text.startswith(HEADER)
        self._terms = Terms(text)
        self._logic = ""
        self._keeps_declarations = False
        self._sorts: dict[str, str | int] = {}
        """For each `define-sort`, the sort that it stands for, or the index of a parameter."""
        self._points: list[_Variable] = []
        self._booleans: list[str] = []
        self._asserted: list[tuple[Proposition, Atom | None]] = []
        self._levels: list[_Level] = []
        self._formulas_read = self._points_read = 0

    def run(self, command: str, arguments: list[Expression], line: int) -> None:
        """Carry out one command, which stands on this line."""
        match command, arguments:
            case "assert", [term]:
                self._asserted.append(
                    (self._proposition(term), next(iter(annotated_names(term)), None))
                )
            case ("declare-const" | "declare-var", [Atom() as name, sort]) | (
                "declare-fun",
                [Atom() as name, List([]), sort],
            ):
                self._declare(name, self._sort(sort))
            case "declare-fun" | "define-fun-rec", [Atom() as name, List(), _, *_]:
                self._terms.define(name, outside(f"the function {quoted(name.text)}"))
            case "define-funs-rec", [List(signatures), List()]:
                for signature in signatures:
                    match signature:
                        case List([Atom() as name, List(), _]):
                            self._terms.define(name, outside(f"the function {quoted(name.text)}"))
                        case _:
                            raise InputError("expected (name (parameter …) sort)")
            case "declare-datatype" | "declare-datatypes" | "declare-codatatypes", _:
                self._terms.of_datatypes.update(words_in(arguments))
            case ("define-const", [Atom() as name, sort, body]) | (
                "define-fun",
                [Atom() as name, List([]), sort, body],
            ):
                if self._sort(sort) in _SORTS:
                    self._terms.define(name, self._terms.value(body))
                else:
                    self._declare(name, self._sort(sort))
            case "define-fun", [Atom() as name, List(parameters), _, body]:
                names = [named_pair(one)[0] for one in parameters]
                self._terms.define_macro(name, Macro(names, body))
            case "define-sort", [Atom(alias), List(parameters), sort]:
                names = [one.text for one in parameters if isinstance(one, Atom)]
                meaning = self._sort(sort, names)
                self._sorts[alias] = names.index(meaning) if meaning in names else meaning
            case ("check-sat", terms) | ("check-sat-assuming", [List(terms)]):
                self.entries.append(Entry(self.problem(terms)))
            case "check-sat-using", _:
                self.entries.append(Entry(self.problem([])))
            case "push" | "pop", [] | [Atom()]:
                word = arguments[0].text if arguments and isinstance(arguments[0], Atom) else "1"
                (self._push if command == "push" else self._pop)(word)
            case "reset" | "reset-assertions", []:
                self._reset(everything=command == "reset")
            case "set-logic", [Atom(logic)]:
                self._logic = logic.upper()
            case "set-option", [Atom(":global-declarations" | ":global-decls"), Atom(value)]:
                self._keeps_declarations = value.lower() == "true"
            case "benchmark", _:
                raise InputError("this is version 1 of SMT-LIB, and only version 2 is read")
            case _ if command in _OF_OPTIMISATION:
                note(
                    f"{command!r} is left out: it changes no verdict, and nothing is optimised",
                    line,
                )
            case _ if command in _COMMANDS:
                raise InputError(f"{command!r} has the wrong arguments")
            case _ if not command.startswith(_WITHOUT_EFFECT):
                cause = f"the command {quoted(command)} is not read"
                raise InputError(cause + near_miss(command, _COMMANDS))

    def _sort(self, sort: Expression, parameters: Container[str] = ()) -> str:
        """Return the name of a sort, or of one of `parameters`, with `define-sort` expanded."""
        while isinstance(sort, List):
            head = sort.items[0] if sort.items else None
            meaning = self._sorts.get(head.text) if isinstance(head, Atom) else None
            if isinstance(meaning, str):
                return meaning
            if meaning is None or meaning + 1 >= len(sort.items):
                return "compound"
            sort = sort.items[meaning + 1]
        if sort.text in parameters:
            return sort.text
        meaning = self._sorts.get(sort.text)
        return meaning if isinstance(meaning, str) else sort.text.capitalize()

    def _declare(self, symbol: Atom, sort: str) -> None:
        if sort not in _SORTS:
            variable = f"the {quoted(sort)[1:-1]} variable {quoted(symbol.text)}"
            self._terms.define(symbol, outside(variable))
            return
        if len(self._points) + len(self._booleans) >= MAX_POINTS:
            raise InputError(f"at most {MAX_POINTS:,} variables are read")
        name = unquote(symbol.text) if self._is_ours else symbol.text
        check_name(name, "variable", (), ())
        if sort == "Bool":
            self._terms.define(symbol, Proposition(is_true(name)))
            self._booleans.append(name)
            return
        self._terms.define(symbol, Sum({name: 1}))
        self._points.append(_Variable(name, sort, symbol.line))

    def _proposition(self, term: Expression) -> Proposition:
        value = self._terms.value(term)
        if isinstance(value, Outside):
            raise value
        if not isinstance(value, Proposition):
            raise InputError("a number is asserted, where a Boolean term is needed")
        return value

    def _push(self, levels: str) -> None:
        level = _Level(
            len(self._terms.symbols),
            len(self._sorts),
            len(self._points),
            len(self._booleans),
            len(self._asserted),
        )
        self._levels += [level] * count(levels, "the number of levels", _MAX_LEVELS)

    def _pop(self, levels: str) -> None:
        for _ in range(count(levels, "the number of levels", len(self._levels))):
            self._go_back_to(self._levels.pop())

    def _reset(self, *, everything: bool) -> None:
        if everything:
            self._logic, self._keeps_declarations = "", False
        self._levels.clear()
        self._go_back_to(_Level())

    def _go_back_to(self, level: _Level) -> None:
        del self._asserted[level.assertions :]
        if self._keeps_declarations:
            return
        self._terms.forget_after(level.symbols)
        while len(self._sorts) > level.sorts:
            self._sorts.popitem()
        del self._points[level.points :], self._booleans[level.booleans :]

    def problem(self, assumed: list[Expression]) -> Problem:
        """Return the problem of the assertions in force, together with the assumed terms."""
        if self.entries:
            check_budget()
        propositions = self._asserted + [(self._proposition(term), None) for term in assumed]
        self._formulas_read += sum(proposition.size for proposition, _ in propositions)
        self._points_read += len(self._points) + len(self._booleans)
        if self._formulas_read > MAX_FORMULAS or self._points_read > MAX_FILE_POINTS:
            limits = f"{MAX_FORMULAS:,} formulas and {MAX_FILE_POINTS:,} points"
            raise InputError(f"written out, the problems of a file may hold at most {limits}")
        constraints = tuple(
            one
            for proposition, name in paced(propositions, "reading assertion", len(propositions))
            for one in self._conjuncts(proposition, name)
        )
        parts = leaves(one.formula for one in constraints)
        distances = [part for part in parts if isinstance(part, Distance)]
        sort = self._sort_of_time(distances)
        return Problem(
            points=self._all_points(distances, sort),
            constraints=constraints,
            time="integer" if sort == "Int" else "rational",
        )

    def _sort_of_time(self, distances: list[Distance]) -> str:
        """Return the sort of the variables in use, or else of the first one, or of the logic."""
        names = {name for one in distances for name in (one.source, one.target)}
        used = [one for one in self._points if one.name in names] or self._points[:1]
        if not used:
            return "Int" if "IDL" in self._logic else "Real"
        for name, sort, line in used:
            if sort != used[0].sort:
                what = f"the {sort} variable {quoted(name)}, beside {used[0].sort} ones,"
                raise outside(what).at(line=line)
        return used[0].sort

    def _all_points(self, distances: list[Distance], sort: str) -> tuple[str, ...]:
        """Return `ZERO` if it is used, the variables of the sort, and the points for Booleans."""
        variables = [one.name for one in self._points if one.sort == sort]
        # `is` distinguishes our `ZERO` from a user's variable with the same name.
        zero = [ZERO] if any(one.source is ZERO for one in distances) else []
        helpers = [BOOLEAN_ZERO, *map(helper_of, self._booleans)] if self._booleans else []
        if taken := {*zero, *helpers}.intersection(variables):
            raise InputError(
                f"the name {min(taken)} is needed for a point that is added in reading"
            )
        return (*zero, *variables, *helpers)

    def _conjuncts(self, proposition: Proposition, name: Atom | None) -> Iterator[Constraint]:
        """Yield a constraint for each part of a conjunction, or one if the whole has a name."""
        whole = proposition.formula
        for part in whole.parts if isinstance(whole, AllOf) and name is None else (whole,):
            line, text = self._terms.place_of(part, whole)
            yield Constraint(part, name=name.text if name else None, line=line, text=text)
