"""Exact numbers. A whole number is always an `int`, so that equal numbers print alike."""

import re
from decimal import Decimal
from fractions import Fraction

from ltcn_ref.model.digits import number_text, whole_number
from ltcn_ref.model.errors import InputError, quoted
from ltcn_ref.model.limits import MAX_DIGITS

__all__ = ["Number", "exact", "number_text", "simplest", "whole_number"]

Number = int | Fraction

_SHORT_WHOLE = re.compile(r"[+-]?\d{1,100}", re.ASCII)
"""Matches nearly every number in a file. It is too short for any limit on digits to apply."""
_RATIO = re.compile(r"([+-]?\d+)/(\d+)", re.ASCII)
_DECIMAL = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?", re.ASCII)
_TOO_LARGE = 10**MAX_DIGITS
_TOO_LONG = f"a number may have at most {MAX_DIGITS:,} digits"


def exact(value: object) -> Number:
    """Convert an int, a Fraction, a Decimal or text ("0.1", "1e3", "1/3") to an exact number."""
    if type(value) is int and abs(value) < _TOO_LARGE:
        return value
    if isinstance(value, str) and _SHORT_WHOLE.fullmatch(value):
        return int(value)
    if isinstance(value, (str, Decimal)):
        value = _parse(str(value).strip())
    number = simplest(value)
    if abs(number.numerator) >= _TOO_LARGE or number.denominator >= _TOO_LARGE:
        raise InputError(_TOO_LONG)
    return number


def simplest(value: object) -> Number:
    """Return a number as an `int` if it is whole. Floats are refused, being rounded already."""
    if type(value) is int:
        return value
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else value
    if isinstance(value, float):
        raise InputError(f"{value} is a float; give an int or a Fraction, or None for infinity")
    hint = "; give an int or a Fraction" if isinstance(value, str) else ""
    raise InputError(f"{quoted(value)} is not a number{hint}")


def _parse(text: str) -> Fraction:
    if len(text) > 2 * MAX_DIGITS + 2:
        raise InputError(_TOO_LONG)
    if ratio := _RATIO.fullmatch(text):
        if re.fullmatch(r"0\d+/\d+|\d+/0\d+", text):
            raise InputError(
                f"{quoted(text)} may be a date or a fraction; dates are not read, and a fraction "
                "is written without a leading zero"
            )
        if (denominator := whole_number(ratio[2])) == 0:
            raise InputError(f"{quoted(text)} divides by zero")
        return Fraction(whole_number(ratio[1]), denominator)
    decimal = _DECIMAL.fullmatch(text)
    if decimal is None:
        hint = "; write decimals with a point, and no separators" if "," in text else ""
        if re.match(r"\d{4}-\d\d-\d\d", text):
            hint = "; dates are not read"
        raise InputError(f"{quoted(text)} is not a number{hint}")
    # Checked before the power is taken, which for 1e999999999 would not end.
    if abs(whole_number(decimal[1] or "0")) > 3 * MAX_DIGITS:
        raise InputError(_TOO_LONG)
    return Fraction(Decimal(text))
