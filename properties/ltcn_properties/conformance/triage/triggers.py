"""What a fault may need in a case, and how to say nearly the same without it.

These tell faults apart. Shrinking never brings one in, so it keeps to one fault. A failure *needs*
a trigger if it goes away once that is avoided, and failures that need the same are taken for one.
"""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from math import lcm
from typing import NamedTuple

from ltcn_oracle.floor import pair_of
from ltcn_properties.capabilities import magnitude
from ltcn_properties.capabilities.restrictions import distinct_ends, single_pairs
from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import (
    everywhere,
    rewritten,
    with_ends,
    with_numbers,
    with_ranges,
)
from ltcn_properties.shrinking.removals import asking, stating
from ltcn_properties.shrinking.simplifications import simply_named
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
    Push,
    Range,
    Retract,
)

MANY = {"points": 16, "constraints": 32, "labels": 24, "contexts": 8, "steps": 60}
"""A fault in an algorithm shrinks to fewer. One that needs more than these is one of size."""
_SPREAD_OF_A_LIMIT = 4
_LARGE_NUMBER = 120
_MOST_STAND_INS = 24
_SIMPLE_NAME = re.compile(r"[a-zA-Z]\d*")


class _Parts:
    """A case, with what several tests look at."""

    def __init__(self, case: Case) -> None:
        self.case, self.integer = case, case.problem.time == "integer"
        self.formulas, self.features, self.sizes = (
            list(case.formulas()),
            case.features(),
            case.sizes(),
        )
        self.types = {*map(type, self.formulas), *map(type, case.question.history)}
        self.lists = [one.ranges for one in self.formulas if isinstance(one, Distance)]

    @cached_property
    def numbers(self) -> list[Number]:
        return list(self.case.numbers())

    def has_empty_list(self) -> bool:
        relations = (one.relations for one in self.formulas if isinstance(one, Allen))
        parts = (one.parts for one in self.formulas if isinstance(one, AnyOf | AllOf | OneOf))
        return not (all(self.lists) and all(relations) and all(parts))

    def has_odd_names(self) -> bool:
        problem = self.case.problem
        return not all(map(_SIMPLE_NAME.fullmatch, (*problem.points, *problem.intervals)))

    def has_empty_range(self) -> bool:
        return any(not in_time(one, integer=self.integer) for some in self.lists for one in some)

    def has_touching_ranges(self) -> bool:
        return any(len(RangeSet(some).ranges) < len(some) for some in self.lists if len(some) > 1)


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


def _without_loops(case: Case) -> Case:
    return _through_stand_ins(case, of_loops=True)


def _without_repeats(case: Case) -> Case:
    return _through_stand_ins(case, of_loops=False)


def _closed(case: Case) -> Case:
    """Each open end moves inwards by a step, which in rational time is a fine one."""
    step: Number = 1
    if "fractions" in case.features():
        step = Fraction(1, 4 * lcm(*(number.denominator for number in case.numbers())))
    elif case.problem.time == "rational":
        case = with_numbers(case, lambda number: 4 * number)

    def closed(_: Distance, one: Range) -> Range:
        lower = None if one.lower is None else one.lower + step * one.lower_open
        upper = None if one.upper is None else one.upper - step * one.upper_open
        return Range(lower, upper)

    return with_ranges(case, closed)


def _bounded(case: Case) -> Case:
    far = int(sum(max(n, -n) for n in case.numbers())) + 2

    def bounded(_: Distance, one: Range) -> Range:
        lower, lower_open = (-far, False) if one.lower is None else (one.lower, one.lower_open)
        upper, upper_open = (far, False) if one.upper is None else (one.upper, one.upper_open)
        return Range(lower, upper, lower_open, upper_open)

    return with_ranges(case, bounded)


def _whole(case: Case) -> Case:
    if case.problem.time == "integer":
        empty = Range(0, 0, upper_open=True)
        return with_ranges(case, lambda _, one: in_time(one, integer=True) or empty)
    unit = lcm(*(number.denominator for number in case.numbers()))
    return with_numbers(case, lambda number: number * unit)


