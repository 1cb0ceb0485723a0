"""The search's methods for real sizes: shortest paths, the SAT solver, and witnesses."""

import random
import signal
import subprocess
import sys
import threading
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise

import pytest

from larger_cases import CASES
from ltcn_oracle import judge
from ltcn_oracle.meaning import Assignment
from ltcn_ref import (
    Answer,
    Constraint,
    Distance,
    Problem,
    Question,
    Range,
    Undecided,
    Unsupported,
    budget,
    dumps,
    loads,
    search,
)
from ltcn_ref.formats.text.reader import formula_from_text
from ltcn_ref.model.work import allowance
from ltcn_ref.search import cycle_of_hulls, engine, negative_cycle
from ltcn_ref.search.paths import conflicts, distances, graph, rounds
from ltcn_ref.search.sat import minisat, triangles
from ltcn_ref.search.scenarios import distances as gathering
from ltcn_tools.engines import engine_named
from ltcn_tools.witnesses import method as witnesses
from support import generated, run

VERDICT = Question(["consistent"])


@pytest.mark.parametrize(
    ("method", "points", "count"),
    [
        ("paths", 6, 30),
        ("paths", 24, 8),
        ("sat", 6, 16),
        ("sat", 18, 4),
        ("witnesses", 6, 12),
        ("witnesses", 14, 3),
    ],
)
def test_z3_agrees_with_each_method(method, points, count):
    verdicts = set()
    for seed in range(count):
        problem, question = CASES[method](seed, points)
        answer = engine_named(method)(problem, question)
        assert not judge(problem, question, answer), seed
        verdicts.add(answer.consistent)
    assert verdicts == {True, False}


def test_every_law_holds_of_witnesses():
    """`pytest properties` runs the laws on the other methods."""
    assert run("verify", "--engine", "witnesses", "--examples", 6, "--jobs", 1).exit_code == 0


@pytest.mark.parametrize(
    "settings",
    [
        {(distances, "_EDGES_WORTH_ROUNDS"): 1, (rounds, "_VISITS_PER_EDGE"): 10**6},
        {(distances, "_EDGES_WORTH_ROUNDS"): 1, (rounds, "_MOST_ROUNDS"): 2},
        {(distances, "_EDGES_WORTH_A_MATRIX"): 1, (distances, "_ENTRIES_PER_EDGE"): 10**6},
    ],
    ids=["rounds", "rounds that give up", "matrix"],
)
def test_numpy_finds_the_paths_that_plain_python_does(settings, monkeypatch):
    cases = [CASES["paths"](seed, 10) for seed in range(20)]
    monkeypatch.setattr(distances, "_EDGES_WORTH_A_MATRIX", 10**9)
    expected = [search.answer(*case) for case in cases]
    for (module, name), value in settings.items():
        monkeypatch.setattr(module, name, value)
    assert [search.answer(*case) for case in cases] == expected


@pytest.mark.parametrize(
    ("method", "text", "ask"),
    [
        ("paths", "a != b", "consistent"),
        ("paths", "A {b, m} B", "il_sets"),
        ("sat", "b - a = 1", "consistent"),
        ("sat", "time integer\na != b", "network"),
        ("witnesses", "A {b, m} B", "il_sets"),
    ],
)
def test_a_method_declines_what_it_does_not_apply_to(method, text, ask):
    with pytest.raises(Unsupported):
        engine_named(method)(loads(text), Question([ask]))


def test_a_long_chain_in_any_order_has_exact_windows():
    count, third = 3_000, Fraction(1, 3)
    names = [f"p{k}" for k in range(count)]
    links = [Constraint(Distance(p, q, [Range(third, 10**30, True)])) for p, q in pairwise(names)]
    chance = random.Random(0)
    problem = Problem(
        points=chance.sample(names, count), constraints=chance.sample(links, count - 1), origin="p0"
    )
    answer = search.answer(problem, Question(["windows", "solution"]))
    assert {one.target: one.ranges for one in answer.windows} == {
        f"p{k}": (Range(k * third, k * 10**30, True),) for k in range(1, count)
    }
    assert Assignment(problem, dict(answer.solution)).flaw() is None


def test_strict_orders_get_whole_numbers_where_there_is_room():
    answer = search.answer(loads("A overlaps B\nB meets C"), Question(["solution"]))
    assert [at for _, at in answer.solution] == [0, 2, 1, 3, 3, 4]


def test_too_many_denominators_are_undecided(monkeypatch):
    monkeypatch.setattr(graph, "MAX_BITS", 10)
    with pytest.raises(Undecided, match="denominators"):
        search.answer(loads("b - a = 1/7\nc - b = 1/11"), VERDICT)


TASKS = range(300)
LONG_CONFLICTS = {
    "a ring of bounds": ([f"p{(k + 1) % 300} - p{k} in [1, 2]" for k in TASKS], 300),
    "a ring of nested intervals": ([f"I{(k + 1) % 300} during I{k}" for k in TASKS], 300),
    "a ring that needs no duration": (
        [f"I{k} {{b, m}} I{(k + 1) % 300}\nI{k}.end - I{k}.start >= 1" for k in TASKS],
        300,
    ),
    "a deadline that the last eleven miss": (
        ["origin z", "p300 - z <= 10", *(f"p{k + 1} - p{k} >= 1" for k in TASKS)],
        12,
    ),
}


