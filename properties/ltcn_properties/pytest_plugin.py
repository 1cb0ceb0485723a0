"""The pytest plug-in. It runs the four suites, and a test that takes one of its fixtures runs
once for every law.

pytest loads this module in every project, whatever its version. So it imports nothing of ours
until it is used, and its annotations, which name classes that old versions lack, stay text.
"""

from __future__ import annotations

import random
import sys
import warnings
import zlib
from contextlib import nullcontext
from functools import partial
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from collections.abc import Callable

    from ltcn_properties.subjects.adapters import Implementation
    from ltcn_properties.subjects.operations.wrapping import Operations
    from ltcn_properties.verifying.external import LawOutcome

_EXAMPLES = 100
_LONG_PROFILE = "ltcn-long"
_LONG_EXAMPLES = 2_000


def pytest_addoption(parser: pytest.Parser) -> None:
    """Add the plug-in's options."""
    group = parser.getgroup("ltcn")
    group.addoption("--ltcn-examples", type=int, help=f"cases for each law (default {_EXAMPLES})")
    group.addoption("--ltcn-seed", type=int, help="the seed of the generated cases")
    group.addoption(
        "--ltcn-shrink-seconds",
        type=float,
        default=10,
        help="time to shrink a failure (default 10)",
    )


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config: pytest.Config) -> None:
    """Register the Hypothesis profile `ltcn-long`, before Hypothesis's plug-in looks for it."""
    if (config.getoption("ltcn_examples") or 0) < 0:
        raise pytest.UsageError("--ltcn-examples cannot be negative")
    if config.getoption("--hypothesis-profile", None) == _LONG_PROFILE:
        from hypothesis import settings

        # Under CI=true it would inherit `derandomize`, and draw the same cases every night.
        settings.register_profile(
            _LONG_PROFILE, max_examples=_LONG_EXAMPLES, deadline=None, derandomize=False
        )


def pytest_pycollect_makeitem(collector: pytest.Collector, name: str, obj: object) -> Any:
    """Make a test of each law in one of the four suites."""
    kind = type(obj)
    if (kind.__module__, kind.__name__) != ("ltcn_properties.laws.law", "Law"):
        return None
    if collector.path.parent.name != "ltcn_properties":
        return None
    from ltcn_properties.verifying.pytest_items import LawItem

    seed, tell = _seed(collector.config), partial(_tell, collector.config)
    return LawItem.from_parent(collector, name=name.replace("_", "-"), seed=seed, tell=tell)


def pytest_collection_modifyitems(items: list[Any]) -> None:
    """Run the cheap laws first. Other tests keep their places."""
    places = [place for place, item in enumerate(items) if hasattr(item, "turn_among_laws")]
    laws = sorted((items[place] for place in places), key=lambda item: item.turn_among_laws)
    for place, item in zip(places, laws, strict=True):
        items[place] = item


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_call(item: Any) -> None:
    """Limit the time for shrinking, in a user's own Hypothesis test on our strategies."""
    if "ltcn_properties.strategies" not in sys.modules or not isinstance(item, pytest.Function):
        return
    from ltcn_properties.verifying.own_tests import is_on_our_strategies, run_watched

    if is_on_our_strategies(item.obj, item.module):
        seconds, tell = item.config.getoption("ltcn_shrink_seconds"), partial(_tell, item.config)
        vars(item)["runtest"] = partial(run_watched, item.obj, item.runtest, seconds, tell)


def pytest_terminal_summary(terminalreporter: Any, config: pytest.Config) -> None:
    """End a run of the suites with what they tested."""
    records: dict[str, Any] = {}
    for outcome in ("passed", "failed"):
        for report in terminalreporter.stats.get(outcome, ()):
            properties = getattr(report, "user_properties", ())
            records.update(value for key, value in properties if key == "ltcn record")
    if not records:
        return
    from ltcn_properties.verifying.summary import kinds_met, summary

    terminalreporter.section("what was tested")
    if config.getoption("--hypothesis-show-statistics", False):
        for name, record in records.items():
            if record["networks"]:
                terminalreporter.write_line(f"{name}: {kinds_met(record)}\n")
    terminalreporter.write_line(summary(records))


