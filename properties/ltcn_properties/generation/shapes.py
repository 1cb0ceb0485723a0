"""Kinds of metric network. Each fills a draft, and is hard for a reasoner in its own way."""

from itertools import combinations, pairwise

from ltcn_properties.generation.draft import Draft
from ltcn_ref.model import (
    ROOT,
    AnyOf,
    Distance,
    Formula,
    Number,
)


def sprinkle(draft: Draft, count: int) -> None:
    """Constraints of any kind, on whatever there is."""
    dice = draft.dice
    for _ in range(count if draft.worlds[0] else 0):
        context, has_logic = draft.some_context(), "logic" in draft.features
        kind = dice.weighted(
            {
                "distance": 6,
                "allen": 8 * bool(draft.intervals),
                "forbid": 2 * (has_logic and bool(draft.labels(context))),
                "logic": 5 * (has_logic and not draft.plain and draft.room > 1),
            }
        )
        formula: Formula
        if kind == "distance":
            formula = draft.distance(draft.pair(), draft.width(dice.pick((1, 1, 2, 2, 2, 3, 4))))
        elif kind == "allen":
            formula = draft.allen(
                draft.width(dice.pick((1, 2, 2, 3, 3, 4, 6, dice.between(1, 13))))
            )
        elif kind == "forbid":
            formula = draft.forbid(context)
        else:
            deepest = 4 if draft.large and not draft.intervals else 3
            formula = draft.logic(context, dice.pick((1, 1, 2, 2, deepest)))
        draft.add(formula, context)


def mixed(draft: Draft) -> None:
    """A little of everything."""
    dice = draft.dice
    if "allen" in draft.features:
        draft.add_intervals(dice.pick((2, 2, 2, 3, 1)))
    draft.add_points(dice.between(0, 1 + draft.large) if draft.intervals else dice.between(2, 5))
    sprinkle(draft, dice.between(1, 9 if draft.large else 6))


def one_pair(draft: Draft) -> None:
    """Many ranges, and several constraints, on the same two points."""
    dice, points = draft.dice, draft.add_points(draft.dice.between(2, 3))
    for _ in range(dice.between(2, 5) if points else 0):
        pair = dice.shuffled([points[0], points[-1]])
        width = draft.width(dice.pick((1, 2, 3, 5, dice.between(2, 20 if draft.large else 6))))
        draft.add(draft.distance((pair[0], pair[1]), width))
    sprinkle(draft, dice.between(0, 2))


def ring(draft: Draft, choices: int | None = None) -> None:
    """A cycle that closes exactly, or fails to by a hair, once enough links take their long way.

    It has large I-L-Sets and conflicts, and no short cut shows them. With `choices`, it has that
    many links that are choices, and one that closes it.
    """
    dice, ruler = draft.dice, draft.ruler
    longest = dice.pick((5, 8, 8, 14, 24, 34)) if draft.large else 5
    size = choices + 1 if choices else dice.pick((longest, dice.between(3, longest)))
    points = draft.add_points(draft.constraints_allowed(size))
    if len(points) < 2:
        return sprinkle(draft, 2)
    points = dice.shuffled(points)
    # An answer grows with pairs times scenarios, so a long ring gets few choices.
    draft.room = 2**choices if choices else 128 if len(points) <= 9 else 4
    choice_odds = 100 if choices else 80
    links: list[Distance] = []
    total: Number = 0
    choices, open_odds = 0, dice.pick((0, 0, 10, 100))
    for source, target in pairwise(points):
        length, width = draft.planted(source, target)[0], draft.width(1 + dice.chance(choice_odds))
        is_open = ruler.is_open(open_odds)
        lows = [length + 2 * ruler.step * way for way in range(width)]
        is_endless = width == 1 and ruler.is_infinite(30)
        extra = ruler.step * (is_open or dice.chance(50))
        spans = [
            ruler.span(low, None if is_endless else low + extra, (is_open, False)) for low in lows
        ]
        links.append(draft.either_way(source, target, dice.shuffled(spans)))
        total, choices = total + length, choices + width - 1
    long_ways = dice.pick((choices - 1, choices - 1, dice.between(0, choices), 0, 1))
    limit = total + ruler.step * (2 * max(long_ways, 0) + dice.pick((0, 0, 1, -1)))
    floor = None if ruler.is_infinite(50) else total - 2 * ruler.step
    links.append(
        draft.either_way(
            points[0], points[-1], [ruler.span(floor, limit, (False, ruler.is_open(30)))]
        )
    )
    home = draft.path(draft.some_context())
    for link in dice.shuffled(links) if dice.chance(60) else links[:: dice.pick((1, -1))]:
        draft.add(link, dice.pick(home))
    if "logic" in draft.features and draft.labels(home[0]) and dice.chance(40):
        draft.add(draft.forbid(home[0]), home[0])
    return sprinkle(draft, dice.pick((0, 0, 1)) * (len(points) <= 14))


