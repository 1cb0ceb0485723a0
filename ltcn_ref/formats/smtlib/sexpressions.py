"""Parsing SMT-LIB's S-expressions without recursion, since real files nest thousands deep."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from ltcn_ref.model import InputError
from ltcn_ref.model.effort import paced
from ltcn_ref.model.limits import MAX_PARENTHESES

_TOKEN = re.compile(r'[()\n]|[^\s()|";]+|;[^\n]*|\|[^|]*\||"[^"]*(?:""[^"]*)*"|["|]')


# Neither is frozen: a large file makes millions of them, and that would double the cost.
@dataclass(slots=True)
class Atom:
    """A symbol, numeral, keyword or string."""

    text: str
    line: int
    is_quoted: bool = False
    """Whether it is written between bars, which makes it a symbol whatever it looks like."""


@dataclass(slots=True)
class List:
    """Expressions in parentheses."""

    items: list["Expression"]
    line: int
    start: int
    end: int = 0
    """`start` and `end` are its offsets in the text."""


Expression: TypeAlias = Atom | List


def expressions(text: str) -> Iterator[Expression]:
    """Yield the outermost expressions, each as soon as it is complete."""
    line = 1
    opened: list[List] = []
    for match in paced(_TOKEN.finditer(text), "reading word"):
        token = match[0]
        done: Expression
        if token == "(":
            opened.append(List([], line, match.start()))
            if len(opened) > MAX_PARENTHESES:
                raise InputError(f"terms may be nested at most {MAX_PARENTHESES:,} deep", line=line)
            continue
        if token == ")":
            if not opened:
                raise InputError("this ')' closes nothing", line=line)
            done = opened.pop()
            done.end = match.end()
        elif token[0] not in '\n;"|':
            done = Atom(token, line)
        elif token[0] in "\n;":
            line += token.count("\n")
            continue
        elif len(token) == 1:
            raise InputError(f"this {token} is never closed", line=line)
        else:
            done = Atom(token[1:-1], line, True) if token[0] == "|" else Atom(token, line)
            line += token.count("\n")
        if opened:
            opened[-1].items.append(done)
        else:
            yield done
    if opened:
        raise InputError("this '(' is never closed", line=opened[0].line)


def words_in(items: list[Expression]) -> Iterator[str]:
    """Yield the text of every atom inside the expressions, in no particular order."""
    pending = list(items)
    while pending:
        if isinstance(item := pending.pop(), List):
            pending += item.items
        else:
            yield item.text
