"""The temporal links of a TimeML document, as Allen relations.

Each event instance and each time is an interval, named by its id. Each TLINK is a constraint,
named by its id. The dialects differ in what they call these. `docs/timeml.md` is the guide.
"""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.notes import note, on_line
from ltcn_ref.formats.timeml.dates import calendar_order, periods_of, value_of
from ltcn_ref.formats.timeml.link_types import (
    LEFT_OUT,
    UNLIKE_ALLEN,
    link_type,
    related,
    relations_of,
)
from ltcn_ref.formats.xml_elements import XmlElement, elements
from ltcn_ref.model import AllOf, Constraint, Formula, InputError, Problem
from ltcn_ref.model.effort import paced
from ltcn_ref.model.errors import quoted
from ltcn_ref.model.names import check_name

# The attributes that may hold each thing: first TimeML's own, and then those of its dialects.
_IDS = ("id", "xml:id", "m_id", "r_id")
_SOURCES = ("eventInstanceID", "timeID", "eventID", "from", "fromID", "event1")
_TARGETS = ("relatedToEventInstance", "relatedToTime", "relatedToEvent", "to", "toID", "event2")
_EVENT_TAG = re.compile(r"event|event_mention|(neg_)?action_\w+")
_TIME_TAG = re.compile(r"timex3?|sectime|time_(date|of_the_day|duration|repetition)")
# Enough of a time expression to know it by.
_LONGEST_WORDS = 40


def read(text: str, *, dates: bool = False) -> list[Entry]:
    """One problem for each document. With `dates`, the calendar orders its times too."""
    if not text.strip():
        return []
    entries, document = [], _Document()
    for element in elements(text, "tml"):
        document.take(element)
        # CAEVO keeps a corpus in one file, and each document in it has ids of its own.
        if element.tag == "file" and element.parent and element.parent.tag == "root":
            document.name = element.first("name") or None
            entries.append(_entry(document, dates))
            document = _Document()
    if not entries or document.has_links:
        entries.append(_entry(document, dates))
    return entries


def _entry(document: "_Document", dates: bool) -> Entry:
    periods = periods_of(document.times()) if dates else []
    # The dates come first, so that it is a link that is rejected where the two clash.
    constraints = (*calendar_order(periods), *document.constraints())
    with on_line():
        problem = Problem(intervals=tuple(document.intervals), constraints=constraints)
    document.give_notes(len(periods) if dates else None)
    return Entry(problem, document.name)


class _Link(NamedTuple):
    name: str
    source: str
    kind: str
    target: str
    line: int

    @staticmethod
    def of(tag: XmlElement) -> "_Link":
        for one, other, *_ in (_SOURCES, _TARGETS):
            if tag.first(one) and tag.first(other):
                raise InputError(f"this link needs only one of {one} or {other}", line=tag.line)
        kind = tag.first("relType", "relation", "type").upper()
        if kind == "DURING" and tag.first("fromID"):
            kind = "OVERLAP"  # In i2b2 it does not say that the two last equally long.
        return _Link(
            tag.first("lid", *_IDS), tag.first(*_SOURCES), kind, tag.first(*_TARGETS), tag.line
        )

    def lacks(self) -> str | None:
        needs = ((self.source, _SOURCES[:2]), (self.target, _TARGETS[:2]), (self.kind, ["relType"]))
        return next((" or ".join(names) for value, names in needs if not value), None)


