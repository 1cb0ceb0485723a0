"""Applying SMT-LIB's operators to operands that have been evaluated, within difference logic."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import combinations, pairwise
from math import floor
from typing import NamedTuple, TypeAlias

from ltcn_ref.formats.spellings import MIRRORED, compared
from ltcn_ref.model import AllOf, AnyOf, Distance, Formula, Iff, Implies, InputError, Not, Number
from ltcn_ref.model.effort import paced
from ltcn_ref.model.errors import quoted
from ltcn_ref.model.limits import MAX_FORMULAS
from ltcn_ref.model.numbers import exact

ZERO = "(zero)"
"""The name of the point that stands for 0, so that `x <= 5` becomes `x - (zero) <= 5`."""

# A bound has two variables, but a sum may hold more that cancel later.
_MAX_VARIABLES = 16


class Sum(NamedTuple):
    """A numeric term: variables with their coefficients, and a constant."""

    variables: dict[str, Number]
    constant: Number = 0


class Proposition(NamedTuple):
    """A Boolean term, with its number of formulas once every `let` is expanded."""

    formula: Formula
    size: int = 1


class Outside(InputError):
    """The error for a term that is outside difference logic.

    It is returned as the value of any term that contains it, and raised only if one is asserted.
    """


Value: TypeAlias = Sum | Proposition | Outside


def outside(what: str) -> Outside:
    """Return the error that says that `what` is outside difference logic."""
    return Outside(f"{what} is outside difference logic (QF_IDL, QF_RDL)")


def apply(operator: str, operands: Sequence[Value]) -> Value:
    """Return the value of `(operator operand…)`."""
    operator = _SPELLINGS_OF_Z3.get(operator, operator)
    sums = [one for one in operands if isinstance(one, Sum)]
    propositions = [one for one in operands if isinstance(one, Proposition)]
    fewest, most = _ARITY[operator]
    if not fewest <= len(operands) <= (most or len(operands)):
        raise InputError(f"{operator!r} cannot take {len(operands)} operands")
    if operator == "ite" and sums:
        raise outside("'ite' on numbers")
    if operator in _ON_PROPOSITIONS and not sums:
        return _ON_PROPOSITIONS[operator](propositions)
    if operator in _ON_SUMS and not propositions:
        return _ON_SUMS[operator](sums)
    raise InputError(f"{operator!r} is given operands of the wrong sort")


def _proposition(formula: Formula, parts: Sequence[Proposition]) -> Proposition:
    size = 1 + sum(part.size for part in parts)
    _check_size(size)
    return Proposition(formula, size)


def _check_size(size: int) -> None:
    if size > MAX_FORMULAS:
        raise InputError(f"written out, this is more than {MAX_FORMULAS:,} formulas")


def _joined(kind: type[AllOf | AnyOf], parts: Sequence[Proposition]) -> Proposition:
    """Return the conjunction or disjunction of the parts, merging any that are of that kind."""
    if len(parts) == 1:
        return parts[0]
    _check_size(sum(part.size for part in parts))
    flat: list[Formula] = []
    for formula, _ in parts:
        flat += formula.parts if isinstance(formula, kind) else [formula]
    return _proposition(kind(tuple(flat)), parts)


def _not(part: Proposition) -> Proposition:
    if isinstance(part.formula, Not):
        return Proposition(part.formula.part, part.size - 1)
    return _proposition(Not(part.formula), [part])


def _implies(premise: Proposition, conclusion: Proposition) -> Proposition:
    return _proposition(Implies(premise.formula, conclusion.formula), [premise, conclusion])


def _iff(left: Proposition, right: Proposition) -> Proposition:
    return _proposition(Iff(left.formula, right.formula), [left, right])


def _scaled(term: Sum, factor: Number) -> Sum:
    variables = {name: exact(k * factor) for name, k in term.variables.items() if factor}
    return Sum(variables, exact(term.constant * factor))


def _plus(a: Sum, b: Sum) -> Sum:
    total = {name: a.variables.get(name, 0) + k for name, k in b.variables.items()}
    variables = {name: exact(k) for name, k in (a.variables | total).items() if k}
    if len(variables) > _MAX_VARIABLES:
        raise outside(f"a sum of {len(variables)} variables")
    return Sum(variables, exact(a.constant + b.constant))


def _minus(a: Sum, b: Sum) -> Sum:
    return _plus(a, _scaled(b, -1))


def _times(a: Sum, b: Sum) -> Sum:
    if a.variables and b.variables:
        raise outside("'*' of two variables")
    return _scaled(b, a.constant) if b.variables else _scaled(a, b.constant)


def _over(a: Sum, b: Sum) -> Sum:
    if b.variables or not b.constant:
        raise outside("'/' by a variable or by zero")
    return _scaled(a, Fraction(1) / b.constant)


def _of_constants(operator: str, work: Callable[..., Number]) -> Callable[[list[Sum]], Value]:
    """Return an operator that applies `work` to constants, and refuses variables."""

    def value(terms: list[Sum]) -> Sum:
        if any(term.variables for term in terms) or not all(term.constant for term in terms[1:]):
            raise outside(repr(operator))
        return Sum({}, exact(work(*(term.constant for term in terms))))

    return value


def _quotient(a: Number, b: Number) -> Number:
    """Return SMT-LIB's `div`, which rounds so that the remainder is never negative."""
    return a // b if b > 0 else -(a // -b)


