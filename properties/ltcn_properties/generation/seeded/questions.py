"""Generates the question of a case: its asks, its queries and the pairs that it names."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations

from ltcn_properties.generation.random_source import RandomSource
from ltcn_properties.generation.seeded.formulas import atom, compound
from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_ref.model import ROOT, AllOf, Distance, Formula, Implies, Problem, Query
from ltcn_ref.model.formulas import walk
from ltcn_ref.model.questions import Pair

# Most requests ask everything, which compares most. The rest catch an answer that is right only
# as a by-product of another.
_FEW_ASKS_PERCENT = 20
# Enough to go past a bit mask of 32. Only a small problem gets so many.
_MANY_QUERIES, _SMALL_PROBLEM = 36, 5
_SCENARIOS_OF_A_QUERY = 4
# The fewer pairs are wanted, the more work a solver can leave out, rightly or not.
_PAIR_COUNTS = (1, 1, 1, 2, 3, 6)
# How often the named pair is the least constrained one. It must still have no values if the
# constraints clash elsewhere.
_LEAST_CONSTRAINED_PERCENT = 30


def some_asks(builder: RandomBuilder, asks: Sequence[str]) -> list[str]:
    """Return those of the asks that are not too costly, or now and then only a few of them."""
    random = builder.random
    quick = [ask for ask in asks if ask not in builder.costly_asks] or list(asks)
    if builder.large and random.chance(_FEW_ASKS_PERCENT):
        return random.some(quick, random.between(1, 3))
    return quick


def some_queries(builder: RandomBuilder, context: str) -> tuple[Query, ...]:
    """Return queries that the planted solutions satisfy, or just fail to."""
    random = builder.random
    if not builder.placements[0]:
        return ()
    builder.use("logic")
    most = _MANY_QUERIES if len(builder.placements[0]) <= _SMALL_PROBLEM else 3
    queries = []
    for _ in range(random.between(1, random.pick((3, 3, 3, most)) if builder.large else 2)):
        is_must = random.chance(50)
        if formula := builder.for_query(_query_formula(builder, context)):
            queries.append(Query("must" if is_must else "can", formula))
    return tuple(queries)


def _query_formula(builder: RandomBuilder, context: str) -> Formula:
    random = builder.random
    builder.scenario_budget = _SCENARIOS_OF_A_QUERY
    kinds = ["atom", "statement"]
    if "logic" in builder.features:
        kinds += ["several values", "a consequence", "compound", "atom"]
    asserted = [c.formula for c in builder.constraints if c.context != ROOT]
    distances = [formula for formula in asserted if isinstance(formula, Distance)]
    if distances and random.chance(30):
        # What one context asserts may hold in all, some or none of the asked one's solutions.
        return random.pick(distances)
    match random.pick(kinds):
        case "statement":
            return builder.statement(builder.width(random.between(1, 3)), miss_percent=10)
        case "several values":
            # Each of these values can be taken, but perhaps not all together.
            return AllOf(tuple(_planted_value(builder) for _ in range(random.between(2, 3))))
        case "a consequence":
            return Implies(_planted_value(builder), atom(builder, context))
        case "compound":
            return compound(builder, context, 2)
    return atom(builder, context)


def _planted_value(builder: RandomBuilder) -> Formula:
    """Return the statement that some pair is exactly as in one of the planted solutions."""
    if builder.only("relations"):
        return builder.allen(1, miss_percent=50)
    source, target = builder.pair()
    at = builder.random.pick(builder.planted(source, target))
    return Distance(source, target, (builder.scale.span(at, at),))


def some_pairs(random: RandomSource, problem: Problem, asks: frozenset[str]) -> list[Pair]:
    """Return a few pairs of the kinds that the asks list, in any order and either direction."""
    chosen: list[Pair] = []
    if asks & {"network", "labeled"}:
        points = problem.all_points
        if random.chance(_LEAST_CONSTRAINED_PERCENT):
            points = _least_constrained(random, problem)
        chosen += random.some(combinations(points, 2), random.pick(_PAIR_COUNTS))
    if "relations" in asks:
        chosen += random.some(combinations(problem.intervals, 2), random.pick(_PAIR_COUNTS))
    return [(q, p) if random.chance(50) else (p, q) for p, q in random.shuffled(chosen)]


def _least_constrained(random: RandomSource, problem: Problem) -> tuple[str, ...]:
    """Return the two points that occur in the fewest distances."""
    mentions = Counter[str]()
    for constraint in problem.constraints:
        for part in walk(constraint.formula):
            if isinstance(part, Distance):
                mentions.update((part.source, part.target))
    return tuple(sorted(random.shuffled(problem.all_points), key=mentions.__getitem__)[:2])
