"""Finding undeclared names that may be two spellings of one name.

Names that differ only in case, separators or typography are refused. Names that are one typing
mistake apart, as many different words are, get a note.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import chain

from ltcn_ref.formats.notes import note
from ltcn_ref.formats.text.words import WORD, Place, first_places
from ltcn_ref.model.effort import paced
from ltcn_ref.model.errors import quoted

# Between two digits a separator matters: t1_2 is not t12.
_SEPARATOR = re.compile(r"(?<=[^\W\d])[_ -](?=\w)|(?<=\d)[_ -](?=[^\W\d])")
_DIGITS = re.compile(r"(\d+)")
# Cyrillic letters that look like Latin ones, in upper case if not in lower.
_CYRILLIC = str.maketrans("авсенкмортху", "abcehkmoptxy")
# Nobody types a longer name, and searching it for typing mistakes takes quadratic time.
_LONGEST_TYPED = 100
# In a long series of close spellings, each is compared with only the first few.
_MOST_COMPARED = 3
_BEFORE_THE_TEXT = Place(0, 0)


def check_lookalikes(
    lines: Sequence[str],
    names: Sequence[str],
    new: Collection[str],
    intervals: Collection[str] = (),
) -> None:
    """Refuse one of the `new` names if it looks like another of `names`, as `Start` and `start` do.

    Both are allowed if either is in quotes, or if they are like a point `a` and an interval `A`.
    """
    by_normal_form = defaultdict(list)
    for name in paced(names, "comparing name", len(names)):
        is_a_letter = len(name.rstrip("0123456789_'")) <= 1
        by_normal_form[_normalized(name), is_a_letter and name in intervals].append(name)
    groups = [group for group in by_normal_form.values() if len(group) > 1]
    places = first_places(lines, {name for group in groups for name in group if name in new})
    for group in groups:
        unquoted = [name for name in group if not places.get(name, _BEFORE_THE_TEXT).is_literal]
        unquoted.sort(key=lambda name: places.get(name, _BEFORE_THE_TEXT))
        for name in unquoted[1:]:
            if name in places:
                other = unquoted[0]
                where = f" on line {places[other].line}" if other in places else ""
                or_quote = f' or write "{name}"' if re.fullmatch(WORD, name) else ""
                raise places[name].error(
                    f"{quoted(name)} here and {quoted(other)}{where} may be one name or two; if "
                    f"they are one, spell them alike, and if they are two, declare them{or_quote}"
                )


def _normalized(name: str) -> str:
    """Return a name without its case, its typography and the separators between its words."""
    folded = unicodedata.normalize("NFKC", name).casefold().strip()
    return _SEPARATOR.sub("", folded).translate(_CYRILLIC)


def note_typing_mistakes(lines: Sequence[str], names: Sequence[str], new: Collection[str]) -> None:
    """Give a note for each of the `new` names that is one typing mistake from an earlier name."""
    pairs = list(_close_pairs(names))
    places = first_places(lines, {name for name in chain(*pairs) if name in new})
    meant = {}
    for pair in pairs:
        older, newer = sorted(pair, key=lambda name: places.get(name, _BEFORE_THE_TEXT))
        if _is_typing_mistake(newer, older) and _normalized(newer) != _normalized(older):
            meant[newer] = older
    for name, place in places.items():
        if name in meant:
            cause = f"{quoted(name)} is read as a new name, and not as {quoted(meant[name])}"
            note(cause, place.line, place.column)


def _close_pairs(names: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Yield pairs of names with the same digits, whose other characters differ by little.

    A *spelling* is a name with each number replaced by 0. Two differ by little if they become equal
    when each may lose one character. The many names `job1` to `job99999` have only one spelling.
    """
    names_by_digits = defaultdict[str, dict[tuple[str, ...], str]](dict)
    for name in paced(names, "comparing name", len(names)):
        parts = _DIGITS.split(name)
        if 3 <= len(spelling := "0".join(parts[::2])) <= _LONGEST_TYPED:
            names_by_digits[spelling][tuple(parts[1::2])] = name
    spellings_by_key = defaultdict[str, list[str]](list)
    for spelling, own in paced(names_by_digits.items(), "comparing name"):
        shortened = (spelling[:k] + spelling[k + 1 :] for k in range(len(spelling)))
        for key in dict.fromkeys((spelling, *shortened)):
            for other in spellings_by_key[key][:_MOST_COMPARED]:
                others = names_by_digits[other]
                yield from ((others[digits], own[digits]) for digits in own if digits in others)
            spellings_by_key[key].append(spelling)


def _is_typing_mistake(name: str, other: str) -> bool:
    """Return whether two letters of `other` are swapped, or one is added, left out or changed.

    Short words do not count, and nor do the names of a series: `job1`, `jobA`, `job_a`.
    """
    head = _common_length(name, other)
    tail = _common_length(name[head:][::-1], other[head:][::-1])
    typed, meant = name[head : len(name) - tail], other[head : len(other) - tail]
    if not (typed + meant).isalpha():
        return False
    if len(typed) == 2 and typed == meant[::-1]:
        return (typed + meant).islower()
    if len(typed) > 1 or len(meant) > 1 or len(other) < 4:
        return False
    before, after = other[:head][-1:], other[len(other) - tail :][:1]
    stands_alone = not before.isalpha() and not after.isalpha()
    is_a_capital_suffix = before.islower() and (typed + meant).isupper()
    return not stands_alone and not is_a_capital_suffix


def _common_length(first: str, second: str) -> int:
    """Return the length of the longest common prefix."""
    differing = (k for k, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differing, min(len(first), len(second)))
