"""Reading the links and dates of TimeML documents as Allen relations.

Each event instance and each time is an interval, named by its id. Each TLINK is a constraint,
named by its id. The dialects differ in what they call these. `docs/timeml.md` is the guide.
"""

from collections import Counter, defaultdict

from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.notes import note, on_line
from ltcn_ref.formats.timeml.dates import calendar_order, dated_times, value_of
from ltcn_ref.formats.timeml.documents import EVENT_TAG, IDS, TIME_TAG, documents, inside, name_of
from ltcn_ref.formats.timeml.link_types import (
    UNLIKE_ALLEN,
    WITH_A_DATE,
    WITHOUT_ORDER,
    link_type,
    related,
    relations_of,
)
from ltcn_ref.formats.xml_elements import XmlElement, roots
from ltcn_ref.model import AllOf, Constraint, Formula, InputError, Problem
from ltcn_ref.model.effort import paced
from ltcn_ref.model.errors import quoted
from ltcn_ref.model.names import check_name

# The attributes that may hold a link's ends: first TimeML's own, and then those of its dialects.
_ENDS = {
    "source": ("eventInstanceID", "timeID", "eventID", "from", "fromID", "event1"),
    "target": ("relatedToEventInstance", "relatedToTime", "relatedToEvent", "to", "toID", "event2"),
}
# EventStoryLine makes a time the source of its links, whichever of the two begins on the other.
_IN_EITHER_DIRECTION = {"BEGINS_ON": "BEGUN_ON", "ENDS_ON": "ENDED_ON"}
# This much of a time expression is enough to recognise it.
_LONGEST_WORDS = 40


def read(text: str, *, dates: bool = True) -> list[Entry]:
    """Return one problem for each document. Without `dates`, it holds only the links."""
    found = (document for root in roots(text, "tml") for document in documents(root))
    return [_Document(document).entry(dates) for document in found]


class _Link:
    """A TLINK. A missing source, target or type is the empty string."""

    def __init__(self, element: XmlElement) -> None:
        self.line = element.line
        self.name = element.first("lid", *IDS) or None
        self.source, self.target = _end(element, "source"), _end(element, "target")
        self.written_type = element.first("relType", "relation", "type").upper()
        self.kind = link_type(self.written_type)
        if self.kind == "DURING" and element.first("fromID"):
            self.kind = "OVERLAP"  # In i2b2 it does not say that the two last equally long.
        if any(child.tag == "source" for child in element.children):
            self.kind = _IN_EITHER_DIRECTION.get(self.kind, self.kind)

    def lacks(self) -> str | None:
        """Return the names of an attribute that it needs and does not have, if any."""
        for end, value in (("source", self.source), ("target", self.target)):
            if not value:
                return " or ".join(_ENDS[end][:2])
        return None if self.kind else "relType"


def _end(link: XmlElement, end: str) -> str:
    """Return the id of a link's source or target. The annotation tool CAT gives it as a child."""
    one, other, *_ = _ENDS[end]
    if link.first(one) and link.first(other):
        raise InputError(f"this link needs only one of {one} or {other}", line=link.line)
    children = (child.first(*IDS) for child in link.children if child.tag == end)
    names = {link.first(*_ENDS[end]), *children} - {""}
    if len(names) > 1:
        raise InputError(f"this link has a second {end}", line=link.line)
    return names.pop() if names else ""


