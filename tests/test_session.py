"""Our use of z3 neither changes nor depends on the rest of the process, and can be stopped."""

import os
import signal
import threading
from fractions import Fraction
from itertools import combinations

import pytest
import z3

import ltcn_oracle
from ltcn_oracle.session import session, work_limit
from ltcn_ref import Question, Undecided, budget, loads
from support import generated

POINTS = "".join(f"(declare-const x{k} Int)(assert (<= 0 x{k} 28))" for k in range(30))
APART = [f"(or (< x{j} x{k}) (> x{j} x{k}))" for j, k in combinations(range(30), 2)]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("timeout", "1"),
        ("rlimit", "1"),
        ("pp.decimal", "true"),
        ("model", "false"),
        ("proof", "true"),
        ("auto_config", "false"),
        ("smtlib2_compliant", "true"),
        ("smt.arith.solver", "0"),
        ("smt.max_conflicts", "0"),
    ],
)
def test_the_callers_parameters_are_neither_changed_nor_heeded(name, value):
    problem = loads("b - a = 1/3\nc - b in [0, 1] | [5, 6]\nc - a in [0, 2] | [9, 9]")
    z3.set_param(name, value)
    try:
        with budget(60):
            answer = ltcn_oracle.answer(problem, Question(["solution", "il_sets"]))
        assert z3.get_param(name) == value
    finally:
        z3.reset_params()
    assert (dict(answer.solution)["b"], answer.il_sets) == (Fraction(1, 3), (("R2",), ("R4",)))


def test_the_models_do_not_depend_on_what_was_asked_before():
    def solution(case):
        return ltcn_oracle.answer(case.problem, Question(["solution", "conflict"]))

    cases = generated(25)
    assert [*map(solution, cases)] == [*map(solution, cases[::-1])][::-1]


@pytest.mark.parametrize("limit", [lambda: budget(0.1), lambda: work_limit(50_000)])
def test_a_session_goes_on_after_a_limit(limit):
    with session() as solver:
        solver.run(POINTS)
        with pytest.raises(Undecided, match=r"budget|work"), limit(), solver.assuming(*APART):
            solver.satisfiable()
        with solver.assuming("(= x0 7)"):
            assert (solver.satisfiable(), solver.numbers(1)) == (True, [7])


def test_steps_are_counted_alike_every_time():
    def steps():
        with session() as solver, solver.assuming():
            solver.run(POINTS + "".join(f"(assert {term})" for term in APART))
            assert solver.satisfiable_within(50_000) is None
            return solver.steps_taken()

    assert steps() == steps() >= 50_000


def test_a_signal_acts_inside_a_check():
    interrupter = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with session() as solver, budget(60), pytest.raises(KeyboardInterrupt):
            solver.run(POINTS + "".join(f"(assert {term})" for term in APART))
            interrupter.start()
            solver.satisfiable_afresh()
    finally:
        signal.signal(signal.SIGINT, before)


def test_an_error_of_z3_is_undecided():
    with session() as solver, pytest.raises(Undecided, match="z3 failed"):
        solver.require("(< nothing 1)")
        solver.satisfiable()
