"""What the `ltcn` command can do with a problem, for use from Python.

`answer` is the engine `auto`, `explain` says why there is no solution, `check_certificate` checks
such a claim, and `draw` gives a picture. Their code is in `auto`, `explaining` and `drawing`; start
at `auto`. `engines` finds any engine by its name.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ltcn_tools.auto import answer
    from ltcn_tools.drawing import draw
    from ltcn_tools.explaining import CertificateCheck, Explanation, check_certificate, explain

__all__ = ["CertificateCheck", "Explanation", "answer", "check_certificate", "draw", "explain"]

_HOMES = {"answer": "auto", "draw": "drawing"}


def __getattr__(name: str) -> object:
    # Imported on first use, so that a command which only solves starts quickly.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'explaining')}"), name)


def __dir__() -> list[str]:
    return __all__
