"""Ways to say nearly the same as a case, without one of its `triggers`.

Each raises `InputError` where it cannot be done.
"""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import lcm

from ltcn_oracle.floor import pair_of
from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import (
    everywhere,
    rewritten,
    with_ends,
    with_numbers,
    with_ranges,
)
from ltcn_properties.shrinking.removals import asking, stating
from ltcn_ref.algebra import RangeSet
from ltcn_ref.algebra.ranges import in_time
from ltcn_ref.model import (
    Add,
    Allen,
    AllOf,
    AnyOf,
    Constraint,
    Distance,
    Forbid,
    Formula,
    Holds,
    Iff,
    Implies,
    InputError,
    Not,
    Number,
    OneOf,
    Pop,
    Push,
    Range,
    Retract,
    Step,
)

_MOST_STAND_INS = 24


def _through_stand_ins(case: Case, *, of_loops: bool) -> Case:
    """Each loop, or else each repeat, speaks of a new thing that is held equal to the old one."""
    problem, seen, ties = case.problem, set[frozenset[str]](), list[Distance | Allen]()
    taken = {*problem.points, *problem.intervals}
    spare = [name for k in range(_MOST_STAND_INS) if (name := f"z{k}") not in taken]
    far_ends: dict[str, str] = {}

    def stand_in(name: str, is_interval: bool) -> str:
        if not spare:
            raise InputError("that would take too many stand-ins")
        new = spare.pop(0)
        ties.append(
            Allen(name, new, ("e",)) if is_interval else Distance(name, new, (Range(0, 0),))
        )
        return new

    def change(formula: Formula) -> Formula:
        if not isinstance(formula, Distance | Allen):
            return formula
        first, second = pair_of(formula)
        pair = frozenset((first, second))
        is_interval = isinstance(formula, Allen)
        if of_loops and first == second:
            # With one stand-in, a loop would become a repeated pair. Two loops on one thing do.
            if first not in far_ends:
                far_ends[first] = stand_in(stand_in(first, is_interval), is_interval)
            second = far_ends[first]
        elif not of_loops and pair in seen:
            for _ in range(2 if first == second else 1):
                second = stand_in(second, is_interval)
        seen.add(pair)
        if isinstance(formula, Allen):
            return Allen(first, second, formula.relations)
        return Distance(first, second, formula.ranges)

    constraints = [replace(c, formula=rewritten(c.formula, change)) for c in problem.constraints]
    queries = [replace(q, formula=rewritten(q.formula, change)) for q in case.question.queries]
    case = stating(
        asking(case, queries=tuple(queries)),
        points=(*problem.points, *(tie.target for tie in ties if isinstance(tie, Distance))),
        intervals=(*problem.intervals, *(tie.right for tie in ties if isinstance(tie, Allen))),
        constraints=tuple(constraints),
    )
    return _asserting(case, ties)


def _asserting(case: Case, formulas: Collection[Formula]) -> Case:
    """A case with more constraints, which its history adds first."""
    old = case.problem.constraints
    case = stating(case, constraints=(*old, *map(Constraint, formulas)))
    if not case.question.history:
        return case
    added = (Add(len(old) + k) for k in range(len(formulas)))
    return asking(case, history=(*added, *case.question.history))


def without_loops(case: Case) -> Case:
    """Each loop ends at a stand-in."""
    return _through_stand_ins(case, of_loops=True)


def without_repeats(case: Case) -> Case:
    """Each later constraint on a pair speaks of a stand-in."""
    return _through_stand_ins(case, of_loops=False)


def closed(case: Case) -> Case:
    """Each open end moves inwards by a step, which in rational time is a fine one."""
    step: Number = 1
    if "fractions" in case.features():
        step = Fraction(1, 4 * lcm(*(number.denominator for number in case.numbers())))
    elif case.problem.time == "rational":
        case = with_numbers(case, lambda number: 4 * number)

    def change(_: Distance, one: Range) -> Range:
        lower = None if one.lower is None else one.lower + step * one.lower_open
        upper = None if one.upper is None else one.upper - step * one.upper_open
        return Range(lower, upper)

    return with_ranges(case, change)


def bounded(case: Case) -> Case:
    """Each missing end lies farther off than any sum of the numbers."""
    far = int(sum(max(n, -n) for n in case.numbers())) + 2

    def change(_: Distance, one: Range) -> Range:
        lower, lower_open = (-far, False) if one.lower is None else (one.lower, one.lower_open)
        upper, upper_open = (far, False) if one.upper is None else (one.upper, one.upper_open)
        return Range(lower, upper, lower_open, upper_open)

    return with_ranges(case, change)


