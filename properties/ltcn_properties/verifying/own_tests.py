"""Limiting the time that a user's own Hypothesis test spends shrinking one of our cases.

Hypothesis shrinks the hundreds of draws behind a network. That can take thousands of tries, and it
gives up only after five minutes. So we stop it sooner, and show the smallest failure so far.
"""

from collections.abc import Callable
from functools import wraps
from inspect import iscoroutinefunction
from time import monotonic
from types import ModuleType
from typing import Any

import pytest
from hypothesis.errors import UnsatisfiedAssumption

from ltcn_properties import strategies
from ltcn_properties.cases import Case
from ltcn_properties.cases.case import as_python
from ltcn_ref.model import Problem

_OURS = (strategies, strategies.cases, strategies.problems)


class _OutOfTime(BaseException):
    """The time for shrinking is up. Hypothesis would take an `Exception` for one more failure."""


def is_on_our_strategies(test: Any, module: ModuleType) -> bool:
    """Whether a test is a plain Hypothesis test, in a module that has imported our strategies."""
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
    deadline = float("inf")
    failures: list[tuple[str, BaseException]] = []

    @wraps(inner)
    def watched(*arguments: Any, **keywords: Any) -> Any:
        __tracebackhide__ = True
        nonlocal deadline
        if monotonic() > deadline:
            raise _OutOfTime
        try:
            return inner(*arguments, **keywords)
        except UnsatisfiedAssumption:
            raise
        except (Exception, pytest.fail.Exception) as error:
            if any(isinstance(value, Case | Problem) for value in keywords.values()):
                failures.append(("".join(map(_argument, keywords.items())), error))
                if len(failures) == 1:
                    tell(f"{test.__name__} failed. Shrinking the case, for at most {seconds:g} s.")
                    deadline = monotonic() + seconds
            raise

    test.hypothesis.inner_test = watched
    try:
        return run()
    except _OutOfTime:
        shown, error = min(reversed(failures), key=lambda failure: len(failure[0]))
    finally:
        test.hypothesis.inner_test = inner
    error.add_note(f"Smallest failing case: {test.__name__}(\n{shown})")
    error.add_note(f"Shrinking stopped after {seconds:g} s; --ltcn-shrink-seconds allows more.")
    raise error


def _argument(item: tuple[str, object]) -> str:
    name, value = item
    return f"    {name}={as_python(value) if isinstance(value, Case | Problem) else repr(value)},\n"