class _Document:
    """The annotations of one document, and the problem that they make."""

    def __init__(self, document: XmlElement) -> None:
        self._name = name_of(document)
        self._intervals: dict[str, XmlElement | None] = {}
        """The element that declares each interval, if one does."""
        self._events: dict[str, XmlElement] = {}
        self._instances: dict[str, set[str]] = defaultdict(set)
        """The instances of each event."""
        self._ambiguous: set[str] = set()
        """The ids that are given to two different things."""
        self._tokens: dict[str, str] = {}
        self._links: list[_Link] = []
        self._tags = Counter[str]()
        self._links_left_out = 0
        for element in paced(inside(document), "reading element"):
            with on_line(element.line):
                self._take(element)

    def _take(self, element: XmlElement) -> None:
        self._tags[element.tag] += 1
        match element.tag:
            case "token":
                self._tokens[element.first("t_id", "id")] = element.text
            case tag if EVENT_TAG.fullmatch(tag):
                event = element.first("eid", *IDS)
                self._check_repeat(event, self._events.setdefault(event, element), element)
                # ISO-TimeML has no MAKEINSTANCE: an event names its own instance.
                if instance := element.first("eiid"):
                    self._intervals.setdefault(instance, element)
                    self._instances[event].add(instance)
            case "makeinstance":
                self._declare(instance := element.required("eiid"), element)
                self._instances[element.first("eventID", "eid")].add(instance)
            case "timex3":
                self._declare(element.first("tid", *IDS) or element.required("tid"), element)
            case tag if TIME_TAG.fullmatch(tag) and (name := element.first("tid", *IDS)):
                self._declare(name, element)
            case "tlink":
                self._links.append(_Link(element))

    def _declare(self, name: str, element: XmlElement) -> None:
        check_name(name, "interval", (), ())
        first = self._intervals.setdefault(name, element)
        if first and first.tag != "event":
            self._check_repeat(name, first, element)

    def _check_repeat(self, name: str, first: XmlElement, element: XmlElement) -> None:
        if (first.attributes, first.text) != (element.attributes, element.text):
            self._ambiguous.add(name)

    def entry(self, dates: bool) -> Entry:
        """Return the problem, and give notes on what it leaves out."""
        if self._links and all(link.lacks() for link in self._links):
            first = self._links[0]  # They are of a dialect that is not known.
            raise InputError(f"this link needs the attribute {first.lacks()}", line=first.line)
        times = {
            name: element
            for name, element in self._intervals.items()
            if element and TIME_TAG.fullmatch(element.tag) and value_of(element)
        }
        unambiguous = {name: one for name, one in times.items() if name not in self._ambiguous}
        dated = dated_times(unambiguous) if dates else []
        with_dates = {one.name for one in dated}
        links = [self._constraint(link, with_dates) for link in paced(self._links, "reading link")]
        with on_line():
            # The dates come first, so that it is a link that is rejected where the two clash.
            constraints = (*calendar_order(dated), *links)
            problem = Problem(intervals=tuple(self._intervals), constraints=constraints)
        left_out = _counts(
            {
                "TIMEX3 values": len(times) - len(dated),
                "details of TIMEX3 values": sum(one.is_partly_read for one in dated),
                "ALINKs": self._tags["alink"],
                "unclear TLINKs": self._links_left_out,
            }
        )
        self._give_notes(left_out)
        read = "the TLINKs and dates" if dates else "the TLINKs"
        scope = f"{read}, but not these: {', '.join(left_out)}" if left_out else None
        return Entry(problem, self._name, scope=scope)

    def _constraint(self, link: _Link, with_dates: set[str]) -> Constraint:
        """Return a link's constraint. An unclear link becomes "true", so later indexes stay put."""
        if trouble := self._trouble_with(link):
            note(f"this link {trouble}, and is left out", link.line)
            self._links_left_out += 1
            return Constraint(AllOf(()), name=link.name, line=link.line)
        left, right = self._interval(link.source, link), self._interval(link.target, link)
        formula: Formula = AllOf(())
        if link.kind in WITH_A_DATE and {left, right} & with_dates:
            formula = related(left, WITH_A_DATE[link.kind], right)
        elif link.kind not in WITHOUT_ORDER:
            with on_line(link.line):
                formula = related(left, relations_of(link.kind), right)
        text = f"{left} {link.written_type} {right}"
        if all(words := (self._words(left), self._words(right))):
            text += ' ("{}", "{}")'.format(*words)
        return Constraint(formula, name=link.name, line=link.line, text=text)

    def _trouble_with(self, link: _Link) -> str | None:
        """Return why it cannot be told what a link relates, or `None` if it can."""
        if missing := link.lacks():
            return f"has no {missing}"
        for name in map(self._id, (link.source, link.target)):
            if name in self._ambiguous:
                return f"names {quoted(name)}, which is the id of two different things"
            if name not in self._intervals and len(self._instances.get(name, ())) > 1:
                return f"names {quoted(name)}, which has several instances"
        return None

    def _id(self, reference: str) -> str:
        return reference if reference in self._intervals else reference.removeprefix("#")

    def _interval(self, reference: str, link: _Link) -> str:
        """Return the interval that a link names. For an event with an instance, that instance."""
        name = self._id(reference)
        if name in self._intervals:
            return name
        if instances := self._instances.get(name):
            return next(iter(instances))
        self._intervals[name] = self._events.get(name)
        if name not in self._events:
            which = f"the link {quoted(link.name)}" if link.name else "this link"
            cause = f"{which} names {quoted(name)}, which is not declared"
            note(f"{cause}; it is read as an interval of its own", link.line)
        return name

    def _words(self, interval: str) -> str:
        """Return the words of the document that an interval stands for."""
        if (element := self._intervals[interval]) is None:
            return ""
        if element.tag == "makeinstance":
            element = self._events.get(element.first("eventID", "eid") or "?", element)
        anchors = (child for child in element.children if child.tag == "token_anchor")
        tokens = " ".join(self._tokens.get(one.first("t_id", "id"), "") for one in anchors)
        return (element.text or element.first("text") or tokens.strip())[:_LONGEST_WORDS]

    def _give_notes(self, left_out: list[str]) -> None:
        """Note what is left out, including what states no order, and types that may be misread."""
        kinds = Counter(link.kind for link in self._links)
        unused = self._events.keys() - self._instances.keys() - self._intervals.keys()
        without_order = {
            "SLINKs": self._tags["slink"],
            "events without an instance or a link": len(unused),
        } | {f"{kind} links": kinds[kind] for kind in WITHOUT_ORDER}
        if counts := left_out + _counts(without_order):
            note(f"left out are {', '.join(counts)}")
        for word, reading in UNLIKE_ALLEN.items():
            if link := next((one for one in self._links if word in one.kind.split("_")), None):
                note(reading, link.line)


def _counts(numbers: dict[str, int]) -> list[str]:
    return [f"{what} ({number:,})" for what, number in numbers.items() if number]