def whole(case: Case) -> Case:
    """The fractions are scaled away, or in integer time rounded inwards."""
    if case.problem.time == "integer":
        empty = Range(0, 0, upper_open=True)
        return with_ranges(case, lambda _, one: in_time(one, integer=True) or empty)
    unit = lcm(*(number.denominator for number in case.numbers()))
    return with_numbers(case, lambda number: number * unit)


def without_zeros(case: Case) -> Case:
    """Each point moves by an amount of its own."""
    problem = case.problem
    if problem.origin is not None or problem.intervals:
        raise InputError("the order of the points matters")
    shift = {point: 3 * k + k * k % 3 for k, point in enumerate(problem.points)}
    return with_ranges(
        case, lambda f, one: with_ends(one, lambda end: end + shift[f.target] - shift[f.source])
    )


def without_origin(case: Case) -> Case:
    """Constraints say that it comes first."""
    origin, points = case.problem.origin or "", case.problem.all_points
    after = [Distance(origin, point, (Range(0),)) for point in points if point != origin]
    return _asserting(stating(case, origin=None), after)


def without_empty_ranges(case: Case) -> Case:
    """The two ends of such a range go into two constraints."""
    constraints, uppers = list(case.problem.constraints), []
    for index, constraint in enumerate(constraints):
        match constraint.formula:
            case Distance(p, q, (one,)) if not in_time(one, integer=case.problem.time == "integer"):
                assert one.lower is not None and one.upper is not None
                lower = Distance(p, q, (Range(one.lower, one.lower + 3, one.lower_open),))
                constraints[index] = replace(constraint, formula=lower)
                uppers.append(
                    Distance(p, q, (Range(one.upper - 3, one.upper, False, one.upper_open),))
                )
    return _asserting(stating(case, constraints=tuple(constraints)), uppers)


def merged(case: Case) -> Case:
    """Ranges that overlap or touch become one."""

    def change(formula: Formula) -> Formula:
        if not isinstance(formula, Distance):
            return formula
        return replace(formula, ranges=RangeSet(formula.ranges).ranges)

    unlabeled = tuple(replace(one, labels=()) for one in case.problem.constraints)
    return everywhere(case, change, constraints=unlabeled)


def spelt_out(kind: type) -> Callable[[Case], Case]:
    """One connective in terms of "and", "or" and "not"."""

    def change(formula: Formula) -> Formula:
        match formula:
            case Implies(premise, conclusion) if kind is Implies:
                return AllOf((AnyOf((Not(premise), conclusion)),))
            case Iff(first, second) if kind is Iff:
                return AllOf((AnyOf((Not(first), second)), AnyOf((Not(second), first))))
            case OneOf(parts) if kind is OneOf:
                others = (Not(AnyOf(parts[:k] + parts[k + 1 :])) for k in range(len(parts)))
                return AnyOf(tuple(map(AllOf, zip(parts, others, strict=True))))
            case Forbid(labels) if kind is Forbid:
                return Not(AllOf(tuple(map(Holds, labels))))
        return formula

    return lambda case: everywhere(case, change)


def without_retractions(case: Case) -> Case:
    """What would be retracted is never added."""
    kept: list[Step] = []
    for step in case.question.history:
        if isinstance(step, Retract):
            kept = [earlier for earlier in kept if earlier != Add(step.index)]
        else:
            kept.append(step)
    return asking(case, history=tuple(kept))


def without_pushes(case: Case) -> Case:
    """What would be popped is never done."""
    kept: list[Step] = []
    lengths_at_pushes = []
    for step in case.question.history:
        if isinstance(step, Push):
            lengths_at_pushes.append(len(kept))
        elif isinstance(step, Pop):
            del kept[lengths_at_pushes.pop() :]
        else:
            kept.append(step)
    return asking(case, history=tuple(kept))


def in_rational_time(case: Case) -> Iterator[Case]:
    """A case of integer time, with the ends on one side rounded so that its clash may stay."""

    def rounded(is_lower: bool, _: Distance, one: Range) -> Range:
        lower, upper = (
            Range(one.lower, None, one.lower_open),
            Range(None, one.upper, True, one.upper_open),
        )
        if is_lower:
            lower = in_time(lower, integer=True) or lower
        else:
            upper = in_time(upper, integer=True) or upper
        return Range(lower.lower, upper.upper, lower.lower_open, upper.upper_open)

    for is_lower in (True, False):
        with suppress(InputError):
            yield stating(with_ranges(case, partial(rounded, is_lower)), time="rational")
