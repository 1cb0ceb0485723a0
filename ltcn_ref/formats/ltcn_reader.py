"""Reading the `.ltcn` text format. `docs/formats.md` describes it."""

import warnings
from collections.abc import Iterable
from typing import Any

from ltcn_ref.formats.decoding import ReadingNote, tidy
from ltcn_ref.formats.entry import Entry
from ltcn_ref.model import (
    ROOT,
    Allen,
    Constraint,
    Distance,
    Formula,
    InputError,
    Problem,
)
from ltcn_ref.model.formulas import end, start, walk


def read(text: str) -> list[Entry]:
    """The one problem in the text. If it declares no points or intervals, using them does."""
    from ltcn_ref.formats.ltcn_syntax import statements

    constraints: list[Constraint] = []
    fields: dict[str, Any] = {"points": [], "intervals": [], "contexts": []}
    lines: dict[tuple[str | int, ...], int | None] = {}
    found = statements(text)
    for statement in found:
        if isinstance(statement, Constraint):
            constraints.append(statement)
        elif statement.key in ("time", "origin"):
            if statement.key in fields:
                raise InputError(f"the {statement.key} is given twice", line=statement.line)
            fields[statement.key], lines[statement.key,] = statement.values[0], statement.line
        else:
            for value in statement.values:
                lines[statement.key, len(fields[statement.key])] = statement.line
                fields[statement.key].append(value)
    if not fields["points"] and not fields["intervals"]:
        known = [fields["origin"]] if "origin" in fields else []
        fields["points"], fields["intervals"] = names_used((c.formula for c in constraints), known)
    _note_contexts_as_names(constraints, {context.name for context in fields["contexts"]})
    try:
        return [Entry(Problem(constraints=tuple(constraints), **fields))] if found else []
    except InputError as error:
        raise InputError(error.cause, line=error.line or lines.get(error.path[:2])) from None


def _note_contexts_as_names(constraints: Iterable[Constraint], contexts: set[str]) -> None:
    for one in constraints:
        if one.name in contexts and one.context == ROOT:
            note = f"line {one.line} names a constraint of {ROOT}; did you mean 'in {one.name}:'?"
            warnings.warn(note, ReadingNote, stacklevel=1)


def constraint_from_text(text: str, problem: Problem | None = None) -> Constraint:
    """One constraint. Its names are checked when it joins a problem."""
    from ltcn_ref.formats.ltcn_syntax import statements

    match statements(tidy(text)):
        case [Constraint() as constraint]:
            return constraint
    raise InputError("expected exactly one constraint")


def formula_from_text(text: str, problem: Problem | None = None) -> Formula:
    """One formula, as in a query."""
    constraint = constraint_from_text(text, problem)
    if constraint != Constraint(constraint.formula):
        raise InputError("a query is a formula alone, without a name, a context or 'as'")
    return constraint.formula


def names_used(
    formulas: Iterable[Formula], points: Iterable[str] = (), intervals: Iterable[str] = ()
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The points and intervals given, and then those that formulas use. `A.end` implies `A`.

    `A` or `A.finish` beside an interval `A` is taken for a slip, and is left undeclared.
    """
    all_points, all_intervals = dict.fromkeys(points), dict.fromkeys(intervals)
    given = set(all_points)
    for part in (part for formula in formulas for part in walk(formula)):
        if isinstance(part, Allen):
            all_intervals |= dict.fromkeys((part.left, part.right))
        elif isinstance(part, Distance):
            for point in (part.source, part.target):
                interval = str(point).rpartition(".")[0]
                if (
                    interval
                    and point not in all_points
                    and point in (start(interval), end(interval))
                ):
                    all_intervals[interval] = None
                else:
                    all_points[point] = None
    ends = {at(interval) for interval in all_intervals for at in (start, end)}
    slips = {p for p in all_points if all_intervals.keys() & {p, str(p).rpartition(".")[0]}}
    left_out = ends | (slips - given)
    return tuple(point for point in all_points if point not in left_out), tuple(all_intervals)
