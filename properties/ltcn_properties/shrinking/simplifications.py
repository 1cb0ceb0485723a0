"""The changes that simplify what is left of a case: its formulas, numbers and names."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import gcd, isqrt, lcm
from string import ascii_lowercase, ascii_uppercase
from typing import Any

from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import everywhere, renamed, with_ends, with_numbers
from ltcn_properties.shrinking.removals import (
    REMOVALS,
    Attempt,
    Simplification,
    with_constraints,
    with_problem,
    with_question,
    without_constraint,
)
from ltcn_ref.model import (
    ROOT,
    Allen,
    AllOf,
    AnyOf,
    Distance,
    Formula,
    InputError,
    Number,
    OneOf,
    Range,
)
from ltcn_ref.model.formulas import Forbid, disjuncts, parts_of, walk, with_parts
from ltcn_ref.model.numbers import number_text

# The field in which a kind of formula has a list that can be shortened.
_LIST_FIELDS: dict[type, str] = {Distance: "ranges", Allen: "relations", Forbid: "labels"}
_LIST_FIELDS |= dict.fromkeys((AnyOf, AllOf, OneOf), "parts")


def _simpler(formula: Formula) -> Iterator[tuple[Formula, int | None]]:
    """Yield smaller formulas, each with the position of the disjunct that it drops, if any."""
    parts = parts_of(formula)
    for part in parts:
        yield part, None
    if field := _LIST_FIELDS.get(type(formula)):
        items: Any = getattr(formula, field)
        if field in ("ranges", "relations") and len(items) > 2:
            for k in range(len(items)):
                yield replace(formula, **{field: items[k : k + 1]}), None
        for k in range(len(items)):
            yield replace(formula, **{field: items[:k] + items[k + 1 :]}), k
    if isinstance(formula, Distance):
        ranges = formula.ranges
        for k, one in enumerate(ranges):
            for other in _simpler_ranges(one):
                yield replace(formula, ranges=(*ranges[:k], other, *ranges[k + 1 :])), None
    for k, part in enumerate(parts):
        for smaller, _ in _simpler(part):
            yield with_parts(formula, (*parts[:k], smaller, *parts[k + 1 :])), None


def _simpler_ranges(one: Range) -> Iterator[Range]:
    """Yield the range with one end moved to a simpler value, or closed."""
    lower, upper = one.lower, one.upper
    options: list[tuple[Number | None, Number | None, bool, bool]] = []
    options += [(low, upper, False, one.upper_open) for low in _nearer(lower, upper)]
    options += [(lower, up, one.lower_open, False) for up in _nearer(upper, lower)]
    options += [(lower, upper, False, one.upper_open), (lower, upper, one.lower_open, False)]
    for option in options:
        with suppress(InputError):
            yield Range(*option)


def _nearer(end: Number | None, other: Number | None) -> list[Number]:
    """Return simpler values for one end of a range: near zero, near the other end, or rounder."""
    found: list[Number] = [0, 1, -1, *(() if other is None else (other, other + 1, other - 1))]
    return found if end is None else found + _smaller(end)


def _smaller(number: Number) -> list[Number]:
    """Return rounder numbers that are nearer to zero. A large number falls by a large share."""
    size, step = abs(number.numerator), Fraction(1 if number > 0 else -1, number.denominator)
    # The largest powers of two and of ten that are not above it.
    power, ten = 2 ** size.bit_length() // 2, 10 ** (len(number_text(size)) - 1)
    lower = size - 1 if size <= 16 else size // 3
    sizes = (isqrt(size), size // 2, power, power + 1, size // ten * ten, lower)
    return [int(number), Fraction(number).limit_denominator(10), *(step * n for n in sizes)]


def _restated(case: Case, index: int, formula: Formula, dropped: int | None) -> Case:
    """Return the case with a new formula for one constraint, and without the label at `dropped`."""
    constraints = dict(enumerate(case.problem.constraints))
    labels, width = constraints[index].labels, len(disjuncts(formula))
    certain: tuple[str, ...] = ()
    if dropped is not None:
        labels = labels[:dropped] + labels[dropped + 1 :]
        if width == 0:
            certain = labels
    if len(labels) != width:
        labels = ()
    constraints[index] = replace(constraints[index], formula=formula, labels=labels, text=None)
    for k, other in constraints.items():
        # The label of the one disjunct that is left always holds, so it drops out of its sets.
        if isinstance(other.formula, Forbid):
            rest = tuple(label for label in other.formula.labels if label not in certain)
            constraints[k] = replace(other, formula=Forbid(rest))
    return with_constraints(case, constraints)


def _simpler_formulas(case: Case) -> Iterator[Attempt]:
    """Yield the case with a smaller formula in one constraint or query."""
    for index, constraint in enumerate(case.problem.constraints):
        for formula, dropped in _simpler(constraint.formula):
            yield partial(_restated, case, index, formula, dropped)
    queries = case.question.queries
    for k, query in enumerate(queries):
        for formula, _ in _simpler(query.formula):
            changed = (*queries[:k], replace(query, formula=formula), *queries[k + 1 :])
            yield partial(with_question, case, queries=changed)


def _substituted(case: Case, point: str, by: str, gap: Number) -> Case:
    """Return the case with `by + gap` in place of a point."""

    def change(formula: Formula) -> Formula:
        if not isinstance(formula, Distance):
            return formula
        source, target = formula.source, formula.target
        shift: Number = 0
        if source == point:
            source, shift = by, shift + gap
        if target == point:
            target, shift = by, shift - gap
        values = tuple(with_ends(one, lambda end: end + shift) for one in formula.ranges)
        return Distance(source, target, values)

    return everywhere(case, change)


def _gaps(case: Case) -> Iterator[tuple[int, str, str, Number]]:
    """Yield, for each end of a range, its constraint's index, both points, and their distance."""
    for index, constraint in enumerate(case.problem.constraints):
        for one in walk(constraint.formula):
            if isinstance(one, Distance) and one.source != one.target:
                ends = (end for r in one.ranges for end in (r.lower, r.upper) if end is not None)
                for gap in dict.fromkeys(ends):
                    yield index, one.target, one.source, gap
                    yield index, one.source, one.target, -gap


