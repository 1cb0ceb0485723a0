"""A range of distances, as plain data. Its arithmetic is in `ltcn_ref.algebra.ranges`."""

from collections.abc import Callable
from dataclasses import dataclass

from ltcn_ref.model.digits import decimal_text
from ltcn_ref.model.errors import InputError
from ltcn_ref.model.numbers import Number, number_text, simplest


@dataclass(frozen=True, slots=True, repr=False, init=False)
class Range:
    """The paper's elemental constraint (section 3.1). An end that is `None` is infinite.

    >>> Range(30, 40), Range(60), Range(0, 1, lower_open=True)
    ([30 40], [60 ∞), (0 1])
    """

    lower: Number | None
    upper: Number | None
    lower_open: bool
    upper_open: bool

    def __init__(
        self,
        lower: Number | None = None,
        upper: Number | None = None,
        lower_open: bool = False,
        upper_open: bool = False,
    ) -> None:
        if lower is not None and type(lower) is not int:
            lower = simplest(lower)
        if upper is not None and type(upper) is not int:
            upper = simplest(upper)
        if lower is not None and upper is not None and lower > upper:
            low, high = decimal_text(lower), decimal_text(upper)
            raise InputError(f"the lower end {low} is above the upper end {high}")
        object.__setattr__(self, "lower", lower)
        object.__setattr__(self, "upper", upper)
        object.__setattr__(self, "lower_open", lower_open or lower is None)
        object.__setattr__(self, "upper_open", upper_open or upper is None)

    def __repr__(self) -> str:
        return range_text(self, number_text)


def range_text(one: Range, spell: Callable[[Number], str] = decimal_text) -> str:
    """Return a range in the paper's notation, with its numbers written by `spell`."""
    lower = "-∞" if one.lower is None else spell(one.lower)
    upper = "∞" if one.upper is None else spell(one.upper)
    return f"{'(' if one.lower_open else '['}{lower} {upper}{')' if one.upper_open else ']'}"
