"""Parsing one statement of `.ltcn` with the grammar, and turning its errors into plain messages."""

import re
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, UnexpectedInput, UnexpectedToken

from ltcn_ref.formats.text.comparisons import NotADistance
from ltcn_ref.formats.text.hints import advice_on_line, advice_on_word
from ltcn_ref.formats.text.quick import Statement
from ltcn_ref.formats.text.statements import BadNumber, Statements
from ltcn_ref.formats.text.words import without_comment
from ltcn_ref.model import Constraint, InputError
from ltcn_ref.model.effort import paced
from ltcn_ref.model.errors import quoted
from ltcn_ref.model.limits import MAX_NESTING, TOO_DEEP

_END = "the end of the line"
_DESCRIPTIONS = {
    "WORD": "a name",
    "QUOTED": "a name",
    "NUMBER": "a number",
    "NUMERAL": "a number",
    "COMPARISON": "a comparison",
    "SIGN": "a sign",
    "$END": _END,
}
# A longer list of what could have come is no help to anyone.
_MOST_OPTIONS = 4
# No level of nesting puts more than this many symbols on the parser's stack.
_SYMBOLS_PER_LEVEL = 8


class EndsEarly(InputError):
    """The statement ends where more must follow."""


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("ltcn.lark").read_text(encoding="utf-8")
    return Lark(grammar, start="statement", parser="lalr", transformer=Statements())


def parsed(lines: list[str], first: int) -> Statement:
    """Return the statement on these lines. `first` is the number of the first in its file."""
    text = "\n".join(lines)
    parser: Any = _parser().parse_interactive(text)
    formula_starts, last = 0, None
    try:
        for last in paced(parser.iter_parse(), "reading word"):
            if last.type == "COLON":
                formula_starts = last.end_pos
            if len(parser.parser_state.state_stack) > _SYMBOLS_PER_LEVEL * MAX_NESTING:
                raise InputError(TOO_DEEP)
        statement: Statement = parser.feed_eof(last)
    except UnexpectedInput as error:
        raise _unexpected(error, parser.accepts(), lines, first) from None
    except InputError as error:
        raise _advised(error, lines, first, error.line or (last.line if last else 1)) from None
    if isinstance(statement, Constraint):
        pieces = (without_comment(one).strip() for one in text[formula_starts:].split("\n"))
        return replace(statement, line=first, text=" ".join(filter(None, pieces)))
    return statement._replace(line=first)


def _advised(error: InputError, lines: list[str], first: int, row: int) -> InputError:
    """Return the error with advice, at its line of the file. `row` is its line in the statement."""
    cause = error.cause
    if isinstance(error, NotADistance):
        cause += advice_on_line(lines[row - 1]) or f"; {error.advice}"
    elif isinstance(error, BadNumber):
        cause += advice_on_line(lines[row - 1])
    return InputError(cause, line=first + row - 1, column=error.column)


def _unexpected(
    error: UnexpectedInput, expected: set[str], lines: list[str], first: int
) -> InputError:
    row, column = error.line, error.column
    line = lines[row - 1]
    if not isinstance(error, UnexpectedToken):
        word = line[column - 1]
    elif error.token.type == "$END":
        word, column = "", len(without_comment(line).rstrip()) + 1
    else:
        word = str(error.token)
    found = quoted(word) if word else _END
    options = sorted({_described(name) for name in expected})
    if word[:1].isdigit() and "a number" in options:
        # Its digits are a number by themselves, so the trouble is what follows them.
        whole = re.split(r"[\s,\])}]", line[column - 1 :], maxsplit=1)[0]
        cause = f"{quoted(whole)} is not a number"
    elif len(options) <= _MOST_OPTIONS:
        cause = f"expected {' or '.join(options)}, not {found}"
    else:
        cause = f"{found} cannot come here"
    keywords = [option.strip("'") for option in options if option.startswith("'")]
    cause += advice_on_word(word, line, keywords)
    if row > 1:
        cause += f"; is a bracket left open in the statement that starts on line {first}?"
    kind = InputError if word else EndsEarly
    return kind(cause, line=first + row - 1, column=column)


def _described(terminal: str) -> str:
    if terminal in _DESCRIPTIONS:
        return _DESCRIPTIONS[terminal]
    pattern = _parser().get_terminal(terminal).pattern
    return f"'{pattern.value if pattern.type == 'str' else terminal.strip('_').lower()}'"
