"""`auto` chooses by structure and counted work, so the same input gives the same output."""

import os
import subprocess
import sys
from dataclasses import replace
from itertools import count

import pytest

import ltcn_oracle
from larger_cases import CASES
from ltcn_ref import (
    Constraint,
    Context,
    Distance,
    Problem,
    Query,
    Question,
    Range,
    Undecided,
    closure,
    loads,
    search,
)
from ltcn_ref.model import Add, Ask, Retract, effort
from ltcn_ref.model.work import BYTES_PER_WORK, allowance, foresee, spend, watching
from ltcn_ref.search.sat import method as sat_method
from ltcn_ref.search.scenarios import backtracking
from ltcn_tools import check_certificate, explain, witnesses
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
            spend(1)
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
    assert race(lambda: spend(5) or 2, rival(lambda: giving_up("rival"))) == 2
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
    monkeypatch.setattr(rivals, "_HEAD_START_FOR_LABELS", 0)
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


@pytest.mark.parametrize("ask", ["consistent", "solution", "windows", "il_sets", "queries"])
def test_z3_is_not_started_on_a_large_plan_with_few_choices(ask, monkeypatch):
    """Without the head start for loading z3, it is the size of the plan that keeps z3 out."""
    monkeypatch.setattr(rivals, "_WORK_OF_LOADING", 0)
    monkeypatch.setattr(rivals, "_HEAD_START_FOR_LABELS", 0)
    monkeypatch.setattr(ltcn_oracle.session, "Z3Solver", None)
    lines = ["origin p0", *(f"p{k + 1} - p{k} in [1, 4]" for k in range(1500))]
    problem = loads("\n".join([*lines, "p3 - p1 in [2, 3] | [7, 8]", "p700 - p2 < 800 or p9 > p3"]))
    queries = [Query("must", problem.constraints[0].formula)] if ask == "queries" else []
    question = Question([ask], queries=queries)
    assert answer(problem, question) == search.answer(problem, question)


@pytest.mark.parametrize(
    "lines",
    [
        ["origin p0", *(f"p{k + 1} - p{k} in [1, 3] | [5, 6]" for k in range(400))],
        ["points " + ", ".join(f"p{k}" for k in range(1000)), "p1 != p2"],
    ],
    ids=["scenarios", "sat"],
)
def test_a_method_is_not_started_if_z3_costs_less_than_its_start(lines, monkeypatch):
    monkeypatch.setattr(backtracking.Scenarios, "_of_hulls", None)
    monkeypatch.setattr(sat_method, "SatMethod", None)
    problem = loads("\n".join(lines))
    assert answer(problem, Question(["consistent"])).consistent


@pytest.mark.parametrize("ask", ["windows", "il_sets", "labeled"])
def test_a_verdict_of_no_solution_settles_a_large_problem_whose_hulls_fit(ask, monkeypatch):
    links = [f"p{k + 1} - p{k} in [1, 3] | [5, 6]" for k in range(120)]
    problem = loads("\n".join(["origin p0", *links, "p9 - p8 = 4"]))
    question = Question(["consistent", ask], pairs=[("p1", "p7")])
    expected = ltcn_oracle.answer(problem, question)
    asked, by_z3 = [], rivals._by_z3
    monkeypatch.setattr(rivals, "_by_z3", lambda p, q: asked.append(q.asks) or by_z3(p, q))
    monkeypatch.setattr(witnesses, "answer_in_steps", None)
    monkeypatch.setattr(backtracking, "MAX_PART", 0)
    assert (answer(problem, question), asked) == (expected, [("consistent",)])


def test_one_verdict_says_what_is_accepted_where_the_hulls_show_each_rejection(monkeypatch):
    links = [f"p{k + 1} - p{k} in [1, 3] | [5, 6]" for k in range(120)]
    problem = loads("\n".join(["origin p0", *links, "p120 - p0 <= 119", "p120 - p0 <= 120"]))
    asked, raced = [], choosing._raced
    monkeypatch.setattr(choosing, "_raced", lambda p, q: asked.extend(q.asks) or raced(p, q))
    assert answer(problem, Question(["accepted"])).accepted == (*[True] * 120, False, True)
    assert asked == ["consistent"]


