"""What is special to the search: machine integers, parts, and batches."""

import ast
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from larger_cases import CASES
from ltcn_oracle import judge
from ltcn_ref import (
    Constraint,
    Distance,
    Problem,
    Question,
    Range,
    Undecided,
    budget,
    closure,
    loads,
    search,
)
from ltcn_ref.encoding.lowering import lower_all
from ltcn_ref.model.work import allowance
from ltcn_ref.search.engine import answer_by_scenarios
from ltcn_ref.search.grid import Grid
from ltcn_ref.search.scenarios import backtracking
from ltcn_ref.search.scenarios.parts import split_into_parts
from support import ROOT, generated

EVERYTHING = Question(["consistent", "network", "il_sets", "relations"])


def parts_of(text):
    problem = loads(text)
    parts = split_into_parts(lower_all(problem, problem.constraints)[0], {})
    return sorted("".join(sorted(part.points)) for part in parts)


def triangle(size, is_open):
    far = [
        Range(size - 1, size, is_open),
        Range(-size, 1 - size, False, is_open),
        Range(None, -size, True, True),
    ]
    pairs = [("a", "b"), ("b", "c"), ("c", "a"), ("A.start", "a"), ("B.end", "a")]
    formulas = [Distance(*pair, far[: 3 if is_open else 2]) for pair in pairs[:2]]
    formulas += [Distance(*pair, [Range(None, size)]) for pair in pairs[2:]]
    return Problem(points=list("abc"), intervals=list("AB"), constraints=map(Constraint, formulas))


@pytest.mark.parametrize("is_open", [False, True])
@pytest.mark.parametrize(
    ("small", "large"), [(np.int16, np.int32), (np.int32, np.int64), (np.int64, object)]
)
def test_answers_are_exact_on_both_sides_of_each_types_limit(small, large, is_open):
    def dtype(size):
        problem = triangle(size, is_open)
        parts = split_into_parts(lower_all(problem, problem.constraints)[0], {})
        return next(backtracking.Scenarios(part, ()) for part in parts if "b" in part.points).dtype

    order = [np.int16, np.int32, np.int64, object]
    low, high = 2, 2**64
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (
            (middle, high) if order.index(dtype(middle)) <= order.index(small) else (low, middle)
        )
    assert (dtype(low), dtype(high)) == (small, large)
    for size in (low, high):
        problem = triangle(size, is_open)
        assert search.answer(problem, EVERYTHING) == closure.answer(problem, EVERYTHING)


def test_every_array_states_its_type():
    """NumPy's default integer has only 32 bits on Windows, before version 2."""
    place_of_type = {"array": 1, "zeros": 1, "ones": 1, "empty": 1, "fromiter": 1, "full": 2}
    place_of_type |= {"arange": 3, "cumsum": 2}
    calls = [
        (f"{path}:{call.lineno}", call)
        for path in (ROOT / "ltcn_ref/search").rglob("*.py")
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(call, ast.Call) and getattr(call.func, "attr", None) in place_of_type
    ]
    assert calls
    for where, call in calls:
        is_named = any(keyword.arg == "dtype" for keyword in call.keywords)
        assert is_named or len(call.args) > place_of_type[call.func.attr], where


def test_strict_bounds_round_a_cycle_never_add_up_to_a_step():
    links = [f"p{k + 1} - p{k} > 0" for k in range(40)]
    assert search.answer(
        loads("\n".join([*links, "p40 - p0 < 1"])), Question(["consistent"])
    ).consistent


def test_the_grid_gives_back_what_it_was_given():
    ranges = loads("b - a in (-1/3, 2] | [5, inf) | (-inf, -7/2)").constraints[0].formula.ranges
    grid = Grid.of(ranges, 2)
    assert [grid.range(*grid.bounds(one)) for one in ranges] == list(ranges)


