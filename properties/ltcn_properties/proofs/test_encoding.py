"""Sections 5 and 6: an encoding admits exactly the positions that its formula does.

The points are at any positions, and the oracle's `Assignment` says whether a formula holds there.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations
from math import floor

import pytest

from ltcn_oracle.meaning import Assignment, contains
from ltcn_oracle.proving import Numbers, assume, prove
from ltcn_properties.proofs.networks import shape_of
from ltcn_properties.proofs.templates import filled_formula, joining_ties, sizes
from ltcn_ref import Allen, Constraint, Not, Problem, Range, encode_relations
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.algebra.labels import Label
from ltcn_ref.encoding.logic import Meanings
from ltcn_ref.encoding.lowering import Lowered, lower, lower_all
from ltcn_ref.model import RELATIONS

TWO_INTERVALS = Problem(intervals=("I", "J"))
Relations = tuple[str, ...]


def sets_of_relations(largest: int) -> list[Relations]:
    return [one for size in range(1, largest + 1) for one in combinations(RELATIONS, size)]


def placed(problem: Problem, numbers: Numbers) -> Assignment:
    """Return times for the points from `numbers`, assuming that intervals start before they end."""
    at = {point: numbers(point) for point in problem.all_points}
    if problem.time == "integer":
        at = {point: floor(time) for point, time in at.items()}
    assume(all(at[f"{one}.start"] < at[f"{one}.end"] for one in problem.intervals))
    return Assignment(problem, at)


def relation_at(where: Assignment) -> str:
    (found,) = (one for one in RELATIONS if where.satisfies(Allen("I", "J", (one,))))
    return found


def true_labels(one: Input[Range], where: Assignment) -> list[Label]:
    """Return the labels of an input's disjuncts that hold. A single disjunct has the label R0."""
    distance = where.at[one.target] - where.at[one.source]
    return [label for label, r in one.disjuncts.items() if r is not None and contains(r, distance)]


def admits(lowered: Lowered, true: Callable[[Input[Range]], list[Label]]) -> bool:
    """Return whether exactly one disjunct of each input holds, and no I-L-Set does."""
    each = list(map(true, lowered.inputs))
    chosen = {label for labels in each for label in labels}
    return all(len(one) == 1 for one in each) and not any(map(chosen.issuperset, lowered.il_sets))


@pytest.mark.parametrize("largest", sizes([3], [13]))
def test_table_1_admits_exactly_the_stated_relations(largest: int) -> None:
    encodings = {one: encode_relations("I", one, "J") for one in sets_of_relations(largest)}
    lines = list(
        {repr(line): line for one in encodings.values() for line in one.constraints}.values()
    )

    def run(numbers: Numbers) -> bool:
        where = placed(TWO_INTERVALS, numbers)
        true: set[str] = set()
        for line in lines:
            distance = where.at[line.target] - where.at[line.source]
            (label,) = (name for name, values in line.ranges.items() if contains(values, distance))
            true.add(label)
        relation = relation_at(where)
        for stated, encoded in encodings.items():
            is_excluded = any(map(true.issuperset, encoded.il_sets()))
            if is_excluded == (relation in stated):
                return False
        return True

    (ending,) = prove(run).values()
    assert len(ending.paths) >= len(RELATIONS)


def prove_compact_form(largest: int, time: str, *, negated: bool) -> None:
    meanings, lowered = Meanings(time == "integer", {}), {}
    for stated in sets_of_relations(largest):
        formula = Allen("I", "J", stated)
        lowered[stated] = lower(Constraint(Not(formula) if negated else formula), meanings)
    # The inputs are keyed by id, since few are distinct and hashing them is slow.
    inputs = {id(one): one for each in lowered.values() for one in each.inputs}
    problem = replace(TWO_INTERVALS, time="integer" if time == "integer" else "rational")

    def run(numbers: Numbers) -> bool:
        where = placed(problem, numbers)
        true = {key: true_labels(one, where) for key, one in inputs.items()}
        relation = relation_at(where)
        return all(
            admits(each, lambda one: true[id(one)]) == ((relation in stated) != negated)
            for stated, each in lowered.items()
        )

    prove(run)


@pytest.mark.parametrize("negated", [False, True])
@pytest.mark.parametrize("time", ["rational", "integer"])
@pytest.mark.parametrize("largest", sizes([2], [13]))
def test_the_compact_form_admits_exactly_the_stated_relations(
    largest: int, time: str, negated: bool
) -> None:
    prove_compact_form(largest, time, negated=negated)


def prove_formula(text: str) -> None:
    shape = shape_of(text)

    def run(numbers: Numbers) -> bool:
        given = (replace(c, formula=filled_formula(c.formula, numbers)) for c in shape.constraints)
        problem = replace(shape, constraints=tuple(given))
        lowered, _ = lower_all(problem, problem.constraints)
        where = placed(problem, numbers)
        holds = all(where.satisfies(one.formula) for one in problem.constraints)
        return admits(lowered, lambda one: true_labels(one, where)) == holds

    prove(run, guards=joining_ties())


@pytest.mark.parametrize(
    "text",
    sizes(
        [
            "not b - a in [1, 2)",
            "b - a >= 1 or b - c < 2",
            "b - a in [1, 2] | (3, inf)",
            "time integer; b - a > 1",
        ],
        [
            "b - a in [1, 2] | (3, 4)",
            "not a - b in (1, 2] | [3, 4]",
            "b - a in [1, 2] or a - b in (3, 4]",
            "if b - a in (1, 2) then c - b in [3, 4]",
            "b - a in [1, 2) iff not c - a = 3",
            "one(b - a <= 1, c - b > 2, c - a = 3)",
            "b - a < 1 or b - a = 2 or a - b = 1 or (b - a > 2 and c - a <= 3)",
            "b - a in [1, 2] | (3, inf); R1 or c - a > 4",
        ],
    ),
)
def test_a_formula_becomes_inputs_and_sets_that_admit_what_it_does(text: str) -> None:
    prove_formula(text)
