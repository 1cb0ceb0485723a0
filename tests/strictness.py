"""A user's own Hypothesis test, of a solver that reads every open end as closed."""

from contextlib import suppress
from dataclasses import replace

from hypothesis import HealthCheck, Phase, given, seed, settings

from ltcn_properties import Capabilities, Case, strategies
from ltcn_properties.cases.rewriting import everywhere
from ltcn_ref import Question, search
from ltcn_ref.model import Distance, Range

_BOUNDS = ["rational", "strict", "unbounded"]
CAPABILITIES = {
    "everything": Capabilities(),
    "plain bounds": Capabilities(asks=["consistent"], features=_BOUNDS),
    "disjunctions": Capabilities(features=["integer", "strict", "disjunction"]),
    "restricted": Capabilities(
        features=[*_BOUNDS, "fractions"], only=["distinct_ends", "nonempty", "connected"]
    ),
    "orders": Capabilities(features=[*_BOUNDS, "disjunction"], only=["orders", "distinct_ends"]),
}


def _closed(formula):
    if isinstance(formula, Distance):
        return replace(formula, ranges=[Range(one.lower, one.upper) for one in formula.ranges])
    return formula


def smallest_failure(strategy, limits, run, examples=500):
    """The problem that Hypothesis ends with, or `None` if it finds no wrong verdict."""
    failures = [None]

    @seed(run)
    @settings(
        max_examples=examples,
        database=None,
        deadline=None,
        phases=[Phase.generate, Phase.shrink],
        suppress_health_check=[HealthCheck.too_slow],
    )
    @given(getattr(strategies, strategy)(limits))
    def verdicts_agree(drawn):
        case = drawn if strategy == "cases" else Case(drawn, Question([]))
        question = Question(["consistent"], context=case.question.context)
        theirs = search.answer(everywhere(case, _closed).problem, question)
        if theirs != search.answer(case.problem, question):
            failures.append(case.problem)
            raise AssertionError

    with suppress(AssertionError):
        verdicts_agree()
    return failures[-1]
