"""Rules for names. A name is any text that can be shown on one line."""

import re
from collections.abc import Container

from ltcn_ref.model.errors import InputError, quoted

# Control characters, lone surrogates, and the two code points that XML cannot hold.
_UNSHOWABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")

BOOLEAN_ZERO = "(bool)"
"""The helper point that every Boolean variable is measured from (see `booleans`)."""


def helper_of(boolean: str) -> str:
    """Return the name of the point that encodes a Boolean variable."""
    return f"(bool {boolean})"


def boolean_of(point: str) -> str | None:
    """Return the Boolean variable that a point encodes, or `None` for an ordinary point."""
    if point.startswith("(bool ") and point.endswith(")"):
        return point.removeprefix("(bool ").removesuffix(")")
    return None


def is_name(text: str) -> bool:
    """Return whether a text may be a name."""
    return bool(text) and not _UNSHOWABLE.search(text)


def check_name(name: object, kind: str, taken: Container[str], path: tuple[str | int, ...]) -> None:
    """Raise `InputError` if a name is not text, cannot be shown, or is taken."""
    if not isinstance(name, str) or not name:
        raise InputError(f"a {kind} needs some text as its name, not {quoted(name)}", path=path)
    if not is_name(name):
        raise InputError(f"the {kind} name {quoted(name)} holds a control character", path=path)
    if name in taken:
        raise InputError(f"{kind} {quoted(name)} is declared twice", path=path)


def escaped(text: str) -> str:
    """Return the text with control characters escaped, so that a terminal or XML can show it."""
    return _UNSHOWABLE.sub(lambda c: c[0] if c[0] in "\n\t" else repr(c[0])[1:-1], text)
