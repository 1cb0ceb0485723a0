"""Notes on text that is good `.ltcn`, but may not say what its writer meant.

Each names the place and both readings. None changes what is read.
"""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from ltcn_ref.formats.notes import note
from ltcn_ref.formats.text.places import first_places
from ltcn_ref.formats.text.words import QUOTED_OR_COMMENT, WORD, code_of
from ltcn_ref.model import ROOT, Constraint
from ltcn_ref.model.effort import paced
from ltcn_ref.model.errors import quoted
from ltcn_ref.model.formulas import END_SUFFIXES, end, start

_DECLARATION_WITH_EQUALS = re.compile(
    rf"\s*(origin|time(?=\s*=\s*(?:integer|rational)))\s*=\s*({WORD})\s*(#|$)", re.IGNORECASE
)
_COMMA_AND_ZERO = re.compile(r"[\[(]\s*+([-+−–]?(?:0|[1-9]\d*+)),(0\d++)\s*+[\])]")
_YEAR_AND_MONTH = re.compile(r"(?<![\w./])(\d{4}/0[1-9])(?![\w./])")
_SEPARATOR = re.compile(r"(?<=[^\W\d])[_ -](?=[^\W\d])")
# Cyrillic letters that look like Latin ones, in upper case if not in lower.
_LOOKALIKES = str.maketrans("авсенкмортху", "abcehkmoptxy")


def note_comments_in_words(lines: Sequence[str]) -> None:
    """`job#1` is `job` and a comment."""
    for number, line in enumerate(lines, 1):
        if "#" not in line:
            continue
        for comment in QUOTED_OR_COMMENT.finditer(line):
            if comment[0][0] == "#" and (word := _word_cut_by(comment)):
                kept = word.partition("#")[0]
                note(
                    f"a comment starts inside the word {quoted(word)}, which is read as "
                    f'{quoted(kept)}; for one name write "{word}", and for a comment put a space '
                    "before the #",
                    number,
                    comment.start() + 1,
                )


def _word_cut_by(comment: re.Match[str]) -> str | None:
    nearby = comment.string[max(comment.start() - 100, 0) : comment.start()]
    before = re.search(r"[\w.']+$", nearby)
    after = re.match(r"#[\w.'#]{0,100}", comment[0])
    if before is None or after is None:
        return None
    # `5#why` and `B# why` are comments that only lack a space.
    if before[0][0].isdigit() and not after[0][1:2].isdigit():
        return None
    if re.match(r"#+\s+[^\s#]", comment[0]):
        return None
    return before[0] + after[0]


def note_numbers_that_look_like_more(lines: Sequence[str]) -> None:
    """`[2,05]` is a range, and `2031/05` a fraction, but nobody writes those with such a zero."""
    for number, line in enumerate(lines, 1):
        if ",0" not in line and "/0" not in line:
            continue
        for found in _COMMA_AND_ZERO.finditer(code_of(line)):
            whole, rest = found.groups()
            note(
                f"{quoted(f'{whole},{rest}')} is read as the two ends of a range, and not as one "
                f"number; write a decimal with a point, as {quoted(f'{whole}.{rest}')}, and two "
                "ends with a space after the comma",
                number,
                found.start(1) + 1,
            )
        for found in _YEAR_AND_MONTH.finditer(code_of(line)):
            cause = f"{quoted(found[0])} is read as a fraction, and not as a date"
            note(f"{cause}; dates are not read", number, found.start() + 1)


def note_full_stops(lines: Sequence[str], kinds: Mapping[str, Iterable[str]]) -> None:
    """`B.` is not `B`. `kinds` has the names of the points, of the intervals, and so on."""
    stopped = {name: kind for kind, names in kinds.items() for name in names if name[-1] == "."}
    for name, place in first_places(lines, stopped).items():
        if not place.is_quoted:
            note(
                f"the full stop is part of the name, so the {stopped[name]} {quoted(name)} is not "
                f'{quoted(name.rstrip("."))}; leave it out, or write "{name}" to keep it',
                place.line,
                place.column,
            )


def note_lookalikes(lines: Sequence[str], points: Sequence[str], intervals: Sequence[str]) -> None:
    """`Start` is not `start`."""
    advice = "spell them alike if they are one, or else declare them"
    point_by_looks, point_pairs = _by_looks(points)
    interval_by_looks, interval_pairs = _by_looks(intervals)
    mixed = [
        (point, interval)
        for looks, interval in interval_by_looks.items()
        if (point := point_by_looks.get(looks, interval)) != interval and _is_a_word(interval)
    ]
    _note_pairs(lines, point_pairs, f"two points; {advice}")
    _note_pairs(lines, interval_pairs, f"two intervals; {advice}")
    _note_pairs(lines, mixed, f"a point and an interval; {advice}")


def note_new_lookalikes(lines: Sequence[str], new: Sequence[str], known: Sequence[str]) -> None:
    """The same, for a constraint that brings new names to a problem that has others.

    Each is also compared with every known name, for one slip of the fingers.
    """
    mistyped = [(other, name) for name in new for other in known if _is_one_slip(name, other)]
    notes = {
        name: f"{quoted(name)} is read as a new name, and not as {quoted(other)}"
        for other, name in (*mistyped, *_by_looks([*known, *new])[1])
        if name in new and _is_a_word(name)
    }
    _note_on(lines, notes)


