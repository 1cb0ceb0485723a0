"""Reading Hunsberger's text form of `.stn`. Its headings are comments, so only the order counts.

STN             the kind of network
N               the number of points
M               the number of edges; in an STNU, the number of contingent links follows
Z A 'B' …       the N names, which may be in quotes
A 9 B           M lines: B - A ≤ 9
"""

import re

from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.notes import note, on_line
from ltcn_ref.formats.spellings import Lines, count
from ltcn_ref.formats.stn.edges import KINDS, NO_VALUE, check_kind, edge, not_simple
from ltcn_ref.model import Constraint, InputError, Problem
from ltcn_ref.model.errors import quoted
from ltcn_ref.model.limits import MAX_FORMULAS, MAX_POINTS

_WORD = re.compile(r"""'([^']+)'(?!\S)|"([^"]+)"(?!\S)|(?<!\S)#.*|(\S+)""")


def read(text: str) -> list[Entry]:
    """Return the one problem in the text. It has no origin: only its edges hold."""
    with Lines(text) as lines:
        if not (kind := " ".join(_words(next(lines, "")))):
            return []
        size, promised = _header(kind, lines)
        points = _words(next(lines, "")) if size else []
        if len(points) != size:
            cause = f"the header promises {size:,} points, and this line names {len(points):,}"
            raise InputError(cause)
        line_of_names, constraints, edges = lines.number, [], 0
        for words in map(_words, lines):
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
    scope = "only the edges that have a value" if len(constraints) < edges else None
    with on_line(line_of_names):
        return [Entry(Problem(points=tuple(points), constraints=tuple(constraints)), scope=scope)]


def _words(line: str) -> list[str]:
    """Return the words of a line, without their quotes and without its comment."""
    return [word for forms in _WORD.findall(line) if (word := "".join(forms))]


def _header(kind: str, lines: Lines) -> tuple[int, int]:
    """Read the rest of the header, and return the numbers of points and of edges."""

    def number_of(what: str, most: int) -> int:
        return count(" ".join(_words(next(lines, ""))), f"the number of {what}", most)

    if kind.upper() not in KINDS:
        raise InputError(f"expected GraphML, or a first line 'STN', not {quoted(kind)}")
    if kind.upper() != "STNU":
        check_kind(kind.upper())
    size, edges = number_of("points", MAX_POINTS), number_of("edges", MAX_FORMULAS)
    if kind.upper() == "STNU" and number_of("contingent links", MAX_FORMULAS):
        raise not_simple("contingent", "it has contingent links")
    return size, edges
