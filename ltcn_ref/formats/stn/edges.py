"""Reading an edge of a `.stn` file, in either of its forms, and refusing other kinds of network."""

from functools import lru_cache

from ltcn_ref.formats.notes import note
from ltcn_ref.formats.spellings import CACHED_SPELLINGS, end_of_range
from ltcn_ref.model import Distance, InputError, Range
from ltcn_ref.model.errors import quoted

_MINUS_INFINITY = ("-∞", "-inf", "-infinity")
NO_VALUE = ("", "NaN")

_KINDS = {
    "STNU": "contingent",
    "PSTN": "contingent",
    "CSTN": "conditional",
    "CSTNU": "conditional and contingent",
    "CSTNPSU": "conditional and contingent",
}
KINDS = ("STN", *_KINDS)


def edge(source: str, value: str, target: str, line: int) -> Distance:
    """Return the formula that `target - source` is at most the value."""
    if value.casefold() in _MINUS_INFINITY:
        note(f"{value} is minus infinity, so this edge cannot hold", line)
        return Distance(source, target, ())
    ranges = _at_most(value)
    if source == target and (ranges[0].upper or 0) < 0:
        note(
            f"this edge from {quoted(source)} to itself cannot hold, so the network is "
            "inconsistent; the CSTNU Tool drops such a loop, and may find it consistent",
            line,
        )
    return Distance(source, target, ranges)


@lru_cache(maxsize=CACHED_SPELLINGS)
def _at_most(value: str) -> tuple[Range, ...]:
    return (Range(None, end_of_range(value, upper=True)),)


def check_kind(kind: str) -> None:
    """Refuse a network whose stated kind is not STN."""
    if kind in _KINDS:
        raise not_simple(_KINDS[kind], f"its kind is {kind}")
    if kind not in ("STN", ""):
        raise InputError(f"its kind of network is {quoted(kind)}, and only STN is read")


def not_simple(kind: str, evidence: str) -> InputError:
    """Return the error for a contingent or conditional network. `evidence` shows that it is one."""
    return InputError(
        f"this is a {kind} network ({evidence}), and only simple temporal networks (STN) are read"
    )
