"""Constraints that put the times of a document in the order of their dates.

A value names a period of the calendar: a year, month, day, hour, minute or second. Any two periods
are nested or apart. A time (a TIMEX3) is its whole period or, like a creation time, part of it.

A link may say that one day is BEFORE the next, or that 1 May IS_INCLUDED in May. So where
the calendar has two ends coincide, a gap is allowed too.
"""

import re
from calendar import monthrange
from collections.abc import Iterator, Mapping
from datetime import date, time
from itertools import pairwise, product
from typing import NamedTuple

from ltcn_ref.formats.timeml.link_types import related
from ltcn_ref.formats.xml_elements import XmlElement
from ltcn_ref.model import Constraint, InputError
from ltcn_ref.model.effort import paced
from ltcn_ref.model.limits import MAX_FORMULAS

# The hyphens of a whole date may be left out, as in 20310509.
_VALUE = re.compile(
    r"""(?P<date> \d{4} (?: -\d\d (?:-\d\d)? | \d{4} )? )
        (?: T (?: (?P<clock> \d\d (?: :?\d\d ){0,2} ) (?P<fraction> \.\d+ )?
                  (?P<zone> Z | [-+][\d:]+ )?
                | (?P<part_of_day> MO | MI | AF | EV | DT ) ) )?""",
    re.ASCII | re.VERBOSE,
)
# The last two are i2b2's.
_TYPES_WITH_DATES = ("", "DATE", "TIME", "ADMISSION", "DISCHARGE")
_NO_MODIFIER = ("", "NONE", "NA")
# "Early 2031" lies within 2031. With any other modifier, as in "around 2031", it need not.
_MODIFIERS_OF_PARTS = ("START", "MID", "MIDDLE", "END")
_DAY = 24 * 60 * 60


class DatedTime(NamedTuple):
    """A time, with the start and the end of its period in seconds."""

    name: str
    element: XmlElement
    start: int
    end: int
    is_part: bool
    """Whether it only lies within the period."""
    is_partly_read: bool
    """Whether its value says more than is read, as "morning" or "early" says which part it is."""
    zone: str | None


def value_of(element: XmlElement) -> str:
    """Return a time expression's `value` attribute, such as "2031-05", or "" if it has none."""
    return element.first("value", "val", "dvalue")


def dated_times(times: Mapping[str, XmlElement]) -> list[DatedTime]:
    """Return the times whose values name a period. If time zones differ, omit those with one."""
    found = (_dated(name, element) for name, element in paced(times.items(), "reading date"))
    dated = [one for one in found if one]
    if len({one.zone for one in dated} - {None}) > 1:
        return [one for one in dated if not one.zone]
    return dated


def _dated(name: str, element: XmlElement) -> DatedTime | None:
    found = _VALUE.fullmatch(value_of(element))
    kind, modifier = element.first("type").upper(), element.first("mod").upper()
    if not found or kind not in _TYPES_WITH_DATES:
        return None
    if modifier not in _NO_MODIFIER + _MODIFIERS_OF_PARTS:
        return None
    clock = [int(part) for part in re.findall(r"\d\d", found["clock"] or "")]
    is_creation_time = _is_creation_time(element)
    if is_creation_time and not any(clock):
        clock = []  # Corpora write T00:00 for a creation time whose hour is not known.
    try:
        start, end = _period(found["date"], clock)
    except ValueError:
        return None
    is_a_time_of_day = kind == "TIME" or bool(found["clock"] or found["part_of_day"])
    is_part = is_creation_time or is_a_time_of_day or modifier in _MODIFIERS_OF_PARTS
    is_partly_read = any((found["part_of_day"], found["fraction"], modifier in _MODIFIERS_OF_PARTS))
    zone = (found["zone"] or "") if clock else None
    return DatedTime(name, element, start, end, is_part, is_partly_read, zone)


def _is_creation_time(element: XmlElement) -> bool:
    """Return whether this is the moment at which the document was written or published."""
    has_function = element.first("functionInDocument", "docFunction").upper() not in ("", "NONE")
    is_in_dct = element.parent is not None and element.parent.tag == "dct"
    return has_function or is_in_dct or element.first("DCT").upper() == "TRUE"


def _period(written: str, clock: list[int]) -> tuple[int, int]:
    """Return the start and end of a period in seconds, or raise `ValueError` if there is none."""
    year = int(written[:4])
    match [int(part) for part in re.findall(r"\d\d", written[4:])]:
        case []:
            first, last = date(year, 1, 1), date(year, 12, 31)
        case [month]:
            first, last = date(year, month, 1), date(year, month, monthrange(year, month)[1])
        case [month, day]:
            first = last = date(year, month, day)
    if not clock or first != last:
        return first.toordinal() * _DAY, (last.toordinal() + 1) * _DAY
    hour, minute, second = (*clock, 0, 0)[:3]
    time(hour, minute, second)  # This refuses 25:61.
    start = first.toordinal() * _DAY + (hour * 60 + minute) * 60 + second
    return start, start + 60 ** (3 - len(clock))


def calendar_order(times: list[DatedTime]) -> list[Constraint]:
    """Return constraints between adjacent or nested times, which imply the order of all others."""
    constraints: list[Constraint] = []
    _order(sorted(times, key=lambda one: (one.start, -one.end, one.is_part)), constraints)
    return constraints


def _order(times: list[DatedTime], constraints: list[Constraint]) -> list[DatedTime]:
    """Add the constraints among sorted times. Return the outermost: those inside no whole time."""
    outermost = []
    for group in _groups(times):
        head = group[0]
        same = [one for one in group if (one.start, one.end) == (head.start, head.end)]
        inner = [one for one in same if one.is_part] + _order(group[len(same) :], constraints)
        if head.is_part:
            outermost.append(inner)
            continue
        outermost.append([head])
        constraints += [_constraint(one, "is", head, "e") for one in same[1:] if not one.is_part]
        constraints += [_inside(one, head) for one in inner]
    for earlier, later in pairwise(outermost):
        if len(constraints) + len(earlier) * len(later) > MAX_FORMULAS:
            raise InputError(f"its dates may make at most {MAX_FORMULAS:,} formulas")
        constraints += [_after(*pair) for pair in paced(product(later, earlier), "ordering date")]
    return [one for group in outermost for one in group]


def _groups(times: list[DatedTime]) -> Iterator[list[DatedTime]]:
    """Split sorted times into groups, each of which lies in the period of its first time."""
    group: list[DatedTime] = []
    for one in times:
        if group and one.start >= group[0].end:
            yield group
            group = []
        group.append(one)
    if group:
        yield group


def _inside(inner: DatedTime, outer: DatedTime) -> Constraint:
    starts, ends = inner.start == outer.start, inner.end == outer.end
    allowed = {"s": starts, "d": True, "f": ends, "e": starts and ends}
    return _constraint(inner, "is in", outer, *(one for one in allowed if allowed[one]))


def _after(later: DatedTime, earlier: DatedTime) -> Constraint:
    relations = ("bi", "mi") if later.start == earlier.end else ("bi",)
    return _constraint(later, "is after", earlier, *relations)


def _constraint(left: DatedTime, verb: str, right: DatedTime, *relations: str) -> Constraint:
    this, that = (f"{one.name} ({value_of(one.element)})" for one in (left, right))
    formula = related(left.name, relations, right.name)
    return Constraint(formula, line=left.element.line, text=f"by their dates, {this} {verb} {that}")
