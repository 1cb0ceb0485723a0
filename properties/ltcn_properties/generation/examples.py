"""Getting examples out of a Hypothesis strategy, outside a test."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from math import ceil
from random import Random
from time import monotonic
from typing import TypeVar

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis import strategies as st
from hypothesis.errors import NoSuchExample, Unsatisfiable

from ltcn_properties.generation.operands import Pick

T = TypeVar("T")

EXAMPLES_A_RUN = 8
"""A run of Hypothesis starts with its simplest example. From the tenth on, most are near copies of
earlier ones, which would add little for a network. So we use many runs that stop before that.
"""
_EXAMPLES_TO_FIND_A_FAILURE = 3_000


def _settings(examples: int, *phases: Phase) -> hypothesis.settings:
    return hypothesis.settings(
        max_examples=examples,
        phases=phases,
        database=None,
        deadline=None,
        derandomize=False,
        verbosity=Verbosity.quiet,
        suppress_health_check=list(HealthCheck),
    )


@cache
def _index(count: int) -> st.SearchStrategy[int]:
    return st.integers(0, count - 1)


@st.composite
def picked(draw: st.DrawFn, make: Callable[[Pick], T]) -> T:
    """Return a strategy for `make(pick)`, where `pick(options)` lets Hypothesis choose one."""
    return make(lambda options: options[draw(_index(len(options)))])


def examples(strategy: st.SearchStrategy[T], count: int, seed: str) -> list[T]:
    """Return `count` different examples, or fewer if Hypothesis repeats itself."""
    simplest: list[T] = []
    others: list[T] = []
    for run in range(ceil(count / EXAMPLES_A_RUN)):
        found = _one_run(strategy, 1 + min(count, EXAMPLES_A_RUN), f"{seed}/{run}")
        simplest += found[:1]
        others += found[1:]
    return list(dict.fromkeys(others + simplest))[:count]


def _one_run(strategy: st.SearchStrategy[T], count: int, seed: str) -> list[T]:
    found: list[T] = []

    @hypothesis.seed(seed)
    @_settings(count, Phase.generate)
    @hypothesis.given(strategy)
    def collect(example: T) -> None:
        found.append(example)

    with suppress(Unsatisfiable):
        collect()
    return found


def simplest_failing(
    strategy: st.SearchStrategy[T], fails: Callable[[T], bool], seconds: float
) -> T | None:
    """Return the simplest failing example that Hypothesis finds in the time, if it finds any."""
    deadline = monotonic() + seconds
    verdicts: dict[T, bool] = {}

    def fails_in_time(example: T) -> bool:
        # Hypothesis has no limit on time. Once every new example passes, it soon stops.
        if example not in verdicts:
            verdicts[example] = monotonic() < deadline and fails(example)
        return verdicts[example]

    settings = _settings(_EXAMPLES_TO_FIND_A_FAILURE, Phase.generate, Phase.shrink)
    try:
        return hypothesis.find(strategy, fails_in_time, settings=settings, random=Random(0))
    except NoSuchExample:
        return None