def _is_one_slip(name: str, other: str) -> bool:
    """Whether two letters of a word are swapped, or one is added, left out or changed.

    Short words often differ so little, and so do the names of a series: `job1`, `jobA`, `job_a`.
    """
    head = _alike(name, other)
    tail = _alike(name[head:][::-1], other[head:][::-1])
    typed, meant = name[head : len(name) - tail], other[head : len(other) - tail]
    if not (typed + meant).isalpha():
        return False
    if len(typed) == 2 and typed == meant[::-1]:
        return len(other) >= 3 and (typed + meant).islower()
    if len(typed) > 1 or len(meant) > 1 or len(other) < 4:
        return False
    before, after = other[:head][-1:], other[len(other) - tail :][:1]
    stands_alone = not before.isalpha() and not after.isalpha()
    is_a_capital_suffix = before.islower() and (typed + meant).isupper()
    return not stands_alone and not is_a_capital_suffix


def _alike(first: str, second: str) -> int:
    """For how many characters two texts start alike."""
    differing = (k for k, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differing, min(len(first), len(second)))


def _is_a_word(name: str) -> bool:
    """A point a beside an interval A is the usual notation, and no slip."""
    return len(name.rstrip("0123456789_'")) > 1


def note_labels_in_two_cases(lines: Sequence[str], labels: Sequence[str], used: set[str]) -> None:
    """`r1` is not `R1`, which may be a label that was given unasked. Only a use can go wrong."""
    pairs = [pair for pair in _by_looks(labels)[1] if used.intersection(pair)] if used else []
    _note_pairs(lines, pairs, "two labels; spell them alike if they are one, or else rename one")


def _by_looks(names: Sequence[str]) -> tuple[dict[str, str], list[tuple[str, str]]]:
    """The first name with each look, and the pairs that share one."""
    first: dict[str, str] = {}
    pairs = []
    for name in paced(names, "comparing name", len(names)):
        if (other := first.setdefault(_looks(name), name)) != name:
            pairs.append((other, name))
    return first, pairs


def _note_pairs(lines: Sequence[str], pairs: Sequence[tuple[str, str]], reading: str) -> None:
    places = first_places(lines, {name for pair in pairs for name in pair})
    for pair in pairs:
        if not all(name in places for name in pair):
            continue
        older, newer = sorted(pair, key=places.__getitem__)
        how = "differ only in case" if older.casefold() == newer.casefold() else "look alike"
        note(
            f"{quoted(newer)} here and {quoted(older)} on line {places[older].line} {how}, "
            f"and are read as {reading}",
            places[newer].line,
            places[newer].column,
        )


def _looks(name: str) -> str:
    """What is left of a name without case, typography and the separators between its words."""
    folded = unicodedata.normalize("NFKC", name).casefold().strip()
    return _SEPARATOR.sub("", folded).translate(_LOOKALIKES)


def note_contexts_as_names(constraints: Iterable[Constraint], contexts: Iterable[str]) -> None:
    """`W1: …` names a constraint, where `in W1: …` asserts it in that context."""
    by_folded = {context.casefold(): context for context in contexts}
    for one in constraints if by_folded else ():
        if one.name and one.context == ROOT and (context := by_folded.get(one.name.casefold())):
            cause = f"{quoted(one.name)} names a constraint of {ROOT}"
            note(f"{cause}; did you mean 'in {context}:'?", one.line)


def note_points_in_relations(
    lines: Sequence[str], points: Iterable[str], intervals: Iterable[str], origin: str | None
) -> None:
    """Without declarations, the `i` of `i during A` may be a point or an interval."""
    notes = {
        name: f"{quoted(name)} is read as a point, since it is in a distance; if it is an "
        f"interval, write {start(name)} or {end(name)} there, and if it is a point, declare it"
        for name in points
    }
    for name in intervals:
        if name == origin or name.endswith(END_SUFFIXES):
            notes[name] = (
                f"in a relation, {quoted(name)} is read as a new interval, and not as the point "
                "of that name; to relate the point, declare the points and the intervals"
            )
    _note_on(lines, notes)


def note_points_that_look_like_more(lines: Sequence[str], points: Iterable[str]) -> None:
    """`A.Start`, `a < inf` and `origin = T0` each only name a point."""
    notes = {}
    for name in points:
        folded = name.casefold()
        reading = f"{quoted(name)} is read as a point of that name, and not as"
        if folded.endswith(END_SUFFIXES) and not name.endswith(END_SUFFIXES):
            interval, _, which = name.rpartition(".")
            notes[name] = f"{reading} {quoted(f'{interval}.{which.casefold()}')}, an interval's end"
        elif folded in ("inf", "infinity"):
            notes[name] = f"{reading} infinity; if it is a point, declare it"
    _note_on(lines, notes)
    for number, line in enumerate(lines, 1):
        if found := _DECLARATION_WITH_EQUALS.match(line):
            written, declaration = " = ".join(found.group(1, 2)), " ".join(found.group(1, 2))
            note(
                f"{quoted(written)} is read as two points that coincide, and not as the "
                f"declaration {quoted(declaration)}",
                number,
            )


def _note_on(lines: Sequence[str], notes: dict[str, str]) -> None:
    """Give each name's note at the first place where the name is written."""
    for name, place in first_places(lines, notes).items():
        note(notes[name], place.line, place.column)