def test_z3_agrees_with_what_is_accepted_at_once(monkeypatch):
    monkeypatch.setattr(choosing, "MODEST", 0)
    question, kinds = Question(["consistent", "accepted"]), set()
    for problem in (case.problem for case in generated(120, seed=4)):
        if choosing.choices(problem) and not problem.contexts:
            found = answer(problem, question)
            assert not ltcn_oracle.judge(problem, question, found)
            kinds.add((found.consistent, choosing._accepted_at_once(problem) is not None))
    assert kinds == {(True, True), (False, True), (False, False)}


def test_z3_is_not_started_if_the_first_step_rules_out_every_scenario(monkeypatch):
    monkeypatch.setattr(rivals, "_by_z3", None)
    links = [f"p{k + 1} - p{k} in [1, 3] | [5, 6]" for k in range(300)]
    problem = loads("\n".join(["origin p0", *links, "p9 - p8 = 4"]))
    assert answer(problem, Question(["il_sets"])).il_sets == ((),)


def test_a_rival_gets_no_more_of_the_work_ahead_than_is_allowed():
    taken = []

    def rival():
        while True:
            taken.append(1)
            yield 1

    with allowance(50):
        race(lambda: foresee(10**6), rival())
    assert len(taken) == 50


def test_a_hard_query_on_a_plan_is_decided_on_its_own_points(monkeypatch):
    sizes, by_z3 = [], rivals._by_z3
    monkeypatch.setattr(rivals, "_by_z3", lambda p, q: sizes.append(len(p.points)) or by_z3(p, q))
    monkeypatch.setattr(rivals, "_cost_to_start", lambda *_: 0)
    problem = loads("\n".join(f"p{k + 1} - p{k} in [1, 2]" for k in range(50)))
    either = " or ".join(f"p{k} - p0 = {2 * k}" for k in range(1, 10))
    question = Question(["queries"], queries=[Query("can", loads(either).constraints[0].formula)])
    assert (answer(problem, question).queries, sizes) == ((True,), [10])


def test_memory_that_the_search_holds_counts_as_work(monkeypatch):
    def work():
        amounts = []
        with watching(amounts.append):
            search.answer(loads(RING), Question(["consistent"]))
        return sum(amounts)

    free = work()
    monkeypatch.setattr(backtracking, "_BYTES_AT_NO_COST", 0)
    # At the least, one matrix of 40 points waits at each of half of the choices.
    assert work() - free >= 20 * 40**2 * 2 // BYTES_PER_WORK


def test_the_witnesses_answer_for_every_branch_of_a_context(monkeypatch):
    monkeypatch.setattr(rivals, "_cost_to_start", lambda *_: 0)
    monkeypatch.setattr(rivals, "_BYTES_PER_PAIR", 0)
    monkeypatch.setattr(backtracking, "MAX_PART", 0)
    monkeypatch.setattr(rivals, "_by_z3", None)
    distances = [Distance("a", "b", [Range(k, k), Range(k + 5, k + 5)]) for k in (1, 3)]
    problem = Problem(
        points=list("abcdefghi"),
        contexts=[Context("W0", complete=True), Context("W1"), Context("W2")],
        constraints=[Constraint(d, context=f"W{k}") for k, d in enumerate(distances, 1)],
    )
    (found,) = answer(problem, Question(["network"], pairs=[("a", "b")])).network
    assert found.ranges == tuple(Range(k, k) for k in (1, 3, 6, 8))


def test_a_history_is_never_left_to_the_closure(monkeypatch):
    monkeypatch.setattr(choosing.closure, "answer", None)
    question = Question(["history"], history=[Add(0), Add(1), Ask(["il_sets"])])
    problem = loads("b - a in [0, 1] | [5, 6]\nb - a >= 2")
    assert answer(problem, question) == ltcn_oracle.answer(problem, question)
