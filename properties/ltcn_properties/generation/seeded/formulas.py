"""Generates formulas of logic, over statements that are about as often false as true."""

from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_ref.model import AllOf, AnyOf, Forbid, Formula, Holds, Iff, Implies, Not, OneOf

EVEN_ODDS = 45
"""The `miss_percent` that makes a statement true in about half of the solutions."""

# The connectives that offer a choice are the most common, because they make a solver search.
_CONNECTIVE_WEIGHTS = {"any": 4, "if": 3, "one": 3, "not": 2, "iff": 2, "all": 2}
_FORBID_WEIGHT = 2
# Two labels is the paper's usual I-L-Set. Longer ones catch code that expects just two.
_FORBIDDEN_SIZES = (2, 2, 2, 1, 3, 3, 4, 5)


def atom(builder: RandomBuilder, context: str) -> Formula:
    """Return a label or a statement, to be part of a larger formula."""
    random, labels = builder.random, builder.labels(context)
    may_be_label = bool(labels) and "logic" in builder.features
    if may_be_label and (builder.scenario_budget < 2 or random.chance(35)):
        return Holds(random.pick(random.pick(labels)))
    # A distance inside logic splits its pair's values into up to three ranges.
    builder.scenario_budget //= 3 if builder.large else 2
    width = 2 if "disjunction" in builder.features and random.chance(20) else 1
    if builder.intervals and random.chance(50):
        return builder.allen(width, miss_percent=EVEN_ODDS)
    return builder.statement(width, miss_percent=EVEN_ODDS)


def forbid(builder: RandomBuilder, context: str) -> Forbid:
    """Return an I-L-Set to assert: mostly one label from each of a few constraints."""
    random, groups = builder.random, builder.labels(context)
    size = random.pick(_FORBIDDEN_SIZES)
    labels = [random.pick(group) for group in random.some(groups, size)]
    if groups and random.chance(6):
        labels.append(random.pick(random.pick(groups)))
    return Forbid(tuple(labels))


def wrapped(builder: RandomBuilder, formula: Formula, depth: int) -> Formula:
    """Return a formula that means this one or its negation, nested in `depth` connectives."""
    true, false = AllOf(()), AnyOf(())
    for _ in range(depth):
        ways: list[Formula] = [
            Not(formula),
            Not(formula),
            AllOf((formula,)),
            AnyOf((false, formula)),
            OneOf((formula, true)),
            Implies(true, formula),
            Implies(formula, false),
        ]
        formula = builder.random.pick(ways)
    return formula


def compound(builder: RandomBuilder, context: str, depth: int) -> Formula:
    """Return a random formula whose connectives are nested up to `depth` deep."""
    random = builder.random

    def part() -> Formula:
        is_inner = depth > 1 and builder.scenario_budget > 1 and random.chance(45)
        return compound(builder, context, depth - 1) if is_inner else atom(builder, context)

    weights = dict(_CONNECTIVE_WEIGHTS)
    if builder.labels(context):
        weights["forbid"] = _FORBID_WEIGHT
    kind = random.weighted(weights)
    if kind == "forbid":
        return forbid(builder, context) if random.chance(70) else atom(builder, context)
    if kind == "not":
        return Not(part())
    if kind in ("if", "iff"):
        return (Implies if kind == "if" else Iff)(part(), part())
    parts = tuple(part() for _ in range(_number_of_parts(builder)))
    return AnyOf(parts) if kind == "any" else OneOf(parts) if kind == "one" else AllOf(parts)


def _number_of_parts(builder: RandomBuilder) -> int:
    """Return mostly 2 or 3, more if the scenario budget allows, and now and then 1 or 0."""
    weights = {2: 20, 3: 10}
    if builder.scenario_budget > 4:
        weights[4] = 3
    if builder.scenario_budget > 8:
        weights[5] = 1
    return builder.random.weighted(weights | {1: 2, 0: 1})
