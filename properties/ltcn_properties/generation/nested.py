"""Generating problems of nested formulas, on so few pairs of points that their parts interact."""

from ltcn_properties.cases import Case
from ltcn_properties.generation.operands import Pick, small_ranges
from ltcn_ref.model import (
    RELATIONS,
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
    OneOf,
    Problem,
    Question,
    Range,
)
from ltcn_ref.model.formulas import ALWAYS, disjunct_count

_PAIRS = (("p", "q"), ("q", "p"), ("p", "q"), ("q", "p"), ("p", "A.start"), ("p", "p"))
_INTERVAL_PAIRS = (("A", "B"), ("B", "A"), ("A", "B"), ("A", "A"))
_RANGES = (*small_ranges(1, strict=True, unbounded=True), *[Range(0, 0, True)] * 10)
_ATOMS = ("distance", "distance", "distance", "distance", "relations", "label", "forbid")
_CONNECTIVES = ("any", "all", "one", "not", "if", "iff")
_MOST_ATOMS = 6
"""The most atoms in one constraint. With more, encoding it takes seconds."""


def nested_formulas(pick: Pick) -> Case:
    """Return up to three constraints, each of which may use the labels of earlier ones."""
    labels = [ALWAYS]
    constraints = []
    for _ in range(pick((1, 1, 2, 3))):
        formula = _formula(pick, labels, pick((1, 2, 3, 4, 5, _MOST_ATOMS)))
        own = tuple(f"R{len(labels) + k}" for k in range(disjunct_count(formula)))
        constraints.append(Constraint(formula, labels=own))
        labels += own
    problem = Problem(
        points=("p", "q"),
        intervals=("A", "B"),
        constraints=tuple(constraints),
        time="integer" if pick((False, True)) else "rational",
    )
    return Case(problem, Question(("consistent",)))


def _formula(pick: Pick, labels: list[str], atoms: int) -> Formula:
    if atoms == 1 and pick((True, True, True, False)):
        return _atom(pick, labels)
    connective = pick(_CONNECTIVES if atoms > 1 else _CONNECTIVES[:4])
    if connective == "not":
        return Not(_formula(pick, labels, atoms))
    count = 2 if connective in ("if", "iff") else min(atoms, pick((2, 2, 3, 4, 0)))
    parts = tuple(_formula(pick, labels, (atoms + k) // count) for k in range(count))
    match connective:
        case "if":
            return Implies(*parts)
        case "iff":
            return Iff(*parts)
        case "any":
            return AnyOf(parts)
        case "all":
            return AllOf(parts)
    return OneOf(parts)


def _atom(pick: Pick, labels: list[str]) -> Formula:
    kind, width = pick(_ATOMS), pick((1, 1, 1, 2, 2, 3, 0))
    if kind == "distance":
        return Distance(*pick(_PAIRS), tuple(pick(_RANGES) for _ in range(width)))
    if kind == "relations":
        relations = dict.fromkeys(pick(RELATIONS) for _ in range(width))
        return Allen(*pick(_INTERVAL_PAIRS), tuple(relations))
    if kind == "label":
        return Holds(pick(labels))
    return Forbid(tuple(pick(labels) for _ in range(width)))
