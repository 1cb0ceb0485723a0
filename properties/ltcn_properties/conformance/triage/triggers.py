"""Triggers: properties of a case that a fault may depend on, such as a strict bound.

A failure *needs* a trigger if it passes once the case is rewritten without it. Shrinking adds no
trigger, which keeps one fault's case from turning into another's.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from ltcn_properties.capabilities import magnitude
from ltcn_properties.capabilities.restrictions import distinct_ends, single_pairs
from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import with_numbers, with_ranges
from ltcn_properties.conformance.triage import rewrites
from ltcn_properties.shrinking.removals import with_problem, with_question
from ltcn_properties.shrinking.simplifications import simply_named
from ltcn_properties.subjects.outcomes import Result
from ltcn_ref.algebra import RangeSet
from ltcn_ref.algebra.ranges import in_time
from ltcn_ref.model import (
    ROOT,
    Allen,
    AllOf,
    AnyOf,
    Distance,
    Forbid,
    Iff,
    Implies,
    LtcnError,
    OneOf,
    Push,
    Range,
    Retract,
)

EARLIER_REQUESTS = "earlier requests"
"""The trigger of a failure that shows only after other requests to the same process."""
_MANY = {"points": 16, "constraints": 32, "labels": 24, "contexts": 8, "steps": 60}
"""A fault in an algorithm shrinks to fewer than these, so one that needs more is about size."""
SIZE_TRIGGERS = {f"many {things}": things for things in _MANY}
"""Each with the key of `Case.sizes` that it counts."""
_LARGE_NUMBER = 120
_SIMPLE_NAME = re.compile(r"[a-zA-Z]\d*")


class Trigger(NamedTuple):
    """How a trigger is put in words, and how a case is rewritten without it."""

    when: str
    """It ends the sentence "It goes wrong when …"."""
    rewrite: Callable[[Case], Case]


TRIGGERS = {
    "loop": Trigger("something is related to itself", rewrites.without_loops),
    "repeated pair": Trigger("a pair is constrained twice", rewrites.without_repeats),
    "origin": Trigger("there is an origin", rewrites.without_origin),
    "empty range": Trigger("a range holds no value", rewrites.without_empty_ranges),
    "touching ranges": Trigger("ranges overlap or touch", rewrites.with_ranges_merged),
    "if": Trigger('there is an "if"', partial(rewrites.without_connective, Implies)),
    "iff": Trigger('there is an "if and only if"', partial(rewrites.without_connective, Iff)),
    "one": Trigger('there is an "exactly one"', partial(rewrites.without_connective, OneOf)),
    "forbid": Trigger(
        "labels are forbidden together", partial(rewrites.without_connective, Forbid)
    ),
    "strict": Trigger("a bound is strict", rewrites.without_strict_bounds),
    "fractions": Trigger("a bound is a fraction", rewrites.without_fractions),
    "large numbers": Trigger("a number has many digits", rewrites.with_small_numbers),
    "zero": Trigger("a bound is 0", rewrites.without_zeros),
    "unbounded": Trigger("a range lacks an end", rewrites.without_missing_ends),
    "integer": Trigger("times are whole numbers", partial(with_problem, time="rational")),
    "pairs": Trigger("only some pairs are asked for", partial(with_question, pairs=None)),
    "retract": Trigger("a constraint is retracted", rewrites.without_retractions),
    "push": Trigger("there is a push", rewrites.without_pushes),
    "names": Trigger("things have these names", simply_named),
}
"""The triggers that can be rewritten away, in the order in which experiments try them."""


def triggers_in(case: Case) -> frozenset[str]:
    """Return the triggers of a case: those of `TRIGGERS`, of size, and a few with no rewrite."""
    problem, question = case
    formulas, numbers, sizes = list(case.formulas()), list(case.numbers()), case.sizes()
    types = {*map(type, formulas), *map(type, question.history)}
    range_lists = [one.ranges for one in formulas if isinstance(one, Distance)]
    lists = [
        *range_lists,
        *(one.relations for one in formulas if isinstance(one, Allen)),
        *(one.parts for one in formulas if isinstance(one, AnyOf | AllOf | OneOf)),
    ]
    is_integer = problem.time == "integer"
    present = {
        "loop": not distinct_ends(case),
        "repeated pair": not single_pairs(case),
        "empty range": any(not in_time(one, integer=is_integer) for one in case.ranges()),
        "touching ranges": any(
            len(RangeSet(ranges).ranges) < len(ranges) for ranges in range_lists if len(ranges) > 1
        ),
        "if": Implies in types,
        "iff": Iff in types,
        "one": OneOf in types,
        "forbid": Forbid in types,
        "large numbers": any(magnitude(number) > _LARGE_NUMBER for number in numbers),
        "zero": 0 in numbers,
        "pairs": question.pairs is not None,
        "retract": Retract in types,
        "push": Push in types,
        "names": not all(map(_SIMPLE_NAME.fullmatch, (*problem.points, *problem.intervals))),
        "empty list": not all(lists),
        "complete contexts": any(context.complete for context in problem.contexts),
    }
    for trigger, things in SIZE_TRIGGERS.items():
        # A few sets of Allen's relations have many labels already.
        slack = 4 if things == "labels" and problem.intervals else 1
        present[trigger] = sizes[things] > slack * _MANY[things]
    features = case.features() - {"rational"}
    return features | {trigger for trigger, is_present in present.items() if is_present}


def without_trigger(case: Case, trigger: str) -> Case | None:
    """Return nearly the same case without a trigger that it has, or `None` if we know of none."""
    before = triggers_in(case)
    if trigger not in before or trigger not in TRIGGERS:
        return None
    # A rewrite must not bring in one of these, which many faults need.
    unwanted = {trigger} | ({"loop", "repeated pair", "empty range", "large numbers"} - before)
    with suppress(LtcnError):
        for _ in range(3):
            found = unwanted & triggers_in(case)
            left = [name for name in TRIGGERS if name in found]
            if not left:
                case.question.check(case.problem)
                return case
            case = TRIGGERS[left[0]].rewrite(case)
    return None


_ERASERS: dict[str, Callable[[Case], Case]] = {
    "the kind of time": partial(with_problem, time="rational"),
    "the origin": partial(with_problem, origin=None),
    "the context asked about": partial(with_question, context=ROOT),
    "strictness": lambda case: with_ranges(case, lambda _, one: Range(one.lower, one.upper)),
    "numbers": lambda case: with_numbers(case, lambda _: 0),
}
"""Each erases one aspect of a case, so two cases that differ only in that become equal."""


def sole_difference(failure: Result) -> str:
    """Return the one way in which a failing case differs from the request before it, or "".

    That is what the key of a stale cache leaves out.
    """
    if not failure.earlier or failure.earlier[-1] == failure.case:
        return ""
    before = failure.earlier[-1]
    if before.sizes() != failure.case.sizes():
        return ""
    for difference, erased in _ERASERS.items():
        with suppress(LtcnError):
            if erased(before) == erased(failure.case):
                return difference
    return ""