def _compare(operator: str, left: Sum, right: Sum) -> Proposition:
    """Return `left operator right` as a bound on x - y or on x, or as true or false."""
    variables, constant = _minus(left, right)
    if not variables:
        if constant == 0:
            true_of_it = {"<=", ">=", "="}
        else:
            true_of_it = {"<", "<=", "!="} if constant < 0 else {">", ">=", "!="}
        return Proposition(AllOf(()) if operator in true_of_it else AnyOf(()))
    (target, factor), *others = sorted(variables.items(), key=lambda item: -item[1])
    if [k for _, k in others] not in ([], [-factor]):
        names = ", ".join(map(quoted, variables))
        raise outside(f"this {operator!r} on {names}, which is not a bound on x or on x - y,")
    limit = -constant if factor == 1 else exact(Fraction(-constant, factor))
    ranges = compared(operator if factor > 0 else MIRRORED[operator], limit)
    return Proposition(Distance(others[0][0] if others else ZERO, target, ranges))


def _chain(operator: str) -> Callable[[list[Sum]], Value]:
    return lambda terms: _joined(AllOf, [_compare(operator, a, b) for a, b in pairwise(terms)])


def _distinct(terms: list[Sum]) -> Proposition:
    _check_size(len(terms) * (len(terms) - 1) // 2)
    pairs = paced(combinations(terms, 2), "reading pair")
    return _joined(AllOf, [_compare("!=", a, b) for a, b in pairs])


def _distinct_propositions(parts: list[Proposition]) -> Proposition:
    if len(parts) == 2:
        return _not(_iff(*parts))
    return Proposition(AllOf(()) if len(parts) == 1 else AnyOf(()))


_ON_PROPOSITIONS: dict[str, Callable[[list[Proposition]], Value]] = {
    "and": lambda parts: _joined(AllOf, parts),
    "or": lambda parts: _joined(AnyOf, parts),
    "not": lambda parts: _not(parts[0]),
    "=>": lambda parts: reduce(lambda then, given: _implies(given, then), reversed(parts)),
    "xor": lambda parts: reduce(lambda a, b: _not(_iff(a, b)), parts),
    "=": lambda parts: _joined(AllOf, [_iff(a, b) for a, b in pairwise(parts)]),
    "distinct": _distinct_propositions,
    "ite": lambda p: _joined(AllOf, [_implies(p[0], p[1]), _implies(_not(p[0]), p[2])]),
}
_ON_SUMS: dict[str, Callable[[list[Sum]], Value]] = {
    "+": lambda terms: reduce(_plus, terms),
    "-": lambda terms: reduce(_minus, terms) if len(terms) > 1 else _scaled(terms[0], -1),
    "*": lambda terms: reduce(_times, terms),
    "/": lambda terms: reduce(_over, terms),
    "to_real": lambda terms: terms[0],
    "to_int": _of_constants("to_int", floor),
    "abs": _of_constants("abs", abs),
    "mod": _of_constants("mod", lambda a, b: a % abs(b)),
    "div": _of_constants("div", lambda *numbers: reduce(_quotient, numbers)),
    "distinct": _distinct,
} | {operator: _chain(operator) for operator in ("<", "<=", "=", ">=", ">")}

# The fewest and the most operands of each operator.
_ARITY: dict[str, tuple[int, int | None]] = dict.fromkeys([*_ON_PROPOSITIONS, *_ON_SUMS], (2, None))
_ARITY |= dict.fromkeys(("and", "or"), (0, None))
_ARITY |= dict.fromkeys(("+", "-", "*", "xor", "distinct"), (1, None))
_ARITY |= dict.fromkeys(("not", "to_real", "to_int", "abs"), (1, 1))
_ARITY |= {"mod": (2, 2), "ite": (3, 3)}
_SPELLINGS_OF_Z3 = {"implies": "=>", "iff": "=", "if": "ite", "~": "-"}

OPERATORS = frozenset(_ARITY | _SPELLINGS_OF_Z3)
