"""The public strategies reach the hard cases, keep within what is declared, and shrink well."""

from collections import Counter

import pytest
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

from greetings import some_capabilities
from ltcn_properties import Capabilities, strategies
from ltcn_properties.generation.examples import examples
from ltcn_ref import Forbid, Question, search
from ltcn_ref.model import ALL_ASKS
from ltcn_ref.model.questions import FEATURES
from strictness import CAPABILITIES, smallest_failure


def drawn(strategy, count, run=0):
    found = []

    @seed(run)
    @settings(
        max_examples=count,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=[HealthCheck.too_slow],
    )
    @given(strategy)
    def collect(one):
        found.append(one)

    collect()
    return found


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


def kinds_among(cases):
    seen = Counter()
    for case in cases:
        question = Question(["consistent", "il_sets"], context=case.question.context)
        answer = search.answer(case.problem, question)
        seen.update(case.kinds())
        seen["inconsistent"] += not answer.consistent
        seen["three labels"] += any(len(one) >= 3 for one in answer.il_sets)
        seen["islands"] += is_tied_only_by_logic(case.problem)
    return seen


@pytest.mark.slow
def test_hypothesis_reaches_the_hard_cases():
    limits = Capabilities(asks=ALL_ASKS, steps=["retract", "push"], pairs=True)
    # The rarer mixes need runs of their own.
    seen = kinds_among(examples(strategies.cases(limits), 250, "0"))
    seen += kinds_among(examples(strategies.cases(Capabilities(asks=["relations"])), 120, "0"))
    plain = Capabilities(asks=["il_sets"], features=["integer", "disjunction", "logic"], plain=True)
    seen += kinds_among(examples(strategies.cases(plain), 150, "0"))
    histories = Capabilities(asks=["history"], features=["integer"], steps=["retract", "push"])
    seen += kinds_among(examples(strategies.cases(histories), 40, "0"))
    wanted = [*FEATURES, "touching ranges", "huge numbers", "repeated pairs", "complete contexts"]
    wanted += ["intervals, logic and contexts", "inconsistent", "three labels", "islands"]
    wanted += ["chosen pairs", "retractions", "push and pop"]
    assert [kind for kind in wanted if seen[kind] < 3] == [], seen


@settings(max_examples=40, suppress_health_check=list(HealthCheck))
@given(st.data(), st.integers(0, 10**6).map(some_capabilities), st.booleans())
def test_only_what_is_declared_is_drawn(data, limits, large):
    case = data.draw(strategies.cases(limits, large=large))
    assert limits.allows(case)
    case.question.check(case.problem)


@pytest.mark.slow
def test_a_strictness_bug_shrinks_to_two_constraints():
    runs = [("problems", "plain bounds"), ("cases", "restricted"), ("problems", "disjunctions")]
    found = [smallest_failure(strategy, CAPABILITIES[name], run=0) for strategy, name in runs]
    # A seed does not quite fix Hypothesis's cases, and a few runs in a hundred end at three.
    assert sum(problem is not None and len(problem.constraints) <= 2 for problem in found) >= 2


@pytest.mark.slow
def test_many_drawn_networks_have_labels_that_clash_across_constraints():
    metric = Capabilities(features=set(FEATURES) - {"allen", "logic", "contexts"})
    problems = drawn(strategies.problems(metric), 1000)
    across = four_ways = 0
    for problem in problems:
        owner = {label: k for k, one in enumerate(problem.constraints) for label in one.labels}
        il_sets = search.answer(problem, Question(["il_sets"])).il_sets
        across += any(len({owner[label] for label in one}) > 1 for one in il_sets)
        four_ways += any(len(one.labels) >= 4 for one in problem.constraints)
    assert across >= 270
    assert four_ways >= 50