@pytest.mark.parametrize(("lines", "size"), LONG_CONFLICTS.values(), ids=LONG_CONFLICTS)
def test_a_long_conflict_is_made_minimal_in_one_pass(lines, size, monkeypatch):
    passes, original = [], conflicts._with_short_cuts
    monkeypatch.setattr(conflicts, "_with_short_cuts", lambda *a: passes.append(1) or original(*a))
    assert len(search.answer(loads("\n".join(lines)), Question(["conflict"])).conflict) == size
    assert len(passes) == 1


def test_a_negative_cycle_is_closed_and_does_not_add_up():
    found = 0
    for seed in range(150):
        problem, _ = CASES["paths"](seed, 4 + seed % 6)
        problem = replace(
            problem, contexts=(), constraints=[Constraint(c.formula) for c in problem.constraints]
        )
        if (cycle := negative_cycle(problem)) is None:
            continue
        found += 1
        assert all(one.target == other.source for one, other in pairwise([*cycle, cycle[0]]))
        total = sum(one.limit for one in cycle)
        assert total < 0 or (total == 0 and any(one.strict for one in cycle))
        conflict = sorted({one.constraint for one in cycle} - {None})
        answer = Answer(asks=("conflict",), conflict=tuple(conflict))
        assert not judge(problem, Question(["conflict"]), answer), seed
    assert found > 20


def test_a_negative_cycle_takes_further_formulas_but_no_disjunction():
    problem = loads("b - a in [1, 2]")
    cycle = negative_cycle(problem, formulas=[formula_from_text("not b - a <= 2")])
    assert set(cycle) == {("a", "b", 2, False, 0), ("b", "a", -2, True, 1)}
    with pytest.raises(Unsupported):
        negative_cycle(loads("a != b"))


STAGES = range(150)
LATE = {
    "ranges": [*(f"p{k + 1} - p{k} in [1, 3] | [5, 6]" for k in STAGES), "p150 - p0 <= 149"],
    "early": [*(f"p{k + 1} - p{k} in [1, 3] | [5, 6)" for k in STAGES), "p150 - p0 >= 900"],
    "or": [*(f"p{k + 1} - p{k} = 1 or p{k} - p{k + 1} <= -5" for k in STAGES), "p150 - p0 < 150"],
    "relations": [f"I{k} {{b, o}} I{(k + 1) % 151}" for k in range(151)],
}


@pytest.mark.parametrize("lines", LATE.values(), ids=LATE)
def test_hulls_that_clash_settle_a_question_without_trying_a_disjunct(lines):
    """Each is a ring that fails by the least amount, so that it needs all of its constraints."""
    problem = loads("\n".join([*lines, "x - y in [0, 1] | [4, 5]"]))
    asks = ["consistent", "solution", "windows", "il_sets", "conflict", "core"]
    with allowance(0):
        found = search.answer(problem, Question(asks))
    assert (found.consistent, found.solution, found.il_sets) == (False, None, ((),))
    assert not any(window.ranges for window in found.windows)
    assert found.conflict == found.core == tuple(range(151))


def test_z3_agrees_with_whatever_the_hulls_settle(monkeypatch):
    monkeypatch.setattr(engine, "MANY_CONSTRAINTS", 0)
    question, cycles = Question(["consistent", "conflict"]), 0
    for problem in (case.problem for case in generated(150, seed=4)):
        if engine.by_hulls(problem, problem.constraints, VERDICT) is None:
            continue
        assert not judge(problem, question, search.answer(problem, question))
        if (cycle := cycle_of_hulls(problem)) is not None:
            cycles += 1
            owners = tuple(sorted({edge.constraint for edge in cycle} - {None}))
            claimed = Answer(asks=("conflict",), conflict=owners)
            assert not judge(problem, Question(["conflict"]), claimed)
    assert cycles > 10


def test_a_cycle_of_hulls_with_a_constraint_to_spare_is_no_conflict(monkeypatch):
    """The hulls need all three, though the first two clash alone."""
    monkeypatch.setattr(engine, "MANY_CONSTRAINTS", 0)
    problem = loads("b - a >= 1 and x != y\nc - b >= 1 and x = y\nc - a <= 1")
    assert conflicts.clash_of_hulls(problem, problem.constraints) is not None
    assert cycle_of_hulls(problem) is None
    assert search.answer(problem, Question(["conflict"])).conflict == (0, 1)


def test_an_origin_at_the_end_of_an_interval_needs_no_constraint_to_clash():
    problem = loads("origin A.end\nintervals A\npoints a, b, c\na < b\nb < c\nc < a")
    answer = search.answer(problem, Question(["conflict", "accepted"]))
    assert (answer.conflict, answer.accepted) == ((), (False,) * 3)


