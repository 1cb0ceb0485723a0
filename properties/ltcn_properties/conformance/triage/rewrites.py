"""Rewrites that remove one property of a case (see `triggers`), and change its meaning little.

Each raises an `LtcnError` where it cannot be done.
"""

from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from math import lcm

from ltcn_oracle.floor import pair_of
from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import (
    everywhere,
    rewritten,
    with_ends,
    with_numbers,
    with_ranges,
)
from ltcn_properties.shrinking.removals import with_constraints, with_problem, with_question
from ltcn_ref import search
from ltcn_ref.algebra import RangeSet
from ltcn_ref.algebra.ranges import in_time
from ltcn_ref.answering.subproblems import answer_about
from ltcn_ref.model import (
    Add,
    Allen,
    AllOf,
    AnyOf,
    Constraint,
    Distance,
    Forbid,
    Formula,
    Holds,
    Iff,
    Implies,
    InputError,
    Not,
    Number,
    OneOf,
    Pop,
    Push,
    Question,
    Range,
    Retract,
    Step,
    budget,
)
from ltcn_ref.model.formulas import disjuncts

_MOST_COPIES = 24
_WIDEST_GAP = 60
_SEARCH_SECONDS = 2


def _through_copies(case: Case, *, of_loops: bool) -> Case:
    """Move one end of each loop, or else of each repeated pair, to a copy of that end.

    A copy is a new point or interval that is constrained to equal the old one.
    """
    problem, seen, ties = case.problem, set[frozenset[str]](), list[Distance | Allen]()
    taken = {*problem.points, *problem.intervals}
    spare = [name for k in range(_MOST_COPIES) if (name := f"z{k}") not in taken]
    far_ends: dict[str, str] = {}

    def copy_of(name: str, is_interval: bool) -> str:
        if not spare:
            raise InputError("that would take too many copies")
        new = spare.pop(0)
        ties.append(
            Allen(name, new, ("e",)) if is_interval else Distance(name, new, (Range(0, 0),))
        )
        return new

    def change(formula: Formula) -> Formula:
        if not isinstance(formula, Distance | Allen):
            return formula
        first, second = pair_of(formula)
        pair = frozenset((first, second))
        is_interval = isinstance(formula, Allen)
        if of_loops and first == second:
            # With only one copy, the loop would become a repeated pair.
            if first not in far_ends:
                far_ends[first] = copy_of(copy_of(first, is_interval), is_interval)
            second = far_ends[first]
        elif not of_loops and pair in seen:
            for _ in range(2 if first == second else 1):
                second = copy_of(second, is_interval)
        seen.add(pair)
        if isinstance(formula, Allen):
            return Allen(first, second, formula.relations)
        return Distance(first, second, formula.ranges)

    constraints = [replace(c, formula=rewritten(c.formula, change)) for c in problem.constraints]
    queries = [replace(q, formula=rewritten(q.formula, change)) for q in case.question.queries]
    case = with_problem(
        with_question(case, queries=tuple(queries)),
        points=(*problem.points, *(tie.target for tie in ties if isinstance(tie, Distance))),
        intervals=(*problem.intervals, *(tie.right for tie in ties if isinstance(tie, Allen))),
        constraints=tuple(constraints),
    )
    return _asserting(case, ties)


def _asserting(case: Case, formulas: Collection[Formula]) -> Case:
    """Return a case with more constraints, which its history adds first."""
    old = case.problem.constraints
    case = with_problem(case, constraints=(*old, *map(Constraint, formulas)))
    if not case.question.history:
        return case
    added = (Add(len(old) + k) for k in range(len(formulas)))
    return with_question(case, history=(*added, *case.question.history))


def without_loops(case: Case) -> Case:
    """Make each constraint from a point or interval to itself end at a copy of it."""
    return _through_copies(case, of_loops=True)


def without_repeats(case: Case) -> Case:
    """Move each constraint on a pair, except the first, to a copy of one of its ends."""
    return _through_copies(case, of_loops=False)


def without_strict_bounds(case: Case) -> Case:
    """Move each open end inwards by a small step, and close it."""
    step: Number = 1
    if "fractions" in case.features():
        step = Fraction(1, 4 * lcm(*(number.denominator for number in case.numbers())))
    elif case.problem.time == "rational":
        case = with_numbers(case, lambda number: 4 * number)

    def change(_: Distance, one: Range) -> Range:
        lower = None if one.lower is None else one.lower + step * one.lower_open
        upper = None if one.upper is None else one.upper - step * one.upper_open
        return Range(lower, upper)

    return with_ranges(case, change)


def without_missing_ends(case: Case) -> Case:
    """Replace each infinite end with a bound beyond any sum of the case's numbers."""
    far = int(sum(max(n, -n) for n in case.numbers())) + 2

    def change(_: Distance, one: Range) -> Range:
        lower, lower_open = (-far, False) if one.lower is None else (one.lower, one.lower_open)
        upper, upper_open = (far, False) if one.upper is None else (one.upper, one.upper_open)
        return Range(lower, upper, lower_open, upper_open)

    return with_ranges(case, change)


def without_fractions(case: Case) -> Case:
    """Scale the fractions away, or in integer time round them inwards."""
    if case.problem.time == "integer":
        empty = Range(0, 0, upper_open=True)
        return with_ranges(case, lambda _, one: in_time(one, integer=True) or empty)
    unit = lcm(*(number.denominator for number in case.numbers()))
    return with_numbers(case, lambda number: number * unit)


def without_zeros(case: Case) -> Case:
    """Shift each point by a different amount, which changes every bound between two points."""
    problem = case.problem
    if problem.origin is not None or problem.intervals:
        raise InputError("the order of the points matters")
    shift = {point: 3 * k + k * k % 3 for k, point in enumerate(problem.points)}
    return with_ranges(
        case, lambda f, one: with_ends(one, lambda end: end + shift[f.target] - shift[f.source])
    )


