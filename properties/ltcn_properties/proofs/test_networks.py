"""Sections 4 and 7: the closure is right on all networks of some small shapes.

Each numeral in a shape is a variable, and the ranges of a choice are any that are disjoint. These
proofs start from the empty network, so they cover the whole of an update, contexts included.
Most shapes have a choice or a context, since `test_any_size` covers networks that have neither.
"""

from collections.abc import Callable
from functools import partial

import pytest
import z3

from ltcn_oracle.proving import Numbers, prove
from ltcn_properties.proofs.networks import (
    View,
    answer_is_right,
    can_be_solved,
    filled_problem,
    is_right,
    shape_of,
    view_of,
)
from ltcn_properties.proofs.orders import prove_in_every_order
from ltcn_properties.proofs.templates import filled, joining_ties, sizes
from ltcn_properties.proofs.truth import D, exists, in_template
from ltcn_ref import Answer, Distance, Problem, Query, Question, Range, closure
from ltcn_ref.closure.batch import batch_state
from ltcn_ref.closure.state import State
from ltcn_ref.model import ROOT

SMALL = {
    "a choice and a bound on one pair": "b - a in [1, 2] | (3, 4); b - a in (5, 6]",
    "a point and itself": "a - a in [1, 2] | (3, 4]",
    "an asserted I-L-Set": "b - a in [1, 2] | [3, 4]; c - b in [5, 5] | [6, 6]; forbid {R1, R3}",
    "a chain of four in a context": "context W1; b - a <= 1; in W1: c - b < 2; d - c <= 3",
    "two bounds in integer time": "time integer; b - a in (1, 2); b - a in [3, 4)",
}
LARGE = {
    "a triangle in integer time": "time integer; b - a in (1, 2]; c - b in [3, 4); c - a in (5, 6)",
    "a choice in integer time": "time integer; b - a in (1, 2) | [3, 4]; b - a in (5, 6]",
    "a three-way choice and a bound": "b - a in [1, 2] | [3, 4] | [5, 6]; b - a in [7, 8]",
    "a three-way choice in a triangle": "b - a in [1, 1] | [2, 2] | [3, 3]; c - b >= 4; c - a >= 5",
    "a triangle with a choice": "b - a in [1, 2] | [3, 4]; c - b in [5, 6]; c - a in [7, 8]",
    "a triangle with a choice and open ends": (
        "b - a in (1, 2] | [3, 4); c - b in (5, 6); c - a in [7, 8]"
    ),
    "a triangle with a choice and infinite ends": (
        "b - a in (-inf, 1] | (2, inf); c - b in [3, 4]; c - a in [5, inf)"
    ),
    "a chain of four with two choices": (
        "b - a in [1, 2] | [3, 4]; c - b in [5, 6]; d - c in [7, 7] | [8, 8]"
    ),
    "an asserted I-L-Set and a later bound": (
        "b - a in [1, 1] | [2, 2]; d - c in [3, 4] | [5, 6]; forbid {R2, R4}; d - c in [7, 8]"
    ),
    "an asserted I-L-Set in a triangle": (
        "b - a in [1, 1] | [2, 2]; c - b in [3, 3] | [4, 4]; forbid {R1, R3}; c - a in [5, 6]"
    ),
    "a context": "context W1; b - a in [1, 2]; in W1: b - a in [3, 4]; c - b in [5, 6]",
    "a context in integer time": (
        "time integer; context W1; b - a in (1, 2]; in W1: b - a in [3, 4); c - b > 5"
    ),
    "a triangle over nested contexts": (
        "context W1; context W2 under W1; "
        "b - a in [1, 2]; in W1: c - b in (3, 4]; in W2: c - a in [5, 6)"
    ),
    "a choice in a triangle that a context closes": (
        "context W1; b - a in [1, 2] | [3, 4]; c - b in [5, 6]; in W1: c - a in [7, 8]"
    ),
    "a choice and a bound in sibling contexts": (
        "context W1; context W2; "
        "in W1: b - a in [1, 2] | [3, 4]; in W2: b - a in [5, 6]; b - a in [7, 8]"
    ),
    "a ring of four that a context closes": (
        "context W1; b - a in [1, 2]; c - b in [3, 4]; d - c in [5, 6]; in W1: d - a in [7, 8]"
    ),
}
IN_ONE_ORDER = {
    "a triangle": "b - a in [1, 2]; c - b in [3, 4]; c - a in [5, 6]",
    "a ring of four": "b - a in [1, 2]; d - c in [3, 4]; d - a in [5, 6]; c - b in [7, 8]",
    "a chain with a choice in integer time": "time integer; b - a in (1, 2) | [3, 4]; c - b < 5",
    "a triangle with two choices": (
        "b - a in [1, 1] | [2, 2]; c - b in [3, 4]; c - a in [5, 5] | [6, 6]"
    ),
}
"""Shapes that are proved only in the order written."""
SHAPES = SMALL | LARGE | IN_ONE_ORDER


@pytest.mark.parametrize("name", sizes([*SMALL], [*LARGE]))
def test_the_network_is_right_after_each_update_in_every_order_and_direction(name: str) -> None:
    prove_in_every_order(shape_of(SHAPES[name]))


def prove_as_written(name: str, close: Callable[[Problem], State]) -> None:
    shape = shape_of(SHAPES[name])

    def run(numbers: Numbers) -> View | None:
        return view_of(close(filled_problem(shape, numbers)), ROOT, shape.all_points)

    prove(run, partial(is_right, shape), guards=joining_ties())


@pytest.mark.parametrize("name", sizes(["a ring of four"], ["a triangle with two choices"]))
def test_the_network_is_right_in_the_order_written(name: str) -> None:
    prove_as_written(name, State.of)


@pytest.mark.parametrize("name", sizes(["a triangle"], ["a triangle with a choice"]))
def test_closing_all_inputs_at_once_is_right_too(name: str) -> None:
    prove_as_written(name, batch_state)


def prove_answers(name: str) -> None:
    shape, question = shape_of(SHAPES[name]), Question(("consistent", "network", "il_sets"))

    def run(numbers: Numbers) -> Answer:
        return closure.answer(filled_problem(shape, numbers), question)

    prove(run, partial(answer_is_right, shape), guards=joining_ties())


@pytest.mark.parametrize(
    "name",
    sizes(
        ["a triangle", "a chain with a choice in integer time"],
        ["a choice and a bound on one pair", "an asserted I-L-Set"],
    ),
)
def test_the_engine_reads_its_answers_rightly(name: str) -> None:
    prove_answers(name)


def test_can_and_must_say_whether_some_and_all_solutions_satisfy_a_query() -> None:
    shape, asked = shape_of("b - a in [1, 2] | (3, inf)"), Range(4, 5, upper_open=True)
    taken = can_be_solved(shape, ("a", "b"))
    can = exists([D], z3.And(taken, in_template(asked)))
    must = z3.Not(exists([D], z3.And(taken, z3.Not(in_template(asked)))))

    def run(numbers: Numbers) -> tuple[bool, ...]:
        formula = Distance("a", "b", (filled(asked, numbers),))
        question = Question(("queries",), queries=(Query("can", formula), Query("must", formula)))
        return closure.answer(filled_problem(shape, numbers), question).queries

    prove(run, lambda said: z3.And(can == said[0], must == said[1]), guards=joining_ties())
