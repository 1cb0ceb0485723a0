"""Reading the `.ltcn` text format. `docs/formats.md` describes it."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from ltcn_ref.formats.decoding import tidy
from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.flattening import inlined
from ltcn_ref.formats.text import slips, writer
from ltcn_ref.formats.text.hints import advice_on_line
from ltcn_ref.formats.text.hyphens import check_hyphens
from ltcn_ref.formats.text.lines import lines_of, statements
from ltcn_ref.formats.text.point_relations import with_points_placed
from ltcn_ref.formats.text.similar_names import check_lookalikes, note_typing_mistakes
from ltcn_ref.formats.text.words import unlike_dates
from ltcn_ref.model import ROOT, Allen, Constraint, Distance, Formula, Holds, InputError, Problem
from ltcn_ref.model.booleans import is_true
from ltcn_ref.model.effort import paced
from ltcn_ref.model.formulas import END_SUFFIXES, end, labels_used, leaves, start
from ltcn_ref.model.names import BOOLEAN_ZERO, boolean_of


def read(text: str) -> list[Entry]:
    """Return the one problem in the text. If it declares no names, using a name declares it."""
    lines = lines_of(text)
    constraints: list[Constraint] = []
    fields: dict[str, Any] = {"points": [], "intervals": [], "contexts": []}
    declared_on: dict[tuple[str | int, ...], int | None] = {}
    found = list(statements(lines))
    if not found:
        return []
    for statement in found:
        if isinstance(statement, Constraint):
            constraints.append(statement)
        elif statement.key in ("time", "origin"):
            if statement.key in fields:
                raise InputError(f"the {statement.key} is given twice", line=statement.line)
            fields[statement.key] = statement.values[0]
            declared_on[statement.key,] = statement.line
        else:
            for value in statement.values:
                declared_on[statement.key, len(fields[statement.key])] = statement.line
                fields[statement.key].append(value)
    if fields["points"] or fields["intervals"]:
        constraints = _placed(constraints, _only_points(fields["points"], fields["intervals"]))
    else:
        formulas = [one.formula for one in constraints]
        origin = [fields["origin"]] if "origin" in fields else []
        points, intervals = names_used(formulas, origin)
        if intervals:
            slips.check_kinds(lines, _used_as_both(formulas, origin, Problem()))
        _check_new_names(lines, points, intervals, Problem(), fields.get("origin"))
        fields |= {"points": points, "intervals": intervals}
    try:
        problem = Problem(constraints=tuple(constraints), **fields)
    except InputError as error:
        line = error.line or declared_on.get(error.path[:2])
        # `origin: T0` gets this far, as a constraint named origin that uses a label T0.
        hint = (
            advice_on_line(lines[line - 1]) if line and _is_lone_label(constraints, error) else ""
        )
        raise InputError(error.cause + hint, line=line) from None
    try:
        slips.check_dates(lines)
        _check_labels_and_contexts(lines, constraints, problem)
    except InputError:
        if not _was_written_by_us(text, problem):
            raise
    return [Entry(problem)]


def _is_lone_label(constraints: Sequence[Constraint], error: InputError) -> bool:
    """Return whether the error is about a constraint that is just a label."""
    match error.path:
        case ("constraints", int(index), *_):
            return isinstance(constraints[index].formula, Holds)
    return False


def _was_written_by_us(text: str, problem: Problem) -> bool:
    """Return whether this text is what our writer, in this or an older release, would produce.

    Older releases wrote some text that `slips` now refuses, and their files must stay readable.
    """
    ours = writer.write([Entry(problem)]).replace(f"\nin {ROOT}: ", "\n")
    first, second = (unlike_dates(one).replace('"', "").strip() for one in (text, ours))
    return first == second


def constraint_from_text(text: str, problem: Problem, by_use: Collection[str] = ()) -> Constraint:
    """Parse one constraint to add to `problem`. As in a file, refuse ambiguous text (`slips`).

    It may bring new points and intervals. `by_use` are the problem's points that were not declared.
    """
    lines = lines_of(tidy(text))
    written = _only_constraint(lines)
    slips.check_kinds(lines, _used_as_both([written.formula], by_use, problem))
    constraint = _placed_in(problem, written)
    _check_new_names(lines, *names_used([constraint.formula]), problem, problem.origin)
    _check_labels_and_contexts(lines, [constraint], problem)
    return constraint


def formula_from_text(text: str, problem: Problem | None = None) -> Formula:
    """Read one formula, as for a query about `problem`, whose Boolean variables it may name."""
    constraint = _only_constraint(lines_of(tidy(text)))
    if problem is not None:
        constraint = _placed_in(problem, constraint)
    if constraint != Constraint(constraint.formula):
        raise InputError("a query is a formula alone, without a name, a context or 'as'")
    if problem is None or BOOLEAN_ZERO not in problem.points:
        return constraint.formula
    booleans = filter(None, map(boolean_of, problem.points))
    return inlined(constraint.formula, {name: is_true(name) for name in booleans})


def _only_constraint(lines: list[str]) -> Constraint:
    match list(statements(lines)):
        case [Constraint() as constraint]:
            slips.check_dates(lines)
            return constraint
    raise InputError("expected exactly one constraint")


def _used_as_both(formulas: Sequence[Formula], by_use: Collection[str], known: Problem) -> set[str]:
    """Return the undeclared names that would be both a point and an interval with these formulas.

    `known` is the problem so far, and `by_use` are its points that were not declared.
    """
    distances = (part for part in leaves(formulas) if isinstance(part, Distance))
    points = {point for one in distances for point in (one.source, one.target)}.union(by_use)
    intervals = set(names_used(formulas)[1]).difference(known.intervals)
    both = points & intervals.union(known.intervals)
    both |= {name for name in intervals if name.endswith(END_SUFFIXES)}
    return both - set(known.all_points).difference(by_use)


def _check_new_names(
    lines: Sequence[str],
    points: Sequence[str],
    intervals: Sequence[str],
    known: Problem,
    origin: str | None,
) -> None:
    """Refuse likely typing mistakes in the names that the `known` problem does not have yet."""
    old = (*known.points, *known.intervals)
    new = {*points, *intervals}.difference(old)
    if not new:
        return
    names = list(dict.fromkeys((*old, *points, *intervals)))
    slips.check_full_stops(lines, new)
    slips.check_new_points(lines, new.intersection(points) - {origin})
    check_hyphens(lines, set(points), origin, old)
    check_lookalikes(lines, names, new, {*known.intervals, *intervals})
    note_typing_mistakes(lines, names, new)


def _check_labels_and_contexts(
    lines: Sequence[str], written: Sequence[Constraint], problem: Problem
) -> None:
    """Refuse likely typing mistakes in the names of labels, contexts and constraints."""
    given = {label for one in written for label in one.labels}
    contexts = [context.name for context in problem.contexts]
    slips.check_full_stops(lines, [*given, *contexts])
    slips.check_constraint_names(lines, written, contexts)
    labels = [label for one in problem.constraints for label in one.labels]
    if labels:
        used = {
            label for part in leaves(one.formula for one in written) for label in labels_used(part)
        }
        # An automatic label, such as `R1`, may be a typing mistake for the user's own `r1`.
        numbered = {label for label in used - given if re.fullmatch(r"R\d+", label)}
        check_lookalikes(lines, labels, numbered)


def _only_points(points: Iterable[str], intervals: Collection[str]) -> set[str]:
    """Return the points and the intervals' ends, except those that share an interval's name."""
    ends = (at(interval) for interval in intervals for at in (start, end))
    return {*points, *ends}.difference(intervals)


def _placed(constraints: Sequence[Constraint], points: set[str]) -> list[Constraint]:
    """Turn each relation between one of the points and an interval into bounds on its ends."""
    placed = []
    for one in paced(constraints, "checking constraint", len(constraints)):
        try:
            formula = with_points_placed(one.formula, points)
        except InputError as error:
            raise error.at(line=one.line) from None
        placed.append(one if formula is one.formula else replace(one, formula=formula))
    return placed


def _placed_in(problem: Problem, constraint: Constraint) -> Constraint:
    if isinstance(constraint.formula, Distance):
        return constraint
    return _placed([constraint], _only_points(problem.points, problem.intervals))[0]


def names_used(
    formulas: Iterable[Formula], points: Iterable[str] = (), intervals: Iterable[str] = ()
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return (points, intervals): the given names first, then any others that the formulas use.

    `A.end` implies the interval `A`. Beside an interval `A`, a new point `A` or `A.finish` is left
    out, so that `Problem` refuses it.
    """
    all_points, all_intervals = dict.fromkeys(points), dict.fromkeys(intervals)
    given = set(all_points)
    for part in leaves(formulas):
        if isinstance(part, Distance):
            for point in (part.source, part.target):
                if point in all_points:
                    continue
                interval = str(point).rpartition(".")[0]
                if interval and point.endswith(END_SUFFIXES):
                    all_intervals[interval] = None
                else:
                    all_points[point] = None
        elif isinstance(part, Allen):
            all_intervals[part.left] = all_intervals[part.right] = None
    if not all_intervals:
        return tuple(all_points), ()
    ends = {at(interval) for interval in all_intervals for at in (start, end)}
    misused = {
        point
        for point in all_points
        if point in all_intervals or str(point).rpartition(".")[0] in all_intervals
    }
    left_out = ends | (misused - given)
    return tuple(point for point in all_points if point not in left_out), tuple(all_intervals)
