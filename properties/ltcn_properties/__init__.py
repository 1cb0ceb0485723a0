"""The property suites, and the check of other people's reasoners.

Start with the four suites, which state the laws: `test_closure`, `test_algebra`, `test_encoding`
and `test_contexts`. They are written with `laws`, listed in `catalogue`, and run by `verifying`.
`conformance` is `ltcn check`. Both test implementations (`subjects`) on test `cases` that come from
`generation`, within their declared `capabilities`. `shrinking` makes a failing case small, and
`running` spreads the work over processes. `proofs` holds the claims that `make prove` proves.

The names below are imported when first used, because pytest loads this package in every project
that has it installed.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ltcn_properties.capabilities import Capabilities
    from ltcn_properties.cases import Case
    from ltcn_properties.catalogue import LAWS
    from ltcn_properties.conformance.checking import check
    from ltcn_properties.conformance.reporting.report import Report
    from ltcn_properties.subjects.adapters import Implementation
    from ltcn_properties.subjects.operations.wrapping import Operations

__all__ = ["LAWS", "Capabilities", "Case", "Implementation", "Operations", "Report", "check"]

_HOMES = {
    "Capabilities": "capabilities",
    "Case": "cases",
    "Implementation": "subjects.adapters",
    "LAWS": "catalogue",
    "Operations": "subjects.operations.wrapping",
    "Report": "conformance.reporting.report",
    "check": "conformance.checking",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
