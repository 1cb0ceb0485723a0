"""Lowering: translating any constraint into what a labeled network holds, inputs and I-L-Sets."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ltcn_ref.algebra import ranges
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.algebra.labels import COMMON, LabelSet
from ltcn_ref.algebra.range_sets import by_start
from ltcn_ref.encoding.cases import label_sets
from ltcn_ref.encoding.end_orders import agreed_bounds, is_convex
from ltcn_ref.encoding.logic import Meanings, Translation
from ltcn_ref.encoding.table1 import NOT_NEGATIVE, POSITIVE, lines
from ltcn_ref.model import Allen, AllOf, Constraint, Distance, Forbid, Formula, Problem, Range
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.formulas import end, start
from ltcn_ref.model.questions import labeled_undefined


class Lowered(NamedTuple):
    """The inputs and I-L-Sets that stand for a constraint."""

    inputs: tuple[Input[Range], ...] = ()
    il_sets: tuple[LabelSet, ...] = ()


def defaults(problem: Problem) -> list[Constraint]:
    """Return the implicit constraints: intervals start before they end, and the origin is first."""
    formulas = [Distance(start(i), end(i), (POSITIVE,)) for i in problem.intervals]
    if (origin := problem.origin) is not None:
        formulas += [
            Distance(origin, p, (NOT_NEGATIVE,)) for p in problem.all_points if p != origin
        ]
    return [Constraint(formula) for formula in formulas]


def lower(constraint: Constraint, meanings: Meanings) -> Lowered:
    """Return inputs and I-L-Sets that have exactly the solutions of the constraint."""
    formula = constraint.formula
    if isinstance(formula, Distance) and carries_its_labels(constraint, meanings.integer):
        return Lowered((as_written(formula, constraint.labels, meanings.integer),))
    parts = []
    for part in _conjuncts(formula):
        if isinstance(part, Distance) and len(part.ranges) == 1:
            parts.append(Lowered((as_written(part, (), meanings.integer),)))
        else:
            parts.append(_required(part, COMMON, meanings))
    return joined(parts)


def lower_all(problem: Problem, constraints: Iterable[Constraint]) -> tuple[Lowered, Meanings]:
    """Lower some constraints of a problem and its defaults together, ignoring their contexts."""
    in_network: dict[str, tuple[str, ...]] = {}
    meanings = Meanings(problem.time == "integer", problem.statements(), in_network)
    parts = []
    for constraint in (*defaults(problem), *constraints):
        check_budget()
        parts.append(lower(constraint, meanings))
        if carries_its_labels(constraint, meanings.integer):
            # In place, where `meanings_after` would copy: there may be 100,000 constraints.
            in_network.update(dict.fromkeys(constraint.labels, constraint.labels))
    return joined(parts), meanings


def meanings_after(constraint: Constraint, meanings: Meanings) -> Meanings:
    """Return the meanings of the labels once a constraint is in the network."""
    if not carries_its_labels(constraint, meanings.integer):
        return meanings
    added = dict.fromkeys(constraint.labels, constraint.labels)
    return replace(meanings, in_network={**meanings.in_network, **added})


def joined(parts: Sequence[Lowered]) -> Lowered:
    """Combine several lowered constraints, keeping each shared split once."""
    inputs = dict.fromkeys(one for part in parts for one in part.inputs)
    return Lowered(tuple(inputs), tuple(labels for part in parts for labels in part.il_sets))


def define(label: str, meanings: Meanings) -> Lowered:
    """Return the inputs and I-L-Sets that make a label imply the formula that it names."""
    return _required(meanings.statements[label], frozenset({label}), meanings)


def carries_its_labels(constraint: Constraint, integer: bool) -> bool:
    """Return whether a constraint is a choice of disjoint ranges, whose labels go on elements."""
    formula = constraint.formula
    return bool(constraint.labels) and isinstance(formula, Distance) and _disjoint(formula, integer)


def check_labeled_is_defined(problem: Problem) -> None:
    """Raise an error if the network would hold labels that are not the user's."""
    for formula in (constraint.formula for constraint in problem.constraints):
        is_plain = isinstance(formula, Distance) and _disjoint(formula, problem.time == "integer")
        if not is_plain and not isinstance(formula, Forbid):
            raise labeled_undefined()
    if any(context.complete for context in problem.contexts):
        raise labeled_undefined()


def _disjoint(formula: Distance, integer: bool) -> bool:
    in_time = (ranges.in_time(one, integer=integer) for one in formula.ranges)
    ordered = sorted(filter(None, in_time), key=by_start)
    return not any(map(ranges.intersect, ordered, ordered[1:]))


def as_written(formula: Distance, labels: tuple[str, ...], integer: bool) -> Input[Range]:
    """Return a distance with disjoint ranges as one input, rounded if time is integer."""
    in_time = tuple(ranges.in_time(one, integer=integer) for one in formula.ranges)
    return Input(formula.source, formula.target, in_time, labels)


def _required(formula: Formula, given: LabelSet, meanings: Meanings) -> Lowered:
    """Return the splits and I-L-Sets that make a formula hold wherever the labels `given` do."""
    translation = Translation(meanings, formula)
    failures = label_sets(translation.cases(formula, False))
    return Lowered(tuple(translation.splits), tuple(given | labels for labels in failures))


def _conjuncts(formula: Formula) -> Iterator[Formula]:
    """Yield the parts that must all hold. A single relation gives its bounds (Table 2, fourth row).

    What several relations agree on is a plain bound too, and only the rest needs a choice.
    """
    match formula:
        case AllOf(parts):
            for part in parts:
                yield from _conjuncts(part)
        case Allen(left, right, (relation,)):
            for line in lines(left, relation, right):
                yield Distance(line.source, line.target, (line.holds[1],))
        case Allen(_, _, relations):
            yield from agreed_bounds(formula)
            if not is_convex(relations):
                yield formula
        case _:
            yield formula
