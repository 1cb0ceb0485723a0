"""The search's methods for real sizes: shortest paths, the SAT solver, and witnesses."""

import random
import signal
import subprocess
import sys
import threading
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise
from math import inf

import pytest

from larger_cases import CASES
from ltcn_oracle import judge
from ltcn_oracle.meaning import Assignment
from ltcn_ref import (
    AllOf,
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
from ltcn_ref.search import cycle_of_hulls, negative_cycle
from ltcn_ref.search.paths import conflicts
from ltcn_ref.search.sat import minisat, triangles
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


def upper_bounds(edges, source):
    """Bellman-Ford, written plainly."""
    most, is_changing = {source: 0}, True
    while is_changing:
        is_changing = False
        for p, q, weight in edges:
            if p in most and most[p] + weight < most.get(q, inf):
                most[q], is_changing = most[p] + weight, True
    return most


@pytest.mark.parametrize(
    ("size", "reach", "ask"),
    [(8_000, 8_000, "windows"), (8_000, 1, "windows"), (40, 40, "network")],
    ids=["many edges, short paths", "many edges, long paths", "all pairs"],
)
def test_plans_large_enough_for_numpy_have_the_shortest_paths(size, reach, ask):
    chance, names = random.Random(size), [f"p{k}" for k in range(size)]
    formulas, edges = [], []
    for q in sorted(2 * list(range(1, size))):
        p = chance.randrange(max(q - reach, 0), q)
        low, high = q - p - chance.randint(0, 25), q - p + chance.randint(0, 25)
        formulas.append(Distance(names[p], names[q], [Range(low, high)]))
        edges += [(names[p], names[q], high), (names[q], names[p], -low)]
    problem = Problem(points=names, constraints=map(Constraint, formulas))
    found = getattr(search.answer(problem, Question([ask])), ask)
    backwards = [(q, p, weight) for p, q, weight in edges]
    rows = {
        source: (upper_bounds(backwards, source), upper_bounds(edges, source))
        for source in {one.source for one in found}
    }
    assert len(found) >= size - 1
    for one in found:
        before, after = rows[one.source]
        assert one.ranges == (Range(-before[one.target], after[one.target]),)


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


def test_too_many_denominators_are_undecided():
    ranges = [Range(Fraction(1, 10**999 + k), 1) for k in range(120)] + [Range(0, 1)] * 7_000
    constraints = [Constraint(Distance("a", "b", [one])) for one in ranges]
    with pytest.raises(Undecided, match="denominators"):
        search.answer(Problem(points=("a", "b"), constraints=constraints), VERDICT)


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
def test_a_long_conflict_is_made_minimal(lines, size):
    assert len(search.answer(loads("\n".join(lines)), Question(["conflict"])).conflict) == size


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


def padded(problem):
    """The problem with so many true constraints added that the search looks at the hulls first."""
    padding = [Constraint(AllOf(()))] * search.MANY_CONSTRAINTS
    return replace(problem, constraints=(*problem.constraints, *padding))


def test_z3_agrees_with_whatever_the_hulls_settle():
    question, cycles = Question(["consistent", "conflict"]), 0
    for problem in (case.problem for case in generated(150, seed=4)):
        if conflicts.clash_of_hulls(problem, problem.constraints) is None:
            continue
        assert not judge(problem, question, search.answer(padded(problem), question))
        if (cycle := cycle_of_hulls(problem)) is not None:
            cycles += 1
            owners = tuple(sorted({edge.constraint for edge in cycle} - {None}))
            claimed = Answer(asks=("conflict",), conflict=owners)
            assert not judge(problem, Question(["conflict"]), claimed)
    assert cycles > 10


def test_a_cycle_of_hulls_with_a_constraint_to_spare_is_no_conflict():
    """The hulls need all three, though the first two clash alone."""
    problem = loads("b - a >= 1 and x != y\nc - b >= 1 and x = y\nc - a <= 1")
    assert conflicts.clash_of_hulls(problem, problem.constraints) is not None
    assert cycle_of_hulls(problem) is None
    assert search.answer(padded(problem), Question(["conflict"])).conflict == (0, 1)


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


def test_ctrl_c_stops_the_sat_solver_and_its_handler_stays_ours():
    class Stop(Exception):
        pass

    def stop(*_):
        raise Stop

    problem = pigeons(14)
    engine_named("sat")(pigeons(2), VERDICT)  # So that the time is not spent on imports.
    before = signal.signal(signal.SIGINT, stop)
    try:
        with pytest.raises(Stop), budget(60):
            threading.Timer(1, signal.raise_signal, [signal.SIGINT]).start()
            engine_named("sat")(problem, VERDICT)
        # Python cannot see a handler that was set in C, so the signal is sent once more.
        with pytest.raises(Stop):
            signal.raise_signal(signal.SIGINT)
    finally:
        signal.signal(signal.SIGINT, before)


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
for name in ("__init__", "add", "solve"):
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


def test_witnesses_pause_during_a_hard_check_and_then_go_on():
    steps = witnesses.answer_in_steps(pigeons(7), VERDICT)
    next(steps), next(steps)
    with pytest.raises(StopIteration) as finished:
        while True:
            next(steps)
    assert finished.value.value.consistent is False


def test_pairs_are_composed_through_the_points_that_parts_share():
    rings = ["ab", "bc", "ca", "cd", "de", "ec", "ef"]
    problem = loads("\n".join(f"{q} - {p} in [-1, 0] | [2, 3]" for p, q in rings))
    question = Question(["network", "labeled"], pairs=[("d", "a"), ("d", "a"), ("b", "b")])
    assert not judge(problem, question, search.answer(problem, question))
