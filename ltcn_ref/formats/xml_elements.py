"""Reading XML into elements with line numbers. Entities are refused, and nothing is fetched."""

import re
from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler, feature_external_ges
from xml.sax.xmlreader import AttributesImpl

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser

from ltcn_ref.model import InputError
from ltcn_ref.model.effort import check_budget, report_progress
from ltcn_ref.model.errors import quoted

_FORMAT_OF_ROOT = {"timeml": "tml", "tempeval": "tml", "graphml": "stn"}
_TAG_OF_TIMEML = re.compile(r"<(\w+:)?(TLINK|TIMEX3|MAKEINSTANCE)[\s/>]", re.IGNORECASE)
# This many characters are parsed between checks of the time limit.
_CHUNK_SIZE = 2**16
# Real files nest less than a tenth as deep.
_MAX_DEPTH = 200
_NOT_BLANK = re.compile(r"[^\s\ufeff]|\Z")


@dataclass(slots=True, eq=False)
class XmlElement:
    """An element. Tags and the names of attributes are in lower case, and values are trimmed."""

    tag: str
    attributes: dict[str, str]
    line: int
    parent: "XmlElement | None"
    children: list["XmlElement"] = field(default_factory=list)
    """Filled in only by `roots`."""
    pieces: list[str] = field(default_factory=list)
    """The text directly inside it, in the fragments that the parser delivered."""

    @property
    def text(self) -> str:
        """Return the text directly inside it, on one line."""
        return " ".join("".join(self.pieces).split())

    def first(self, *names: str) -> str:
        """Return the value of the first of these attributes that it has, or else the empty text."""
        return next(filter(None, (self.attributes.get(name.lower()) for name in names)), "")

    def required(self, name: str) -> str:
        """Return the value of an attribute that it must have."""
        if not (value := self.first(name)):
            raise InputError(f"this element needs the attribute {name}", line=self.line)
        return value


def xml_format(text: str, expected: str | None = None) -> str:
    """Return the format of an XML text. Refuse one that is unknown, or is not as expected."""
    root = next(_Reader(text, 0, 1).elements())
    while root.parent is not None:
        root = root.parent
    found = f"this is XML whose outermost element is {quoted(root.tag)}"
    # The dialects of TimeML have outermost elements of their own.
    format = _FORMAT_OF_ROOT.get(root.tag) or ("tml" if _TAG_OF_TIMEML.search(text) else None)
    if format is None:
        known = "the XML that is read is TimeML (.tml) and the CSTNU Tool's GraphML (.stn)"
        raise InputError(f"{found}; {known}", line=root.line)
    if expected not in (None, format):
        raise InputError(f"{found}; read it with --from {format}", line=root.line)
    return format


def elements(text: str, format: str) -> Iterator[XmlElement]:
    """Yield each element as it closes, so after those inside it. Refuse XML of another format.

    The text may be several XML files joined together.
    """
    if re.search(r"[^\s\ufeff]", text):
        xml_format(text, format)
        offset, line = 0, 1
        while offset < len(text):
            offset, line = yield from _Reader(text, offset, line).elements()


def roots(text: str, format: str) -> Iterator[XmlElement]:
    """Yield each outermost element, with the children of all elements filled in."""
    for element in elements(text, format):
        if element.parent is None:
            yield element
        else:
            element.parent.children.append(element)


class _Reader(ContentHandler):
    """A parser for the XML document that starts at an offset of the text, on a given line."""

    def __init__(self, text: str, offset: int, line: int) -> None:
        super().__init__()
        self._text = text
        # XML allows nothing before its declaration, but people leave blank lines there.
        self._start = next(_NOT_BLANK.finditer(text, offset)).start()
        self._lines_skipped = line - 1 + text.count("\n", offset, self._start)
        self._open: list[XmlElement] = []
        self._closed: list[XmlElement] = []
        self._is_complete = False
        # A DOCTYPE may name a DTD, as real TimeML does. It is passed over unread.
        self._parser = DefusedExpatParser(forbid_entities=True, forbid_external=False)
        self._parser.setFeature(feature_external_ges, False)
        self._parser.setContentHandler(self)

    def elements(self) -> Generator[XmlElement, None, tuple[int, int]]:
        """Yield each element as it closes. Return the offset and line of the next document."""
        try:
            offset, size = self._start, _CHUNK_SIZE
            while offset < len(self._text):
                if offset > self._start:
                    check_budget()
                    report_progress(f"reading line {self._line():,}")
                self._parser.feed(self._text[offset : offset + size])
                offset += size
                # Each chunk makes the parser reread an unfinished tag, so double the size until
                # an element closes.
                size = _CHUNK_SIZE if self._closed else 2 * size
                yield from self._closed
                self._closed.clear()
            self._parser.close()
            yield from self._closed
            return offset, self._line()
        except SAXParseException as error:
            line_start, offset = self._offsets_of(error)
            if not (self._is_complete and self._text.startswith(("<", "\ufeff<"), offset)):
                raise self._malformed(error, line_start, offset) from None
            yield from self._closed
            return offset, self._line()
        except DefusedXmlException:
            cause = "it declares an XML entity, and entities are never expanded; write it out"
            raise InputError(cause, line=self._line()) from None
        except UnicodeError:
            raise InputError("the text is not valid Unicode", line=self._line()) from None

    def _line(self) -> int:
        return self._lines_skipped + (self._parser.getLineNumber() or 1)

    def _offsets_of(self, error: SAXParseException) -> tuple[int, int]:
        """Return the offsets in the text of an error's line, and of the error itself."""
        line_start = self._start
        for _ in range((error.getLineNumber() or 1) - 1):
            line_start = self._text.index("\n", line_start) + 1
        return line_start, line_start + (error.getColumnNumber() or 0)

    def _malformed(self, error: SAXParseException, line_start: int, offset: int) -> InputError:
        """Return the parser's error as ours, with advice on the commonest causes."""
        before = self._text[max(line_start, offset - 11) : offset + 1]
        cause = f"not valid XML: {error.getMessage()}"
        if re.search(r"&[^&;]*$", before):
            cause += "; write an ampersand as &amp;"
        elif re.search(r"[\x00-\x08\x0b-\x1f]$", before):
            cause += "; it holds a control character, such as a terminal's colour code"
        elif self._open and ">" not in self._text[offset:]:
            cause += "; the file may be cut short"
        return InputError(cause, line=self._line(), column=(error.getColumnNumber() or 0) + 1)

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        tag = name.rpartition(":")[2].lower()
        if len(self._open) >= _MAX_DEPTH:
            raise InputError(f"XML may be nested at most {_MAX_DEPTH} deep", line=self._line())
        attributes = {key.lower(): value.strip() for key, value in attrs.items()}
        parent = self._open[-1] if self._open else None
        self._open.append(XmlElement(tag, attributes, self._line(), parent))

    def characters(self, content: str) -> None:
        pieces = self._open[-1].pieces
        if pieces or not content.isspace():
            pieces.append(content)

    def endElement(self, name: str) -> None:
        self._closed.append(self._open.pop())
        self._is_complete = not self._open