def without_origin(case: Case) -> Case:
    """Replace the origin with constraints that put every other point at or after it."""
    origin, points = case.problem.origin or "", case.problem.all_points
    after = [Distance(origin, point, (Range(0),)) for point in points if point != origin]
    return _asserting(with_problem(case, origin=None), after)


def without_empty_ranges(case: Case) -> Case:
    """Split each range that holds no value into two constraints that clash."""
    constraints, uppers = list(case.problem.constraints), []
    for index, constraint in enumerate(constraints):
        match constraint.formula:
            case Distance(p, q, (one,)) if not in_time(one, integer=case.problem.time == "integer"):
                assert one.lower is not None and one.upper is not None
                lower = Distance(p, q, (Range(one.lower, one.lower + 3, one.lower_open),))
                constraints[index] = replace(constraint, formula=lower)
                uppers.append(
                    Distance(p, q, (Range(one.upper - 3, one.upper, False, one.upper_open),))
                )
    return _asserting(with_problem(case, constraints=tuple(constraints)), uppers)


def with_ranges_merged(case: Case) -> Case:
    """Merge the ranges of a formula that overlap or touch."""

    def change(formula: Formula) -> Formula:
        if not isinstance(formula, Distance):
            return formula
        return replace(formula, ranges=RangeSet(formula.ranges).ranges)

    unlabeled = tuple(replace(one, labels=()) for one in case.problem.constraints)
    return everywhere(case, change, constraints=unlabeled)


def without_connective(kind: type, case: Case) -> Case:
    """Write one connective in terms of "and", "or" and "not"."""

    def change(formula: Formula) -> Formula:
        match formula:
            case Implies(premise, conclusion) if kind is Implies:
                return AllOf((AnyOf((Not(premise), conclusion)),))
            case Iff(first, second) if kind is Iff:
                return AllOf((AnyOf((Not(first), second)), AnyOf((Not(second), first))))
            case OneOf(parts) if kind is OneOf:
                others = (Not(AnyOf(parts[:k] + parts[k + 1 :])) for k in range(len(parts)))
                return AnyOf(tuple(map(AllOf, zip(parts, others, strict=True))))
            case Forbid(labels) if kind is Forbid:
                return Not(AllOf(tuple(map(Holds, labels))))
        return formula

    return everywhere(case, change)


def without_retractions(case: Case) -> Case:
    """Drop each retraction from the history, with the step that added its constraint."""
    kept: list[Step] = []
    for step in case.question.history:
        if isinstance(step, Retract):
            kept = [earlier for earlier in kept if earlier != Add(step.index)]
        else:
            kept.append(step)
    return with_question(case, history=tuple(kept))


def without_pushes(case: Case) -> Case:
    """Drop each push and pop from the history, with the steps between them."""
    kept: list[Step] = []
    lengths_at_pushes = []
    for step in case.question.history:
        if isinstance(step, Push):
            lengths_at_pushes.append(len(kept))
        elif isinstance(step, Pop):
            del kept[lengths_at_pushes.pop() :]
        else:
            kept.append(step)
    return with_question(case, history=tuple(kept))


def with_small_numbers(case: Case) -> Case:
    """Replace the numbers with small ones, if that keeps the verdict.

    Take a solution of the constraints that are accepted, and move each point to its rank in it.
    Replace each bound's offset from its pair's distance in that solution with the offset's rank.
    """
    verdict = Question(("consistent",), context=case.question.context)
    with budget(_SEARCH_SECONDS):
        before = search.answer(case.problem, replace(verdict, asks=("consistent", "accepted")))
        kept = [index for index, is_accepted in enumerate(before.accepted) if is_accepted]
        asked = replace(verdict, asks=("solution",))
        at = dict(answer_about(case.problem, asked, kept, search.answer).solution or ())
        if not at:
            raise InputError("there is no solution to start from")

        def gap(formula: Distance, end: Number) -> Number:
            return end - (at[formula.target] - at[formula.source])

        distances = [one for one in case.formulas() if isinstance(one, Distance)]
        ends = [(f, end) for f in distances for r in f.ranges for end in (r.lower, r.upper)]
        gaps = [gap(formula, end) for formula, end in ends if end is not None]
        gap_ranks = _ranks([0, *gaps, *(-one for one in gaps)])
        time_ranks = _ranks(at.values())

        def small(formula: Distance, end: Number) -> Number:
            new_gap = gap_ranks[gap(formula, end)] - gap_ranks[0]
            distance = time_ranks[at[formula.target]] - time_ranks[at[formula.source]]
            return distance + max(-_WIDEST_GAP, min(new_gap, _WIDEST_GAP))

        case = with_ranges(case, lambda f, one: with_ends(one, lambda end: small(f, end)))
        if search.answer(case.problem, verdict).consistent != before.consistent:
            raise InputError("small numbers would change the verdict")
    return case


def _ranks(numbers: Collection[Number]) -> dict[Number, int]:
    return {number: rank for rank, number in enumerate(sorted(set(numbers)))}


def with_half_the_labels(case: Case) -> Case:
    """Keep the first choices, up to half of the labels. Give each other its first alternative."""
    constraints, room = dict(enumerate(case.problem.constraints)), case.sizes()["labels"] // 2
    for index, constraint in constraints.items():
        if len(constraint.labels) <= room:
            room -= len(constraint.labels)
        else:
            # Inside "all", an alternative that is a choice itself gets no labels.
            first = disjuncts(constraint.formula)[0]
            formula = AllOf((first,)) if disjuncts(first) else first
            constraints[index] = Constraint(formula, context=constraint.context)
    return with_constraints(case, constraints)
