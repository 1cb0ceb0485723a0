"""The strategies that draw sketches.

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
from ltcn_properties.generation.builder import PLACEMENTS
from ltcn_properties.generation.fitting import has_only_zeros, largest_number, must_be_plain
from ltcn_properties.generation.histories import history_percent
from ltcn_properties.generation.scale import BOUNDARY_NUMBERS, DENOMINATORS, USUAL_STEPS
from ltcn_properties.generation.sketches import parts
from ltcn_ref.model import RELATIONS, Number

T = TypeVar("T")
Sizes = Mapping[tuple[int, int], int]
"""The least and the most elements that are drawn for a list, with a weight for each such pair."""

# Hypothesis keeps a list near its least size, so a long one must be asked for.
_POINTS: Sizes = {(2, 7): 1}
_POINTS_WHEN_LARGE: Sizes = {(2, 7): 6, (7, 12): 2, (35, 40): 1}
_CONSTRAINTS: Sizes = {(1, 6): 1, (4, 7): 2}
_CONSTRAINTS_WHEN_LARGE: Sizes = {(1, 9): 16, (9, 20): 5, (35, 40): 1, (108, 112): 1}
# More would be short cuts across a ring, and would leave islands no solution.
_CONSTRAINTS_BESIDE_LINKS: dict[parts.Layout, Sizes] = {
    "ring": {(0, 2): 1},
    "islands": {(2, 4): 1},
    "cycles": {(1, 4): 1},
}
_WAYS_ON_CYCLES: Sizes = {(1, 1): 9, (2, 2): 13, (3, 3): 4, (4, 4): 2, (5, 6): 1}
# Every context is judged, so a hard tree has fewer points. It needs constraints in most contexts.
_POINTS_IN_TREES: Sizes = {(4, 5): 1}
_CONSTRAINTS_IN_TREES: Sizes = {(4, 6): 1}
_CONTEXTS_ON_CYCLES: Sizes = {(3, 3): 1, (4, 5): 4, (6, 6): 1}
_MOVES: Sizes = {(5, 9): 1}
_MOVES_WHEN_LARGE: Sizes = {(5, 12): 1, (12, 24): 3, (24, 48): 1}
# With fewer points there is just one island, and a ring is a triangle.
_LEAST_FOR_A_LAYOUT = 4
_PRESENT_PERCENT = 95
_MOST_SOLUTIONS = 6
# On a short time line, different scenarios often give the same range, and elements merge.
_LAST_STEPS_ON_CYCLES = (3, 15)

# The first key of each table is the one that Hypothesis shrinks to.
_SLACK_WEIGHTS = {0: 6, 1: 2, 2: 1, 3: 1, 8: 1}
# One miss leaves a case on the edge, and several leave it plainly without a solution.
_MISS_WEIGHT, _OPEN_MISS_WEIGHT = 2, 3
# A closed end is this many times as common as an open one.
_CLOSED_TIMES = 2
_INFINITE_WEIGHT = 6
_EXACT_WEIGHT_ON_CYCLES = 200
_LAYOUT_WEIGHTS: dict[parts.Layout, int] = {"anywhere": 4, "ring": 2, "islands": 2, "cycles": 8}
_SOLUTIONS_ON_CYCLES = {2: 2, 3: 4, 4: 4, 5: 1, _MOST_SOLUTIONS: 1}
_GENERATIONS_UP_WEIGHTS = {0: 9, 1: 9, 2: 2}
_CONNECTIVE_WEIGHTS: dict[parts.Connective, int] = {
    "any": 4,
    "all": 1,
    "not": 2,
    "one": 3,
    "if": 3,
    "iff": 2,
}
_KIND_WEIGHTS: dict[parts.AtomKind, int] = {
    "distance": 6,
    "relations": 8,
    "label": 1,
    "forbid": 2,
    "forbid outright": 1,
    "restated": 1,
}
# Islands have their distances already. To forbid a label outright and then assert it is what the
# paper's algorithm gets wrong.
_KIND_WEIGHTS_ON_ISLANDS: dict[parts.AtomKind, int] = {
    "distance": 2,
    "label": 1,
    "forbid": 2,
    "forbid outright": 4,
    "restated": 1,
}
_ODDITY_WEIGHTS: dict[parts.Oddity, int] = {
    "none": 22,
    "backwards": 22,
    "overlapping": 12,
    "to itself": 2,
    "hollow": 1,
    "no disjunct": 1,
}
# Each case uses its own subset of these, because some faults hide when all are mixed.
_FEATURE_PERCENT = {"allen": 30, "logic": 55, "contexts": 35, "origin": 25}

_EXACT = parts.End(0, is_open=False, misses=False)
_ONE_VALUE = parts.Disjunct(_EXACT, _EXACT, choice=0)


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
    percent = {name: 100 if name in always else usual for name, usual in _FEATURE_PERCENT.items()}
    histories = 100 if "history" in always else history_percent(limits)
    if "relations" in limits.only or tuple(limits.asks) == ("relations",):
        percent["allen"] = 100
    elif must_be_plain(limits):
        percent["allen"] = 0
    optional = [feature for feature in percent if feature in limits.features]

    @cache
    def of_kind(kind: tuple[Any, ...]) -> st.SearchStrategy[parts.Sketch]:
        layout, last_step, *are_used = kind
        unused = {f for f, is_used in zip(optional, are_used, strict=True) if not is_used}
        if layout == "islands" and percent["allen"] < 100:
            # They are pairs of points, which are there to be tied by logic.
            unused = unused - {"logic"} | {"allen"}
        features = frozenset(limits.features) - unused
        return _record(
            parts.Sketch,
            _settings(limits, features, layout),
            *_points_and_intervals(limits, features, layout, large, last_step),
            *_contexts(features, layout, large),
            _constraints(features, layout, large),
            _questions(limits, features, large, histories) if asked else st.just(parts.NO_QUESTION),
        )

    layouts = dict(_LAYOUT_WEIGHTS)
    if "cycles" in always:
        layouts = {"cycles": 1}
    elif "disjunction" not in limits.features:
        layouts["cycles"] = 1  # Without choices, these networks are no harder than the others.
    chances = (_chance(percent[feature]) for feature in optional)
    last_step = st.sampled_from(_LAST_STEPS_ON_CYCLES)
    return st.tuples(_weighted(layouts), last_step, *chances).flatmap(of_kind)


def _one_for_each_solution(least: int, most: int) -> st.SearchStrategy[Sequence[int]]:
    """Draw a number for each planted solution. As bytes, they all take just one draw."""
    drawn = st.binary(min_size=_MOST_SOLUTIONS, max_size=_MOST_SOLUTIONS)
    return drawn.map(lambda numbers: [least + n % (most - least + 1) for n in numbers])


def _points_and_intervals(
    limits: Capabilities,
    features: frozenset[str],
    layout: parts.Layout,
    large: bool,
    last_step: int,
) -> tuple[st.SearchStrategy[object], st.SearchStrategy[object]]:
    # With few places, points often coincide.
    if has_only_zeros(limits):
        last_step = 2
    elif layout != "cycles" or "allen" in features:
        last_step = 6
    # An offset would put intervals far apart in every planted solution.
    offsets = st.just(0) if layout == "cycles" and "allen" in features else _index(3)
    place = _record(parts.Place, _one_for_each_solution(0, last_step), offsets)
    zero = parts.Place((0,) * _MOST_SOLUTIONS, 0)
    point = _record(parts.Point, place)
    if "allen" in features:
        interval = _record(parts.Interval, place, _one_for_each_solution(1, 4))
        unit = parts.Interval(zero, (1,) * _MOST_SOLUTIONS)
        intervals = _lists(interval, {(2, 7 if large else 3): 1}, least=[unit])
        return _lists(point, {(0, 4 if large else 1): 1}), intervals
    sizes = _POINTS_IN_TREES if layout == "cycles" and "contexts" in features else _POINTS
    if large:
        sizes = _POINTS_WHEN_LARGE
    if layout != "anywhere":
        sizes = {(max(least, _LEAST_FOR_A_LAYOUT), most): n for (least, most), n in sizes.items()}
        point = _record(parts.Point, place, _lists(_links(features, layout), {(1, 1): 1}))
    return _lists(point, sizes, least=[parts.Point(zero)] * 2), st.just(())


def _contexts(
    features: frozenset[str], layout: parts.Layout, large: bool
) -> list[st.SearchStrategy[object]]:
    """Draw whether the root is complete, the other contexts, and which one is asked about."""
    if "contexts" not in features:
        return [st.just(False), st.just(()), st.just(0)]
    sizes = _CONTEXTS_ON_CYCLES if layout == "cycles" else {(1, 4): 1}
    branch = _record(parts.Branch, _weighted(_GENERATIONS_UP_WEIGHTS), _chance(55))
    return [_chance(55), _lists(branch, {(1, 14): 1} if large else sizes), _index(15)]


def _constraints(
    features: frozenset[str], layout: parts.Layout, large: bool
) -> st.SearchStrategy[object]:
    statements = _statements(features, large, layout)
    if layout == "cycles" and "contexts" in features and not large:
        return _lists(statements, _CONSTRAINTS_IN_TREES)
    if layout != "anywhere" and "allen" not in features:
        return _lists(statements, _CONSTRAINTS_BESIDE_LINKS[layout])
    return _lists(statements, _CONSTRAINTS_WHEN_LARGE if large else _CONSTRAINTS)


def _questions(
    limits: Capabilities, features: frozenset[str], large: bool, histories: int
) -> st.SearchStrategy[parts.QuestionSketch]:
    queries: st.SearchStrategy[object] = st.just(())
    pairs, moves = queries, queries
    if "queries" in limits.asks:
        query = st.tuples(st.booleans(), _statements(features - {"contexts"}, large, "anywhere"))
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
    limits: Capabilities, features: frozenset[str], layout: parts.Layout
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
        _weighted(_SOLUTIONS_ON_CYCLES) if layout == "cycles" else st.just(PLACEMENTS),
        st.sampled_from(_steps(limits)),
        _weighted({0: 1 + 2 * len(offsets)} | dict.fromkeys(offsets, 1)),
        _chance(70 if limits.tolerance else 0),
        _weighted({0: 60} | dict.fromkeys(range(1, 9), 1)),
    )


def _steps(limits: Capabilities) -> list[Number]:
    """Return the steps to draw from: mostly a whole number, and always far above the tolerance."""
    least, largest = USUAL_STEPS * limits.tolerance, largest_number(limits)
    fine = [
        Fraction(1, denominator)
        for denominator in DENOMINATORS
        if largest is None or denominator * USUAL_STEPS <= largest
    ]
    fine = [step for step in fine if step > least and "fractions" in limits.features]
    return [*[math.floor(least) + 1] * (1 + 2 * len(fine)), *fine]


def _statements(
    features: frozenset[str], large: bool, layout: parts.Layout
) -> st.SearchStrategy[parts.Statement]:
    wrappers: st.SearchStrategy[object] = st.just(())
    if "logic" in features and layout != "islands":
        others = _lists(_atoms(features - {"disjunction"}, large), {(0, 3): 1})
        wrapper = _record(parts.Wrapper, _weighted(_CONNECTIVE_WEIGHTS), others, _index(3))
        wrappers = _lists(wrapper, {(0, 0): 10, (1, 2): 4, (3, 6): 1})
    context = _index(15) if "contexts" in features else st.just(0)
    return _record(parts.Statement, _atoms(features, large, layout), context, wrappers)


def _atoms(
    features: frozenset[str], large: bool, layout: parts.Layout = "anywhere"
) -> st.SearchStrategy[parts.Atom]:
    weights = _KIND_WEIGHTS_ON_ISLANDS if layout == "islands" else _KIND_WEIGHTS
    kinds: dict[parts.AtomKind, int] = {
        kind: weight
        for kind, weight in weights.items()
        if kind == "distance" or ("allen" if kind == "relations" else "logic") in features
    }
    has_kinds, end = len(kinds) > 1, _ends(features, layout)
    choice = _index(len(RELATIONS)) if has_kinds else st.just(0)
    disjunct = _record(parts.Disjunct, end, end, choice)
    disjuncts: st.SearchStrategy[object] = st.tuples(disjunct)
    if "disjunction" in features:
        sizes: Sizes = _WAYS_ON_CYCLES if layout == "cycles" else {(1, 3): 1}
        if large:
            sizes = {(1, 3): 9, (4, 12): 1}
        disjuncts = _lists(disjunct, sizes, least=[_ONE_VALUE])
    kind = _weighted(kinds) if has_kinds else st.just("distance")
    number = _index(40 if large else 12)
    oddities = dict(_ODDITY_WEIGHTS)
    if layout == "cycles":
        # A single empty constraint among so many would leave the network no solution.
        oddities |= {"none": 100, "backwards": 100}
    return _record(parts.Atom, kind, number, number, _weighted(oddities), disjuncts)


def _links(features: frozenset[str], layout: parts.Layout) -> st.SearchStrategy[parts.Link]:
    """Draw the distance from a point to the next."""
    if layout == "cycles":
        # Half of the links are in the root, so that every context inherits part of the ring.
        contexts = _weighted({0: 6} | dict.fromkeys(range(1, 7), 1))
        atoms = _atoms(features - {"logic"}, large=False, layout=layout)
        return _record(
            parts.Link, atoms, contexts if "contexts" in features else st.just(0), _index(4)
        )
    if "disjunction" not in features:
        return _record(parts.Link, _atoms(features - {"logic"}, large=False))
    # Two ways each, with little slack, so that a ring closes only where they cancel out.
    end = _weighted(
        {_EXACT: 6, parts.End(1, False, False): 1, parts.End(0, "strict" in features, False): 1}
    )
    ways = _lists(_record(parts.Disjunct, end, end, st.just(0)), {(2, 2): 1}, least=[_ONE_VALUE])
    oddity: st.SearchStrategy[parts.Oddity] = st.sampled_from(("none", "backwards"))
    return _record(parts.Link, _record(partial(parts.Atom, "distance", 0, 0), oddity, ways))


def _ends(features: frozenset[str], layout: parts.Layout) -> st.SearchStrategy[parts.End]:
    """Draw one end of a range. It shrinks to a miss before an open end: a miss clashes alone."""

    def holding(is_open: bool, times: int) -> dict[parts.End, int]:
        return {parts.End(slack, is_open, False): n * times for slack, n in _SLACK_WEIGHTS.items()}

    weights = holding(False, _CLOSED_TIMES)
    if layout == "cycles":
        # These networks have dozens of ends. Most must be tight, and few may miss.
        weights = holding(False, 4 * _CLOSED_TIMES) | {_EXACT: _EXACT_WEIGHT_ON_CYCLES}
    if "unbounded" in features:
        weights[parts.End(None, is_open=True, misses=False)] = _INFINITE_WEIGHT
    weights[parts.End(0, is_open=False, misses=True)] = _MISS_WEIGHT
    if "strict" in features:
        weights[parts.End(0, is_open=True, misses=True)] = _OPEN_MISS_WEIGHT
        weights |= holding(True, 3 if layout == "cycles" else 1)
    return _weighted(weights)
