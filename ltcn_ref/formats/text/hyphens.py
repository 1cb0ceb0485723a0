"""Refusing `pick-up`, which may be one name or the difference `pick - up`.

People also write differences without spaces. Those are read where they look like algebra, as
`t2-t1` does, or where the rest of the text shows both halves to be points.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from ltcn_ref.formats.text.words import WORD, Place, code_of, names_in
from ltcn_ref.model.effort import paced
from ltcn_ref.model.errors import quoted

_HYPHEN_IN_A_WORD = re.compile(r"[-–](?<=[\w.'].)(?=\w)")
_HYPHENATED = re.compile(rf"(?<![\w.'])({WORD})[-–]({WORD}|\d+)")
# Text that does not show a word to be a point: hyphenated pairs, constraint names, labels, `in`.
_NO_EVIDENCE = re.compile(
    rf"""{_HYPHENATED.pattern}|"+|(?<![\w.']){WORD}\s*:|\bas\s+{WORD}|\bin\b""", re.IGNORECASE
)
# A word that looks like a variable, as in t2-t1, b-a and A.end-A.start: nobody reads one name.
_SYMBOL = re.compile(r"[^\W\d]'*|.*\d'*|.+\.(start|end)")

_Halves = tuple[str, str]


def check_hyphens(
    lines: Sequence[str], points: Collection[str], origin: str | None, known: Iterable[str] = ()
) -> None:
    """Refuse the first ambiguous hyphen. The text uses `points`, and `known` are earlier names."""
    places = _hyphenated(lines)
    partners = defaultdict(set)
    for first, second in places:
        partners[first].add(second)
        partners[second].add(first)
    doubtful = [
        (first, second)
        for first, second in places
        if (first in points or _SYMBOL.fullmatch(first))
        and second != origin
        and not _reads_as_algebra(first, second, partners[first])
    ]
    if not doubtful:
        return
    shown = _shown_to_be_points(lines, places, partners).union(known)
    for first, second in doubtful:
        if first not in shown or not (second in shown or second.isdigit()):
            raise places[first, second].error(
                f"{quoted(f'{first}-{second}')} may be one name, or the difference "
                f'{quoted(f"{first} - {second}")}; for one name write "{first}-{second}", and for '
                "a difference put spaces around the minus"
            )


def _hyphenated(lines: Sequence[str]) -> dict[_Halves, Place]:
    """Return the line and column at which each pair of words is first joined by a hyphen."""
    places: dict[_Halves, Place] = {}
    for number, line in enumerate(paced(lines, "checking line", len(lines)), 1):
        if _HYPHEN_IN_A_WORD.search(line):
            for found in _HYPHENATED.finditer(code_of(line)):
                places.setdefault((found[1], found[2]), Place(number, found.start() + 1))
    return places


def _reads_as_algebra(first: str, second: str, partners_of_first: set[str]) -> bool:
    if not _SYMBOL.fullmatch(first):
        return False
    if second.isdigit():
        # `x-10` is arithmetic, but `t-1` beside `t-2` may well be two names.
        return not any(other.isdigit() and other != second for other in partners_of_first)
    return bool(_SYMBOL.fullmatch(second))


def _shown_to_be_points(
    lines: Sequence[str], pairs: Collection[_Halves], partners: dict[str, set[str]]
) -> set[str]:
    """Return the words that the text shows to be points.

    Such a word also occurs without a hyphen, or occurs both before and after hyphens, or is
    hyphenated with several words, of which one occurs both before and after hyphens.
    """
    apart = [_NO_EVIDENCE.sub(" ", code_of(line)) for line in paced(lines, "checking line")]
    alone = {name for name, _ in names_in(apart)}
    on_both_sides = {first for first, _ in pairs} & {second for _, second in pairs}
    return (alone | on_both_sides).union(
        name for name, others in partners.items() if len(others) > 1 and others & on_both_sides
    )
