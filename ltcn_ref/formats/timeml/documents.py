"""The elements of a TimeML file: what each is in each dialect, and which document it belongs to."""

import re
from collections import Counter
from collections.abc import Iterator

from ltcn_ref.formats.xml_elements import XmlElement

IDS = ("id", "xml:id", "m_id", "r_id")
"""The attributes in which dialects give an id."""
EVENT_TAG = re.compile(r"event|event_mention|(neg_)?action_\w+")
TIME_TAG = re.compile(r"timex3?|sectime|time_(date|of_the_day|duration|repetition)")
_DOCUMENT_TAGS = ("timeml", "tempeval", "document", "doc", "file")


def inside(element: XmlElement) -> Iterator[XmlElement]:
    """Yield the element and all that are inside it, in the order of the file."""
    pending = [element]
    while pending:
        yield (current := pending.pop())
        pending += reversed(current.children)


def documents(element: XmlElement) -> list[XmlElement]:
    """Return the documents of a corpus, or else the element itself as the one document.

    The children of an element are documents if each has a document's tag in it, or if several
    have links and use the same id. They are not if events, times or links stand between them.
    """
    if any(map(_is_annotation, element.children)):
        return [element]
    parts = [
        child
        for child in element.children
        if child.tag in _DOCUMENT_TAGS or any(map(_is_annotation, inside(child)))
    ]
    is_corpus = all(any(one.tag in _DOCUMENT_TAGS for one in inside(part)) for part in parts)
    if len(parts) == 1 or is_corpus or _reuse_ids(parts):
        found = [document for part in parts for document in documents(part)]
        if len(found) > 1:
            return found
    return [element]


def _is_annotation(element: XmlElement) -> bool:
    tag = element.tag
    return tag in ("tlink", "makeinstance") or any(
        kind.fullmatch(tag) for kind in (EVENT_TAG, TIME_TAG)
    )


def _reuse_ids(parts: list[XmlElement]) -> bool:
    """Return whether two parts that have links of their own declare the same id."""
    parts_by_id = Counter[str]()
    for part in parts:
        if any(one.tag == "tlink" for one in inside(part)):
            declaring = (one for one in inside(part) if one.tag != "tlink" and _is_annotation(one))
            parts_by_id.update({one.first("eiid", "eid", "tid", *IDS) for one in declaring} - {""})
    return any(count > 1 for count in parts_by_id.values())


def name_of(document: XmlElement) -> str | None:
    """Return the name that a document gives itself, if any."""
    for one in inside(document):
        if one.tag in ("docid", "docno") and one.text:
            return one.text
        if one.tag in _DOCUMENT_TAGS and (name := one.first("name", "doc_name")):
            return name
    return None
