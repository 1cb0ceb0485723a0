"""Symbolic numbers, which stand for all numbers. They can be added, negated, rounded and compared.

A symbolic number is neither an `int` nor a `Fraction`, so it has no value that could be read by
accident. Any other operation on it ends the proof.
"""

import sys
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from fractions import Fraction
from types import FrameType
from typing import Any, NoReturn

import z3

from ltcn_oracle.proving.paths import NotProved, Paths, assume
from ltcn_oracle.proving.terms import (
    ZERO,
    Formula,
    Term,
    combined,
    constant,
    floor_term,
    indicator,
    is_whole,
)
from ltcn_ref.model import Range
from ltcn_ref.model.numbers import simplest

CONSTRUCTORS = (Range.__init__.__code__, simplest.__code__)
"""The only code that may ask a number for its type. It stores whole numbers as `int`."""

_NOT_MODELLED = """
    hash int index float complex round trunc format reduce_ex sizeof invert pos abs
    mul truediv floordiv mod divmod pow and or xor lshift rshift
    rmul rtruediv rfloordiv rmod rdivmod rpow rand ror rxor rlshift rrshift
"""


def path() -> Paths:
    """Return the path that is being run."""
    if Paths.running is None:
        raise NotProved("a symbolic number was used outside a run")
    return Paths.running


def holds(formula: Formula) -> bool:
    """Return whether a z3 formula is true on this path. If it can be either, the run forks."""
    if Paths.running is None:  # This is an ordinary run, so the formula has only plain numbers.
        return bool(z3.simplify(formula))
    return path().decide(indicator(formula), frozenset({1}))


def refuse(use: str) -> NoReturn:
    """End the proof, and say where the code did what is not modelled."""
    frame = sys._getframe()
    while frame.f_back and frame.f_globals["__name__"].startswith(__package__):
        frame = frame.f_back
    path().give_up(f"{use} is not modelled ({frame.f_code.co_filename}:{frame.f_lineno})")


def term_of(number: Any) -> Term:
    """Return a symbolic or a plain number as a term."""
    if type(number) is Symbolic:
        return number.term
    if type(number) not in (int, bool, Fraction):
        refuse(f"a number together with a {type(number).__name__}")
    return constant(number)


def _comparison(*signs: int) -> Callable[["Symbolic", Any], bool]:
    wanted = frozenset(signs)

    def compare(self: "Symbolic", other: Any) -> bool:
        if other is None:
            return NotImplemented  # type: ignore[no-any-return]
        return path().decide(combined(self.term, term_of(other), -1), wanted)

    return compare


class Symbolic:
    """A number that is a linear term. The `CONSTRUCTORS` see its type as `apparent_type`."""

    __slots__ = ("apparent_type", "term")

    def __init__(self, term: Term, apparent_type: type = int) -> None:
        self.term, self.apparent_type = term, apparent_type

    def __add__(self, other: Any) -> "Symbolic":
        return Symbolic(combined(self.term, term_of(other), 1))

    __radd__ = __add__

    def __sub__(self, other: Any) -> "Symbolic":
        return Symbolic(combined(self.term, term_of(other), -1))

    def __rsub__(self, other: Any) -> "Symbolic":
        return Symbolic(combined(term_of(other), self.term, -1))

    def __neg__(self) -> "Symbolic":
        return Symbolic(combined(ZERO, self.term, -1))

    def __floor__(self) -> "Symbolic":
        if is_whole(self.term):
            return self
        whole = Symbolic(floor_term(self.term))
        assume(whole <= self < whole + 1)
        return whole

    def __ceil__(self) -> "Symbolic":
        return -(-self).__floor__()

    __lt__, __le__, __eq__ = _comparison(-1), _comparison(-1, 0), _comparison(0)
    __gt__, __ge__, __ne__ = _comparison(1), _comparison(0, 1), _comparison(-1, 1)

    def __bool__(self) -> bool:
        return self != 0

    def __repr__(self) -> str:
        """Return a text that only equal numbers share. In a proof, only `splits` may ask for it."""
        if Paths.running is None:
            return f"Symbolic({dict(self.term)})"
        if not _is_naming_a_piece(sys._getframe()):
            refuse("the text of a number")
        named = path().named
        if not any(self == Symbolic(term) for term in named):
            named.append(self.term)
        return next(f"#{k}" for k, term in enumerate(named) if self == Symbolic(term))

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """The type that `isinstance` and `match` see. Asking for it usually ends the proof."""
        caller = sys._getframe(1)
        while caller.f_back and caller.f_globals["__name__"] == "abc":
            caller = caller.f_back
        if caller.f_code in CONSTRUCTORS:
            return self.apparent_type
        # A Fraction asks before it leaves a sum or a comparison to its other operand.
        is_an_operator = caller.f_globals["__name__"] == "fractions" and (
            caller.f_code.co_name in ("forward", "__eq__", "_richcmp")
        )
        if Paths.running is None or is_an_operator:
            return Symbolic
        refuse("the type of a number")

    def __getattr__(self, name: str) -> Any:
        if Paths.running is None:
            raise AttributeError(name)
        if name in ("numerator", "denominator") and sys._getframe(1).f_code in CONSTRUCTORS:
            if self == self.__floor__():
                return Symbolic(self.term) if name == "numerator" else 1
            if name == "denominator":
                denominator = Symbolic(frozenset({(f"denominator of {dict(self.term)}", 1)}))
                assume(denominator > 1)
                return denominator
        refuse(f"a number's .{name}")


def snapshot(value: Any) -> Any:
    """Return a hashable key that two outcomes share only if they are the same, term for term."""
    if type(value) is Symbolic:
        return Symbolic, value.term
    if value is None or type(value) in (str, bool, int):
        return type(value), value
    if isinstance(value, tuple | list):
        return tuple(map(snapshot, value))
    if isinstance(value, frozenset | set):
        return frozenset(map(snapshot, value))
    if isinstance(value, dict):
        return dict, snapshot(list(value.items()))
    if is_dataclass(value):
        return type(value), *(snapshot(getattr(value, one.name)) for one in fields(value))
    return type(value), value


def _is_naming_a_piece(frame: FrameType | None) -> bool:
    """Return whether the text was asked for by `encoding.splits`, through `Range.__repr__`."""
    while frame and frame.f_globals["__name__"].startswith((__name__, "ltcn_ref.model")):
        frame = frame.f_back
    if frame is None or frame.f_globals["__name__"] != "ltcn_ref.encoding.splits":
        return False
    return frame.f_code.co_qualname.partition(".")[0] == "_split"


def _refusal(name: str) -> Callable[..., NoReturn]:
    return lambda *_: refuse(f"__{name}__ of a number")


for _name in _NOT_MODELLED.split():
    setattr(Symbolic, f"__{_name}__", _refusal(_name))
