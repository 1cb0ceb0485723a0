"""The changes that shrinking tries. Each step lists ways to make a case simpler."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import gcd, lcm
from string import ascii_lowercase, ascii_uppercase

from ltcn_properties.cases import Case
from ltcn_properties.rewriting import everywhere, renamed, rewritten, with_ends, with_numbers
from ltcn_ref.model import (
    ROOT,
    Allen,
    AllOf,
    AnyOf,
    Constraint,
    Distance,
    Formula,
    Holds,
    InputError,
    Number,
    OneOf,
    Range,
)
from ltcn_ref.model.formulas import Forbid, disjuncts, labels_used, parts_of, walk, with_parts

Attempt = Callable[[], Case]
"""Builds a candidate, or raises `InputError` if that would not be well formed."""


def _asking(case: Case, **fields: object) -> Case:
    return case._replace(question=replace(case.question, **fields))  # type: ignore[arg-type]


def _stating(case: Case, **fields: object) -> Case:
    return case._replace(problem=replace(case.problem, **fields))  # type: ignore[arg-type]


def _fewer_asks(case: Case) -> Iterator[Attempt]:
    asks, queries = case.question.asks, case.question.queries
    for kept in [(ask,) for ask in asks] + [asks[:k] + asks[k + 1 :] for k in range(len(asks))]:
        if kept:
            yield partial(_asking, case, asks=kept, queries=queries * ("queries" in kept))
    for k in range(len(queries)):
        yield partial(_asking, case, queries=queries[:k] + queries[k + 1 :])


def _with_constraints(case: Case, constraints: list[Constraint]) -> Case:
    """A label that has gone is replaced by what it said, in a query; a constraint goes with it."""
    kept: list[Constraint] = []
    known = {"R0"}
    for constraint in constraints:
        if known.issuperset(label for f in walk(constraint.formula) for label in labels_used(f)):
            kept.append(constraint)
            known.update(constraint.labels)
    said = case.problem.statements()

    def spelt_out(formula: Formula) -> Formula:
        is_gone = isinstance(formula, Holds) and formula.label not in known
        return rewritten(said[labels_used(formula)[0]], spelt_out) if is_gone else formula

    return everywhere(case, spelt_out, constraints=tuple(kept))


def _fewer_constraints(case: Case) -> Iterator[Attempt]:
    constraints = list(case.problem.constraints)
    block = len(constraints)
    while block:
        for first in range(0, len(constraints), block):
            yield partial(
                _with_constraints, case, constraints[:first] + constraints[first + block :]
            )
        block //= 2


def _simpler(formula: Formula) -> Iterator[tuple[Formula, int | None]]:
    """Smaller formulas, each with the disjunct that it drops: -1 if it is another formula."""
    parts = parts_of(formula)
    yield from ((part, -1) for part in parts)
    if isinstance(formula, Distance | Allen | AnyOf | AllOf | OneOf | Forbid):
        field = {Distance: "ranges", Allen: "relations", Forbid: "labels"}.get(
            type(formula), "parts"
        )
        items = getattr(formula, field)
        for k in range(len(items)):
            yield replace(formula, **{field: items[:k] + items[k + 1 :]}), k
    if isinstance(formula, Distance):
        for k, one in enumerate(formula.ranges):
            for other in _plainer(one):
                yield (
                    replace(formula, ranges=(*formula.ranges[:k], other, *formula.ranges[k + 1 :])),
                    None,
                )
    for k, part in enumerate(parts):
        for smaller, _ in _simpler(part):
            yield with_parts(formula, (*parts[:k], smaller, *parts[k + 1 :])), None


def _plainer(one: Range) -> Iterator[Range]:
    lower, upper = one.lower, one.upper
    options: list[tuple[Number | None, Number | None, bool, bool]] = [
        (low, upper, one.lower_open and low is lower, one.upper_open)
        for low in _nearer(lower, upper)
    ]
    options += [
        (lower, up, one.lower_open, one.upper_open and up is upper) for up in _nearer(upper, lower)
    ]
    options += [(lower, upper, False, one.upper_open), (lower, upper, one.lower_open, False)]
    for option in options:
        with suppress(InputError):
            yield Range(*option)


def _nearer(end: Number | None, other: Number | None) -> list[Number]:
    found: list[Number] = [0, 1, -1, *(() if other is None else (other, other + 1, other - 1))]
    return found if end is None else found + _smaller(end)


def _smaller(number: Number) -> list[Number]:
    """Rounder numbers nearer to zero. A large one is never worn down a step at a time."""
    size, step = abs(number.numerator), Fraction(1 if number > 0 else -1, number.denominator)
    power, ten = 1 << size.bit_length() >> 1, 10 ** (len(str(size)) - 1)
    sizes = (size // 2, power, power + 1, size // ten * ten, size - 1 if size <= 16 else size // 3)
    return [int(number), Fraction(number).limit_denominator(10), *(step * n for n in sizes)]


def _restated(case: Case, index: int, formula: Formula, dropped: int | None) -> Case:
    constraints = list(case.problem.constraints)
    labels, width = constraints[index].labels, len(disjuncts(formula))
    if dropped is not None and dropped >= 0:
        labels = labels[:dropped] + labels[dropped + 1 :]
    labels = labels if len(labels) == width else ()
    # A forbidden label that is now certain drops out of its sets.
    certain = (
        set(constraints[index].labels)
        if dropped is not None and dropped >= 0 and not width
        else set()
    )
    certain -= set(constraints[index].labels[dropped or 0 :][:1])
    constraints[index] = replace(constraints[index], formula=formula, labels=labels)
    for k, other in enumerate(constraints):
        if isinstance(other.formula, Forbid):
            rest = tuple(label for label in other.formula.labels if label not in certain)
            constraints[k] = replace(other, formula=Forbid(rest))
    return _with_constraints(case, constraints)


def _simpler_formulas(case: Case) -> Iterator[Attempt]:
    for index, constraint in enumerate(case.problem.constraints):
        for formula, dropped in _simpler(constraint.formula):
            yield partial(_restated, case, index, formula, dropped)
    queries = case.question.queries
    for k, query in enumerate(queries):
        for formula, _ in _simpler(query.formula):
            changed = (*queries[:k], replace(query, formula=formula), *queries[k + 1 :])
            yield partial(_asking, case, queries=changed)


def _without_context(case: Case, name: str) -> Case:
    """A context's constraints and children pass to its parent."""
    problem = case.problem
    parent = problem.tree.contexts[name].parent

    def moved(context: str) -> str:
        return parent if context == name else context

    return _stating(
        _asking(case, context=moved(case.question.context)),
        contexts=tuple(
            replace(c, parent=moved(c.parent)) for c in problem.contexts if c.name != name
        ),
        constraints=tuple(replace(c, context=moved(c.context)) for c in problem.constraints),
    )


