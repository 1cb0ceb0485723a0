"""Converting numbers to text and back.

`str` and `int` refuse more than a few thousand digits, which a sum of fractions can exceed.
`Decimal` has no such limit.
"""

import sys
from decimal import Decimal
from fractions import Fraction

_ALWAYS_CONVERTED = sys.int_info.str_digits_check_threshold
"""Python converts this many digits whatever its limit is."""
_MOST_PLACES = 40


def number_text(number: int | Fraction) -> str:
    """Return a number as `str` writes it, however long it is."""
    try:
        return str(number)
    except ValueError:
        top, bottom = Decimal(number.numerator), Decimal(number.denominator)
        return str(top) if bottom == 1 else f"{top}/{bottom}"


def decimal_text(number: int | Fraction) -> str:
    """Return a number as a decimal if that is exact, and otherwise as a fraction.

    >>> [decimal_text(Fraction(top, bottom)) for top, bottom in [(2551, 500), (-1, 20), (1, 3)]]
    ['5.102', '-0.05', '1/3']
    """
    if number.denominator == 1 or 10**_MOST_PLACES % number.denominator != 0:
        return number_text(number)
    whole, rest = divmod(abs(number.numerator), number.denominator)
    places = f"{rest * 10**_MOST_PLACES // number.denominator:0{_MOST_PLACES}}".rstrip("0")
    return f"{'-' if number < 0 else ''}{number_text(whole)}.{places}"


def counted(count: int, thing: str) -> str:
    """Return a count with its noun, such as "1 case" or "2 cases"."""
    return f"1 {thing}" if count == 1 else f"{count:,} {thing}s"


def whole_number(digits: str) -> int:
    """Return the integer that a string of digits stands for, however long it is."""
    return int(digits) if len(digits) <= _ALWAYS_CONVERTED else int(Decimal(digits))
