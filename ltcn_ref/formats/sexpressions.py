"""SMT-LIB's S-expressions, read without recursion: real files nest thousands deep."""

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from ltcn_ref.model import InputError
from ltcn_ref.model.limits import MAX_PARENTHESES

_TOKEN = re.compile(r'\n|[()]|;[^\n]*|\|[^|]*\||"[^"]*(?:""[^"]*)*"|[^\s()|";]+|["|]')


class Atom(NamedTuple):
    """A symbol, numeral, keyword or string."""

    text: str
    line: int
    is_quoted: bool = False
    """Written between bars, and so a symbol whatever it looks like."""


class List(NamedTuple):
    """Expressions in parentheses."""

    items: list["Expression"]
    line: int


Expression: TypeAlias = Atom | List


def expressions(text: str) -> Iterator[Expression]:
    """The outermost expressions, each as soon as it is complete."""
    line = 1
    opened: list[List] = []
    for match in _TOKEN.finditer(text):
        token = match[0]
        done: Expression | None = None
        if token == "(":
            opened.append(List([], line))
            if len(opened) > MAX_PARENTHESES:
                raise InputError(f"terms may be nested at most {MAX_PARENTHESES:,} deep", line=line)
        elif token == ")":
            if not opened:
                raise InputError("this ')' closes nothing", line=line)
            done = opened.pop()
        elif token in ('"', "|"):
            raise InputError(f"this {token} is never closed", line=line)
        elif token[0] not in "\n;":
            done = Atom(token[1:-1], line, True) if token[0] == "|" else Atom(token, line)
        line += token.count("\n")
        if done is not None and opened:
            opened[-1].items.append(done)
        elif done is not None:
            yield done
    if opened:
        raise InputError("this '(' is never closed", line=opened[0].line)
