"""The changes that shrinking tries. Each simplification lists ways to make a case simpler."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations
from math import gcd, isqrt, lcm
from string import ascii_lowercase, ascii_uppercase
from typing import Any, TypeVar

from ltcn_properties.cases import Case
from ltcn_properties.rewriting import everywhere, renamed, rewritten, with_ends, with_numbers
from ltcn_ref.model import (
    ROOT,
    Add,
    Allen,
    AllOf,
    AnyOf,
    Ask,
    Constraint,
    Distance,
    Formula,
    Holds,
    InputError,
    Number,
    OneOf,
    Pop,
    Push,
    Range,
    Retract,
    Step,
)
from ltcn_ref.model.formulas import (
    Forbid,
    disjuncts,
    end,
    labels_used,
    parts_of,
    start,
    walk,
    with_parts,
)
from ltcn_ref.model.numbers import number_text

T = TypeVar("T")

Attempt = Callable[[], Case]
"""Builds a candidate, or raises `InputError` if that would not be well formed."""
Simplification = Callable[[Case], Iterable[Attempt]]


def _asking(case: Case, **fields: object) -> Case:
    return case._replace(question=replace(case.question, **fields))  # type: ignore[arg-type]


def _stating(case: Case, **fields: object) -> Case:
    return case._replace(problem=replace(case.problem, **fields))  # type: ignore[arg-type]


def without_blocks(items: Sequence[T]) -> Iterator[list[T]]:
    """The items without all of them, without each half, each quarter, and so on to each one."""
    block = len(items)
    while block:
        for first in range(0, len(items), block):
            yield [*items[:first], *items[first + block :]]
        block //= 2


def _narrowed(case: Case, **fields: object) -> Case:
    """A case with less in its question, and without what no ask needs any longer."""
    question = _asking(case, **fields).question
    if "history" not in question.asks:
        question = replace(question, history=())
    if "queries" not in question.every_ask:
        question = replace(question, queries=())
    return Case(case.problem, question)


def _fewer(asks: tuple[str, ...]) -> list[tuple[str, ...]]:
    """Each ask alone, and then all but each."""
    if len(asks) < 2:
        return []
    return [(ask,) for ask in asks] + [asks[:k] + asks[k + 1 :] for k in range(len(asks))]


def _fewer_asks(case: Case) -> Iterator[Attempt]:
    question = case.question
    for asks in _fewer(question.asks):
        yield partial(_narrowed, case, asks=asks)
    for queries in without_blocks(question.queries):
        yield partial(_asking, case, queries=tuple(queries))
    if question.pairs is not None:
        yield partial(_asking, case, pairs=None)
        for pairs in filter(None, without_blocks(question.pairs)):
            yield partial(_asking, case, pairs=tuple(pairs))


def _in_turn(steps: Iterable[Step]) -> tuple[Step, ...]:
    """The steps without a pop that has lost its push, or a retract that has lost its add."""
    kept, added, depth = [], set(), 0
    for step in steps:
        if isinstance(step, Add):
            added.add(step.index)
        elif isinstance(step, Push):
            depth += 1
        elif isinstance(step, Retract) and step.index not in added:
            continue
        elif isinstance(step, Pop):
            if depth == 0:
                continue
            depth -= 1
        kept.append(step)
    return tuple(kept)


def _fewer_steps(case: Case) -> Iterator[Attempt]:
    steps = case.question.history
    for kept in without_blocks(steps):
        yield partial(_narrowed, case, history=_in_turn(kept))
    for j, k in combinations(range(len(steps)), 2):
        first, second = steps[j], steps[k]
        if isinstance(first, Push) and isinstance(second, Pop):
            # They go with the steps between them, or without those.
            yield partial(_narrowed, case, history=_in_turn(steps[:j] + steps[k + 1 :]))
        elif not (isinstance(first, Retract) and second == Add(first.index)):
            continue
        others = steps[:j] + steps[j + 1 : k] + steps[k + 1 :]
        yield partial(_narrowed, case, history=_in_turn(others))
    for k, step in enumerate(steps):
        for asks in _fewer(step.asks) if isinstance(step, Ask) else ():
            yield partial(_narrowed, case, history=(*steps[:k], Ask(asks), *steps[k + 1 :]))


def _with_constraints(case: Case, constraints: Mapping[int, Constraint]) -> Case:
    """A case with these constraints, which come by their old indexes.

    A label that has gone is replaced by what it said, in a query; a constraint goes with it.
    """
    kept: dict[int, Constraint] = {}
    known = {"R0"}
    for index, constraint in constraints.items():
        if known.issuperset(label for f in walk(constraint.formula) for label in labels_used(f)):
            kept[index] = constraint
            known.update(constraint.labels)
    said = case.problem.statements()

    def spelt_out(formula: Formula) -> Formula:
        if isinstance(formula, Holds) and formula.label not in known:
            return rewritten(said[formula.label], spelt_out)
        return formula

    new_index = {old: new for new, old in enumerate(kept)}
    steps = [
        replace(step, index=new_index[step.index]) if isinstance(step, Add | Retract) else step
        for step in case.question.history
        if not isinstance(step, Add | Retract) or step.index in kept
    ]
    queries = [replace(q, formula=rewritten(q.formula, spelt_out)) for q in case.question.queries]
    case = _asking(case, history=tuple(steps), queries=tuple(queries))
    return _stating(case, constraints=tuple(kept.values()))


def without_constraint(case: Case, index: int) -> Case:
    """A case without the constraint at an index, if it has one there."""
    constraints = {k: one for k, one in enumerate(case.problem.constraints) if k != index}
    return _with_constraints(case, constraints)


def _fewer_constraints(case: Case) -> Iterator[Attempt]:
    for kept in without_blocks(list(enumerate(case.problem.constraints))):
        yield partial(_with_constraints, case, dict(kept))


def _names_in(formula: Formula) -> set[str]:
    names = set()
    for part in walk(formula):
        if isinstance(part, Distance):
            names |= {part.source, part.target}
        elif isinstance(part, Allen):
            names |= {part.left, part.right}
    return names


def _with_things(case: Case, things: Collection[str]) -> Case:
    """A case with only these points and intervals, and whatever speaks of no others."""
    problem, question = case
    intervals = tuple(name for name in problem.intervals if name in things)
    points = tuple(name for name in problem.points if name in things)
    known = {*points, *intervals, *(at(name) for name in intervals for at in (start, end))}
    constraints = {k: c for k, c in enumerate(problem.constraints) if _names_in(c.formula) <= known}
    queries = tuple(query for query in question.queries if _names_in(query.formula) <= known)
    pairs = tuple(pair for pair in question.pairs or () if known.issuperset(pair))
    case = _with_constraints(_asking(case, queries=queries, pairs=pairs or None), constraints)
    origin = problem.origin if problem.origin in known else None
    return _stating(case, points=points, intervals=intervals, origin=origin)


def _fewer_things(case: Case) -> Iterator[Attempt]:
    problem = case.problem
    things = [*problem.points, *problem.intervals]
    used = set().union(*(_names_in(constraint.formula) for constraint in problem.constraints))
    yield partial(_with_things, case, [t for t in things if used & {t, start(t), end(t)}])
    for kept in without_blocks(things):
        yield partial(_with_things, case, kept)


def _simpler(formula: Formula) -> Iterator[tuple[Formula, int | None]]:
    """Smaller formulas, each with the disjunct that it drops, if it drops one."""
    parts = parts_of(formula)
    yield from ((part, None) for part in parts)
    if isinstance(formula, Distance | Allen | AnyOf | AllOf | OneOf | Forbid):
        field = {Distance: "ranges", Allen: "relations", Forbid: "labels"}.get(
            type(formula), "parts"
        )
        items: Any = getattr(formula, field)
        if field in ("ranges", "relations") and len(items) > 2:
            yield from (
                (replace(formula, **{field: items[k : k + 1]}), None) for k in range(len(items))
            )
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
    power, ten = 1 << size.bit_length() >> 1, 10 ** (len(number_text(size)) - 1)
    sizes = (
        isqrt(size),
        size // 2,
        power,
        power + 1,
        size // ten * ten,
        size - 1 if size <= 16 else size // 3,
    )
    return [int(number), Fraction(number).limit_denominator(10), *(step * n for n in sizes)]


def _restated(case: Case, index: int, formula: Formula, dropped: int | None) -> Case:
    """A case with another formula for one constraint, which lacks the disjunct at `dropped`."""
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


def _plainer_setting(case: Case) -> Iterator[Attempt]:
    problem = case.problem
    yield partial(_stating, case, origin=None)
    for context in problem.contexts:
        yield partial(_without_context, case, context.name)
        opened = tuple(replace(c, complete=c.complete and c != context) for c in problem.contexts)
        yield partial(_stating, case, contexts=opened)


def _substituted(case: Case, point: str, by: str, gap: Number) -> Case:
    """A case with `by + gap` in place of a point."""

    def change(formula: Formula) -> Formula:
        if not isinstance(formula, Distance):
            return formula
        source, target = formula.source, formula.target
        shift: Number = 0
        if source == point:
            shift += gap
        if target == point:
            shift -= gap
        values = tuple(with_ends(one, lambda end: end + shift) for one in formula.ranges)
        return Distance(
            by if source == point else source, by if target == point else target, values
        )

    return everywhere(case, change)


def _gaps(case: Case) -> Iterator[tuple[int, str, str, Number]]:
    """Each end of a range: its constraint, a point, the other point, and how far that is."""
    for index, constraint in enumerate(case.problem.constraints):
        for one in walk(constraint.formula):
            if isinstance(one, Distance) and one.source != one.target:
                ends = (end for r in one.ranges for end in (r.lower, r.upper) if end is not None)
                for gap in dict.fromkeys(ends):
                    yield index, one.target, one.source, gap
                    yield index, one.source, one.target, -gap


def _fewer_points(case: Case) -> Iterator[Attempt]:
    """Contract a constraint, so that a long cycle gets shorter."""
    for index, point, other, gap in _gaps(case):
        yield partial(_contracted, case, index, point, other, gap)


def _contracted(case: Case, index: int, point: str, other: str, gap: Number) -> Case:
    return _substituted(without_constraint(case, index), point, other, gap)


def _moved_points(case: Case) -> Iterator[Attempt]:
    """Slide a point along, so that one of its numbers becomes zero."""
    for _, point, _, gap in _gaps(case):
        if gap:
            yield partial(_substituted, case, point, point, gap)


def _smaller_numbers(case: Case) -> Iterator[Attempt]:
    numbers = sorted({0, *(max(n, -n) for n in case.numbers())})
    unit = Fraction(
        gcd(*(n.numerator for n in numbers)) or 1, lcm(*(n.denominator for n in numbers))
    )
    changes: list[Callable[[Number], Number]] = [
        lambda n: n / unit,
        lambda n: numbers.index(max(n, -n)) * (1 if n > 0 else -1),
        *(partial(_divided, by) for by in _divisors(int(numbers[-1]))),
        *(partial(_swapped, old, new) for old in numbers for new in _smaller(old)),
    ]
    return (partial(with_numbers, case, change) for change in changes)


def _divisors(largest: int) -> list[int]:
    """Powers that take away half of the digits, a quarter, and so on: decimal ones, then binary."""
    found = []
    for base, digits in ((10, len(number_text(largest))), (2, largest.bit_length())):
        while digits := digits // 2:
            found.append(base**digits)
    return found


def _divided(by: int, number: Number) -> Number:
    return int(Fraction(number, by))


def _swapped(old: Number, new: Number, number: Number) -> Number:
    return {old: new, -old: -new}.get(number, number)


def plainly_named(case: Case) -> Case:
    """The same case with the names a, b, …, A, B, …, R1, R2, … and W1, W2, …"""
    problem = case.problem
    names = dict(zip(problem.points, ascii_lowercase, strict=False))
    names |= dict(zip(problem.intervals, ascii_uppercase, strict=False))
    labels = {label: f"R{k}" for k, label in enumerate(problem.statements(), 1)}
    others = (context.name for context in problem.contexts if context.name != ROOT)
    case = renamed(case, names, labels, {name: f"W{k}" for k, name in enumerate(others, 1)})
    return _stating(
        case, constraints=tuple(replace(c, name=None) for c in case.problem.constraints)
    )


STAGES: Sequence[Sequence[Simplification]] = (
    (_fewer_asks, _fewer_things, _fewer_constraints, _fewer_steps, _plainer_setting),
    (_fewer_points, _smaller_numbers),
    (_simpler_formulas, _moved_points),
)
"""The changes that take most away for the fewest tries come first."""
