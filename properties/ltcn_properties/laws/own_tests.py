"""A user's own Hypothesis test on our strategies: its shrinking is bounded, and it is seen."""

from collections.abc import Callable
from functools import wraps
from inspect import iscoroutinefunction
from types import ModuleType
from typing import Any

import pytest
from hypothesis import Phase, settings
from hypothesis.errors import UnsatisfiedAssumption

from ltcn_properties import strategies
from ltcn_properties.cases import Case
from ltcn_properties.cases.case import as_python
from ltcn_properties.laws.bounded import OutOfTime, ShrinkingClock
from ltcn_ref.model import Problem

_OURS = (strategies, strategies.cases, strategies.problems)


def is_on_our_strategies(test: Any, module: ModuleType) -> bool:
    """Whether it is a plain Hypothesis test, in a module that has imported the strategies."""
    inner = getattr(getattr(test, "hypothesis", None), "inner_test", None)
    if inner is None or iscoroutinefunction(inner):
        return False
    return any(value is ours for value in vars(module).values() for ours in _OURS)


def run_watched(
    test: Any, run: Callable[[], None], seconds: float, tell: Callable[[str], None]
) -> None:
    """Run a test. If it fails on a case or a problem, stop shrinking that in time."""
    __tracebackhide__ = True
    inner = test.hypothesis.inner_test
    clock = ShrinkingClock(test.__name__, seconds, tell)
    failures: list[tuple[str, BaseException]] = []

    @wraps(inner)
    def watched(*arguments: Any, **keywords: Any) -> Any:
        __tracebackhide__ = True
        clock.tick()
        try:
            return inner(*arguments, **keywords)
        except UnsatisfiedAssumption:
            raise
        except (Exception, pytest.fail.Exception) as error:
            if any(isinstance(value, Case | Problem) for value in keywords.values()):
                failures.append(("".join(map(_argument, keywords.items())), error))
                clock.start()
            raise

    _explain_nothing(getattr(test, "__func__", test))
    test.hypothesis.inner_test = watched
    try:
        return run()
    except OutOfTime:
        shown, error = min(reversed(failures), key=lambda failure: len(failure[0]))
    finally:
        test.hypothesis.inner_test = inner
    error.add_note(f"Smallest failing case: {test.__name__}(\n{shown})")
    error.add_note(f"Shrinking stopped after {seconds:g} s; --ltcn-shrink-seconds allows more.")
    raise error


def _argument(item: tuple[str, object]) -> str:
    name, value = item
    return f"    {name}={as_python(value) if isinstance(value, Case | Problem) else repr(value)},\n"


def _explain_nothing(test: Any) -> None:
    """The phase `explain` traces every line of every try, and then blames those of the oracle.

    Hypothesis has no public way to change a test's settings. Its own plug-in does it so.
    """
    if chosen := getattr(test, "_hypothesis_internal_use_settings", None):
        phases = [phase for phase in chosen.phases if phase != Phase.explain]
        test._hypothesis_internal_use_settings = settings(chosen, phases=phases)