def _tell(config: pytest.Config, text: str) -> None:
    """Show a line at once. Standard error reaches the terminal from a worker of xdist too."""
    capture: Any = config.pluginmanager.getplugin("capturemanager")
    with capture.global_and_fixture_disabled() if capture else nullcontext():
        print(f"\n{text}", end=" ", file=sys.stderr, flush=True)


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    """Make a test for each law that can be tried on a user's code."""
    if "ltcn_law" in metafunc.fixturenames:
        from ltcn_properties.catalogue import LAWS

        names = [name for name, law in LAWS.items() if not law.on_reference]
        metafunc.parametrize("ltcn_law", names, indirect=True)
    if "ltcn_algebra_law" in metafunc.fixturenames:
        from ltcn_properties.catalogue import LAWS

        names = [name for name, law in LAWS.items() if law.operations]
        metafunc.parametrize("ltcn_algebra_law", names, indirect=True)


@pytest.fixture
def ltcn_law(request: pytest.FixtureRequest) -> Callable[[Implementation], None]:
    """Return a function that tries one law on an `Implementation`.

    A law that applies to no case is skipped, not passed.
    """
    from ltcn_properties.catalogue import LAWS
    from ltcn_properties.verifying.external import try_law, why_skipped

    def run(implementation: Implementation) -> None:
        __tracebackhide__ = True
        law = LAWS[request.param]
        outcome = try_law(law, implementation, *_examples_and_seed(request.config))
        _conclude(law.name, law.statement, outcome)
        if not outcome.completed:
            pytest.skip(why_skipped(law, implementation))

    return run


@pytest.fixture
def ltcn_algebra_law(request: pytest.FixtureRequest) -> Callable[[Operations], None]:
    """Return a function that tries one law on some `Operations`.

    A law about an operation that was not given is skipped.
    """
    from ltcn_properties.catalogue import LAWS
    from ltcn_properties.verifying.external import try_operations

    def run(operations: Operations) -> None:
        __tracebackhide__ = True
        law = LAWS[request.param]
        if missing := [name for name in law.operations if getattr(operations, name) is None]:
            pytest.skip(f"{law.name} needs {' and '.join(missing)}")
        outcome = try_operations(law, operations, *_examples_and_seed(request.config))
        _conclude(law.name, law.statement, outcome)

    return run


def _seed(config: pytest.Config) -> int:
    """Return the seed that an option gives. Otherwise it is random, unless the profile fixes it."""
    from hypothesis import settings

    if (seed := config.getoption("ltcn_seed")) is not None:
        return int(seed)
    if (text := config.getoption("--hypothesis-seed", None)) is not None:
        return zlib.crc32(str(text).encode())
    return 0 if settings().derandomize else random.SystemRandom().randrange(2**32)


def _examples_and_seed(config: pytest.Config) -> tuple[int, int]:
    """Return the options of the fixtures. Their cases are fixed, except in a long run."""
    examples, seed = _EXAMPLES, config.getoption("ltcn_seed") or 0
    if config.getoption("--hypothesis-profile", None) == _LONG_PROFILE:
        examples, seed = _LONG_EXAMPLES, _seed(config)
    if config.getoption("ltcn_examples") is not None:
        examples = config.getoption("ltcn_examples")
    return examples, seed


def _conclude(name: str, statement: str, outcome: LawOutcome) -> None:
    """Fail the test on a disagreement. If the law is undecided, skip the test with a warning."""
    __tracebackhide__ = True
    if outcome.failure:
        pytest.fail(f"{statement}\n\n{outcome.failure}", pytrace=False)
    if outcome.undecided:
        why = f"{name} is undecided, which is neither a pass nor a failure: {outcome.undecided}"
        with warnings.catch_warnings():
            warnings.simplefilter("always")  # With -W error, it would fail the test.
            warnings.warn(why, stacklevel=3)
        pytest.skip(why)
