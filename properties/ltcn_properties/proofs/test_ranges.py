"""Section 3: each operation on ranges and on sets of them gives the distances that it should."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

import pytest
import z3

from ltcn_oracle.proving import Numbers, assume, prove
from ltcn_oracle.proving.guards import Guards
from ltcn_oracle.proving.numbers import Symbolic
from ltcn_oracle.proving.proofs import symbolic
from ltcn_oracle.proving.terms import Formula, floor_term, to_z3
from ltcn_properties.proofs.templates import (
    ALL_KINDS,
    KINDS,
    filled,
    joining_ties,
    precedes,
    sizes,
    templates,
    variable,
    whole,
)
from ltcn_properties.proofs.truth import (
    D,
    any_distance,
    exists,
    has_solution,
    holds_a_value,
    in_results,
    in_template,
    in_templates,
    in_time,
    is_canonical,
)
from ltcn_ref.algebra import RangeSet, ranges
from ltcn_ref.model import Range

Templates = Sequence[Range]


def sums(a: Templates, b: Templates, d: Any) -> Formula:
    """Return the formula that `d` is in a ⊗ b: it is a value of `a` plus a value of `b`."""
    chains = (frozenset({("i", x, "j"), ("j", y, "k")}) for x in a for y in b)
    return z3.Or([has_solution(chain, ("i", "k"), d.is_int()) for chain in chains])


def is_included(a: Templates, b: Templates, d: Any) -> Formula:
    """Return the formula that a ⊆ b: no value of `a` is outside `b`."""
    return z3.Not(exists([d], z3.And(in_templates(a, d), z3.Not(in_templates(b, d)))))


MEANINGS: dict[str, Callable[[Templates, Templates, Any], Formula]] = {
    "compose": sums,
    "intersect": lambda a, b, d: z3.And(in_templates(a, d), in_templates(b, d)),
    "union": lambda a, b, d: z3.Or(in_templates(a, d), in_templates(b, d)),
    "inverse": lambda a, _, d: in_templates(a, -d),
    "complement": lambda a, _, d: z3.Not(in_templates(a, d)),
    "is_within": is_included,
}


def prove_on_ranges(operation: str, operands: Templates, guards: Guards) -> None:
    """Prove that an operation returns the right bool or range, and `None` for an empty range."""
    meaning = MEANINGS[operation](operands[:1], operands[1:], D)

    def run(numbers: Numbers) -> Any:
        return getattr(ranges, operation)(*(filled(one, numbers) for one in operands))

    def claim(result: Any) -> Formula:
        if operation == "is_within":
            return meaning == bool(result)
        return z3.And(in_results([result]) == meaning, result is None or holds_a_value(result))

    prove(run, claim, guards=guards)


@pytest.mark.parametrize("operation", ["compose", "intersect", "is_within", "inverse"])
def test_an_operation_on_ranges_means_what_section_3_says(operation: str) -> None:
    guards = Guards()
    for operands in templates(*[ALL_KINDS] * (1 if operation == "inverse" else 2)):
        prove_on_ranges(operation, operands, guards)


def prove_range_is_made(template: Range, stored_as: type, guards: Guards) -> None:
    """Prove that `Range` keeps its ends, which it is given as `int` or as `Fraction`."""

    def run(numbers: Numbers) -> Range:
        def posing(name: str) -> Any:
            number = numbers(name)
            if type(number) is Symbolic:
                return Symbolic(number.term, stored_as)
            return Fraction(number) if stored_as is Fraction else number

        return filled(template, posing, may_be_empty=True)

    prove(run, lambda result: in_results([result]) == in_template(template), guards=guards)


@pytest.mark.parametrize("stored_as", [int, Fraction])
def test_a_range_keeps_the_ends_that_it_is_given(stored_as: type) -> None:
    guards = Guards()
    for (template,) in templates(ALL_KINDS):
        prove_range_is_made(template, stored_as, guards)


def is_the_set(result: RangeSet, meaning: Formula, integer: bool) -> Formula:
    """Return the claim that a set has this `integer` flag, is canonical, and equals `meaning`."""
    is_well_formed = z3.And(result.integer == integer, is_canonical(result.ranges, integer))
    return z3.And(is_well_formed, in_results(result.ranges) == meaning)


def is_whole_beside(members: Templates) -> Formula:
    """Return what follows if `D` is whole: it equals each rounded end, or is 1 or more away."""
    ends = [symbolic(variable(n)) for one in members for n in (one.lower, one.upper) if n]
    floors = [to_z3(floor_term(x.term)) for x in ends] + [
        -to_z3(floor_term((-x).term)) for x in ends
    ]
    return z3.And([z3.Or(n - 1 >= D, n == D, n + 1 <= D) for n in floors])


def prove_construction(members: Templates, integer: bool, guards: Guards) -> None:
    def run(numbers: Numbers) -> RangeSet:
        given = [filled(one, numbers, may_be_empty=True) for one in members]
        return RangeSet(given, integer=integer)

    def claim(result: RangeSet) -> Formula:
        is_a_distance = is_whole_beside(members) if integer else True
        return z3.Implies(is_a_distance, is_the_set(result, in_templates(members), integer))

    prove(run, claim, guards=guards)


@pytest.mark.parametrize(
    ("count", "kinds", "time"),
    sizes(
        [(1, "all", "rational"), (1, "all", "integer"), (2, "closed or open", "rational")],
        [(2, "all", "rational"), (2, "all", "integer"), (3, "closed or open", "rational")],
    ),
)
def test_a_range_set_holds_its_members_in_one_form(count: int, kinds: str, time: str) -> None:
    guards = joining_ties() if time == "rational" else Guards()
    for members in templates(*[KINDS[kinds]] * count):
        prove_construction(members, time == "integer", guards)


ON_SETS: dict[str, Callable[[RangeSet, RangeSet], Any]] = {
    "compose": lambda a, b: a + b,
    "intersect": lambda a, b: a & b,
    "union": lambda a, b: a | b,
    "is_within": lambda a, b: a <= b,
    "inverse": lambda a, _: -a,
    "complement": lambda a, _: ~a,
}


def can_be_in_order(members: Templates) -> bool:
    return all(a.upper is not None and b.lower is not None for a, b in pairwise(members))


def some_set(members: Templates, numbers: Numbers, integer: bool) -> RangeSet:
    """Return the `RangeSet` of these templates, with their ends taken from `numbers`.

    By the proof above, they may be taken to be in order, and in integer time to have whole ends.
    """
    given = [filled(one, whole(numbers) if integer else numbers) for one in members]
    assume(all(precedes(a, b, with_gap=True) for a, b in pairwise(given)))
    return RangeSet(given, integer=integer)


def prove_on_sets(
    operation: str, a: Templates, b: Templates, integer: bool, guards: Guards
) -> None:
    meaning = MEANINGS[operation](a, b, any_distance(integer))

    def run(numbers: Numbers) -> Any:
        return ON_SETS[operation](some_set(a, numbers, integer), some_set(b, numbers, integer))

    def claim(result: Any) -> Formula:
        if operation == "is_within":
            return in_time(meaning == bool(result), integer)
        return in_time(is_the_set(result, meaning, integer), integer)

    prove(run, claim, guards=guards)


@pytest.mark.parametrize("operation", ["compose", "intersect", "union", "is_within"])
@pytest.mark.parametrize(
    ("left", "right", "kinds", "time"),
    sizes(
        [
            (0, 1, "closed", "rational"),
            (1, 0, "closed", "rational"),
            (1, 1, "closed or open", "rational"),
            (1, 1, "closed", "integer"),
        ],
        [
            (1, 1, "all", "rational"),
            (2, 1, "closed or open", "rational"),
            (1, 2, "closed or open", "rational"),
            (2, 2, "closed", "rational"),
            (1, 1, "closed or infinite", "integer"),
            (2, 1, "closed", "integer"),
            (1, 2, "closed", "integer"),
        ],
    ),
)
def test_an_operation_on_two_range_sets_means_what_section_3_says(
    operation: str, left: int, right: int, kinds: str, time: str
) -> None:
    guards = joining_ties()
    for members in templates(*[KINDS[kinds]] * (left + right)):
        prove_on_sets(operation, members[:left], members[left:], time == "integer", guards)


@pytest.mark.parametrize("time", ["rational", "integer"])
@pytest.mark.parametrize("operation", ["inverse", "complement"])
@pytest.mark.parametrize(
    ("count", "kinds"), sizes([(0, "all"), (1, "all"), (2, "closed")], [(2, "all"), (3, "closed")])
)
def test_an_operation_on_one_range_set_means_what_it_says(
    operation: str, count: int, kinds: str, time: str
) -> None:
    guards = joining_ties()
    for members in filter(can_be_in_order, templates(*[KINDS[kinds]] * count)):
        prove_on_sets(operation, members, (), time == "integer", guards)


def prove_membership(members: Templates, integer: bool, guards: Guards) -> None:
    def run(numbers: Numbers) -> bool:
        distance = (whole(numbers) if integer else numbers)(str(D))
        return distance in some_set(members, numbers, integer)

    meaning = in_templates(members, any_distance(integer))
    prove(run, lambda is_member: in_time(meaning == is_member, integer), guards=guards)


@pytest.mark.parametrize("time", ["rational", "integer"])
def test_a_range_set_knows_its_values(time: str) -> None:
    guards = Guards()
    for members in templates(ALL_KINDS):
        prove_membership(members, time == "integer", guards)
