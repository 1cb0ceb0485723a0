"""TimeML documents (`.tml`): the temporal links, as Allen relations. They are only read.

Each event instance and each time is an interval, named by its id. Each TLINK is a constraint,
named by its `lid`. `docs/timeml.md` is the guide.
"""

from collections import Counter

from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.notes import note
from ltcn_ref.formats.xml_elements import XmlElement, elements
from ltcn_ref.model import Allen, AllOf, Constraint, Formula, InputError, Problem
from ltcn_ref.model.effort import paced
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_ref.model.names import check_name

_RELATIONS = {
    "BEFORE": "b",
    "AFTER": "bi",
    "IBEFORE": "m",
    "IAFTER": "mi",
    "INCLUDES": "di",
    "IS_INCLUDED": "d",
    "BEGINS": "s",
    "BEGUN_BY": "si",
    "ENDS": "f",
    "ENDED_BY": "fi",
    "SIMULTANEOUS": "e",
    "IDENTITY": "e",
    # In TimeML an event is DURING a time if it lasts throughout it: this is not Allen's during.
    "DURING": "e",
    "DURING_INV": "e",
}
# Later corpora mark a pair in these ways where the annotator could not tell its order.
_NO_RELATION = ("VAGUE", "NONE", "UNKNOWN")
# Enough of a time expression to know it by.
_LONGEST_WORDS = 40


def read(text: str) -> list[Entry]:
    """The one problem in the document."""
    if not text.strip():
        return []
    document = _Document()
    for element in elements(text, "tml"):
        document.take(element)
    links = paced(document.links, "reading link", len(document.links))
    constraints = tuple(map(document.constraint, links))
    try:
        problem = Problem(intervals=tuple(document.intervals), constraints=constraints)
    except InputError as error:
        raise InputError(error.cause, line=error.line) from None
    document.note_what_is_left_out()
    return [Entry(problem, document.name)]


class _Document:
    def __init__(self) -> None:
        self.name: str | None = None
        self.intervals: dict[str, XmlElement] = {}
        self.links: list[XmlElement] = []
        self._events: dict[str, XmlElement] = {}
        self._tags = Counter[str]()

    def take(self, element: XmlElement) -> None:
        self._tags[element.tag] += 1
        match element.tag:
            case "docid" | "docno":
                self.name = element.text or None
            case "event":
                self._events[element.attributes.get("eid", "")] = element
                # ISO-TimeML has no MAKEINSTANCE: an event names its own instance.
                if element.attributes.get("eiid"):
                    self.intervals.setdefault(element.required("eiid"), element)
            case "makeinstance":
                self._declare(element.required("eiid"), element)
            case "timex3":
                self._declare(element.required("tid"), element)
            case "tlink":
                self.links.append(element)

    def _declare(self, name: str, element: XmlElement) -> None:
        try:
            check_name(name, "interval", (), ())
        except InputError as error:
            raise error.at(line=element.line) from None
        first = self.intervals.setdefault(name, element)
        if first is not element and first.tag != "event":
            cause = f"the id {quoted(name)} is also on line {first.line}"
            note(f"{cause}, and both are read as one interval", element.line)

    def constraint(self, link: XmlElement) -> Constraint:
        left = self._interval(link, link.required("eventInstanceID", "timeID"))
        right = self._interval(link, link.required("relatedToEventInstance", "relatedToTime"))
        kind = link.required("relType").upper()
        formula: Formula
        if kind in _RELATIONS:
            formula = Allen(left, right, (_RELATIONS[kind],))
        elif kind in _NO_RELATION:
            formula = AllOf(())
        else:
            known = f"; those of TimeML are {', '.join(_RELATIONS)}"
            cause = f"{quoted(kind)} is not a relType{near_miss(kind, _RELATIONS) or known}"
            raise InputError(cause, line=link.line)
        text = f"{left} {kind} {right}"
        if all(words := (self._words(left), self._words(right))):
            text += ' ("{}", "{}")'.format(*words)
        name = link.attributes.get("lid") or None
        return Constraint(formula, name=name, line=link.line, text=text)

    def _interval(self, link: XmlElement, name: str) -> str:
        if name in self.intervals:
            return name
        if name in self._events:
            cause = f"{quoted(name)} is an event, and a link names one of its instances (eiid)"
        else:
            cause = f"no MAKEINSTANCE or TIMEX3 has the id {quoted(name)}"
        raise InputError(cause, line=link.line)

    def _words(self, interval: str) -> str:
        """The words of the document that an interval stands for."""
        element = self.intervals[interval]
        if element.tag == "makeinstance":
            element = self._events.get(element.attributes.get("eventid", "?"), element)
        return element.text[:_LONGEST_WORDS]

    def note_what_is_left_out(self) -> None:
        kinds = Counter(link.required("relType").upper() for link in self.links)
        instantiated = {one.attributes.get("eventid") for one in self.intervals.values()}
        left_out = {
            "TIMEX3 values": sum(
                one.tag == "timex3" and "value" in one.attributes for one in self.intervals.values()
            ),
            "SLINKs": self._tags["slink"],
            "ALINKs": self._tags["alink"],
            "events without an instance": sum(
                name not in instantiated and "eiid" not in event.attributes
                for name, event in self._events.items()
            ),
        } | {f"{kind} links": kinds[kind] for kind in _NO_RELATION}
        if counted := [f"{what} ({count:,})" for what, count in left_out.items() if count]:
            note(f"only the relations of TLINKs are read; left out are {', '.join(counted)}")
        for link in self.links:
            if link.required("relType").upper().startswith("DURING"):
                note("DURING is read as equals, and not as Allen's during", link.line)
                break
