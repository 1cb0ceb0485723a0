"""The `.tn` files of Zavatteri and others: disjunctions of closed bounds, in rational time.

N M                     the numbers of points and of constraints
name c                  N lines
k f X Y l u X Y l u …   M lines: one of the k groups holds, each l ≤ Y - X ≤ u
"""

import re
from collections.abc import Container, Sequence
from itertools import islice

from ltcn_ref.encoding.lowering import defaults
from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.refusals import cannot, note_lost_names, the_only
from ltcn_ref.formats.spellings import Lines, count, end_of_range
from ltcn_ref.model import AnyOf, Constraint, Distance, Formula, InputError, Problem, Range
from ltcn_ref.model.effort import paced
from ltcn_ref.model.limits import MAX_FORMULAS, MAX_POINTS
from ltcn_ref.model.names import BOOLEAN_ZERO, check_name
from ltcn_ref.model.numbers import number_text

_FILLED_LINE = re.compile(r"^[^\S\n]*+[^\s#]", re.MULTILINE)


def read(text: str) -> list[Entry]:
    """Return the one problem in the text."""
    with Lines(text) as lines:
        if (header := next(lines, None)) is None:
            return []
        size, total = _header(header.split())
        following = len(_FILLED_LINE.findall(text)) - 1
        if following != size + total:
            raise InputError(
                f"the header promises {size} points and {total} constraints, "
                f"but {following} lines follow"
            )
        points: dict[str, None] = {}
        for line in islice(lines, size):
            points[_point(line.split(), points)] = None
        constraints = tuple(Constraint(_disjunction(line), line=lines.number) for line in lines)
        return [Entry(Problem(points=tuple(points), constraints=constraints))]


def _header(words: list[str]) -> tuple[int, int]:
    if len(words) != 2:
        raise InputError("expected a header of two numbers: points and constraints")
    size = count(words[0], "the number of points", MAX_POINTS)
    return size, count(words[1], "the number of constraints", MAX_FORMULAS)


def _point(words: list[str], taken: Container[str]) -> str:
    if len(words) != 2 or words[1].casefold() != "c":
        raise InputError("expected a point, as 'name c'; uncontrollable points are not read")
    check_name(words[0], "point", taken, ())
    return words[0]


def _disjunction(line: str) -> Formula:
    words = line.split()
    size = count(words[0], "the number of disjuncts", MAX_FORMULAS)
    if len(words) != 2 + 4 * size or words[1].casefold() != "f":
        raise InputError(f"expected 'f' and then {size} groups of the form 'X Y lower upper'")
    parts = [
        Distance(words[at], words[at + 1], _between(words[at + 2], words[at + 3]))
        for at in range(2, len(words), 4)
    ]
    if len({(part.source, part.target) for part in parts}) == 1:
        return Distance(parts[0].source, parts[0].target, tuple(p.ranges[0] for p in parts))
    return AnyOf(tuple(parts))


def _between(low: str, high: str) -> tuple[Range, ...]:
    return (Range(end_of_range(low, upper=False), end_of_range(high, upper=True)),)


def write(entries: Sequence[Entry]) -> str:
    """Return the problem as text. An origin becomes one more constraint for each point."""
    problem = the_only(entries, ".tn")
    for what, has in (
        ("intervals", problem.intervals),
        ("contexts", problem.contexts),
        ("integer time", problem.time == "integer"),
        ("Boolean variables", BOOLEAN_ZERO in problem.points),
    ):
        if has:
            raise cannot(".tn", what)
    for point in problem.points:
        if point.split() != [point] or point.startswith("#"):
            raise cannot(".tn", f"the name {point!r}")
    constraints = [*problem.constraints, *defaults(problem)]
    lines = [f"{len(problem.points)} {len(constraints)}", *(f"{p} c" for p in problem.points)]
    for constraint in paced(constraints, "writing constraint", len(constraints)):
        groups = _groups(constraint.formula, constraint)
        lines.append(" ".join([str(len(groups)), "f", *groups]))
    note_lost_names(problem, ".tn")
    return "\n".join(lines) + "\n"


def _groups(formula: Formula, constraint: Constraint) -> list[str]:
    """Return `X Y l u` for each disjunct of the formula, which is part of the constraint."""
    if isinstance(formula, AnyOf):
        return [group for part in formula.parts for group in _groups(part, constraint)]
    if not isinstance(formula, Distance):
        raise cannot(".tn", "anything but a disjunction of distances", constraint)
    groups = []
    for one in formula.ranges:
        for end, is_open in ((one.lower, one.lower_open), (one.upper, one.upper_open)):
            if end is not None and (is_open or end.denominator != 1):
                raise cannot(".tn", "an open end" if is_open else "a fraction", constraint)
        lower = "-inf" if one.lower is None else number_text(one.lower)
        upper = "+inf" if one.upper is None else number_text(one.upper)
        groups.append(f"{formula.source} {formula.target} {lower} {upper}")
    return groups
