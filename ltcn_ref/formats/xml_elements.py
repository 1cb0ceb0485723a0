"""XML as a stream of elements with their lines. Entities are refused, and nothing is fetched."""

import re
from collections.abc import Iterator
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
# Characters parsed at a time: a few hundredths of a second between looks at the budget.
_PIECE = 2**16
# Neither format nests a tenth as deep. Each element holds on to all those around it.
_MAX_DEPTH = 200


@dataclass(slots=True, eq=False)
class XmlElement:
    """An element. Tags and the names of attributes are in lower case, and values are trimmed."""

    tag: str
    attributes: dict[str, str]
    line: int
    parent: "XmlElement | None"
    pieces: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        """The text directly inside it, on one line."""
        return " ".join("".join(self.pieces).split())

    def first(self, *names: str) -> str:
        """The value of the first of these attributes that it has, or else the empty text."""
        return next(filter(None, (self.attributes.get(name.lower()) for name in names)), "")

    def required(self, name: str) -> str:
        """The value of an attribute."""
        if not (value := self.first(name)):
            raise InputError(f"this element needs the attribute {name}", line=self.line)
        return value


def xml_format(text: str, expected: str | None = None) -> str:
    """The format of an XML text. One that is not read, or is not the expected one, is refused."""
    root = next(_Reader(text).elements())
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
    """Each element as it closes, so after those inside it. XML of another format is refused."""
    xml_format(text, format)
    return _Reader(text).elements()


class _Reader(ContentHandler):
    def __init__(self, text: str) -> None:
        super().__init__()
        # XML allows nothing before its declaration, but people leave blank lines there.
        self._text = text.lstrip()
        self._lines_skipped = text.count("\n", 0, len(text) - len(self._text))
        self._open: list[XmlElement] = []
        self._closed: list[XmlElement] = []
        # A DOCTYPE may name a DTD, as real TimeML does. It is passed over unread.
        self._parser = DefusedExpatParser(forbid_entities=True, forbid_external=False)
        self._parser.setFeature(feature_external_ges, False)
        self._parser.setContentHandler(self)

    def elements(self) -> Iterator[XmlElement]:
        try:
            offset, size = 0, _PIECE
            while offset < len(self._text):
                if offset:
                    check_budget()
                    report_progress(f"reading line {self._line():,}")
                self._parser.feed(self._text[offset : offset + size])
                offset += size
                # The parser starts an unfinished tag anew with each piece, so a vast one needs few.
                size = _PIECE if self._closed else 2 * size
                yield from self._closed
                self._closed.clear()
            self._parser.close()
            yield from self._closed
        except SAXParseException as error:
            raise self._malformed(error) from None
        except DefusedXmlException:
            cause = "it declares an XML entity, and entities are never expanded; write it out"
            raise InputError(cause, line=self._line()) from None
        except UnicodeError:
            raise InputError("the text is not valid Unicode", line=self._line()) from None

    def _line(self) -> int:
        return self._lines_skipped + (self._parser.getLineNumber() or 1)

    def _malformed(self, error: SAXParseException) -> InputError:
        line, column = error.getLineNumber() or 1, error.getColumnNumber() or 0
        cause = f"not valid XML: {error.getMessage()}"
        before = self._text.split("\n", line)[line - 1][: column + 1]
        if "&" in before[-12:] and "token" in cause:
            cause += "; write an ampersand as &amp;"
        elif before[-1:] < " " and "token" in cause:
            cause += "; it holds a control character, such as a terminal's colour code"
        elif self._open and any(sign in cause for sign in ("no element", "unclosed")):
            cause += "; the file may be cut short"
        return InputError(cause, line=self._lines_skipped + line, column=column + 1)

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
