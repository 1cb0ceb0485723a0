"""GQR's `.csp` files: Allen networks over numbered intervals, several to a file.

2 #name         the highest index, which is one less than the number of intervals
0 1 ( < m )     a constraint; a pair that is missing is unconstrained
.               the end of this network; the last one may lack it
"""

import re
from collections.abc import Iterator, Sequence

from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.notes import note
from ltcn_ref.formats.refusals import cannot, note_lost_names
from ltcn_ref.formats.spellings import Lines, count, relation
from ltcn_ref.model import Allen, AllOf, Constraint, InputError, Problem
from ltcn_ref.model.limits import MAX_FILE_POINTS, MAX_POINTS

_CONSTRAINT = re.compile(r"([^\s(]+)\s+([^\s(]+)\s*\(([^()]*)\)\s*(?:#.*)?")
_GQR = {"b": "<", "bi": ">", "e": "="}


def read(text: str) -> list[Entry]:
    """Return every network in the text."""
    entries, points = [], 0
    with Lines(text) as lines:
        for header in lines:
            highest, _, name = (part.strip() for part in header.partition("#"))
            size = count(highest, "the highest index", MAX_POINTS // 2 - 1) + 1
            if (points := points + 2 * size) > MAX_FILE_POINTS:
                raise InputError(f"a file may hold at most {MAX_FILE_POINTS:,} points in all")
            constraints = tuple(_constraints(lines, size))
            problem = Problem(intervals=tuple(map(str, range(size))), constraints=constraints)
            entries.append(Entry(problem, name or None))
    return entries


def _constraints(lines: Lines, size: int) -> Iterator[Constraint]:
    """Yield the constraints up to the end of a network of `size` intervals."""
    for line in lines:
        text = " ".join(line.partition("#")[0].split())
        if text == ".":
            return
        if not (found := _CONSTRAINT.fullmatch(line)):
            raise InputError("expected 'i j ( relations )', or '.' to end the network")
        left, right = (str(count(index, "an index", size - 1)) for index in found.group(1, 2))
        relations = tuple(map(relation, found[3].replace(",", " ").split()))
        yield Constraint(Allen(left, right, relations), line=lines.number, text=text)
    note("the last network has no closing '.', and is read to the end of the file")


def write(entries: Sequence[Entry]) -> str:
    """Return the text of every network, with its intervals numbered in order."""
    return "".join(line + "\n" for entry in entries for line in _network(entry))


def _network(entry: Entry) -> Iterator[str]:
    problem = entry.problem
    for what, has in (
        ("points", problem.points),
        ("contexts", problem.contexts),
        ("an origin", problem.origin),
        ("integer time", problem.time == "integer"),
        ("a network without intervals", not problem.intervals),
    ):
        if has:
            raise cannot(".csp", what)
    index = {name: str(k) for k, name in enumerate(problem.intervals)}
    yield f"{len(index) - 1} #{' '.join((entry.name or '').split())}"
    for constraint in problem.constraints:
        one = constraint.formula
        if isinstance(one, AllOf) and len(one.parts) == 1:
            (one,) = one.parts
        if not isinstance(one, Allen):
            raise cannot(".csp", "anything but Allen relations", constraint)
        relations = "".join(f"{_GQR.get(name, name)} " for name in one.relations)
        yield f" {index[one.left]} {index[one.right]} ( {relations})"
    yield "."
    note_lost_names(problem, ".csp")
    if any(name != number for name, number in index.items()):
        note(".csp numbers the intervals from 0, in order")
