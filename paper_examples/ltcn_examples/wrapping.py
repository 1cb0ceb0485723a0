"""Breaking text into lines, without breaking the paper's notation."""

import re
from textwrap import TextWrapper

_INSIDE_NOTATION = re.compile(r"\{[^{}]*\}|[\[(]\S+ \S+[\])]| [-=] ")
_HELD_SPACE = "\0"


def wrapped(text: str, width: int, *, first: str = "", later: str = "") -> str:
    """Wrap text, but never inside a range, a label set, a difference or a hyphenated word."""
    wrapper = TextWrapper(width, first, later, break_long_words=False, break_on_hyphens=False)
    held = _INSIDE_NOTATION.sub(lambda found: found[0].replace(" ", _HELD_SPACE), text)
    return wrapper.fill(held).replace(_HELD_SPACE, " ")