def _without_zeros(case: Case) -> Case:
    """Each point moves by an amount of its own."""
    problem = case.problem
    if problem.origin is not None or problem.intervals:
        raise InputError("the order of the points matters")
    shift = {point: 3 * k + k * k % 3 for k, point in enumerate(problem.points)}
    return with_ranges(
        case, lambda f, one: with_ends(one, lambda end: end + shift[f.target] - shift[f.source])
    )


def _without_origin(case: Case) -> Case:
    origin, points = case.problem.origin or "", case.problem.all_points
    after = [Distance(origin, point, (Range(0),)) for point in points if point != origin]
    return _asserting(stating(case, origin=None), after)


def _without_empty_ranges(case: Case) -> Case:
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


def _merged(case: Case) -> Case:
    def merged(formula: Formula) -> Formula:
        if not isinstance(formula, Distance):
            return formula
        return replace(formula, ranges=RangeSet(formula.ranges).ranges)

    unlabeled = tuple(replace(one, labels=()) for one in case.problem.constraints)
    return everywhere(case, merged, constraints=unlabeled)


def _spelt_out(kind: type) -> Callable[[Case], Case]:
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


class Trigger(NamedTuple):
    """Something that a case may have."""

    when: str
    """It ends the sentence "It goes wrong when …"."""
    is_in: Callable[[_Parts], bool]
    avoided: Callable[[Case], Case] | None = None
    """It raises `InputError` where it cannot be done."""
    is_telling: bool = True
    """Whether so few faults need it that two which do are likely one."""


def _has(feature: str) -> Callable[[_Parts], bool]:
    return lambda parts: feature in parts.features


def _uses(kind: type) -> Callable[[_Parts], bool]:
    return lambda parts: kind in parts.types


def _has_many(things: str) -> Callable[[_Parts], bool]:
    def has_many(parts: _Parts) -> bool:
        # A few sets of Allen's relations have many labels already.
        slack = 4 if things == "labels" and parts.sizes["intervals"] else 1
        return parts.sizes[things] > slack * MANY[things]

    return has_many


ODD_NAMES, EARLIER_REQUESTS, ROUNDING = "names", "earlier requests", "rounding"
OF_ROOM = frozenset(f"many {things}" for things in MANY)
OF_SIZE = OF_ROOM | {EARLIER_REQUESTS, ODD_NAMES}
"""The triggers of faults that lie in no algorithm, but in the room that it has or in its state."""
OF_NO_CASE = frozenset({EARLIER_REQUESTS, ROUNDING})
"""These are not told from a case alone."""
INCIDENTAL = frozenset({"loop", "repeated pair", "origin", "empty range"})
"""Each is an easy way to a clash, so a small case often has one that its fault can do without."""

