"""Inputs that stand for all inputs.

A template is an ordinary range or formula in which each numeral is a variable: [1 2) stands for
every range that is closed below and open above, and [3 3] for every single value.
"""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product
from typing import TypeVar

from ltcn_oracle.proving import Numbers, assume
from ltcn_oracle.proving.guards import Guards
from ltcn_ref.algebra import ranges
from ltcn_ref.model import Distance, Formula, Range
from ltcn_ref.model.formulas import parts_of, with_parts

T = TypeVar("T")

ALL_KINDS = ("[]", "[)", "(]", "()", "[>", "(>", "<]", "<)", "<>")
"""The ends of a range: closed, open, or with < and > infinite."""
KINDS = {
    "all": ALL_KINDS,
    "finite": ALL_KINDS[:4],
    "closed or open": ("[]", "()"),
    "closed": ("[]",),
}


def joining_ties() -> Guards:
    """Guards for a large claim, most of whose paths would differ only in needless ties."""
    return Guards((ranges, name) for name in ("starts_before", "ends_after", "between", "in_time"))


def sizes(small: Sequence[T], large: Sequence[T]) -> list[T]:
    """The cases of a claim that are to be proved in this run."""
    return [*small, *large] if os.environ.get("LTCN_PROVE") == "all" else [*small]


def of_kind(kind: str, place: int) -> Range:
    """A template whose variables are those of its place, the first place being 0."""
    lower = None if kind[0] == "<" else 2 * place + 1
    upper = None if kind[1] == ">" else 2 * place + 2
    return Range(lower, upper, kind[0] == "(", kind[1] == ")")


def templates(*kinds: Iterable[str]) -> list[tuple[Range, ...]]:
    """Every list of ranges that has at each place one of the kinds given for it."""
    return [tuple(map(of_kind, chosen, range(len(chosen)))) for chosen in product(*kinds)]


def shapes(text: str, kinds: Iterable[str], count: int) -> list[str]:
    """A text with each `{}` made a template, in every combination of these kinds."""
    every = templates(*[list(kinds)] * count)
    return [text.format(*map(_as_text, chosen)) for chosen in every]


def _as_text(one: Range) -> str:
    return repr(one).replace(" ", ", ").replace("∞", "inf")


def variable(numeral: object) -> str:
    """The name of the variable that a numeral stands for."""
    return f"x{numeral}"


def filled(template: Range, numbers: Numbers, *, may_be_empty: bool = False) -> Range:
    """Any range of this kind. (x x) is a `Range` too, but holds no value."""
    lower = None if template.lower is None else numbers(variable(template.lower))
    upper = None if template.upper is None else numbers(variable(template.upper))
    if lower is not None and upper is not None:
        has_open_end = template.lower_open or template.upper_open
        assume(lower < upper if has_open_end and not may_be_empty else lower <= upper)
    return Range(lower, upper, template.lower_open, template.upper_open)


def filled_formula(template: Formula, numbers: Numbers) -> Formula:
    """Any formula of this shape."""
    if isinstance(template, Distance):
        return replace(template, ranges=tuple(filled(one, numbers) for one in template.ranges))
    return with_parts(template, [filled_formula(part, numbers) for part in parts_of(template)])


def precedes(first: Range, second: Range, *, with_gap: bool = False) -> bool:
    """Whether all of one range lies below the other; and if asked, with some value between."""
    if first.upper is None or second.lower is None:
        return False
    open_ends = first.upper_open + second.lower_open
    if open_ends > with_gap:
        return first.upper <= second.lower
    return first.upper < second.lower
