"""A whole case: contexts, a shape, names and a question."""

import random
from collections.abc import Callable
from dataclasses import replace

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case, is_plain
from ltcn_properties.generation import interval_shapes, logic_shapes, shapes, stretches
from ltcn_properties.generation.dice import Dice
from ltcn_properties.generation.draft import Draft
from ltcn_properties.rewriting import renamed
from ltcn_ref.model import ROOT, AllOf, Context, Distance, Formula, Implies, Query, Question

# Names that sort oddly, look like one another, or mean something to a language or a format.
_AWKWARD = (
    "10",
    "9",
    "a",
    "A",
    "a b",
    "é",
    "T0",
    "x-y",
    "and",
    "__proto__",
    "a.b",
    "0",
    "时",
    "t1_",
)
_LONG_PREFIX = "names_that_differ_only_after_more_than_sixty_four_characters_of_them_"


def seeded_case(seed: int, index: int, limits: Capabilities, *, large: bool = True) -> Case:
    """The case with this index in the run with this seed. Nothing else decides it."""
    return make_case(Dice(random.Random(f"{seed}/{index}").randrange), limits, large=large)


def make_case(dice: Dice, limits: Capabilities, *, large: bool) -> Case:
    """A case within the limits. Without `large`, it is small enough for the closure to be quick."""
    draft = Draft(dice, limits, large)
    if "contexts" in draft.features:
        _grow_contexts(draft)
    is_stretched = large and dice.chance(25)
    dice.weighted(stretches.odds(draft) if is_stretched else _odds(draft))(draft)
    if "origin" in draft.features and draft.points:
        earliest = min(draft.points, key=draft.worlds[0].__getitem__)
        draft.origin = earliest if dice.chance(75) else dice.pick(draft.points)
    problem = draft.problem(draft.constraints)
    context = draft.some_context()
    if draft.contexts and dice.chance(35):
        context = max((c.name for c in draft.contexts), key=lambda name: len(draft.path(name)))
    elif (complete := [c.name for c in draft.contexts if c.complete]) and dice.chance(70):
        context = complete[0] if dice.chance(60) else dice.pick(complete)
    asks = [ask for ask in limits.asks if ask != "labeled" or is_plain(problem)]
    asks = [ask for ask in asks if ask not in draft.unasked] or asks
    if large and dice.chance(20):
        asks = dice.some(asks, dice.between(1, 3))
    queries = _queries(draft, context) if "queries" in asks and draft.worlds[0] else ()
    case = Case(problem, Question(tuple(asks), context=context, queries=queries))
    return _oddly_named(case, dice) if dice.chance(12) else case


def _odds(draft: Draft) -> dict[Callable[[Draft], None], int]:
    """How often each shape is taken, given the features that a draft has drawn."""
    has = draft.features.__contains__
    if has("allen"):
        # A reasoner without metric features is likely to be a qualitative one.
        is_metric = not {"strict", "unbounded", "fractions"}.isdisjoint(draft.limits.features)
        return {
            shapes.mixed: 4,
            interval_shapes.allen_network: 1,
            interval_shapes.allen_alone: 2 if is_metric else 5,
            interval_shapes.durations: 1,
        }
    return {
        shapes.mixed: 8,
        shapes.ring: 7,
        logic_shapes.truth_table: 6 * (has("logic") and not draft.plain),
        shapes.one_pair: 2,
        shapes.rigid: 5 if has("fractions") else 1,
        logic_shapes.islands: 5 * has("logic") * has("disjunction") * (1 + 2 * draft.limits.plain),
        shapes.machine: int(has("disjunction")),
        shapes.two_routes: 3,
        logic_shapes.deep_logic: 3 * (has("logic") and not draft.plain),
        shapes.narrowing: 6 * has("contexts"),
    }


def _grow_contexts(draft: Draft) -> None:
    dice = draft.dice
    complete_odds = 0 if draft.plain else dice.pick((0, 30, 70, 100))
    size = dice.between(1, dice.pick((3, 6, 14)) if draft.large else 4)
    chain_odds, names = dice.pick((20, 50, 90)), [ROOT]
    for number in range(1, size + 1):
        parent = names[-1] if dice.chance(chain_odds) else dice.pick(names)
        names.append(f"W{number}")
        draft.contexts.append(Context(names[-1], parent, complete=dice.chance(complete_odds)))
    if dice.chance(complete_odds):
        draft.contexts.insert(0, Context(ROOT, complete=True))


def _queries(draft: Draft, context: str) -> tuple[Query, ...]:
    dice = draft.dice
    draft.features |= {"logic"} & set(draft.limits.features)

    def pinned() -> Formula:
        source, target = draft.pair()
        at = dice.pick(draft.planted(source, target))
        return Distance(source, target, (draft.ruler.span(at, at, (False, False)),))

    def formula() -> Formula:
        draft.room = 4
        kind = dice.between(0, 5 if "logic" in draft.features else 1)
        if kind == 1:
            return draft.distance(draft.pair(), draft.width(dice.between(1, 3)), misses=10)
        if kind == 2:
            # Values that can each be taken, and perhaps not together.
            return AllOf(tuple(pinned() for _ in range(dice.between(2, 3))))
        if kind == 3:
            return Implies(pinned(), draft.atom(context))
        return draft.logic(context, 2) if kind == 4 else draft.atom(context)

    most = 36 if len(draft.worlds[0]) <= 5 else 3
    count = dice.between(1, dice.pick((3, 3, 3, most)) if draft.large else 2)
    return tuple(Query("must" if dice.chance(50) else "can", formula()) for _ in range(count))


def _oddly_named(case: Case, dice: Dice) -> Case:
    problem = case.problem
    things = [*problem.points, *problem.intervals]
    names = dict(zip(things, dice.some(_AWKWARD, len(things)), strict=False))
    prefix = _LONG_PREFIX * dice.chance(35)
    names = {thing: prefix + thing for thing in things} if prefix else names
    labels = list(problem.statements())
    # Default-looking names out of order catch a reader that numbers the labels itself.
    others = dice.shuffled(labels) if dice.chance(50) else [f"{prefix}{label}'" for label in labels]
    contexts = {c.name: f"{prefix}case {c.name[1:]}" for c in problem.contexts if c.name != ROOT}
    if set(names.values()) & (set(things) - set(names)):
        names = {}
    case = renamed(case, names, dict(zip(labels, others, strict=True)), contexts)
    named = (replace(c, name=f"c{k}") for k, c in enumerate(case.problem.constraints))
    points = tuple(dice.shuffled(case.problem.points))
    return case._replace(problem=replace(case.problem, points=points, constraints=tuple(named)))
