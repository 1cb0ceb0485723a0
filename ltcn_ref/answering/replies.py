"""Putting what an engine has found into the form that an `Answer` holds."""

from collections.abc import Mapping

from ltcn_ref.algebra import ILSets, LabeledConstraint
from ltcn_ref.algebra.labels import natural
from ltcn_ref.model import LabeledPair, Number, Problem, Range
from ltcn_ref.model.numbers import simplest
from ltcn_ref.model.questions import sorted_sets


def anchored(problem: Problem, placed: Mapping[str, Number]) -> tuple[tuple[str, Number], ...]:
    """Return a solution shifted so that the origin, or else the first point, is at zero."""
    points = problem.all_points
    zero = placed[problem.origin or points[0]] if points else 0
    return tuple((point, simplest(placed[point] - zero)) for point in points)


def il_sets_reply(il_sets: ILSets) -> tuple[tuple[str, ...], ...]:
    """Return I-L-Sets as an answer lists them. They must hold only the user's labels."""
    return sorted_sets(map(str, labels) for labels in il_sets)


def labeled_reply(source: str, target: str, constraint: LabeledConstraint[Range]) -> LabeledPair:
    """Return a labeled constraint as an answer lists it. It must hold only the user's labels."""
    elements = (
        (value, tuple(sorted(map(str, labels), key=natural)))
        for value, labels in constraint.in_order()
    )
    return LabeledPair(source, target, tuple(elements))