TRIGGERS: dict[str, Trigger] = {
    "loop": Trigger(
        "something is related to itself", lambda p: not distinct_ends(p.case), _without_loops
    ),
    "repeated pair": Trigger(
        "a pair is constrained twice", lambda p: not single_pairs(p.case), _without_repeats
    ),
    "origin": Trigger("there is an origin", _has("origin"), _without_origin),
    "empty range": Trigger("a range holds no value", _Parts.has_empty_range, _without_empty_ranges),
    "touching ranges": Trigger("ranges overlap or touch", _Parts.has_touching_ranges, _merged),
    "if": Trigger('there is an "if"', _uses(Implies), _spelt_out(Implies)),
    "iff": Trigger('there is an "if and only if"', _uses(Iff), _spelt_out(Iff)),
    "one": Trigger('there is an "exactly one"', _uses(OneOf), _spelt_out(OneOf)),
    "forbid": Trigger("labels are forbidden together", _uses(Forbid), _spelt_out(Forbid)),
    "strict": Trigger("a bound is strict", _has("strict"), _closed),
    "fractions": Trigger("a bound is a fraction", _has("fractions"), _whole),
    "zero": Trigger("a bound is 0", lambda p: 0 in p.numbers, _without_zeros),
    "unbounded": Trigger("a range lacks an end", _has("unbounded"), _bounded, is_telling=False),
    "integer": Trigger(
        "times are whole numbers",
        _has("integer"),
        lambda case: stating(case, time="rational"),
        is_telling=False,
    ),
    "empty list": Trigger("a list of alternatives is empty", _Parts.has_empty_list),
    "large numbers": Trigger(
        "a number is large", lambda p: any(max(n, -n) > _LARGE_NUMBER for n in p.numbers)
    ),
    "complete contexts": Trigger(
        "a context is complete", lambda p: any(one.complete for one in p.case.problem.contexts)
    ),
    "pairs": Trigger("only some pairs are asked for", lambda p: p.case.question.pairs is not None),
    "retract": Trigger("a constraint is retracted", _uses(Retract)),
    "push": Trigger("there is a push", _uses(Push)),
    "disjunction": Trigger("there are alternatives", _has("disjunction"), is_telling=False),
    "allen": Trigger("there are intervals", _has("allen"), is_telling=False),
    "logic": Trigger("there are connectives", _has("logic"), is_telling=False),
    "contexts": Trigger("there are contexts", _has("contexts")),
    **{f"many {things}": Trigger(f"there are many {things}", _has_many(things)) for things in MANY},
    ODD_NAMES: Trigger("things have these names", _Parts.has_odd_names, simply_named),
    EARLIER_REQUESTS: Trigger("it has had earlier requests", lambda _: False),
    ROUNDING: Trigger("a float cannot hold a number", lambda _: False),
}
"""Those that can be avoided are tried in this order."""


def triggers_in(case: Case) -> frozenset[str]:
    """Those that a case has."""
    parts = _Parts(case)
    return frozenset(name for name, trigger in TRIGGERS.items() if trigger.is_in(parts))


def telling(names: Collection[str]) -> frozenset[str]:
    """Those of them that tell one fault from another."""
    return frozenset(name for name in names if TRIGGERS[name].is_telling)


def causes(names: Collection[str]) -> frozenset[str]:
    """The same, without those that mostly just help a stronger one to show."""
    strong = telling(names) - {"strict", "zero", "empty range", "contexts"}
    is_of_ends = strong <= {"fractions"} or strong == {"fractions", "large numbers"}
    if "integer" in names and is_of_ends and telling(names):
        # A fault in integer time shows through strict bounds and through fractions alike.
        return frozenset({"integer"})
    return strong & OF_SIZE or strong or telling(names)


def may_be_one_limit(size: int, other: int) -> bool:
    """A limit may give wrong answers at one size and a crash at another, but not far apart."""
    return max(size, other) <= _SPREAD_OF_A_LIMIT * min(size, other)


def avoiding(case: Case, names: Collection[str]) -> Case | None:
    """Nearly the same case without these triggers, or `None` if we know of no such case."""
    had = triggers_in(case)
    unwanted = {*names, *({"loop", "repeated pair", "empty range", "large numbers"} - had)}
    with suppress(InputError):
        # Avoiding one may bring in another, which gets a second turn.
        for _ in range(2):
            for name in sorted(unwanted & triggers_in(case), key=list(TRIGGERS).index):
                if (avoided := TRIGGERS[name].avoided) is not None:
                    case = avoided(case)
        case.question.check(case.problem)
        return None if unwanted & triggers_in(case) else case
    return None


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


def may_be_rounding(case: Case) -> bool:
    """Whether a small case looks like the least that floats get wrong."""
    largest = max(map(magnitude, case.numbers()), default=0).bit_length()
    # Integer time has its own rounding, which any coarse fraction shows.
    coarse = _LARGE_NUMBER if case.problem.time == "integer" else 0
    denominators = (number.denominator for number in case.numbers())
    has_odd_fraction = any(d & (d - 1) and d > coarse for d in denominators)
    # A sum outgrows the 24 or 53 bits of a float a little sooner, and 64 bits are an integer's.
    return (
        has_odd_fraction
        or largest in range(23, 27)
        or (largest > 51 and largest not in range(62, 66))
    )