class _Document:
    def __init__(self) -> None:
        self.name: str | None = None
        self.intervals: dict[str, XmlElement | None] = {}
        """With the element that declares each, if one does."""
        self._links: list[_Link] = []
        self._events: dict[str, XmlElement] = {}
        self._instances: dict[str, list[str]] = defaultdict(list)
        """Of each event."""
        self._tags = Counter[str]()
        self._doubts: list[tuple[str, int]] = []
        """Notes with their lines, kept until the one on the whole document has been given."""

    @property
    def has_links(self) -> bool:
        return bool(self._links)

    def take(self, element: XmlElement) -> None:
        self._tags[element.tag] += 1
        match element.tag:
            case "docid" | "docno":
                self.name = element.text or None
            case tag if _EVENT_TAG.fullmatch(tag):
                self._events[event := element.first("eid", *_IDS)] = element
                # ISO-TimeML has no MAKEINSTANCE: an event names its own instance.
                if instance := element.first("eiid"):
                    self.intervals.setdefault(instance, element)
                    self._instances[event].append(instance)
            case "makeinstance":
                self._declare(instance := element.required("eiid"), element)
                self._instances[element.first("eventID", "eid")].append(instance)
            case "timex3":
                self._declare(element.first("tid", *_IDS) or element.required("tid"), element)
            case tag if _TIME_TAG.fullmatch(tag) and (name := element.first("tid", *_IDS)):
                self._declare(name, element)
            case "source" | "target" if element.parent and element.parent.tag == "tlink":
                # The annotation tool CAT gives a link's ends as elements.
                end = "from" if element.tag == "source" else "to"
                if element.parent.attributes.setdefault(end, name := element.first(*_IDS)) != name:
                    raise InputError(f"this link has a second {element.tag}", line=element.line)
            case "tlink":
                self._links.append(_Link.of(element))

    def _declare(self, name: str, element: XmlElement) -> None:
        with on_line(element.line):
            check_name(name, "interval", (), ())
        first = self.intervals.setdefault(name, element)
        if first and first is not element and first.tag != "event":
            cause = f"the id {quoted(name)} is also on line {first.line}"
            self._doubts.append((f"{cause}, and both are read as one interval", element.line))

    def times(self) -> dict[str, XmlElement]:
        declared = self.intervals.items()
        return {name: one for name, one in declared if one and _TIME_TAG.fullmatch(one.tag)}

    def constraints(self) -> list[Constraint]:
        """One for each link. If none is whole, they are of a dialect that is not known."""
        if self._links and all(link.lacks() for link in self._links):
            first = self._links[0]
            raise InputError(f"this link needs the attribute {first.lacks()}", line=first.line)
        return [self._constraint(one) for one in paced(self._links, "reading link")]

    def _constraint(self, link: _Link) -> Constraint:
        if missing := link.lacks():
            self._doubts.append((f"this link has no {missing}, and is left out", link.line))
            return Constraint(AllOf(()), name=link.name or None, line=link.line)
        left, right = self._interval(link.source, link), self._interval(link.target, link)
        formula: Formula = AllOf(())
        if link_type(link.kind) not in LEFT_OUT:
            formula = related(left, relations_of(link.kind, link.line), right)
        text = f"{left} {link.kind} {right}"
        if all(words := (self._words(left), self._words(right))):
            text += ' ("{}", "{}")'.format(*words)
        return Constraint(formula, name=link.name or None, line=link.line, text=text)

    def _interval(self, name: str, link: _Link) -> str:
        """An event stands for its only instance. Failing that, it is an interval itself."""
        if name not in self.intervals:
            name = name.removeprefix("#")
        if self.intervals.get(name):
            return name
        instances = set(self._instances.get(name, ()))
        if len(instances) == 1:
            return instances.pop()
        is_new = name not in self.intervals
        self.intervals[name] = self._events.get(name)
        if is_new and (instances or name not in self._events):
            which = f"the link {quoted(link.name)}" if link.name else "this link"
            trouble = "has several instances" if instances else "is not declared"
            cause = f"{which} names {quoted(name)}, which {trouble}"
            self._doubts.append((f"{cause}; it is read as an interval of its own", link.line))
        return name

    def _words(self, interval: str) -> str:
        """The words of the document that an interval stands for."""
        if (element := self.intervals[interval]) is None:
            return ""
        if element.tag == "makeinstance":
            element = self._events.get(element.first("eventID", "eid") or "?", element)
        return (element.text or element.first("text"))[:_LONGEST_WORDS]

    def give_notes(self, dates_read: int | None) -> None:
        kinds = Counter(link_type(link.kind) for link in self._links)
        values = sum(bool(value_of(one)) for one in self.times().values())
        unused = self._events.keys() - self._instances.keys() - self.intervals.keys()
        left_out = {
            "TIMEX3 values": values - (dates_read or 0),
            "SLINKs": self._tags["slink"],
            "ALINKs": self._tags["alink"],
            "events without an instance or a link": len(unused),
        } | {f"{kind} links": kinds[kind] for kind in LEFT_OUT}
        if counted := [f"{what} ({count:,})" for what, count in left_out.items() if count]:
            read = "the relations of TLINKs" if dates_read is None else "TLINKs and calendar dates"
            hint = "; --dates orders times by their dates" if values and dates_read is None else ""
            note(f"only {read} are read; left out are {', '.join(counted)}{hint}")
        for word, reading in UNLIKE_ALLEN.items():
            for link in self._links:
                if word in link_type(link.kind).split("_"):
                    note(reading, link.line)
                    break
        for doubt in self._doubts:
            note(*doubt)
