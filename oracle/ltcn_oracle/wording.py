"""Writing formulas and values in everyday notation, for a reader who has not read the paper."""

from collections.abc import Iterable, Mapping
from typing import assert_never

from ltcn_ref.model import (
    ROOT,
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
    Not,
    Number,
    OneOf,
    Range,
)
from ltcn_ref.model.formulas import disjuncts
from ltcn_ref.model.numbers import number_text

RELATION_NAMES = {
    "b": "before",
    "bi": "after",
    "m": "meets",
    "mi": "met-by",
    "o": "overlaps",
    "oi": "overlapped-by",
    "s": "starts",
    "si": "started-by",
    "d": "during",
    "di": "contains",
    "f": "finishes",
    "fi": "finished-by",
    "e": "equals",
}


def shown(at: Mapping[str, Number]) -> str:
    """Return an assignment as text, such as "a = 0, b = 1/2"."""
    places = (f"{point} = {number_text(value)}" for point, value in at.items())
    return ", ".join(places) or "(no points)"


def braces(names: Iterable[str]) -> str:
    """Return a set of labels or relations as text, such as "{R1 R2}"."""
    return "{" + " ".join(names) + "}"


def values_in_words(source: str, target: str, ranges: Iterable[Range]) -> str:
    """Return what some ranges say of `target - source`, as inequalities."""
    gap = f"{target} - {source}"
    return " or ".join(_inequality(gap, one) for one in ranges) or f"{gap} has no value"


def _inequality(gap: str, one: Range) -> str:
    if one.lower is None and one.upper is None:
        return f"{gap} is anything"
    if one.lower is not None and one.lower == one.upper and not (one.lower_open or one.upper_open):
        return f"{gap} = {number_text(one.lower)}"
    if one.upper is None and one.lower is not None:
        return f"{gap} {'>' if one.lower_open else '>='} {number_text(one.lower)}"
    if one.lower is not None:
        gap = f"{number_text(one.lower)} {'<' if one.lower_open else '<='} {gap}"
    return f"{gap} {'<' if one.upper_open else '<='} {number_text(one.upper or 0)}"


def in_words(formula: Formula) -> str:
    """Return a formula as text."""
    match formula:
        case Distance(source, target, ranges):
            return values_in_words(source, target, ranges)
        case Allen(left, right, relations):
            names = [RELATION_NAMES.get(relation, relation) for relation in relations]
            if len(names) == 1:
                return f"{left} {names[0]} {right}"
            return f"{left} {{{', '.join(names)}}} {right}"
        case AnyOf(parts):
            return " or ".join(map(_enclosed, parts)) or "false"
        case AllOf(parts):
            return " and ".join(map(_enclosed, parts)) or "true"
        case OneOf(parts):
            return f"exactly one of [{', '.join(map(_enclosed, parts))}]"
        case Not(part):
            return f"not {_enclosed(part)}"
        case Implies(premise, conclusion):
            return f"if {_enclosed(premise)} then {_enclosed(conclusion)}"
        case Iff(first, second):
            return f"{_enclosed(first)} if and only if {_enclosed(second)}"
        case Holds(label):
            return label
        case Forbid(labels):
            return f"not all of {braces(labels)}"
    assert_never(formula)


def _enclosed(formula: Formula) -> str:
    return in_words(formula) if isinstance(formula, Holds) else f"({in_words(formula)})"


def constraint_in_words(constraint: Constraint) -> str:
    """Return a constraint as text, with each label beside its disjunct, and with its context."""
    text = in_words(constraint.formula)
    if constraint.labels and not isinstance(constraint.formula, Allen):
        named = zip(constraint.labels, disjuncts(constraint.formula), strict=True)
        parts = [f"({label}: {in_words(statement)})" for label, statement in named]
        is_exclusive = isinstance(constraint.formula, OneOf)
        text = f"exactly one of [{', '.join(parts)}]" if is_exclusive else " or ".join(parts)
    elif constraint.labels:
        text += f", labeled {' '.join(constraint.labels)}"
    return text if constraint.context == ROOT else f"{text}, in context {constraint.context}"
