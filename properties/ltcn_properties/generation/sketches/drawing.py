"""The Hypothesis strategies that draw sketches, the plain data from which cases are built.

No part depends on what was drawn for another, so each can shrink by itself. Each takes as few draws
as it can, since Hypothesis spends time on every draw, and far more when it shrinks.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from typing import Any, TypeVar

from hypothesis import strategies as st

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.generation.fitting import has_only_zeros, largest_number, must_be_plain
from ltcn_properties.generation.histories import history_percent
from ltcn_properties.generation.scale import BOUNDARY_NUMBERS, DENOMINATORS, USUAL_STEPS
from ltcn_properties.generation.sketches import parts
from ltcn_properties.generation.sketches.weights import (
    CONNECTIVES,
    FEATURE_PERCENT,
    GENERATIONS_UP,
    LAYOUTS,
    MOST_SOLUTIONS,
    USUAL,
    Sizes,
    Weights,
    weights_for,
)
from ltcn_ref.model import RELATIONS, Number

T = TypeVar("T")

_PRESENT_PERCENT = 95
_MOVES: Sizes = {(5, 9): 1}
_MOVES_WHEN_LARGE: Sizes = {(5, 12): 1, (12, 24): 3, (24, 48): 1}
_NO_SLACK = parts.End(0, is_open=False, misses=False)
_ONE_VALUE = parts.Disjunct(_NO_SLACK, _NO_SLACK, choice=0)


def _weighted(weights: Mapping[T, int]) -> st.SearchStrategy[T]:
    return st.sampled_from([value for value, weight in weights.items() for _ in range(weight)])


def _chance(percent: int) -> st.SearchStrategy[bool]:
    """Draw true this often, rounded down to a multiple of 5%. It shrinks to false."""
    if percent in (0, 100):
        return st.just(percent == 100)
    return _weighted({False: 20 - percent // 5, True: percent // 5})


def _index(count: int) -> st.SearchStrategy[int]:
    return st.sampled_from(range(count))


def _record(kind: Callable[..., T], *fields: st.SearchStrategy[Any]) -> st.SearchStrategy[T]:
    return st.tuples(*fields).map(lambda drawn: kind(*drawn))


def _lists(
    elements: st.SearchStrategy[T], sizes: Sizes, *, least: Sequence[T] = ()
) -> st.SearchStrategy[Sequence[T]]:
    """Draw a list that can shrink below its size. One shorter than `least` is filled up from it.

    Hypothesis deletes only very small elements from the middle of a list. So each element has a
    flag that says whether it is present, and shrinking that flag deletes the element.
    """
    one_or_none: dict[bool, st.SearchStrategy[Sequence[T]]] = {
        True: st.tuples(elements),
        False: st.just(()),
    }
    element = _chance(_PRESENT_PERCENT).flatmap(one_or_none.__getitem__)
    each = {size: st.lists(element, min_size=size[0], max_size=size[1]) for size in sizes}
    lists = _weighted(sizes).flatmap(each.__getitem__) if len(each) > 1 else each[min(each)]

    def present(drawn: Sequence[Sequence[T]]) -> list[T]:
        kept = [one for some in drawn for one in some]
        return [*kept, *least[len(kept) :]]

    return lists.map(present)


def sketches(
    limits: Capabilities, *, large: bool, asked: bool, always: Collection[str]
) -> st.SearchStrategy[parts.Sketch]:
    """Return a strategy for sketches. Without `asked`, they have no queries, pairs or steps.

    `always` names what every sketch must have: features, "history", or the layout "cycles".
    """
    percent = {name: 100 if name in always else usual for name, usual in FEATURE_PERCENT.items()}
    histories = 100 if "history" in always else history_percent(limits)
    if "relations" in limits.only or tuple(limits.asks) == ("relations",):
        percent["allen"] = 100
    elif must_be_plain(limits):
        percent["allen"] = 0
    optional = [feature for feature in percent if feature in limits.features]

    @cache
    def of_kind(kind: tuple[Any, ...]) -> st.SearchStrategy[parts.Sketch]:
        layout, is_crowded, *are_used = kind
        unused = {f for f, is_used in zip(optional, are_used, strict=True) if not is_used}
        if layout == "islands" and percent["allen"] < 100:
            # Islands are separate pairs of points, so they need logic and have no intervals.
            unused = unused - {"logic"} | {"allen"}
        features = frozenset(limits.features) - unused
        weights = weights_for(layout, features, large=large, is_crowded=is_crowded)
        # Islands are tied by labels alone, so their statements get no connectives.
        statements = _statements(features, weights, may_nest=layout != "islands")
        return _record(
            parts.Sketch,
            _settings(limits, features, layout, weights),
            *_points_and_intervals(limits, features, layout, weights, large),
            *_contexts(features, weights),
            _lists(statements, weights.constraints),
            _questions(limits, features, large, histories) if asked else st.just(parts.NO_QUESTION),
        )

    layouts = dict(LAYOUTS)
    if "logic" not in limits.features:
        del layouts["islands"]
    if "cycles" in always:
        layouts = {"cycles": 1}
    elif "disjunction" not in limits.features:
        layouts["cycles"] = 1  # Without choices, these networks are no harder than the others.
    chances = (_chance(percent[feature]) for feature in optional)
    return st.tuples(_weighted(layouts), _chance(50), *chances).flatmap(of_kind)


def _one_for_each_solution(least: int, most: int) -> st.SearchStrategy[Sequence[int]]:
    """Draw a number for each planted solution. As bytes, they all take just one draw."""
    drawn = st.binary(min_size=MOST_SOLUTIONS, max_size=MOST_SOLUTIONS)
    return drawn.map(lambda numbers: [least + n % (most - least + 1) for n in numbers])


def _points_and_intervals(
    limits: Capabilities,
    features: frozenset[str],
    layout: parts.Layout,
    weights: Weights,
    large: bool,
) -> tuple[st.SearchStrategy[object], st.SearchStrategy[object]]:
    last_step = 2 if has_only_zeros(limits) else weights.last_step
    # An offset would put intervals far apart in every planted solution.
    offsets = st.just(0) if layout == "cycles" and "allen" in features else _index(3)
    place = _record(parts.Place, _one_for_each_solution(0, last_step), offsets)
    zero = parts.Place((0,) * MOST_SOLUTIONS, 0)
    point = _record(parts.Point, place)
    if "allen" in features:
        interval = _record(parts.Interval, place, _one_for_each_solution(1, 4))
        unit = parts.Interval(zero, (1,) * MOST_SOLUTIONS)
        intervals = _lists(interval, {(2, 7 if large else 3): 1}, least=[unit])
        return _lists(point, {(0, 4 if large else 1): 1}), intervals
    if layout != "anywhere":
        point = _record(parts.Point, place, _lists(_links(features, layout, weights), {(1, 1): 1}))
    return _lists(point, weights.points, least=[parts.Point(zero)] * 2), st.just(())


def _contexts(features: frozenset[str], weights: Weights) -> list[st.SearchStrategy[object]]:
    """Draw whether the root is complete, the other contexts, and which one is asked about."""
    if "contexts" not in features:
        return [st.just(False), st.just(()), st.just(0)]
    branch = _record(parts.Branch, _weighted(GENERATIONS_UP), _chance(55))
    return [_chance(55), _lists(branch, weights.contexts), _index(15)]


def _questions(
    limits: Capabilities, features: frozenset[str], large: bool, histories: int
) -> st.SearchStrategy[parts.QuestionSketch]:
    queries: st.SearchStrategy[object] = st.just(())
    pairs, moves = queries, queries
    if "queries" in limits.asks:
        query = st.tuples(st.booleans(), _statements(features - {"contexts"}, USUAL))
        queries = _lists(query, {(1, 6 if large else 2): 1})
    if limits.pairs:
        pairs = _lists(st.tuples(_index(12), _index(12)), {(0, 0): 2, (1, 6): 1})
    if "history" in limits.asks:
        kinds: dict[parts.StepKind, int] = {"add": 7, "ask": 2}
        if "retract" in limits.steps:
            kinds["retract"] = 2
        if "push" in limits.steps:
            kinds |= {"push": 2, "pop": 2}
        move = _record(parts.Move, _weighted(kinds), _index(8))
        moves = _lists(move, _MOVES_WHEN_LARGE if large else _MOVES)
    return _record(parts.QuestionSketch, queries, pairs, _chance(histories), moves)


def _settings(
    limits: Capabilities, features: frozenset[str], layout: parts.Layout, weights: Weights
) -> st.SearchStrategy[parts.Settings]:
    integer_percent = 0 if "integer" not in features else 35 if "rational" in features else 100
    largest = largest_number(limits)
    offsets = [n for n in BOUNDARY_NUMBERS if largest is None or 2 * n + USUAL_STEPS <= largest]
    return _record(
        parts.Settings,
        st.just(features),
        _chance(integer_percent),
        _chance(35),
        st.just(layout),
        _weighted(weights.solutions),
        st.just(weights.scenarios),
        st.sampled_from(_steps(limits)),
        _weighted({0: 1 + 2 * len(offsets)} | dict.fromkeys(offsets, 1)),
        _chance(70 if limits.tolerance else 0),
        _weighted({0: 60} | dict.fromkeys(range(1, 9), 1)),
    )


def _steps(limits: Capabilities) -> list[Number]:
    """Return the candidates for `Settings.step`: mostly whole, and far above the tolerance."""
    least, largest = USUAL_STEPS * limits.tolerance, largest_number(limits)
    fine = [
        Fraction(1, denominator)
        for denominator in DENOMINATORS
        if largest is None or denominator * USUAL_STEPS <= largest
    ]
    fine = [step for step in fine if step > least and "fractions" in limits.features]
    return [*[math.floor(least) + 1] * (1 + 2 * len(fine)), *fine]


def _statements(
    features: frozenset[str], weights: Weights, *, may_nest: bool = True
) -> st.SearchStrategy[parts.Statement]:
    wrappers: st.SearchStrategy[object] = st.just(())
    if "logic" in features and may_nest:
        others = _lists(_atoms(features - {"disjunction"}, USUAL), {(0, 3): 1})
        wrapper = _record(parts.Wrapper, _weighted(CONNECTIVES), others, _index(3))
        wrappers = _lists(wrapper, {(0, 0): 10, (1, 2): 4, (3, 6): 1})
    context = _index(15) if "contexts" in features else st.just(0)
    return _record(parts.Statement, _atoms(features, weights), context, wrappers)


def _atoms(features: frozenset[str], weights: Weights) -> st.SearchStrategy[parts.Atom]:
    kinds = {
        kind: weight
        for kind, weight in weights.kinds.items()
        if kind == "distance" or ("allen" if kind == "relations" else "logic") in features
    }
    has_kinds, end = len(kinds) > 1, _ends(features, weights)
    choice = _index(len(RELATIONS)) if has_kinds else st.just(0)
    disjunct = _record(parts.Disjunct, end, end, choice)
    disjuncts: st.SearchStrategy[object] = st.tuples(disjunct)
    if "disjunction" in features:
        disjuncts = _lists(disjunct, weights.ways, least=[_ONE_VALUE])
    kind = _weighted(kinds) if has_kinds else st.just("distance")
    point = _index(max(12, *(most for _, most in weights.points)))
    return _record(parts.Atom, kind, point, point, _weighted(weights.oddities), disjuncts)


def _links(
    features: frozenset[str], layout: parts.Layout, weights: Weights
) -> st.SearchStrategy[parts.Link]:
    """Draw the distance from a point to the next."""
    atoms = _atoms(features - {"logic"}, weights)
    if layout == "cycles":
        # Half of the links are in the root, so that every context inherits part of the ring.
        contexts = {0: 6} | dict.fromkeys(range(1, 7), 1) if "contexts" in features else {0: 1}
        return _record(parts.Link, atoms, _weighted(contexts), _index(4))
    if "disjunction" not in features:
        return _record(parts.Link, atoms)
    # Two narrow ranges each, so that few scenarios have distances that sum to 0 round the ring.
    end = _weighted(
        {_NO_SLACK: 6, parts.End(1, False, False): 1, parts.End(0, "strict" in features, False): 1}
    )
    ways = _lists(_record(parts.Disjunct, end, end, st.just(0)), {(2, 2): 1}, least=[_ONE_VALUE])
    oddity: st.SearchStrategy[parts.Oddity] = st.sampled_from(("none", "backwards"))
    return _record(parts.Link, _record(partial(parts.Atom, "distance", 0, 0), oddity, ways))


def _ends(features: frozenset[str], weights: Weights) -> st.SearchStrategy[parts.End]:
    """Draw one end of a range. A *miss* is an end that just excludes the planted distance.

    Shrinking prefers a miss to an open end, since a miss can cause a clash by itself. Misses are
    rare, since a case with several would plainly have no solution.
    """
    ends = {parts.End(slack, False, False): n for slack, n in weights.closed_slacks.items()}
    if "unbounded" in features:
        ends[parts.End(None, is_open=True, misses=False)] = 6
    ends[parts.End(0, is_open=False, misses=True)] = 2
    if "strict" in features:
        ends[parts.End(0, is_open=True, misses=True)] = 3
        ends |= {parts.End(slack, True, False): n for slack, n in weights.open_slacks.items()}
    return _weighted(ends)