def rigid(draft: Draft) -> None:
    """Distances without any slack, which must add up exactly: rounding and tolerances show."""
    dice, ruler = draft.dice, draft.ruler
    pairs = list(combinations(draft.add_points(dice.between(3, 5)), 2))
    chosen = dice.some(pairs, dice.between(len(pairs) // 2 + 2, len(pairs)))
    misses = dice.some(chosen, dice.chance(35))
    for pair in chosen:
        at = draft.planted(*pair)[0]
        exact = ruler.span(at, at, (False, False))
        values = ruler.beside(at, dice.chance(50)) if pair in misses else exact
        draft.add(draft.either_way(*pair, [values]))
    sprinkle(draft, dice.pick((0, 1, 2)))


def two_routes(draft: Draft) -> None:
    """The same legs in two orders, from one point to another.

    No number is large, but the sums are: past the limit that the legs keep within, or with the
    product of their denominators.
    """
    dice, ruler = draft.dice, draft.ruler
    points = draft.add_points(2 * dice.between(2, 5 if draft.large else 3))
    if len(points) < 4:
        return sprinkle(draft, 2)
    half = len(points) // 2
    legs = ruler.legs(half)
    routes = (points[: half + 1], [points[0], *points[half + 1 :], points[half]])
    miss = dice.pick(routes[1][1:]) if dice.chance(35) else None
    for route in routes:
        for (source, target), leg in zip(pairwise(route), dice.shuffled(legs), strict=False):
            for world in draft.worlds:
                world[target] = world[source] + leg
            exact = ruler.span(leg, leg, (False, False))
            is_missing = route is routes[1] and target == miss
            values = ruler.beside(leg, dice.chance(50)) if is_missing else exact
            draft.add(draft.either_way(source, target, [values]), ROOT)
    return None


def machine(draft: Draft) -> None:
    """Tasks that must not overlap, in a window that barely holds them. Only search can tell."""
    dice, ruler, step = draft.dice, draft.ruler, draft.ruler.step
    points = draft.add_points(dice.between(3, 5 if draft.large else 4))
    if len(points) < 3 or "disjunction" not in draft.features:
        return sprinkle(draft, 4)
    zero, *tasks = points
    lasts = {task: step * dice.between(1, 2) for task in tasks}
    window = sum(lasts.values()) + step * dice.pick((0, -1, 0, 1))
    home, far = draft.some_context(), None if ruler.is_infinite(60) else 2 * window
    for task in tasks:
        draft.add(
            draft.either_way(zero, task, [ruler.span(0, window - lasts[task], (False, False))]),
            ROOT,
        )
    for a, b in combinations(tasks, 2):
        after, before = (ruler.span(lasts[first], far, (False, False)) for first in (a, b))
        ways = (Distance(a, b, (after,)), Distance(b, a, (before,)))
        if "logic" in draft.features and not draft.plain and dice.chance(40):
            draft.add(AnyOf(ways), home)
        else:
            turned = ruler.span(far and -far, -lasts[b], (False, False))
            draft.add(draft.either_way(a, b, [after, turned]), home)
    return None


def narrowing(draft: Draft) -> None:
    """Every context says something about the same few points."""
    dice = draft.dice
    draft.add_points(dice.between(2, 4))
    contexts = [ROOT, *(context.name for context in draft.contexts)]
    for context in dice.shuffled(contexts) if draft.worlds[0] else ():
        # Each context plants its own solution, so that siblings differ and some die.
        if dice.chance(30):
            draft.worlds.reverse()
        if dice.chance(85):
            draft.add(draft.distance(draft.pair(), draft.width(dice.pick((1, 1, 2)))), context)
    sprinkle(draft, dice.between(0, 2))
