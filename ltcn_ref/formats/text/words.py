"""Patterns for the words of `.ltcn`, and functions that scan its text without the grammar."""

import json
import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ltcn_ref.model import InputError
from ltcn_ref.model.effort import paced

WORD = r"[^\W\d][\w.']*+"
# A quote that is never closed runs to the end of the line. The grammar refuses it.
QUOTED = r'"[^"\\\n]*+(?:\\.[^"\\\n]*+)*+"?|“[^”\n]*+”?'
COMMENT = r"#[^\n]*"
# A fraction that may be a date: it has a leading zero, or is a year and a month of two digits.
DATE_OR_FRACTION = r"(?:0\d+/\d+|\d+/0\d+|(?:19|20)\d\d/1[0-2]|1[0-2]/(?:19|20)\d\d)(?!\d)"
DATE = re.compile(rf"(?<![\w.]){DATE_OR_FRACTION}")
KEYWORDS = (
    "ltcn|time|origin|points?|intervals?|context|under|complete|in|as|by|if|then|iff|or|and|not"
    "|any|all|one|forbid|true|false|inf|infinity"
)

_QUOTED_OR_COMMENT = re.compile(f"{QUOTED}|{COMMENT}")
_NAME_OR_COMMENT = re.compile(rf"{QUOTED}|{COMMENT}|(?<![\w.']){WORD}")
_END_OF_INTERVAL = re.compile(r"\.(start|end)$")


class Place(NamedTuple):
    """The line and column at which a name is written."""

    line: int
    column: int
    is_literal: bool = False
    """Whether the name is in quotes that it does not need. They mark its spelling as intended."""

    def error(self, cause: str) -> InputError:
        """Return an error at this place."""
        return InputError(cause, line=self.line, column=self.column)


def unlike_dates(text: str) -> str:
    """Return the text with each fraction that looks like a date rewritten as an equal fraction.

    For example, `2031/11` becomes `20310/110`.
    """
    return DATE.sub(lambda found: found[0].replace("/", "0/") + "0", text) if "/" in text else text


def without_comment(line: str) -> str:
    """Return the line up to its comment."""
    return _QUOTED_OR_COMMENT.sub(lambda found: "" if found[0][0] == "#" else found[0], line)


def code_of(line: str) -> str:
    """Return the line without its comment, with each character of a quoted name replaced by `"`."""
    return _QUOTED_OR_COMMENT.sub(lambda found: '"' * len(found[0]), without_comment(line))


def names_in(lines: Sequence[str]) -> Iterator[tuple[str, Place]]:
    """Yield each word and quoted name outside the comments. The lines must be valid `.ltcn`."""
    for number, line in enumerate(paced(lines, "checking line", len(lines)), 1):
        for found in paced(_NAME_OR_COMMENT.finditer(line), "checking word"):
            word = found[0]
            if word[0] != "#":
                name = json.loads(word) if word[0] == '"' else word.strip("“”")
                is_literal = name != word and bool(re.fullmatch(WORD, name))
                yield name, Place(number, found.start() + 1, is_literal)


def first_places(lines: Sequence[str], names: Collection[str]) -> dict[str, Place]:
    """Return where each of the names is first written, in order. `A.end` counts as writing `A`."""
    places: dict[str, Place] = {}
    if not names:
        return places
    for written, place in names_in(lines):
        for name in (written, _END_OF_INTERVAL.sub("", written)):
            if name in names:
                places.setdefault(name, place)
        if len(places) == len(names):
            break
    return places
