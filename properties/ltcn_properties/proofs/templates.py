"""Templates, from which the proofs make ranges and formulas with symbolic ends.

A template is an ordinary range or formula in which each numeral is a variable: [1 2) stands for
every range that is closed below and open above, and [3 3] for every single value.
"""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product
from math import floor
from typing import Any, TypeVar

from ltcn_oracle.proving import Numbers, assume
from ltcn_oracle.proving.guards import Guards
from ltcn_ref.algebra import ranges
from ltcn_ref.model import Distance, Formula, Range
from ltcn_ref.model.formulas import parts_of, with_parts

T = TypeVar("T")

ALL_KINDS = ("[]", "[)", "(]", "()", "[>", "(>", "<]", "<)", "<>")
"""The kinds of range, by their two ends: [ and ] are closed, ( and ) open, < and > infinite."""
KINDS = {
    "all": ALL_KINDS,
    "closed or infinite": ("[]", "[>", "<]", "<>"),
    "closed or open": ("[]", "()"),
    "closed": ("[]",),
}


def joining_ties() -> Guards:
    """Return guards under which a run does not fork on a tie that changes no result."""
    return Guards((ranges, name) for name in ("starts_before", "ends_after", "between", "in_time"))


def sizes(small: Sequence[T], large: Sequence[T]) -> list[T]:
    """Return the test parameters for this run. The large ones need `LTCN_PROVE=all`."""
    return [*small, *large] if os.environ.get("LTCN_PROVE") == "all" else [*small]


def of_kind(kind: str, place: int) -> Range:
    """Return a template range of one kind, with the numerals 2 * place + 1 and 2 * place + 2."""
    lower = None if kind[0] == "<" else 2 * place + 1
    upper = None if kind[1] == ">" else 2 * place + 2
    return Range(lower, upper, kind[0] == "(", kind[1] == ")")


def templates(*kinds: Iterable[str]) -> list[tuple[Range, ...]]:
    """Return every tuple of template ranges whose k-th range is of a kind in `kinds[k]`."""
    return [tuple(map(of_kind, chosen, range(len(chosen)))) for chosen in product(*kinds)]


def variable(numeral: object) -> str:
    """Return the name of the variable that a numeral stands for."""
    return f"x{numeral}"


def whole(numbers: Numbers) -> Numbers:
    """Return the same numbers, on the assumption that each is whole."""

    def whole_number(name: str) -> Any:
        rounded = floor(numbers(name))
        assume(rounded == numbers(name))
        return rounded

    return whole_number


def filled(template: Range, numbers: Numbers, *, may_be_empty: bool = False) -> Range:
    """Return the range with its ends taken from `numbers`. `may_be_empty` also allows (x x)."""
    lower = None if template.lower is None else numbers(variable(template.lower))
    upper = None if template.upper is None else numbers(variable(template.upper))
    if lower is not None and upper is not None:
        has_open_end = template.lower_open or template.upper_open
        assume(lower < upper if has_open_end and not may_be_empty else lower <= upper)
    return Range(lower, upper, template.lower_open, template.upper_open)


def filled_formula(template: Formula, numbers: Numbers) -> Formula:
    """Return the formula with each numeral replaced by its variable's value in `numbers`."""
    if isinstance(template, Distance):
        return replace(template, ranges=tuple(filled(one, numbers) for one in template.ranges))
    return with_parts(template, [filled_formula(part, numbers) for part in parts_of(template)])


def precedes(first: Range, second: Range, *, with_gap: bool = False) -> bool:
    """Return whether all of `first` lies below `second`, and `with_gap`, some value between."""
    if first.upper is None or second.lower is None:
        return False
    ends_are_open = (first.upper_open, second.lower_open)
    may_touch = all(ends_are_open) if with_gap else any(ends_are_open)
    if may_touch:
        return first.upper <= second.lower
    return first.upper < second.lower