def test_parts_meet_at_one_point_at_most():
    assert parts_of("a < b\nb < c\nc > a\nc < d\ne < f") == ["abc", "cd", "ef"]
    assert parts_of("a < b\nb < c\nc < d\nd < e\na < b or c < d") == ["abcd", "de"]


def test_independent_networks_do_not_multiply():
    one = "b{0} - a{0} in [0, 1] | [5, 6]\nc{0} - b{0} in [0, 1] | [5, 6]\nc{0} - a{0} in [0, 7]"
    with allowance(1_000_000):
        answer = search.answer(loads("\n".join(map(one.format, range(30)))), EVERYTHING)
    assert len(answer.il_sets) == 30 * 3


def test_only_consistency_stops_at_the_first_scenario():
    ring = [f"p{(k + 1) % 60} - p{k} in [-9, 0] | [1, 9]" for k in range(60)]
    with budget(30):
        assert search.answer(
            loads("\n".join(ring)), Question(["consistent", "solution"])
        ).consistent


@pytest.mark.parametrize("bits", [14, pytest.param(19, marks=pytest.mark.slow)])
def test_scenarios_that_fill_many_batches_are_all_found(bits):
    """The steps are the bits of a number, which may have any value but the largest."""
    steps = [
        f"p{k + 1} - p{k} in [0, 0] as off{k} | [{2**k}, {2**k}] as on{k}" for k in range(bits)
    ]
    problem = loads("\n".join(["time integer", *steps, f"p{bits} - p0 < {2**bits - 1}"]))
    found = search.answer(problem, Question(["network", "il_sets"], pairs=[("p0", f"p{bits}")]))
    assert found.network[0].ranges == (Range(0, 2**bits - 2),)
    all_on = frozenset(f"on{k}" for k in range(bits))
    pairs = {frozenset({f"off{k}", f"on{k}"}) for k in range(bits)}
    assert set(map(frozenset, found.il_sets)) == {all_on, *pairs}


def test_many_points_without_choices_change_no_answer():
    """A ring of free points makes one large part, which is searched on its other points alone."""
    cases = [CASES[method](seed, 8) for method in ("witnesses", "paths") for seed in range(8)]
    cases += generated(12, asks=["labeled", "il_sets"])
    free = [f"free{k}" for k in range(70)]
    for problem, question in cases:
        points = problem.all_points
        ring = [
            Constraint(Distance(p, q, [Range()])) for p, q in pairwise([*points, *free, points[0]])
        ]
        larger = replace(
            problem, points=[*problem.points, *free], constraints=[*problem.constraints, *ring]
        )
        pairs = [(points[-1], point) for point in points]
        pairs += [problem.intervals[:2]] if len(problem.intervals) > 1 else []
        exact = [ask for ask in question.asks if ask in EVERYTHING.asks]
        asked = Question(exact, context=question.context, pairs=pairs)
        assert answer_by_scenarios(larger, asked) == answer_by_scenarios(problem, asked)
        asked = replace(asked, asks=["solution", *{"labeled"}.intersection(question.asks)])
        assert not judge(larger, asked, answer_by_scenarios(larger, asked))


def test_a_large_plan_with_few_choices_needs_no_large_matrix():
    last = backtracking.MAX_PART + 1
    steps = [f"p{k + 1} - p{k} in [1, 1]" for k in range(1, last)]
    problem = loads("\n".join(["origin p0", "p1 - p0 in [0, 0] | [500, 501]", *steps]))
    windows = search.answer(problem, Question(["windows"])).windows
    assert windows[-1].ranges == (Range(last - 1, last - 1), Range(last + 499, last + 500))


def test_a_part_too_large_is_undecided():
    size = backtracking.MAX_PART + 1
    ring = (f"p{(k + 1) % size} - p{k} in [-1, -1] | [1, 1]" for k in range(size))
    with pytest.raises(Undecided, match="too large"):
        search.answer(loads("\n".join(ring)), Question(["consistent"]))
