"""The seeded generator and the corpus keep within what is declared, and reach the hard cases."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import pytest

from faults import implementation
from faults.catching import catches, generated
from greetings import some_capabilities
from ltcn_properties import Capabilities, Case
from ltcn_properties.capabilities.restrictions import RESTRICTIONS
from ltcn_properties.generation.corpus import corpus_cases
from ltcn_properties.generation.seeded.cases import TWIN_PERIOD, seeded_case
from ltcn_properties.shrinking import shrink
from ltcn_properties.subjects.judging.comparing import try_case
from ltcn_properties.subjects.outcomes import Outcome
from ltcn_ref import InputError, Question, loads, search
from ltcn_ref.model import ALL_ASKS, ASKS, Add, Ask, Pop, Push, Retract

BOUNDS = ["rational", "strict", "unbounded", "fractions"]
STEPS = ["retract", "push"]


def first(count, **declared):
    limits = Capabilities(**declared)
    return [generated(0, index, limits) for index in range(count)]


def is_consistent(case):
    question = Question(["consistent"], context=case.question.context)
    return search.answer(case.problem, question).consistent


def test_only_what_is_declared_is_generated():
    for seed in range(120):
        limits = some_capabilities(seed)
        for index in (0, 1, 2, 9):
            case = seeded_case(seed, index, limits, large=index > 0)
            assert limits.allows(case), (limits, case)
            assert case.question.asks
            case.question.check(case.problem)


@pytest.mark.parametrize("entry", RESTRICTIONS)
def test_restricted_cases_are_not_trivial(entry):
    cases = first(40, asks=["consistent"], only=[entry])
    assert sum(len(case.problem.constraints) >= 5 for case in cases) >= 12
    if entry != "consistent":
        assert 4 <= sum(map(is_consistent, cases)) <= 36


def test_an_old_adapter_is_sent_nothing_new_and_cases_are_long_and_deep():
    cases = first(700)
    assert all(set(case.question.asks) <= set(ASKS) for case in cases)
    assert not any(case.question.history or case.question.pairs is not None for case in cases)
    problems = [case.problem for case in cases]
    assert 32 < max(len(problem.all_points) for problem in problems) <= 40
    assert 20 < max(len(problem.statements()) for problem in problems) <= 70
    assert max(len(problem.constraints) for problem in problems) > 64
    assert max(len(p.tree.path(c.name)) for p in problems for c in p.contexts) > 16
    assert max(len(below) for p in problems for below in p.tree.children.values()) > 8
    assert max(len(problem.intervals) for problem in problems) > 10


def test_a_context_is_sometimes_declared_before_its_parent():
    def has_a_late_parent(problem):
        names = [context.name for context in problem.contexts]
        return any(one.parent in names[k + 1 :] for k, one in enumerate(problem.contexts))

    trees = [case.problem for case in first(200) if case.problem.contexts]
    assert 3 <= sum(map(has_a_late_parent, trees)) <= len(trees) // 2


def test_a_case_does_not_depend_on_those_made_before_it():
    limits = Capabilities(asks=["consistent"])
    backwards = [seeded_case(3, index, limits) for index in reversed(range(20))]
    assert backwards[::-1] == [seeded_case(3, index, limits) for index in range(20)]


def test_near_twins_follow_each_other():
    cases = first(100, asks=["consistent"], features=BOUNDS)
    twins = [cases[k - 2 : k] for k in range(TWIN_PERIOD, 101, TWIN_PERIOD)]
    for a, b in twins:
        pairs = zip(a.problem.constraints, b.problem.constraints, strict=True)
        assert sum(x != y for x, y in pairs) == 1
    assert sum(is_consistent(a) != is_consistent(b) for a, b in twins) >= 5


def test_some_requests_name_pairs_in_either_direction():
    cases = first(40, asks=["network"], features=BOUNDS, pairs=True)
    named = [case for case in cases if case.question.pairs]
    assert 4 <= len(named) <= 30
    forwards = {
        pair in combinations(case.problem.points, 2)
        for case in named
        for pair in case.question.pairs
    }
    assert forwards == {True, False}


def test_numbers_suit_a_tolerance():
    limits = Capabilities(asks=["consistent"], features=BOUNDS, tolerance=1e-9)
    cases = first(150, **vars(limits))
    assert max(abs(n) for case in cases + corpus_cases(limits) for n in case.numbers()) < 10**5

    def has_an_exact_distance(case):
        return any(one.lower == one.upper is not None for one in case.ranges())

    assert 5 <= sum(map(has_an_exact_distance, cases)) <= 50


def test_histories_are_valid_and_mix_every_step():
    cases = first(30, asks=["consistent", "history"], steps=STEPS)
    seen = Counter()
    for problem, question in cases:
        entries = search.answer(problem, question).history
        for step, entry in zip(question.history, entries, strict=True):
            seen["rejection" if entry is False else type(step)] += 1
    assert sum(bool(case.question.history) for case in cases) > 15
    assert all(seen[kind] >= 15 for kind in (Add, Ask, Retract, Push, Pop, "rejection")), seen


def test_a_history_for_a_reasoner_with_a_tolerance_is_valid_for_an_exact_one():
    cases = first(30, asks=["history"], steps=STEPS, tolerance=1e-9)
    for case in cases:
        # An engine refuses a step that is not valid.
        search.answer(*case)
    retracting = (case for case in cases if Retract in map(type, case.question.history))
    assert any("logic" in case.features() for case in retracting)


@pytest.mark.parametrize("lenience", [{"strength": "sound"}, {"follows_paper": True}])
def test_a_history_is_valid_for_a_reasoner_that_accepts_everything(lenience):
    for case in first(20, asks=ALL_ASKS[-1:], features=BOUNDS, steps=STEPS, **lenience):
        # Without bounds every update is accepted, and an engine refuses a step that is not valid.
        loose = loads("\n".join("b - a in (-inf, inf)" for _ in case.problem.constraints))
        assert False not in search.answer(loose, case.question).history
        search.answer(*case)


@pytest.mark.parametrize(
    "declared",
    [
        {"features": ["rational", "allen", "disjunction"], "only": ["relations", "convex"]},
        {"features": ["integer", "allen"], "only": set(RESTRICTIONS) - {"orders"}},
        {"features": ["integer", "allen"], "only": set(RESTRICTIONS) - {"relations"}},
        {"features": ["rational", "unbounded", "allen"], "only": ["orders", "single_pairs"]},
    ],
)
def test_the_corpus_has_an_easy_case_of_each_question_for_each_kind_of_reasoner(declared):
    limits = Capabilities(asks=ALL_ASKS, steps=STEPS, pairs=True, **declared)
    cases = corpus_cases(limits)
    assert all(map(limits.allows, cases))
    easy = [case.question for case in cases if 0 < len(case.problem.constraints) <= 3]
    asked = {ask for question in easy for ask in question.asks}
    assert asked >= set(ALL_ASKS) - {"labeled"}
    assert any(question.queries for question in easy)
    assert any(question.pairs for question in easy)


@pytest.mark.parametrize(
    "fault",
    [
        "closes_upper_ends",
        "last_on_a_pair_wins",
        "misses_long_cycles",
        "cache_omits_strictness",
        "bellman.counts-relaxations",
        "bellman.core-cut-at-wrong-end",
        "chordal.no-fill-from-fill",
        "dtp.last-conflict-only",
        "ranges.no-search",
        "allen-pc.requeues-upper-half",
        "allen-search.commits-to-first",
        "allen-search.convex-is-minimal",
        "orders.no-diamonds",
        "live-matrix.reset-off-trail",
        "live-potentials.saves-latest-time",
        "contexts.first-nested-split-only",
        "contexts.names-ignore-case",
        "contexts.rejection-stays-in-children",
    ],
)
def test_generated_cases_catch(fault):
    _, result = next(catches(fault, examples=400))
    solver, _, flaw = fault.partition(".")
    if flaw:
        assert try_case(implementation(solver), result.case).outcome is Outcome.PASSED


def test_a_case_shows_its_pairs_and_steps():
    steps = [Push(), Add(0), Ask(["network"]), Retract(0), Pop()]
    case = Case(loads("b - a in [0, 1]"), Question(["history"], history=steps, pairs=[("b", "a")]))
    assert str(case).split("\n")[-7:] == [
        "# asked: history",
        "# only the pairs: b to a",
        "# step 0: push",
        "# step 1: add constraint 0: b - a in [0, 1]",
        "# step 2: ask network",
        "# step 3: retract constraint 0: b - a in [0, 1]",
        "# step 4: pop",
    ]
    assert case.kinds() == {"rational", "chosen pairs", "histories", "retractions", "push and pop"}
    assert "histories" not in Case(case.problem, replace(case.question, history=())).kinds()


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