def pigeons(holes):
    """One point more than there are places for them, which no SAT solver refutes quickly."""
    lines = [f"h{k} < h{k + 1}" for k in range(holes - 1)]
    lines += [" or ".join(f"p{j} = h{k}" for k in range(holes)) for j in range(holes + 1)]
    return loads("\n".join(lines + [f"p{j} != p{k}" for j, k in combinations(range(holes + 1), 2)]))


def test_a_budget_stops_the_sat_solver():
    problem = pigeons(14)
    with pytest.raises(Undecided, match="budget"), budget(0.5):
        engine_named("sat")(problem, VERDICT)


def test_ctrl_c_stops_the_sat_solver_and_its_handler_stays_ours(monkeypatch):
    class Stop(Exception):
        pass

    def stop(*_):
        raise Stop

    def interrupt_soon(work):
        if work >= minisat._FIRST_SLICE and timer.ident is None:
            timer.start()

    monkeypatch.setattr(minisat, "spend_unwatched", interrupt_soon)
    timer = threading.Timer(0.01, signal.raise_signal, [signal.SIGINT])
    before = signal.signal(signal.SIGINT, stop)
    try:
        with pytest.raises(Stop), budget(60):
            engine_named("sat")(pigeons(14), VERDICT)
        # Python cannot see a handler that was set in C, so the signal is sent once more.
        with pytest.raises(Stop):
            signal.raise_signal(signal.SIGINT)
    finally:
        signal.signal(signal.SIGINT, before)


def test_the_sat_solvers_slices_double_up_to_a_cap(monkeypatch):
    slices = []
    monkeypatch.setattr(minisat, "_FIRST_SLICE", 100)
    monkeypatch.setattr(minisat, "_LONGEST_SLICE", 800)
    monkeypatch.setattr(minisat.Minisat22, "prop_budget", lambda _, n: slices.append(n))
    verdicts = iter([None] * 5 + [False])
    monkeypatch.setattr(minisat.pysolvers, "minisat22_solve_lim", lambda *_: next(verdicts))
    engine_named("sat")(pigeons(3), VERDICT)
    assert [later - earlier for earlier, later in pairwise(slices)] == [100, 200, 400, 0, 0]


@pytest.mark.skipif(sys.platform != "linux", reason="it limits memory as Linux does")
def test_the_sat_solver_survives_running_out_of_memory():
    """Memory ends as the solver is made, as it takes clauses in, and in the midst of its search."""
    script = """
import os, resource, sys
from ltcn_ref import Question, loads, search
from ltcn_ref.search.sat import method, minisat

def without_more_memory(original):
    def limited(*arguments):
        pages = int(open("/proc/self/statm").read().split()[0])
        resource.setrlimit(resource.RLIMIT_AS, (pages * resource.getpagesize(), -1))
        setattr(minisat.OrderSolver, name, original)
        return original(*arguments)
    return limited

problem = loads(sys.stdin.read())
for name in ("__init__", "add", "_solve_within"):
    if os.fork() == 0:
        setattr(minisat.OrderSolver, name, without_more_memory(getattr(minisat.OrderSolver, name)))
        try:
            search.answer(problem, Question(["consistent"]))
        except MemoryError:
            os._exit(3)
        os._exit(0)
    print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
"""
    command, text = [sys.executable, "-c", script], dumps(pigeons(14))
    ended = subprocess.run(command, input=text, capture_output=True, text=True, timeout=300)
    assert ended.stdout.split() == ["3", "3", "3"], ended.stderr


def test_orders_too_many_for_the_sat_solver_go_to_another_method(monkeypatch):
    problem = loads("a != b\nb != c\nc != a")
    monkeypatch.setattr(minisat, "MAX_CLAUSES", 1)
    with pytest.raises(Undecided, match="clauses"):
        search.answer(problem, VERDICT)
    monkeypatch.setattr(triangles, "MAX_TRIANGLES", 0)
    assert search.answer(problem, VERDICT).consistent


def test_witnesses_go_on_after_z3_has_run_out_of_steps(monkeypatch):
    monkeypatch.setattr(witnesses, "_FIRST_STEPS", 1)
    problem = loads("b - a in [0, 1) | (2, 3]\nc - b in [0, 0] | [10, inf)")
    question = Question(["network"])
    assert not judge(problem, question, witnesses.answer(problem, question))


def test_the_scenarios_gather_only_the_pairs_that_lead_to_those_asked(monkeypatch):
    gathered, original = [], gathering.DistanceUnions.__init__

    def noting(self, scenarios, pairs, integer):
        gathered.extend(pairs)
        original(self, scenarios, pairs, integer)

    monkeypatch.setattr(gathering.DistanceUnions, "__init__", noting)
    rings = ["ab", "bc", "ca", "cd", "de", "ec", "ef"]
    problem = loads("\n".join(f"{q} - {p} in [-1, 0] | [2, 3]" for p, q in rings))
    question = Question(["network", "labeled"], pairs=[("d", "a"), ("d", "a"), ("b", "b")])
    assert not judge(problem, question, search.answer(problem, question))
    assert sorted(gathered) == [("c", "a"), ("d", "c")]
