"""Splitting a `.ltcn` text into statements (declarations and constraints), and parsing each."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ltcn_ref.formats.text.quick import Statement, quick_statement
from ltcn_ref.formats.text.words import COMMENT, QUOTED
from ltcn_ref.model import InputError
from ltcn_ref.model.effort import paced
from ltcn_ref.model.limits import MAX_NESTING, TOO_DEEP

_BRACKET = re.compile(rf"{QUOTED}|{COMMENT}|(?P<opening>[(\[{{])|(?P<closing>[)\]}}])")
# Far more than the deepest formula needs, even with spare brackets.
_MOST_OPEN = 10 * MAX_NESTING


class _Bracket(NamedTuple):
    sign: str
    line: int
    column: int


def lines_of(text: str) -> list[str]:
    """Return the lines of a text in Unicode's NFC form, so that an accent has one spelling."""
    return unicodedata.normalize("NFC", text).split("\n")


def statements(lines: list[str]) -> Iterator[Statement]:
    """Yield the statements on these lines, in order."""
    numbered = enumerate(paced(lines, "reading line", len(lines)), 1)
    for number, line in numbered:
        if line.lstrip()[:1] not in ("", "#"):
            yield quick_statement(line, number) or _by_the_grammar(number, line, numbered)


def _by_the_grammar(first: int, line: str, rest: Iterator[tuple[int, str]]) -> Statement:
    """Parse the statement that starts on this line. It takes more lines while a bracket is open."""
    from ltcn_ref.formats.text.syntax import EndsEarly, parsed

    lines, opened = [line], list[_Bracket]()
    _follow_brackets(opened, first, line)
    while opened and (following := next(rest, None)):
        lines.append(following[1])
        _follow_brackets(opened, *following)
    try:
        return parsed(lines, first)
    except InputError as error:
        if opened and isinstance(error, EndsEarly):
            sign, number, column = opened[-1]
            raise InputError(f"this '{sign}' is never closed", line=number, column=column) from None
        raise


def _follow_brackets(opened: list[_Bracket], number: int, line: str) -> None:
    for found in _BRACKET.finditer(line):
        if found["opening"]:
            opened.append(_Bracket(found[0], number, found.start() + 1))
            if len(opened) > _MOST_OPEN:
                raise InputError(TOO_DEEP, line=number)
        elif found["closing"] and opened:
            opened.pop()
