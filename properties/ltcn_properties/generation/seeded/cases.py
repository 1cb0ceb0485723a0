"""Generates a whole case from a seed: its network, its question and its names."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case, is_plain
from ltcn_properties.generation.histories import HistoryWriter, asks_in_a_history, history_percent
from ltcn_properties.generation.names import oddly_named, with_odd_context_names
from ltcn_properties.generation.random_source import RandomSource
from ltcn_properties.generation.seeded import questions, twins
from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_properties.generation.seeded.random_histories import RandomHistory
from ltcn_properties.generation.seeded.shapes.catalogue import CONTEXT_SHAPES, some_shape
from ltcn_properties.generation.seeded.shapes.contexts import add_tree
from ltcn_ref.model import Problem, Question

TWIN_PERIOD = 10
"""The last two of every so many cases are twins: they differ in one detail."""
# So many cases are tried, to find one whose verdict a small change reverses.
_FIRST_TWINS_TRIED = 6

# Odd names make a failure harder to read, and a fault in reading names shows at once.
_ODD_NAMES_PERCENT = 12
# Confusing two contexts changes an answer less often, so their names are changed more often.
_ODD_CONTEXT_NAMES_PERCENT = 40
# Contexts may be declared in any order. This often, a child may come before its parent.
_SHUFFLED_CONTEXTS_PERCENT = 20
# The share of requests that name their pairs, if that is declared. The rest compare every pair.
_PAIRS_PERCENT = 45
# A shape seldom breaks a restriction of the greeting. If it does, another case is drawn.
_ATTEMPTS = 10


def seeded_case(seed: int, index: int, limits: Capabilities, *, large: bool = True) -> Case:
    """Return the case with this index in the run with this seed.

    Without `large`, it is small enough for the closure to be quick.
    """
    place = index % TWIN_PERIOD
    if large and place >= TWIN_PERIOD - 2:
        first, second = _twin_cases(seed, index - place, limits)
        return second if place == TWIN_PERIOD - 1 else first
    return _allowed_case(RandomSource(f"{seed}/{index}"), limits, large)


@lru_cache(maxsize=1)
def _twin_cases(seed: int, index: int, limits: Capabilities) -> tuple[Case, Case]:
    """Return two cases that differ in one detail, and if possible in their verdict."""
    random = RandomSource(f"{seed}/{index}/twins")
    change = twins.some_change(random, limits)
    pairs = []
    for _ in range(_FIRST_TWINS_TRIED):
        first = _allowed_case(random, limits, False, change.features)
        verdict = twins.verdict(first)
        for second in twins.twins(first, change, random, limits):
            pairs.append((first, second))
            if twins.verdict(second) != verdict:
                return first, twins.with_valid_history(second, limits)
    if not pairs:
        return first, _allowed_case(random, limits, True)
    first, second = pairs[0]
    return first, twins.with_valid_history(second, limits)


def _allowed_case(
    random: RandomSource, limits: Capabilities, large: bool, features: Sequence[str] = ()
) -> Case:
    """Return a random case that may be sent, or else the empty problem."""
    for _ in range(_ATTEMPTS):
        case = _random_case(random, limits, large, features)
        if (not limits.only and limits.max_contexts is None) or limits.allows(case):
            return case
    nothing = Problem(time="rational" if "rational" in limits.features else "integer")
    return Case(nothing, Question(tuple(limits.asks)))


def _random_case(
    random: RandomSource, limits: Capabilities, large: bool, features: Sequence[str] = ()
) -> Case:
    is_history = random.chance(history_percent(limits))
    builder = RandomBuilder(random, limits, large=large, is_history=is_history, features=features)
    shape = some_shape(builder)
    if "contexts" in builder.features and shape not in CONTEXT_SHAPES:
        size = random.between(1, random.pick((3, 6, 14)) if large else 4)
        add_tree(builder, size, complete_percent=random.pick((0, 30, 70, 100)))
    shape(builder)
    if "origin" in builder.features and builder.points:
        earliest = min(builder.points, key=builder.placements[0].__getitem__)
        builder.origin = random.pick(builder.points) if builder.misses(25) else earliest
    context = builder.asked_context
    builder.finish(context)
    problem = builder.problem()
    if is_history:
        asks = [a for a in asks_in_a_history(limits.asks) if a not in builder.costly_asks]
    else:
        defined = [a for a in limits.asks if a != "labeled" or is_plain(problem)]
        asks = questions.some_asks(builder, [ask for ask in defined if ask != "history"])
    queries = questions.some_queries(builder, context) if "queries" in asks else ()
    case = Case(problem, Question(tuple(asks), context=context, queries=queries))
    if random.chance(_ODD_NAMES_PERCENT):
        case = oddly_named(case, random)
    elif problem.contexts and random.chance(_ODD_CONTEXT_NAMES_PERCENT):
        case = with_odd_context_names(case, random)
    if is_history or not asks:
        case = _as_history(case, builder)
    if limits.pairs and random.chance(_PAIRS_PERCENT):
        pairs = questions.some_pairs(random, case.problem, case.question.every_ask)
        case = case._replace(question=replace(case.question, pairs=tuple(pairs) or None))
    if problem.contexts and random.chance(_SHUFFLED_CONTEXTS_PERCENT):
        contexts = tuple(random.shuffled(case.problem.contexts))
        case = case._replace(problem=replace(case.problem, contexts=contexts))
    return case


def _as_history(case: Case, builder: RandomBuilder) -> Case:
    """Return the case as a history, whose steps add its constraints and ask its asks."""
    writer = HistoryWriter(case.problem, builder.limits)
    history = RandomHistory(builder.random, writer, case.question.asks)
    if builder.history:
        history.follow(builder.history)
    else:
        history.write(large=builder.large, adds_all_first=builder.adds_all_first)
    question = replace(case.question, asks=("history",), history=tuple(writer.steps))
    if "queries" not in question.every_ask:
        question = replace(question, queries=())
    return Case(case.problem, question)
