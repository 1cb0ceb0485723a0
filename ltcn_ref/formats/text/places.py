"""Where names are written in a `.ltcn` text that has been read, for the notes about them."""

import json
import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ltcn_ref.formats.text.words import COMMENT, QUOTED, WORD
from ltcn_ref.model.effort import paced

_NAME_OR_COMMENT = re.compile(rf"{QUOTED}|{COMMENT}|(?<![\w.']){WORD}")
_END_OF_INTERVAL = re.compile(r"\.(start|end)$")


class Place(NamedTuple):
    """Where a name starts, and whether it is in quotes there."""

    line: int
    column: int
    is_quoted: bool


def first_places(lines: Sequence[str], names: Collection[str]) -> dict[str, Place]:
    """Where each of the names is first written. `A.end` counts as writing `A`."""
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


def names_in(lines: Sequence[str]) -> Iterator[tuple[str, Place]]:
    """Each word and each quoted name, outside the comments."""
    for number, line in enumerate(paced(lines, "checking line", len(lines)), 1):
        for found in paced(_NAME_OR_COMMENT.finditer(line), "checking word"):
            word = found[0]
            if word[0] != "#":
                name = json.loads(word) if word[0] == '"' else word.strip("“”")
                yield name, Place(number, found.start() + 1, name != word)
