"""Checking reasoners, ours and other people's: by laws, and against the truth.

Start at `cases` and `capabilities`, which say what is sent and to whom. `generation` makes cases,
and `strategies` offers them to Hypothesis. There are three kinds of check: `laws` (`ltcn verify`,
`test_laws` and the `pytest_plugin`), `conformance` (`ltcn check`), and `operations` (someone's own
algebra). `shrinking` and `running` serve them.

The names are imported when first used: pytest loads this package in every project that has it.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ltcn_properties.capabilities import Capabilities
    from ltcn_properties.cases import Case
    from ltcn_properties.conformance.adapters import Implementation
    from ltcn_properties.conformance.checking import check
    from ltcn_properties.conformance.reporting.report import Report
    from ltcn_properties.laws import LAWS
    from ltcn_properties.operations.wrapping import Operations

__all__ = ["LAWS", "Capabilities", "Case", "Implementation", "Operations", "Report", "check"]

_HOMES = {
    "Capabilities": "capabilities",
    "Case": "cases",
    "Implementation": "conformance.adapters",
    "LAWS": "laws",
    "Operations": "operations.wrapping",
    "Report": "conformance.reporting.report",
    "check": "conformance.checking",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
