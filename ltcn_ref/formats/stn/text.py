"""Reading Hunsberger's text form of `.stn`. Its headings are comments, so only the order counts.

STN             the kind of network
N               the number of points
M               the number of edges; in an STNU, the number of contingent links follows
Z A 'B' …       the N names, which may be in quotes
A 9 B           M lines: B - A ≤ 9
"""

import re
from collections.abc import Iterator

from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.notes import note, on_line
from ltcn_ref.formats.spellings import count, filled_lines
from ltcn_ref.formats.stn.edges import KINDS, NO_VALUE, check_kind, edge, not_simple
from ltcn_ref.model import Constraint, InputError, Problem
from ltcn_ref.model.errors import quoted
from ltcn_ref.model.limits import MAX_FORMULAS, MAX_POINTS

_WORD = re.compile(r"""'([^']+)'(?!\S)|"([^"]+)"(?!\S)|(?<!\S)#.*|(\S+)""")


def read(text: str) -> list[Entry]:
    """Return the one problem in the text. It has no origin: only its edges hold."""
    lines = _Lines(text)
    if (kind := next(lines, None)) is None:
        return []
    try:
        size, promised = _header(" ".join(kind), lines)
        points = _names(lines, size)
        names_end, constraints, edges = lines.number, [], 0
        for words in lines:
            edges += 1
            if len(words) != 3:
                raise InputError("expected an edge, as 'source value target'")
            if words[1] in NO_VALUE:
                note("this edge has no value, and is left out", lines.number)
                continue
            bound = edge(words[0], words[1], words[2], lines.number)
            constraints.append(Constraint(bound, line=lines.number))
        found = f"the header promises {promised:,} edges, and there are {edges:,}"
        if edges < promised:
            raise InputError(f"{found}: the file may be cut short")
        if edges > promised:
            note(f"{found}; all are read", lines.number)
    except InputError as error:
        raise error.at(line=lines.number) from None
    scope = "only the edges that have a value" if len(constraints) < edges else None
    with on_line(names_end):
        return [Entry(Problem(points=tuple(points), constraints=tuple(constraints)), scope=scope)]


class _Lines(Iterator[list[str]]):
    """An iterator over the words of each line. `number` is that of the line last read."""

    def __init__(self, text: str) -> None:
        self._lines = filled_lines(text)
        self.number = 0

    def __next__(self) -> list[str]:
        self.number, line = next(self._lines)
        return [word for forms in _WORD.findall(line) if (word := "".join(forms))]

    def count(self, what: str, most: int) -> int:
        return count(" ".join(next(self, [])), f"the number of {what}", most)


def _header(kind: str, lines: _Lines) -> tuple[int, int]:
    """Read the rest of the header, and return the numbers of points and of edges."""
    if kind.upper() not in KINDS:
        raise InputError(f"expected GraphML, or a first line 'STN', not {quoted(kind)}")
    if kind.upper() != "STNU":
        check_kind(kind.upper())
    size, edges = lines.count("points", MAX_POINTS), lines.count("edges", MAX_FORMULAS)
    if kind.upper() == "STNU" and lines.count("contingent links", MAX_FORMULAS):
        raise not_simple("contingent", "it has contingent links")
    return size, edges


def _names(lines: _Lines, size: int) -> list[str]:
    names = next(lines, []) if size else []
    if len(names) != size:
        raise InputError(f"the header promises {size:,} points, and this line names {len(names):,}")
    return names
