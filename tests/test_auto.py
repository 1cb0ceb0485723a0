"""`auto` chooses by structure and counted work, so the same input gives the same output."""

import os
import subprocess
import sys
from dataclasses import replace
from itertools import count

import pytest

import ltcn_oracle
from larger_cases import CASES
from ltcn_ref import Question, Undecided, closure, loads, search
from ltcn_ref.model import Add, Answer, Ask, Retract, effort
from ltcn_ref.search import allowance, cycle_of_hulls
from ltcn_ref.search.work import spend_on_scenarios
from ltcn_tools import check_certificate, explain
from ltcn_tools.auto import answer, choosing, rivals
from ltcn_tools.auto.racing import race
from support import ROOT, generated

OPTIONS = " or ".join(f"(x{k} - z = 1 and y{k} - z = 1)" for k in range(12))
RING = "\n".join(f"p{(k + 1) % 40} - p{k} in [-3, -1] | [1, 3]" for k in range(40))


def test_a_limit_on_work_stops_every_method_that_auto_would_try():
    links = [f"t{k + 1} - t{k} in [0, 0] | [{3**k}, {3**k}]" for k in range(24)]
    problem = loads("\n".join([*links, f"t24 - t0 <= {3**23}"]))
    with pytest.raises(Undecided, match="work that it was allowed"), allowance(200_000):
        answer(problem, Question(["windows"]))


def test_a_race_goes_to_the_one_with_less_work():
    def working(steps):
        for _ in range(steps):
            spend_on_scenarios(1)
        return "search"

    def rival(steps):
        yield from [1] * steps
        return "rival"

    assert race(lambda: working(10), rival(20)) == "search"
    assert race(lambda: working(20), rival(10)) == "rival"


def test_if_one_gives_up_the_other_goes_on():
    def giving_up(why):
        raise Undecided(why)

    def rival(result):
        yield 1
        return result()

    assert race(lambda: giving_up("search"), rival(lambda: 1)) == 1
    assert race(lambda: spend_on_scenarios(5) or 2, rival(lambda: giving_up("rival"))) == 2
    with pytest.raises(Undecided, match="search"):
        race(lambda: giving_up("search"), rival(lambda: giving_up("rival")))


def test_z3_takes_over_what_the_search_cannot_do():
    problem, question = loads(OPTIONS), Question(["consistent"])
    with pytest.raises(Undecided):
        search.answer(problem, question)
    assert answer(problem, question).consistent


def test_witnesses_overtake_a_search_with_too_many_scenarios():
    question = Question(["network"], pairs=[("p0", "p1"), ("p2", "p0")])
    assert answer(loads(RING), question) == ltcn_oracle.answer(loads(RING), question)


@pytest.mark.parametrize("head_start", [0, 10**9])
def test_the_answer_is_right_whoever_wins(head_start, monkeypatch):
    monkeypatch.setattr(rivals, "_cost_to_start", lambda *_: head_start)
    monkeypatch.setattr(rivals, "_WORK_OF_LOADING", 0)
    monkeypatch.setattr(rivals, "_FIRST_STEPS_FOR_LABELS", 10)
    monkeypatch.setattr(rivals, "_WORK_PER_STEP_FOR_LABELS", 0)
    monkeypatch.setattr(choosing, "_TINY_POINTS", 0)
    for seed in range(4):
        problem, question = CASES["witnesses"](seed, 5)
        if seed % 2:
            question = replace(question, asks=["il_sets", "solution"])
        assert not ltcn_oracle.judge(problem, question, answer(problem, question))


def test_each_step_of_a_history_gets_its_own_method():
    problem = loads("b - a in [0, 9]\nb - a in [1, 2] | [20, 30]\nb - a > 5")
    steps = [Add(0), Ask(["windows"]), Add(1), Add(2), Retract(1), Add(2), Ask(["network"])]
    question = Question(["consistent", "history"], history=steps)
    assert answer(problem, question) == closure.answer(problem, question)


def test_a_slow_clock_changes_nothing(monkeypatch):
    case = CASES["witnesses"](0, 12)
    expected, hours = answer(*case), count(step=3600)
    monkeypatch.setattr(effort, "monotonic", lambda: next(hours))
    assert answer(*case) == expected


def test_neither_hashing_nor_imports_change_a_solution_or_a_conflict():
    script = """
from larger_cases import CASES
from ltcn_tools.auto import answer, rivals
for head_start in (rivals._WORK_OF_LOADING, -10**9):
    rivals._WORK_OF_LOADING = head_start
    for make in CASES.values():
        for seed, points in enumerate((4, 4, 10, 10)):
            print(answer(*make(seed, points)))
"""
    first, second = (
        subprocess.run(
            [sys.executable, "-c", imports + script],
            env=os.environ | {"PYTHONHASHSEED": seed},
            cwd=ROOT / "tests",
            capture_output=True,
            check=True,
        ).stdout
        for seed, imports in (("1", ""), ("2", "import numpy"))
    )
    assert first == second != b""


def test_a_long_cycle_with_a_choice_is_explained_without_trying_its_alternatives():
    links = [f"p{k + 1} - p{k} >= 1" for k in range(999)]
    problem = loads("\n".join([*links, "p0 - p999 in [1, 2] | [5, 6]"]))
    with allowance(0):
        found = answer(problem, Question(["conflict", "core"]))
        why = explain(problem)
    assert found.conflict == found.core == why.conflict == tuple(range(1000))
    assert check_certificate(why.certificate())


def test_a_cycle_of_hulls_is_given_only_if_it_is_a_minimal_conflict():
    problems = [case.problem for case in generated(150, seed=4)]
    cycles = [(problem, cycle_of_hulls(problem, "W0")) for problem in problems]
    assert sum(cycle is not None for _, cycle in cycles) > 10
    for problem, cycle in cycles:
        if cycle is not None:
            owners = sorted({edge.constraint for edge in cycle} - {None})
            claimed = Answer(asks=("conflict",), conflict=tuple(owners))
            assert ltcn_oracle.judge(problem, Question(["conflict"]), claimed) == []


def test_a_history_is_never_left_to_the_closure(monkeypatch):
    monkeypatch.setattr(choosing.closure, "answer", None)
    question = Question(["history"], history=[Add(0), Add(1), Ask(["il_sets"])])
    problem = loads("b - a in [0, 1] | [5, 6]\nb - a >= 2")
    assert answer(problem, question) == ltcn_oracle.answer(problem, question)
