"""Exact numbers. A whole number is always an `int`, so that equal numbers print alike."""

import re
from decimal import Decimal
from fractions import Fraction

from ltcn_ref.model.errors import InputError, quoted
from ltcn_ref.model.limits import MAX_DIGITS

Number = int | Fraction

_NUMERAL = re.compile(r"[+-]?(?:\d+/\d+|(?:\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?)", re.ASCII)
_TOO_LARGE = 10**MAX_DIGITS
_TOO_LONG = f"a number may have at most {MAX_DIGITS:,} digits"


def exact(value: object) -> Number:
    """Read input as an exact number: an int, a Fraction, a Decimal, "0.1", "1e3" or "1/3"."""
    if isinstance(value, str | Decimal):
        value = _parse(str(value).strip())
    number = simplest(value)
    if max(abs(number.numerator), number.denominator) >= _TOO_LARGE:
        raise InputError(_TOO_LONG)
    return number


def simplest(value: object) -> Number:
    """The one representation of a number. Floats are refused: they are already rounded."""
    if type(value) is int:
        return value
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else value
    if isinstance(value, float):
        raise InputError(f"{value} is a float; give an int or a Fraction, or None for infinity")
    hint = "; give an int or a Fraction" * isinstance(value, str)
    raise InputError(f"{quoted(value)} is not a number{hint}")


def number_text(number: Number) -> str:
    """As `str`, but free of the limit that Python puts on digits for the whole process."""
    numerator = str(Decimal(number.numerator))
    return numerator if number.denominator == 1 else f"{numerator}/{Decimal(number.denominator)}"


def whole_number(digits: str) -> int:
    """As `int`, for digits that have been checked, but free of Python's limit on them."""
    return int(Decimal(digits))


def _parse(text: str) -> Fraction:
    if len(text) > 2 * MAX_DIGITS + 2:
        raise InputError(_TOO_LONG)
    numeral = _NUMERAL.fullmatch(text)
    if numeral is None:
        hint = "; write decimals with a point, and no separators" if "," in text else ""
        raise InputError(f"{quoted(text)} is not a number{hint}")
    # Checked before the power is taken, which for 1e999999999 would not end.
    if abs(int(numeral[1] or 0)) > 3 * MAX_DIGITS:
        raise InputError(_TOO_LONG)
    try:
        return Fraction(text)
    except ZeroDivisionError:
        raise InputError(f"{quoted(text)} divides by zero") from None
