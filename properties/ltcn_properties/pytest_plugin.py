"""The pytest plug-in: a test that takes one of its fixtures runs once for every law.

pytest loads this module in every project, whatever its version. So it imports nothing of ours
until it is used, and its annotations, which name classes that old versions lack, stay text.
"""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from collections.abc import Callable

    from ltcn_properties.conformance.adapters import Implementation
    from ltcn_properties.laws.in_process import LawOutcome
    from ltcn_properties.operations import Operations


def pytest_addoption(parser: pytest.Parser) -> None:
    """Add the plug-in's options."""
    group = parser.getgroup("ltcn")
    group.addoption("--ltcn-examples", type=int, default=100, help="generated cases for each law")
    group.addoption("--ltcn-seed", type=int, default=0, help="the seed of the generated cases")


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    """Make a test for each law that someone else's code can be held to."""
    if "ltcn_law" in metafunc.fixturenames:
        from ltcn_properties.laws import LAWS

        names = [name for name, law in LAWS.items() if not law.on_reference]
        metafunc.parametrize("ltcn_law", names, indirect=True)
    if "ltcn_algebra_law" in metafunc.fixturenames:
        from ltcn_properties.operations.laws import ALGEBRA_LAWS

        metafunc.parametrize("ltcn_algebra_law", list(ALGEBRA_LAWS), indirect=True)


@pytest.fixture
def ltcn_law(request: pytest.FixtureRequest) -> Callable[[Implementation], None]:
    """Call it with an `Implementation`. A law that applies to no case is skipped, not passed."""
    from ltcn_properties.laws import LAWS
    from ltcn_properties.laws.in_process import try_law

    def run(implementation: Implementation) -> None:
        __tracebackhide__ = True
        law, option = LAWS[request.param], request.config.getoption
        outcome = try_law(law, implementation, option("ltcn_examples"), option("ltcn_seed"))
        _conclude(law.name, law.statement, outcome)
        if not outcome.completed:
            pytest.skip(f"{law.name} applies to no case that {implementation.name} answers")

    return run


@pytest.fixture
def ltcn_algebra_law(request: pytest.FixtureRequest) -> Callable[[Operations], None]:
    """Call it with `Operations`. A law about an operation that was not given is skipped."""
    from ltcn_properties.operations.checking import try_algebra_law
    from ltcn_properties.operations.laws import ALGEBRA_LAWS

    def run(operations: Operations) -> None:
        __tracebackhide__ = True
        law, option = ALGEBRA_LAWS[request.param], request.config.getoption
        if missing := [name for name in law.operations if getattr(operations, name) is None]:
            pytest.skip(f"{law.name} needs {' and '.join(missing)}")
        outcome = try_algebra_law(law, operations, option("ltcn_examples"), option("ltcn_seed"))
        _conclude(law.name, law.statement, outcome)

    return run


def _conclude(name: str, statement: str, outcome: LawOutcome) -> None:
    """Only a disagreement fails a test. One that is undecided is skipped, with a warning."""
    __tracebackhide__ = True
    if outcome.failure:
        pytest.fail(f"{statement}\n\n{outcome.failure}", pytrace=False)
    if outcome.undecided:
        why = f"{name} is undecided, which is neither a pass nor a failure: {outcome.undecided}"
        with warnings.catch_warnings():
            warnings.simplefilter("always")  # With -W error, it would fail the test.
            warnings.warn(why, stacklevel=3)
        pytest.skip(why)