def _fewer_points(case: Case) -> Iterator[Attempt]:
    """Yield the case with a constraint's two points merged, so that a long cycle gets shorter."""
    for index, point, other, gap in _gaps(case):
        yield partial(_contracted, case, index, point, other, gap)


def _contracted(case: Case, index: int, point: str, other: str, gap: Number) -> Case:
    return _substituted(without_constraint(case, index), point, other, gap)


def _moved_points(case: Case) -> Iterator[Attempt]:
    """Yield the case with one point shifted, so that one of its bounds becomes zero."""
    for _, point, _, gap in _gaps(case):
        if gap:
            yield partial(_substituted, case, point, point, gap)


def _smaller_numbers(case: Case) -> Iterator[Attempt]:
    """Yield the case with its numbers scaled down, replaced by their ranks, or lowered singly."""
    numbers = sorted({0, *(max(n, -n) for n in case.numbers())})
    unit = Fraction(
        gcd(*(n.numerator for n in numbers)) or 1, lcm(*(n.denominator for n in numbers))
    )
    # The lowered numbers stay just past the sizes at which common types overflow or round.
    changes: list[Callable[[Number], Number]] = [
        lambda n: n / unit,
        lambda n: numbers.index(max(n, -n)) * (1 if n > 0 else -1),
        *(partial(_divided, by) for by in _divisors(int(numbers[-1]))),
        *(partial(_lowered, numbers[-1], 2**bits + 1) for bits in (15, 24, 31, 32, 53, 63)),
        *(partial(_swapped, old, new) for old in numbers for new in _smaller(old)),
    ]
    return (partial(with_numbers, case, change) for change in changes)


def _divisors(largest: int) -> list[int]:
    """Return the powers of 10 and of 2 that remove half of the digits, a quarter, and so on."""
    found = []
    for base, digits in ((10, len(number_text(largest))), (2, largest.bit_length())):
        while digits := digits // 2:
            found.append(base**digits)
    return found


def _divided(by: int, number: Number) -> Number:
    return int(Fraction(number, by))


def _lowered(largest: Number, to: int, number: Number) -> Number:
    """Lower a number near the largest by as much as brings the largest down to `to`."""
    if largest <= 2 * to or 2 * max(number, -number) <= largest:
        return number
    return number - (int(largest) - to) * (1 if number > 0 else -1)


def _swapped(old: Number, new: Number, number: Number) -> Number:
    return {old: new, -old: -new}.get(number, number)


def _lettered(things: Sequence[str], letters: str) -> dict[str, str]:
    if len(things) > len(letters):
        return {thing: f"{letters[0]}{k}" for k, thing in enumerate(things)}
    return dict(zip(things, letters, strict=False))


def simply_named(case: Case) -> Case:
    """Return the case with the names a, b, …, A, B, …, R1, R2, … and W1, W2, …"""
    problem = case.problem
    names = _lettered(problem.points, ascii_lowercase)
    names |= _lettered(problem.intervals, ascii_uppercase)
    labels = {label: f"R{k}" for k, label in enumerate(problem.statements(), 1)}
    others = (context.name for context in problem.contexts if context.name != ROOT)
    case = renamed(case, names, labels, {name: f"W{k}" for k, name in enumerate(others, 1)})
    unnamed = tuple(replace(c, name=None) for c in case.problem.constraints)
    return with_problem(case, constraints=unnamed)


STAGES: Sequence[Sequence[Simplification]] = (
    REMOVALS,
    (_fewer_points, _smaller_numbers),
    (_simpler_formulas, _moved_points),
)
"""The groups of changes, in the order of trying. Those that remove most per try come first."""
