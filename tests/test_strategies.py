"""The generator reaches the hard cases, and keeps within what is declared."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ltcn_properties import Capabilities, Case, strategies
from ltcn_properties.shrinking import shrink
from ltcn_properties.verification import draw_cases
from ltcn_ref import Forbid, InputError, Question, loads, search
from ltcn_ref.model import ASKS
from ltcn_ref.model.questions import FEATURES
from support import generated


def is_tied_only_by_logic(problem):
    distances = [c.formula for c in problem.constraints if hasattr(c.formula, "ranges")]
    pairs = {frozenset((one.source, one.target)) for one in distances}
    forbids = [c.formula for c in problem.constraints if isinstance(c.formula, Forbid)]
    said = problem.statements()
    named = (
        {
            frozenset((said[n].source, said[n].target))
            for n in f.labels
            if hasattr(said[n], "ranges")
        }
        for f in forbids
    )
    return sum(map(len, pairs)) == len(set().union(*pairs)) and any(len(one) > 1 for one in named)


def test_hypothesis_reaches_the_hard_cases():
    seen = Counter()
    for case in draw_cases("hard", 400, Capabilities()):
        answer = search.answer(
            case.problem, Question(["consistent", "il_sets"], context=case.question.context)
        )
        seen.update(case.kinds())
        seen["inconsistent"] += not answer.consistent
        seen["three labels"] += any(len(one) >= 3 for one in answer.il_sets)
        seen["islands"] += is_tied_only_by_logic(case.problem)
    wanted = [*FEATURES, "touching ranges", "huge numbers", "repeated pairs", "complete contexts"]
    wanted += ["intervals, logic and contexts", "inconsistent", "three labels", "islands"]
    assert [kind for kind in wanted if seen[kind] < 3] == [], seen


def test_large_cases_are_long_and_deep():
    problems = [case.problem for case in generated(1200, large=True)]
    assert max(len(problem.points) for problem in problems) > 32
    assert max(len(problem.constraints) for problem in problems) > 64
    assert max(len(p.tree.path(c.name)) for p in problems for c in p.contexts) > 16
    assert max(len(p.tree.children["W0"]) for p in problems) > 16
    assert max(len(problem.statements()) for problem in problems) > 64
    assert max(len(problem.intervals) for problem in problems) > 10


@given(
    st.data(),
    st.sets(st.sampled_from(ASKS), min_size=1),
    st.sets(st.sampled_from(FEATURES)),
    st.sampled_from(["rational", "integer"]),
    st.fixed_dictionaries(
        {
            "max_points": st.none() | st.integers(1, 9),
            "max_constraints": st.none() | st.integers(0, 9),
            "max_labels": st.none() | st.integers(0, 9),
            "max_magnitude": st.none() | st.sampled_from([1, 5, 1000, 2**31 - 1]),
        }
    ),
)
def test_only_what_is_declared_is_generated(data, asks, features, time, limits):
    capabilities = Capabilities(asks=asks, features=features | {time}, **limits)
    for large in (False, True):
        assert capabilities.allows(data.draw(strategies.cases(capabilities, large=large)))


@pytest.mark.parametrize(
    ("text", "features"),
    [
        ("b - a in [0, 1]", "rational"),
        ("time integer\nb - a in [0, 1/2)", "integer strict fractions"),
        ("origin a\nb - a >= 0", "rational origin unbounded"),
        ("b - a in {}", "rational disjunction"),
        ("A {b, m} B", "rational allen disjunction"),
        ("context W1\nnot b - a = 1", "rational contexts logic"),
    ],
)
def test_a_case_needs_exactly_the_features_that_it_uses(text, features):
    assert Case(loads(text), Question(["consistent"])).features() == set(features.split())


@pytest.mark.parametrize("limit", [{"max_points": 3}, {"max_constraints": 0}, {"max_magnitude": 6}])
def test_limits_count_interval_ends_and_denominators(limit):
    case = Case(loads("B.end - A.start = 1/7"), Question(["consistent"]))
    assert not Capabilities(**limit).allows(case)
    assert Capabilities(**{key: value + 1 for key, value in limit.items()}).allows(case)


@pytest.mark.parametrize(
    "declared", [{"asks": []}, {"asks": ["netwrk"]}, {"features": ["strict"]}, {"max_points": -1}]
)
def test_capabilities_that_allow_nothing_are_refused(declared):
    with pytest.raises(InputError):
        Capabilities(**declared)


def test_shrinking_contracts_a_long_cycle():
    links = [f"in W1: p{k + 1} - p{k} in [1000, 1001] | [2000, 2001]" for k in range(9)]
    text = "\n".join(["context W1", *links, "p9 - p0 in [0, 8999]", "x - y = 1/3"])
    case = Case(loads(text), Question(["consistent", "network"], context="W1"))

    def is_inconsistent_without_self_loops(case):
        loops = any(f.source == f.target or not f.ranges for f in case.formulas())
        question = Question(["consistent"], context=case.question.context)
        return not loops and not search.answer(case.problem, question).consistent

    small = shrink(case, is_inconsistent_without_self_loops, seconds=600)
    assert (small.problem.points, len(small.problem.constraints), small.problem.contexts) == (
        ("a", "b"),
        2,
        (),
    )
    assert max(map(abs, small.numbers())) <= 1