def _fewer_declarations(case: Case) -> Iterator[Attempt]:
    problem = case.problem
    yield partial(_stating, case, origin=None)
    for field in ("points", "intervals"):
        names = getattr(problem, field)
        for name in names:
            yield partial(_stating, case, **{field: tuple(n for n in names if n != name)})
    for context in problem.contexts:
        yield partial(_without_context, case, context.name)
        opened = tuple(replace(c, complete=c.complete and c != context) for c in problem.contexts)
        yield partial(_stating, case, contexts=opened)


def _substituted(case: Case, point: str, by: str, gap: Number, dropped: int | None) -> Case:
    """A case with `by + gap` in place of a point."""

    def change(formula: Formula) -> Formula:
        if not isinstance(formula, Distance):
            return formula
        source, target = formula.source, formula.target
        shift = gap * ((source == point) - (target == point))
        values = tuple(with_ends(one, lambda end: end + shift) for one in formula.ranges)
        return Distance(
            by if source == point else source, by if target == point else target, values
        )

    kept = [c for k, c in enumerate(case.problem.constraints) if k != dropped]
    return everywhere(_with_constraints(case, kept), change)


def _fewer_points(case: Case) -> Iterator[Attempt]:
    """Contract a constraint, so that a long cycle gets shorter, or slide a point towards zero."""
    for index, constraint in enumerate(case.problem.constraints):
        for one in walk(constraint.formula):
            if isinstance(one, Distance):
                ends = (end for r in one.ranges for end in (r.lower, r.upper) if end is not None)
                for gap in dict.fromkeys(ends):
                    for point, by, sign in (
                        (one.target, one.source, 1),
                        (one.source, one.target, -1),
                    ):
                        yield partial(_substituted, case, point, by, sign * gap, index)
                        yield partial(_substituted, case, point, point, sign * gap, None)


def _smaller_numbers(case: Case) -> Iterator[Attempt]:
    numbers = sorted({0, *(max(n, -n) for n in case.numbers())})
    unit = Fraction(
        gcd(*(n.numerator for n in numbers)) or 1, lcm(*(n.denominator for n in numbers))
    )
    changes: list[Callable[[Number], Number]] = [
        lambda n: n / unit,
        lambda n: numbers.index(max(n, -n)) * (1 if n > 0 else -1),
        *(partial(_divided, by) for by in (2**32, 1000, 2)),
        *(partial(_swapped, old, new) for old in numbers for new in _smaller(old)),
    ]
    return (partial(with_numbers, case, change) for change in changes)


def _divided(by: int, number: Number) -> Number:
    return int(Fraction(number, by))


def _swapped(old: Number, new: Number, number: Number) -> Number:
    return {old: new, -old: -new}.get(number, number)


def plainly_named(case: Case) -> Case:
    problem = case.problem
    names = dict(zip(problem.points, ascii_lowercase, strict=False))
    names |= dict(zip(problem.intervals, ascii_uppercase, strict=False))
    labels = {label: f"R{k}" for k, label in enumerate(problem.statements(), 1)}
    others = (context.name for context in problem.contexts if context.name != ROOT)
    case = renamed(case, names, labels, {name: f"W{k}" for k, name in enumerate(others, 1)})
    return _stating(
        case, constraints=tuple(replace(c, name=None) for c in case.problem.constraints)
    )


STEPS = (
    _fewer_asks,
    _fewer_constraints,
    _fewer_declarations,
    _fewer_points,
    _smaller_numbers,
    _simpler_formulas,
)
