"""Refusing text that fits the grammar of `.ltcn`, but has two likely readings.

The manual calls these slips of the pen. Each error gives the line, both readings, and how to write
each. Slips inside one word or range are refused by `statements`, hyphens by `hyphens`, and names
that look alike by `similar_names`.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from ltcn_ref.formats.text.words import (
    DATE,
    QUOTED,
    WORD,
    Place,
    code_of,
    first_places,
    names_in,
    unlike_dates,
)
from ltcn_ref.model import ROOT, Constraint
from ltcn_ref.model.errors import quoted
from ltcn_ref.model.formulas import END_SUFFIXES, end, start

_KINDS_OF_TIME = (
    "integer",
    "integers",
    "int",
    "discrete",
    "rational",
    "real",
    "dense",
    "continuous",
)
_NAME = rf"({WORD}|{QUOTED})"
_STATES_ITS_CONTEXT = re.compile(r"\s*+(in(?![\w.'])|∈)", re.IGNORECASE)
_EQUATION = re.compile(rf"\s*+{_NAME}\s*+==?\s*+{_NAME}\s*+(?:#|$)")


def check_full_stops(lines: Sequence[str], names: Iterable[str]) -> None:
    """Refuse a name such as `B.`, whose full stop may only end the sentence."""
    stopped = {name for name in names if name.endswith(".") and re.fullmatch(WORD, name)}
    for name, place in first_places(lines, stopped).items():
        if not place.is_literal:
            raise place.error(
                f"{quoted(name)} may be {quoted(name.rstrip('.'))} and a full stop, or a name that "
                f'ends in one; leave the full stop out, or write "{name}"'
            )


def check_dates(lines: Sequence[str]) -> None:
    """Refuse a fraction such as `2031/11`, which may be a month."""
    for number, line in enumerate(lines, 1):
        if "/" in line and (found := DATE.search(code_of(line))):
            raise Place(number, found.start() + 1).error(date_or_fraction(found[0]))


def date_or_fraction(written: str) -> str:
    """Return the message for a fraction that may be a date."""
    top, bottom = map(int, written.split("/"))
    fraction = unlike_dates(f"{top}/{bottom}")
    return (
        f"{quoted(written)} may be a date or a fraction; dates are not read, so for a date count "
        f"months or days from a point of your choice, and for the fraction write {fraction}"
    )


def check_new_points(lines: Sequence[str], points: Collection[str]) -> None:
    """Refuse `A.End`, `a < inf` and `origin = T0`, where these are undeclared points."""
    causes = {}
    for name in points:
        folded = name.casefold()
        if folded.endswith(END_SUFFIXES) and not name.endswith(END_SUFFIXES):
            interval, _, which = name.rpartition(".")
            meant = f"the {which.casefold()} of the interval {quoted(interval)}"
            causes[name] = f"{meant}; for that write {interval}.{which.casefold()}"
        elif folded in ("inf", "infinity"):
            causes[name] = "infinity; for that write a range, as in b - a in [0, inf)"
    for name, place in first_places(lines, causes).items():
        if not place.is_literal:
            raise place.error(
                f"{quoted(name)} may be a point of that name, or {causes[name]}, and for the point "
                f'declare it or write "{name}"'
            )
    if keywords := {name for name in points if name.casefold() in ("origin", "time")}:
        _check_equations(lines, keywords)


def _check_equations(lines: Sequence[str], keywords: set[str]) -> None:
    """Refuse `origin = T0` and `time = integer`, and `T0 = origin` if it has no other use."""
    uses = Counter(name for name, _ in names_in(lines))
    for number, line in enumerate(lines, 1):
        if not (found := _EQUATION.match(line)):
            continue
        keyword, value = found.groups()
        if value in keywords and uses[value] == 1:
            keyword, value = value, keyword
        is_declaration = keyword.casefold() == "origin" or value.casefold() in _KINDS_OF_TIME
        if keyword in keywords and is_declaration:
            raise Place(number, found.start(1) + 1).error(
                f"this may declare the {keyword.lower()}, or say that two points coincide; for the "
                f"declaration write '{keyword.lower()} {value}', and for a point write "
                f'"{keyword}"'
            )


def check_kinds(lines: Sequence[str], names: Collection[str]) -> None:
    """Refuse the first of these names, each of which is used both as a point and as an interval."""
    if not (places := first_places(lines, names)):
        return
    name, place = next(iter(places.items()))
    if name.endswith(END_SUFFIXES):
        interval = name.rpartition(".")[0]
        raise place.error(
            f"in a relation, {quoted(name)} may be a point of {quoted(interval)}, or a new "
            f"interval; declare the intervals, with {quoted(interval)} for the point, and with "
            f"{quoted(name)} for the new interval"
        )
    raise place.error(
        f"{quoted(name)} may be a point or an interval, since it is used as both; if it is a "
        f"point, declare the points and intervals, as in 'points {name}', or give them to "
        f"Network; if it is an interval, write {start(name)} or {end(name)} where a point "
        "is needed"
    )


def check_constraint_names(
    lines: Sequence[str], constraints: Iterable[Constraint], contexts: Iterable[str]
) -> None:
    """Refuse `W1: a < b` where `W1` is a context, since `in W1: a < b` may be meant."""
    by_folded = {context.casefold(): context for context in contexts if context != ROOT}
    for one in constraints:
        if one.line and one.name and (context := by_folded.get(one.name.casefold())):
            line = lines[one.line - 1]
            _, place = next(names_in([line]))
            if not place.is_literal and not _STATES_ITS_CONTEXT.match(line):
                raise place._replace(line=one.line).error(
                    f"{quoted(one.name)} may be the context, or the name of a constraint of "
                    f"{ROOT}; for the context write 'in {context}:', and for the name write "
                    f"'in {ROOT}: {one.name}:'"
                )
