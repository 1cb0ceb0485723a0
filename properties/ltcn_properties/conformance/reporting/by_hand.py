"""Writes the steps by which a person can check that a reply is wrong, where they are few.

z3 has shown the fault already. The engine `search` only finds a solution or negative cycle to show.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from ltcn_oracle.allen_closure import relation_between
from ltcn_oracle.evidence import Dispute
from ltcn_oracle.meaning import Assignment, lineage, orderings, partitions, unsaid
from ltcn_oracle.wording import in_words, shown
from ltcn_ref import search
from ltcn_ref.algebra import RangeSet
from ltcn_ref.algebra.ranges import in_time
from ltcn_ref.model import (
    RELATIONS,
    Allen,
    AllOf,
    AnyOf,
    Constraint,
    Distance,
    Formula,
    Holds,
    Not,
    Number,
    Problem,
    Question,
    Range,
)
from ltcn_ref.model.formulas import end, labels_used, start, walk
from ltcn_ref.model.numbers import number_text

_MOST_CASES, _MOST_STATEMENTS = 6, 20
_SUPPOSED = "supposed"
"""The source of a formula that is in dispute, and is not part of the problem."""


class _Statement(NamedTuple):
    source: str
    """Where the formula comes from, such as "constraint 2" or "label bus"."""
    formula: Formula


def steps_for(problem: Problem, dispute: Dispute) -> str:
    """Return, as text, the steps that settle whether the statements of a dispute can hold together.

    They check a solution against each statement, or add up bounds to a contradiction. The text is
    empty if that would be too long or too hard to follow.
    """
    path, said = lineage(problem, dispute.context), problem.statements()
    statements = [
        _Statement(f"constraint {index}", problem.constraints[index].formula)
        for index in dispute.constraints
        if problem.constraints[index].context in path
    ]
    for formula in dispute.formulas:
        if isinstance(formula, Holds):
            statements.append(
                _Statement(f"label {formula.label}", said.get(formula.label, AllOf(())))
            )
        else:
            statements.append(_Statement(_SUPPOSED, formula))
    uses_labels = any(labels_used(part) for one in statements for part in walk(one.formula))
    if len(statements) > _MOST_STATEMENTS or uses_labels or dispute.context in partitions(problem):
        return ""
    solution, conflict = _solved(problem, statements)
    if solution is not None:
        return "\n".join(_checked(problem, statements, solution))
    return "\n".join(_refuted(problem, [statements[index] for index in conflict]))


def _solved(
    problem: Problem, statements: Sequence[_Statement], *, with_implicit: bool = True
) -> tuple[dict[str, Number] | None, Sequence[int]]:
    """Return a solution, or else `None` and the indexes of a minimal conflict.

    `with_implicit` adds that intervals start before they end, and that the origin is first.
    """
    stated = Problem(
        points=problem.points if with_implicit else problem.all_points,
        intervals=problem.intervals if with_implicit else (),
        origin=problem.origin if with_implicit else None,
        time=problem.time,
        constraints=tuple(Constraint(one.formula) for one in statements),
    )
    answer = search.answer(stated, Question(("solution", "conflict")))
    return None if answer.solution is None else dict(answer.solution), answer.conflict or ()


def _checked(
    problem: Problem, statements: Sequence[_Statement], at: dict[str, Number]
) -> Iterator[str]:
    """Yield a solution, and then why each statement holds in it."""
    if not all(Assignment(problem, at).satisfies(one.formula) for one in statements):
        return
    yield f"Take {shown(at)}."
    for source, formula in statements:
        facts = dict.fromkeys(filter(None, (_fact(part, at) for part in walk(formula))))
        reason = f", since {' and '.join(facts)}" if facts else ""
        if source == _SUPPOSED:
            stated = in_words(formula)
            yield f"Here {stated}{'' if list(facts) == [stated] else reason}."
        else:
            yield f"{source[0].upper()}{source[1:]} holds{reason}."


def _fact(formula: Formula, at: dict[str, Number]) -> str:
    if isinstance(formula, Distance):
        p, q = formula.source, formula.target
        return f"{q} - {p} = {number_text(at[q] - at[p])}"
    if not isinstance(formula, Allen):
        return ""
    places = sorted(set(at.values()))
    left, right = (
        (places.index(at[start(name)]), places.index(at[end(name)]))
        for name in (formula.left, formula.right)
    )
    return in_words(Allen(formula.left, formula.right, (relation_between(left, right),)))


def _refuted(problem: Problem, statements: Sequence[_Statement]) -> Iterator[str]:
    """For each way to pick alternatives, yield bounds that add up to a contradiction."""
    integer = problem.time == "integer"
    choices = [_alternatives(one.formula, integer) for one in statements]
    if not 0 < prod(map(len, choices)) <= _MOST_CASES:
        return
    supposed = [in_words(one.formula) for one in statements if one.source == _SUPPOSED]
    if supposed:
        yield f"Suppose that {' and '.join(supposed)}."
    given = [_Statement("always so", one) for one in unsaid(problem)]
    for chosen in product(*choices):
        picked = [_Statement(one.source, f) for one, f in zip(statements, chosen, strict=True)]
        split = [in_words(f) for f, among in zip(chosen, choices, strict=True) if len(among) > 1]
        yield f"If {' and '.join(split)}, add up:" if split else "Add up:"
        bounds = [bound for one in (*picked, *given) for bound in _upper_bounds(one, integer)]
        _, cycle = _solved(problem, bounds, with_implicit=False)
        yield from _added_up([bounds[index] for index in cycle])


def _alternatives(formula: Formula, integer: bool) -> list[Formula]:
    """Split a formula into alternatives that have no choice left. Return [] if that is hard."""
    match formula:
        case Distance(source, target, ranges):
            return [Distance(source, target, (one,)) for one in ranges]
        case Allen(left, right, relations):
            return [Allen(left, right, (one,)) for one in relations]
        case Not(Distance(source, target, ranges)):
            others = ~RangeSet(ranges, integer=integer)
            return _alternatives(Distance(source, target, others.ranges), integer)
        case Not(Allen(left, right, relations)):
            return [Allen(left, right, (one,)) for one in RELATIONS if one not in relations]
        case AnyOf(parts):
            each = [_alternatives(part, integer) for part in parts]
            return [one for some in each for one in some] if all(each) else []
    return []


def _upper_bounds(statement: _Statement, integer: bool) -> Iterator[_Statement]:
    """Yield a statement that has no choice as bounds of the form `q - p <= w`."""
    source, formula = statement
    if isinstance(formula, Allen):
        gaps = {"<": Range(0, None, lower_open=True), "=": Range(0, 0)}
        for p, sign, q in orderings(formula.left, formula.relations[0], formula.right):
            yield from _upper_bounds(_Statement(source, Distance(p, q, (gaps[sign],))), integer)
        return
    assert isinstance(formula, Distance)
    p, q, (one,) = formula.source, formula.target, formula.ranges
    below = None if one.lower is None else -one.lower
    for ends, most, is_open in (
        ((p, q), one.upper, one.upper_open),
        ((q, p), below, one.lower_open),
    ):
        if most is not None:
            stated = Range(None, most, upper_open=is_open)
            bound = in_time(stated, integer=integer) or stated
            note = "" if bound == stated else ", in whole numbers"
            yield _Statement(source + note, Distance(*ends, (bound,)))


def _added_up(cycle: Sequence[_Statement]) -> Iterator[str]:
    ranges = [one.formula.ranges[0] for one in cycle if isinstance(one.formula, Distance)]
    for source, formula in cycle:
        yield f"  {in_words(formula)}    ({source})"
    total = number_text(sum(one.upper or 0 for one in ranges))
    sign = "<" if any(one.upper_open for one in ranges) else "<="
    yield f"The left sides cancel, which leaves 0 {sign} {total}. That is false."
