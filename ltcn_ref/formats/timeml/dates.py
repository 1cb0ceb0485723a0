"""The order of the times whose values are calendar years, months or days.

A link may say that one day is BEFORE the next, or IS_INCLUDED in the month that it opens. So where
the calendar has two ends coincide, a gap is allowed too.
"""

import re
from calendar import monthrange
from collections.abc import Iterator, Mapping
from datetime import date
from typing import NamedTuple

from ltcn_ref.formats.timeml.link_types import related
from ltcn_ref.formats.xml_elements import XmlElement
from ltcn_ref.model import Constraint
from ltcn_ref.model.effort import paced

# The hyphens of a whole date may be left out, as in 20310509.
_VALUE = re.compile(r"(\d{4})(?:-(\d\d)(?:-(\d\d))?|(\d\d)(\d\d))?", re.ASCII)
_OF_DATES = ("", "DATE", "TIME", "ADMISSION", "DISCHARGE")
"""The types of the times that are dates. The last two are i2b2's."""


class Period(NamedTuple):
    """A time, with the numbers of its first and last days."""

    name: str
    element: XmlElement
    first: int
    last: int


def periods_of(times: Mapping[str, XmlElement]) -> list[Period]:
    """Those of the times that are one whole year, month or day."""
    found = ((name, one, _days(one)) for name, one in paced(times.items(), "reading date"))
    return [Period(name, element, *days) for name, element, days in found if days]


def value_of(time: XmlElement) -> str:
    """What a time stands for, or the empty text."""
    return time.first("value", "val", "dvalue")


def _days(time: XmlElement) -> tuple[int, int] | None:
    found = _VALUE.fullmatch(value_of(time))
    # With a `mod`, as in "early 2031", the value is only near to what is meant.
    is_modified = time.first("mod").upper() not in ("", "NONE", "NA")
    if not found or is_modified or time.first("type").upper() not in _OF_DATES:
        return None
    try:
        match [int(part) for part in found.groups() if part]:
            case [year]:
                first, last = date(year, 1, 1), date(year, 12, 31)
            case [year, month]:
                first, last = date(year, month, 1), date(year, month, monthrange(year, month)[1])
            case [year, month, day]:
                first = last = date(year, month, day)
    except ValueError:
        return None
    return first.toordinal(), last.toordinal()


def calendar_order(periods: list[Period]) -> Iterator[Constraint]:
    """Each period against the one around it and the one before it. All else follows from these."""
    around: list[Period] = []
    for period in sorted(periods, key=lambda one: (one.first, -one.last)):
        if around and (around[-1].first, around[-1].last) == (period.first, period.last):
            yield _constraint(period, "is", around[-1], "e")
            continue
        previous = None
        while around and around[-1].last < period.first:
            previous = around.pop()
        if previous and previous.last + 1 == period.first:
            yield _constraint(period, "is after", previous, "bi", "mi")
        elif previous:
            yield _constraint(period, "is after", previous, "bi")
        if around and around[-1].first == period.first:
            yield _constraint(period, "is in", around[-1], "s", "d")
        elif around and around[-1].last == period.last:
            yield _constraint(period, "is in", around[-1], "d", "f")
        elif around:
            yield _constraint(period, "is in", around[-1], "d")
        around.append(period)


def _constraint(left: Period, verb: str, right: Period, *relations: str) -> Constraint:
    this, that = (f"{one.name} ({value_of(one.element)})" for one in (left, right))
    formula = related(left.name, relations, right.name)
    return Constraint(formula, line=left.element.line, text=f"{this} {verb} {that}")
