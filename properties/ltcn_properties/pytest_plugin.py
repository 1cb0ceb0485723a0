"""The pytest plug-in: a test that takes the fixture `ltcn_law` runs once for every law.

pytest loads this module in every project, so it imports nothing of ours until it is used.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from ltcn_properties.harness.adapters import Implementation


def pytest_addoption(parser: pytest.Parser) -> None:
    """Add the plug-in's options."""
    group = parser.getgroup("ltcn")
    group.addoption("--ltcn-examples", type=int, default=100, help="generated cases for each law")
    group.addoption("--ltcn-seed", type=int, default=0, help="the seed of the generated cases")


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    """Make a test for each law that is about an implementation's answers."""
    if "ltcn_law" in metafunc.fixturenames:
        from ltcn_properties.laws import LAWS

        names = [name for name, law in LAWS.items() if not law.on_reference]
        metafunc.parametrize("ltcn_law", names, indirect=True)


@pytest.fixture
def ltcn_law(request: pytest.FixtureRequest) -> Callable[["Implementation"], None]:
    """Call it with an `Implementation`. A law that applies to no case is skipped, not passed."""
    from ltcn_properties.harness.in_process import try_law
    from ltcn_properties.laws import LAWS

    def run(implementation: "Implementation") -> None:
        __tracebackhide__ = True
        law, option = LAWS[request.param], request.config.getoption
        outcome = try_law(law, implementation, option("ltcn_examples"), option("ltcn_seed"))
        if outcome.failure:
            pytest.fail(f"{law.statement}\n\n{outcome.failure}", pytrace=False)
        if not outcome.completed:
            pytest.skip(f"{law.name} applies to no case that {implementation.name} answers")

    return run
