"""Reading the `.ltcn` text format. `docs/formats.md` describes it."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any

from ltcn_ref.formats.decoding import tidy
from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.flattening import inlined
from ltcn_ref.formats.text import slips
from ltcn_ref.formats.text.hints import habit_in
from ltcn_ref.formats.text.hyphens import note_hyphens
from ltcn_ref.formats.text.lines import lines_of, statements
from ltcn_ref.formats.text.point_relations import with_points_placed
from ltcn_ref.model import Allen, Constraint, Distance, Formula, InputError, Problem
from ltcn_ref.model.booleans import is_true
from ltcn_ref.model.effort import paced
from ltcn_ref.model.formulas import END_SUFFIXES, end, labels_used, leaves, start
from ltcn_ref.model.names import BOOLEAN_ZERO, boolean_of


def read(text: str) -> list[Entry]:
    """The one problem in the text. If it declares no points or intervals, using them does."""
    lines = lines_of(text)
    slips.note_comments_in_words(lines)
    slips.note_numbers_that_look_like_more(lines)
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
        constraints, fields["points"], fields["intervals"] = _declared_by_use(
            lines, constraints, fields.get("origin")
        )
    try:
        problem = Problem(constraints=tuple(constraints), **fields)
    except InputError as error:
        line = error.line or declared_on.get(error.path[:2])
        # `origin: T0` gets this far, as a constraint named origin that uses a label T0.
        hint = habit_in(lines[line - 1]) if line and "not a label" in error.cause else ""
        raise InputError(error.cause + hint, line=line) from None
    _note_slips(lines, problem)
    return [Entry(problem)]


def _declared_by_use(
    lines: Sequence[str], constraints: list[Constraint], origin: str | None
) -> tuple[list[Constraint], tuple[str, ...], tuple[str, ...]]:
    """The constraints, points and intervals of a text without declarations, with notes on them."""
    known = [] if origin is None else [origin]
    points, intervals = names_used((one.formula for one in constraints), known)
    if taken_for_points := _points_in_relations(constraints, set(intervals) - set(known)):
        try:
            constraints = _placed(constraints, taken_for_points)
        except InputError:
            taken_for_points = set()  # They are intervals, and `Problem` refuses their distances.
        points, intervals = names_used((one.formula for one in constraints), known)
    slips.note_points_in_relations(lines, taken_for_points, intervals, origin)
    slips.note_points_that_look_like_more(lines, points)
    note_hyphens(lines, set(points), origin)
    slips.note_lookalikes(lines, points, intervals)
    return constraints, points, intervals


def _points_in_relations(constraints: Sequence[Constraint], intervals: set[str]) -> set[str]:
    """Those of the supposed intervals that distances use whole, and never by their ends."""
    if not intervals:
        return set()
    distances = (p for p in leaves(c.formula for c in constraints) if isinstance(p, Distance))
    used = {point for one in distances for point in (one.source, one.target)}
    return {
        name
        for name in intervals & used
        if not name.endswith(END_SUFFIXES) and used.isdisjoint((start(name), end(name)))
    }


def _note_slips(lines: Sequence[str], problem: Problem) -> None:
    labels = [label for one in problem.constraints for label in one.labels]
    contexts = [context.name for context in problem.contexts]
    kinds = {"label": labels, "interval": problem.intervals, "point": problem.points}
    slips.note_full_stops(lines, kinds | {"context": contexts})
    slips.note_contexts_as_names(problem.constraints, contexts)
    if labels:
        formulas = (one.formula for one in problem.constraints)
        used = {label for part in leaves(formulas) for label in labels_used(part)}
        slips.note_labels_in_two_cases(lines, labels, used)


def _only_points(points: Iterable[str], intervals: Collection[str]) -> set[str]:
    """The names of points, interval ends included, that no interval has too."""
    ends = (at(interval) for interval in intervals for at in (start, end))
    return {*points, *ends}.difference(intervals)


def _placed(constraints: Sequence[Constraint], points: set[str]) -> list[Constraint]:
    placed = []
    for one in paced(constraints, "checking constraint", len(constraints)):
        try:
            if not isinstance(one.formula, Distance):
                formula = with_points_placed(one.formula, points)
                one = one if formula is one.formula else replace(one, formula=formula)
        except InputError as error:
            raise error.at(line=one.line) from None
        placed.append(one)
    return placed


def constraint_from_text(
    text: str, problem: Problem | None = None, by_use: Collection[str] = ()
) -> Constraint:
    """One constraint, which may bring new names to `problem`. They are checked when it joins.

    `i during A` relates two intervals, unless `problem` has i as a point. That gets a note if i
    is one of the points `by_use`, which were never declared.
    """
    lines = lines_of(tidy(text))
    written = _the_constraint(lines)
    if problem is None:
        return written
    constraint = _placed_in(problem, written)
    taken_for_points = [name for name in names_used([written.formula])[1] if name in by_use]
    slips.note_points_in_relations(lines, taken_for_points, (), problem.origin)
    slips.note_contexts_as_names([constraint], (context.name for context in problem.contexts))
    points, intervals = names_used([constraint.formula])
    known = (*problem.points, *problem.intervals)
    if new := [name for name in (*points, *intervals) if name not in known]:
        slips.note_full_stops(lines, {"name": new})
        note_hyphens(lines, points, problem.origin, known)
        slips.note_points_that_look_like_more(lines, [name for name in points if name in new])
        slips.note_new_lookalikes(lines, new, known)
    return constraint


def formula_from_text(text: str, problem: Problem | None = None) -> Formula:
    """One formula, as in a query about `problem`, whose Boolean variables it may name."""
    constraint = _the_constraint(lines_of(tidy(text)))
    if problem is not None:
        constraint = _placed_in(problem, constraint)
    if constraint != Constraint(constraint.formula):
        raise InputError("a query is a formula alone, without a name, a context or 'as'")
    if problem is None or BOOLEAN_ZERO not in problem.points:
        return constraint.formula
    booleans = filter(None, map(boolean_of, problem.points))
    return inlined(constraint.formula, {name: is_true(name) for name in booleans})


def _the_constraint(lines: list[str]) -> Constraint:
    slips.note_comments_in_words(lines)
    slips.note_numbers_that_look_like_more(lines)
    match list(statements(lines)):
        case [Constraint() as constraint]:
            return constraint
    raise InputError("expected exactly one constraint")


def _placed_in(problem: Problem, constraint: Constraint) -> Constraint:
    if isinstance(constraint.formula, Distance):
        return constraint
    return _placed([constraint], _only_points(problem.points, problem.intervals))[0]


def names_used(
    formulas: Iterable[Formula], points: Iterable[str] = (), intervals: Iterable[str] = ()
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The points and intervals given, and then those that formulas use. `A.end` implies `A`.

    `A` or `A.finish` beside an interval `A` is taken for a slip, and is left undeclared.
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
