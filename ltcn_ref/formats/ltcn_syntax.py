"""Running the grammar of `.ltcn`, and saying plainly where a text departs from it."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, UnexpectedInput, UnexpectedToken
from lark.lark import PostLex

from ltcn_ref.formats.ltcn_statements import Statement, Statements, misspelt_declaration
from ltcn_ref.model import InputError
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_ref.model.limits import MAX_NESTING

_DESCRIPTIONS = {
    "WORD": "a name",
    "QUOTED": "a name",
    "NUMBER": "a number",
    "COMPARISON": "a comparison",
    "_NEWLINE": "the end of the line",
    "_MINUS": "'-'",
}
_COMPARISON = "[<>=≤≥≠]=?"
# What other notations allow, and how it is written here.
_HABITS = {
    r"\bxor\b": "write one(…, …) for an exclusive or",
    r"(^|:)\s*(?!if\b|not\b)\w+\s+not\s": "'not' goes first, as in not A during B",
    r"\.(duration|length)\b": "a duration is written A.end - A.start",
    r"[\])]\s*or\s*[\[(]\s*[-\d]": "join the ranges of one distance with |",
    rf"\d\s*{_COMPARISON}\s*[\w.]+\s*-\s*[\w.]+\s*{_COMPARISON}": "write a range: b - a in [1, 2]",
    r"[^\W\d]-\w+\s+-\s|\s-\s+\w+-\w": "a name with a hyphen goes in double quotes",
    rf"{_COMPARISON}\s*[^\W\d][\w.]*\s*[-+]\s*\d": "bound a difference, as in b - a >= 5",
    rf"(^|:)\s*[\w.]+\s*({_COMPARISON}\s*-?\d|\sin\s)": "bound a difference, as in a - T0 <= 10",
}
# No level of nesting puts more than this many symbols on the parser's stack.
_SYMBOLS_PER_LEVEL = 8


class _Continuation(PostLex):
    """A statement goes on over the end of a line while a bracket is open."""

    always_accept = ("_NEWLINE",)

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        opened: list[Token] = []
        for token in stream:
            if token in ("(", "[", "{"):
                opened.append(token)
            elif token in (")", "]", "}") and opened:
                opened.pop()
            if token.type != "_NEWLINE" or not opened:
                yield token
        if opened:
            last = opened[-1]
            raise InputError(f"this '{last}' is never closed", line=last.line, column=last.column)


@cache
def _parser() -> Lark:
    grammar = Path(__file__).with_name("ltcn.lark").read_text(encoding="utf-8")
    return Lark(
        grammar, start="file", parser="lalr", postlex=_Continuation(), transformer=Statements()
    )


def statements(text: str) -> list[Statement]:
    """The statements of a text. An accent reads the same, whether composed or not."""
    text = unicodedata.normalize("NFC", text) + "\n"
    parser: Any = _parser().parse_interactive(text)
    line, last = 1, None
    try:
        for token in parser.iter_parse():
            line = line if last is not None and last.type != "_NEWLINE" else token.line
            last = token
            if len(parser.parser_state.state_stack) > _SYMBOLS_PER_LEVEL * MAX_NESTING:
                raise InputError(f"formulas may be nested at most {MAX_NESTING} deep")
        found: list[Statement] = parser.feed_eof(last)
    except UnexpectedInput as error:
        raise _explained(error, parser.accepts(), text, line) from None
    except InputError as error:
        raise error.at(line=line) from None
    return found


def _explained(error: UnexpectedInput, expected: set[str], text: str, began: int) -> InputError:
    offset = error.pos_in_stream or 0
    word = str(error.token) if isinstance(error, UnexpectedToken) else text[offset]
    found = "the end of the line" if word == "\n" else quoted(word)
    options = sorted({_described(name) for name in expected - {"$END"}})
    wanted = " or ".join(options)
    line = text[text.rfind("\n", 0, offset) + 1 : text.index("\n", offset)]
    cause = f"expected {wanted}, not {found}" if len(options) <= 6 else f"{found} cannot come here"
    cause += _hint(word, line, options)
    if began != error.line and "_LTCN" not in expected:
        cause += f"; is a bracket left open in the statement that starts on line {began}?"
    return InputError(cause, line=error.line, column=error.column)


def _described(terminal: str) -> str:
    pattern = _parser().get_terminal(terminal).pattern
    literal = pattern.value if pattern.type == "str" else terminal.strip("_").lower()
    return _DESCRIPTIONS.get(terminal, f"'{literal}'")


def _hint(word: str, line: str, options: list[str]) -> str:
    if word in (",", ";") and re.search(r"\d,\d", line):
        return "; write decimals with a point, not a comma"
    if word == "∨":
        return "; the paper's ∨ is exclusive: write one(…, …) for that, or 'or'"
    for pattern, advice in _HABITS.items():
        if re.search(pattern, line.partition("#")[0][:500], re.IGNORECASE):
            return f"; {advice}"
    if word[0].isdigit() and "a name" in options:
        return "; a name that starts with a digit goes in double quotes"
    if word == "\x1b":
        return "; the file holds a terminal's colour codes"
    if re.search(rf"\bas\s+\w+\s+{re.escape(word)}", line) and not near_miss(word, ["and", "iff"]):
        return "; a name with a space goes in double quotes"
    keywords = [option.strip("'") for option in options if option.startswith("'")]
    return near_miss(word, keywords) or misspelt_declaration(
        line.split()[0] if line.strip() else ""
    )
