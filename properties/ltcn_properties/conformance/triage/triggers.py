"""What a fault may need in a case.

These tell faults apart. Shrinking never brings one in, so it keeps to one fault. A failure *needs*
a trigger if it goes away once that is avoided, and failures that need the same are taken for one.
"""

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from ltcn_properties.capabilities import magnitude
from ltcn_properties.capabilities.restrictions import distinct_ends, single_pairs
from ltcn_properties.cases import Case
from ltcn_properties.conformance.triage import avoidances
from ltcn_properties.shrinking.removals import stating
from ltcn_properties.shrinking.simplifications import simply_named
from ltcn_ref.algebra import RangeSet
from ltcn_ref.algebra.ranges import in_time
from ltcn_ref.model import (
    Allen,
    AllOf,
    AnyOf,
    Distance,
    Forbid,
    Iff,
    Implies,
    InputError,
    Number,
    OneOf,
    Push,
    Retract,
)

MANY = {"points": 16, "constraints": 32, "labels": 24, "contexts": 8, "steps": 60}
"""A fault in an algorithm shrinks to fewer. One that needs more than these is one of size."""
_SPREAD_OF_A_LIMIT = 4
_LARGE_NUMBER = 120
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


class Trigger(NamedTuple):
    """Something that a case may have."""

    when: str
    """It ends the sentence "It goes wrong when …"."""
    is_in: Callable[[_Parts], bool]
    avoided: Callable[[Case], Case] | None = None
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
        "something is related to itself",
        lambda p: not distinct_ends(p.case),
        avoidances.without_loops,
    ),
    "repeated pair": Trigger(
        "a pair is constrained twice",
        lambda p: not single_pairs(p.case),
        avoidances.without_repeats,
    ),
    "origin": Trigger("there is an origin", _has("origin"), avoidances.without_origin),
    "empty range": Trigger(
        "a range holds no value", _Parts.has_empty_range, avoidances.without_empty_ranges
    ),
    "touching ranges": Trigger(
        "ranges overlap or touch", _Parts.has_touching_ranges, avoidances.merged
    ),
    "if": Trigger('there is an "if"', _uses(Implies), avoidances.spelt_out(Implies)),
    "iff": Trigger('there is an "if and only if"', _uses(Iff), avoidances.spelt_out(Iff)),
    "one": Trigger('there is an "exactly one"', _uses(OneOf), avoidances.spelt_out(OneOf)),
    "forbid": Trigger("labels are forbidden together", _uses(Forbid), avoidances.spelt_out(Forbid)),
    "strict": Trigger("a bound is strict", _has("strict"), avoidances.closed),
    "fractions": Trigger("a bound is a fraction", _has("fractions"), avoidances.whole),
    "zero": Trigger("a bound is 0", lambda p: 0 in p.numbers, avoidances.without_zeros),
    "unbounded": Trigger(
        "a range lacks an end", _has("unbounded"), avoidances.bounded, is_telling=False
    ),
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
    "retract": Trigger("a constraint is retracted", _uses(Retract), avoidances.without_retractions),
    "push": Trigger("there is a push", _uses(Push), avoidances.without_pushes),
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
