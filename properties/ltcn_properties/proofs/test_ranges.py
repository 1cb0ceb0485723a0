"""Section 3: each operation on ranges and on sets of them gives the distances that it should."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

import pytest
import z3

from ltcn_oracle.proving import Numbers, assume, prove
from ltcn_oracle.proving.guards import Guards
from ltcn_oracle.proving.numbers import Symbolic, term_of
from ltcn_oracle.proving.proofs import symbolic
from ltcn_oracle.proving.terms import Formula, floor_term, is_whole, to_z3
from ltcn_properties.proofs.templates import (
    ALL_KINDS,
    KINDS,
    filled,
    joining_ties,
    precedes,
    sizes,
    templates,
    variable,
)
from ltcn_properties.proofs.truth import (
    D,
    exists,
    has_solution,
    holds_a_value,
    in_results,
    in_template,
    in_templates,
    value,
)
from ltcn_ref.algebra import RangeSet, ranges
from ltcn_ref.model import Range

Templates = Sequence[Range]


def sums(a: Templates, b: Templates) -> Formula:
    """S ⊗ T: a value of the one plus a value of the other."""
    chains = (frozenset({("i", x, "j"), ("j", y, "k")}) for x in a for y in b)
    return z3.Or([has_solution(chain, ("i", "k")) for chain in chains])


def is_included(a: Templates, b: Templates) -> Formula:
    """S ⊆ T: no value of the one is outside the other."""
    return z3.Not(exists([D], z3.And(in_templates(a), z3.Not(in_templates(b)))))


MEANINGS: dict[str, Callable[[Templates, Templates], Formula]] = {
    "compose": sums,
    "intersect": lambda a, b: z3.And(in_templates(a), in_templates(b)),
    "union": lambda a, b: z3.Or(in_templates(a), in_templates(b)),
    "inverse": lambda a, _: in_templates(a, -D),
    "complement": lambda a, _: z3.Not(in_templates(a)),
    "is_within": is_included,
}


def prove_on_ranges(operation: str, operands: Templates, guards: Guards) -> None:
    """It gives the right bool, or the right distances; and `None` exactly if there are none."""
    meaning = MEANINGS[operation](operands[:1], operands[1:])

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


def prove_range_is_made(template: Range, stored_as: type) -> None:
    def run(numbers: Numbers) -> Range:
        def posing(name: str) -> Any:
            number = numbers(name)
            return Symbolic(number.term, stored_as) if type(number) is Symbolic else number

        return filled(template, posing, may_be_empty=True)

    prove(run, lambda result: in_results([result]) == in_template(template))


@pytest.mark.parametrize("stored_as", [int, Fraction])
def test_a_range_keeps_the_ends_that_it_is_given(stored_as: type) -> None:
    for (template,) in templates(ALL_KINDS):
        prove_range_is_made(template, stored_as)


def is_canonical(result: RangeSet) -> Formula:
    """Its members hold values and come in order, with a value of its time between each two."""
    conditions = [holds_a_value(one) for one in result]
    for first, second in pairwise(result):
        if first.upper is None or second.lower is None:
            return z3.BoolVal(False)
        gap = value(second.lower) - value(first.upper)
        if result.integer:
            conditions.append(gap > 1)
        else:
            conditions.append(gap >= 0 if first.upper_open and second.lower_open else gap > 0)
    if result.integer:
        for one in result:
            for end, is_open in ((one.lower, one.lower_open), (one.upper, one.upper_open)):
                conditions.append(end is None or (is_whole(term_of(end)) and not is_open))
    return z3.And(conditions)


def is_the_set(result: RangeSet, meaning: Formula) -> Formula:
    """It has the one form, and holds just the distances that the meaning does."""
    return z3.And(is_canonical(result), in_results(result) == meaning)


def is_whole_beside(members: Templates) -> Formula:
    """What is true of `D` if it is whole: it is no fraction away from an end that is rounded."""
    ends = [symbolic(variable(n)) for one in members for n in (one.lower, one.upper) if n]
    floors = [to_z3(floor_term(x.term)) for x in ends] + [
        -to_z3(floor_term((-x).term)) for x in ends
    ]
    return z3.And([z3.Or(n - 1 >= D, n == D, n + 1 <= D) for n in floors])


def prove_construction(members: Templates, integer: bool, guards: Guards) -> None:
    def run(numbers: Numbers) -> RangeSet:
        given = [filled(one, numbers, may_be_empty=True) for one in members]
        return RangeSet(given, integer=integer)

    in_time = is_whole_beside(members) if integer else True
    meaning = in_templates(members)
    prove(run, lambda result: z3.Implies(in_time, is_the_set(result, meaning)), guards=guards)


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


def some_set(members: Templates, numbers: Numbers) -> RangeSet:
    """Any set with these members. The claim above shows that they may be taken to be in order."""
    given = [filled(one, numbers) for one in members]
    assume(all(precedes(a, b, with_gap=True) for a, b in pairwise(given)))
    return RangeSet(given)


def prove_on_sets(operation: str, a: Templates, b: Templates, guards: Guards) -> None:
    meaning = MEANINGS[operation](a, b)

    def run(numbers: Numbers) -> Any:
        return ON_SETS[operation](some_set(a, numbers), some_set(b, numbers))

    def claim(result: Any) -> Formula:
        return meaning == bool(result) if operation == "is_within" else is_the_set(result, meaning)

    prove(run, claim, guards=guards)


@pytest.mark.parametrize("operation", ["compose", "intersect", "union", "is_within"])
@pytest.mark.parametrize(
    ("left", "right", "kinds"),
    sizes(
        [(0, 1, "closed"), (1, 0, "closed"), (1, 1, "closed or open")],
        [(1, 1, "all"), (2, 1, "closed or open"), (1, 2, "closed or open"), (2, 2, "closed")],
    ),
)
def test_an_operation_on_two_range_sets_means_what_section_3_says(
    operation: str, left: int, right: int, kinds: str
) -> None:
    guards = joining_ties()
    for members in templates(*[KINDS[kinds]] * (left + right)):
        prove_on_sets(operation, members[:left], members[left:], guards)


@pytest.mark.parametrize("operation", ["inverse", "complement"])
@pytest.mark.parametrize(
    ("count", "kinds"), sizes([(0, "all"), (1, "all"), (2, "closed")], [(2, "all"), (3, "closed")])
)
def test_an_operation_on_one_range_set_means_what_it_says(
    operation: str, count: int, kinds: str
) -> None:
    guards = joining_ties()
    for members in filter(can_be_in_order, templates(*[KINDS[kinds]] * count)):
        prove_on_sets(operation, members, (), guards)


def prove_membership(members: Templates) -> None:
    def run(numbers: Numbers) -> bool:
        return numbers(str(D)) in some_set(members, numbers)

    prove(run, lambda is_member: in_templates(members) == is_member)


def test_a_range_set_knows_its_values() -> None:
    for members in templates(ALL_KINDS):
        prove_membership(members)
