"""`auto` chooses by structure and counted work, so the same input gives the same output."""

import os
import subprocess
import sys
from dataclasses import replace
from itertools import combinations, count

import pytest
import z3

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
from ltcn_ref.model.work import allowance, foresee, spend
from ltcn_tools import check_certificate, explain
from ltcn_tools.auto import answer
from ltcn_tools.auto.fallbacks import fallback_for
from ltcn_tools.auto.racing import race
from support import ROOT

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

    def fallback(steps):
        yield from [1] * steps
        return "fallback"

    assert race(lambda: working(10), fallback(20)) == "search"
    assert race(lambda: working(20), fallback(10)) == "fallback"


def test_a_fallback_may_count_work_of_its_own():
    def fallback():
        spend(1)
        yield 1
        return "fallback"

    assert race(lambda: spend(5), fallback()) == "fallback"


def test_if_one_gives_up_the_other_goes_on():
    def giving_up(why):
        raise Undecided(why)

    def fallback(result):
        yield 1
        return result()

    assert race(lambda: giving_up("search"), fallback(lambda: 1)) == 1
    assert race(lambda: spend(5) or 2, fallback(lambda: giving_up("fallback"))) == 2
    with pytest.raises(Undecided, match="search"):
        race(lambda: giving_up("search"), fallback(lambda: giving_up("fallback")))


def test_z3_takes_over_what_the_search_cannot_do():
    problem, question = loads(OPTIONS), Question(["consistent"])
    with pytest.raises(Undecided):
        search.answer(problem, question)
    assert answer(problem, question).consistent


def test_witnesses_overtake_a_search_with_too_many_scenarios():
    question = Question(["network"], pairs=[("p0", "p1"), ("p2", "p0")])
    assert answer(loads(RING), question) == ltcn_oracle.answer(loads(RING), question)


def by_the_fallback(problem, question):
    """The answer that auto gives when the search gives up at once."""

    def giving_up():
        raise Undecided("the search")

    return race(giving_up, fallback_for(problem, question))


@pytest.fixture
def without_z3(monkeypatch):
    monkeypatch.setattr(z3, "Context", None)


@pytest.fixture
def asked_of_z3(monkeypatch):
    """The size of each problem that auto gives to the engine z3, and what it asks."""
    asked, by_z3 = [], ltcn_oracle.answer

    def noting(problem, question):
        asked.append((len(problem.points), question.asks))
        return by_z3(problem, question)

    monkeypatch.setattr(ltcn_oracle, "answer", noting)
    return asked


@pytest.mark.parametrize("engine", [answer, by_the_fallback])
def test_the_answer_is_right_whoever_wins(engine):
    for seed in range(4):
        problem, question = CASES["witnesses"](seed, 5)
        if seed % 2:
            question = replace(question, asks=["il_sets", "solution"])
        assert not ltcn_oracle.judge(problem, question, engine(problem, question))


def test_z3_gets_more_steps_until_it_has_every_i_l_set():
    problem = loads("one(" + ", ".join(f"p{k} - a = 1" for k in range(16)) + ")")
    pairs = {frozenset(pair) for pair in combinations(problem.labels_in("W0"), 2)}
    assert set(map(frozenset, by_the_fallback(problem, Question(["il_sets"])).il_sets)) == pairs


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
from test_auto import answer, by_the_fallback
for engine in (answer, by_the_fallback):
    for make in CASES.values():
        for seed, points in enumerate((4, 4, 10, 10)):
            print(engine(*make(seed, points)))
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
def test_z3_is_not_started_on_a_large_plan_with_few_choices(ask, without_z3):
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
def test_z3_takes_over_if_it_costs_less_than_the_start_of_a_method(lines, asked_of_z3):
    assert answer(loads("\n".join(lines)), Question(["consistent"])).consistent
    assert asked_of_z3


@pytest.mark.parametrize("ask", ["windows", "il_sets", "labeled"])
def test_a_verdict_of_no_solution_settles_a_large_problem_whose_hulls_fit(ask, asked_of_z3):
    links = [f"p{k + 1} - p{k} in [1, 3] | [5, 6]" for k in range(120)]
    problem = loads("\n".join(["origin p0", *links, "p9 - p8 = 4"]))
    question = Question(["consistent", ask], pairs=[("p1", "p7")])
    found = by_the_fallback(problem, question)
    assert asked_of_z3 == [(121, ("consistent",))]
    assert found == ltcn_oracle.answer(problem, question)


@pytest.mark.parametrize(
    ("last", "verdicts"),
    [
        (["p60 - p0 <= 59", "p60 - p0 <= 60"], (False, True)),
        (["p9 - p8 = 4", "p9 - p8 = 5"], (False, True)),
        (["p9 - p8 = 5", "p60 - p0 <= 64"], (True, True)),
    ],
    ids=["rejected by the hulls", "rejected between two ranges", "none rejected"],
)
def test_what_is_accepted_among_many_choices(last, verdicts):
    links = [f"p{k + 1} - p{k} in [1, 3] | [5, 6]" for k in range(60)]
    problem = loads("\n".join(["origin p0", *links, *last]))
    assert answer(problem, Question(["accepted"])).accepted == (*[True] * 60, *verdicts)


def test_z3_is_not_started_if_the_first_step_rules_out_every_scenario(without_z3):
    links = [f"p{k + 1} - p{k} in [1, 3] | [5, 6]" for k in range(300)]
    problem = loads("\n".join(["origin p0", *links, "p9 - p8 = 4"]))
    assert answer(problem, Question(["il_sets"])).il_sets == ((),)


def test_a_fallback_gets_no_more_of_the_work_ahead_than_is_allowed():
    taken = []

    def fallback():
        while True:
            taken.append(1)
            yield 1

    with allowance(50):
        race(lambda: foresee(10**6), fallback())
    assert len(taken) == 50


def test_a_hard_query_on_a_plan_is_decided_on_its_own_points(asked_of_z3):
    problem = loads("\n".join(f"p{k + 1} - p{k} in [1, 2]" for k in range(90)))
    either = " or ".join(f"(p{k} - p0 = {2 * k} and p{k + 20} - p0 = 70)" for k in range(1, 21))
    question = Question(["queries"], queries=[Query("can", loads(either).constraints[0].formula)])
    assert answer(problem, question).queries == (True,)
    assert asked_of_z3 == [(41, ("consistent",))]


def test_the_witnesses_answer_for_every_branch_of_a_context():
    distances = [Distance("a", "b", [Range(k, k), Range(k + 5, k + 5)]) for k in (1, 3)]
    problem = Problem(
        points=list("abcdefghi"),
        contexts=[Context("W0", complete=True), Context("W1"), Context("W2")],
        constraints=[Constraint(d, context=f"W{k}") for k, d in enumerate(distances, 1)],
    )
    (found,) = by_the_fallback(problem, Question(["network"], pairs=[("a", "b")])).network
    assert found.ranges == tuple(Range(k, k) for k in (1, 3, 6, 8))


def test_a_history_is_never_left_to_the_closure(monkeypatch):
    monkeypatch.setattr(closure, "answer", None)
    question = Question(["history"], history=[Add(0), Add(1), Ask(["il_sets"])])
    problem = loads("b - a in [0, 1] | [5, 6]\nb - a >= 2")
    assert answer(problem, question) == ltcn_oracle.answer(problem, question)
