"""Every ladder, with its rungs, what is asked on it, and what it needs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise
from typing import NamedTuple

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case, is_plain
from ltcn_properties.generation.fitting import must_be_plain
from ltcn_properties.generation.large import histories, networks
from ltcn_properties.generation.large.row import Rung, has_numbers

# A limit shows at any size past it, so rungs may double. But a fault in the last word of a bit set
# shows only at the round number itself, and a slow reasoner should get past 50 and 100.
_CLOSE = (20, 32, 38, 56, 64, 70, 106, 128, 134, 256, 262, 518, 1030, 2054, 4102, 10006)
_FAR = (*_CLOSE, 20006, 32774, 65542)
_WIDE = (20, 38, 70, 134, 262, 518, 1030, 4102)
_FEW_CASES_ABOVE, _ONE_ASK_ABOVE = 1100, 5000
_KINDS = 12
"""A builder takes the kind of its case from the variant's remainder by a divisor of this."""


class _Asking(NamedTuple):
    """Asks that cost about the same. Each group climbs by itself, so none holds back another."""

    asks: tuple[str, ...]
    most_things: int
    """Past this the answer, or its truth, is too long."""
    with_pairs: bool = False


_VERDICT = _Asking(("consistent", "solution", "core"), 70_000)
_WINDOWS = _Asking(("windows",), 2100)
_PARTS = _Asking(("conflict", "accepted", "queries"), 270)
_NETWORK = _Asking(("network",), 270)
_RELATIONS = _Asking(("relations",), 140)
_CHOSEN_PAIRS = _Asking(("network", "relations"), 1100, with_pairs=True)
_IL_SETS = _Asking(("il_sets",), 140)
_LABELED = _Asking(("labeled",), 40)
_HISTORY = _Asking(("history", "consistent", "solution", "windows", "network", "relations"), 70)
_ANSWERS = (_VERDICT, _WINDOWS, _NETWORK, _RELATIONS)
_ANYTHING = _Asking(("consistent", "solution", "core", "windows", "network", "relations"), 40)


@dataclass(frozen=True, eq=False)
class Ladder:
    """One kind of case, with the same asks, at growing sizes."""

    build: Callable[[Rung], Case]
    counts: str
    """What its size is the number of."""
    sizes: Sequence[int]
    kinds: int
    """On each of its lower rungs."""
    limits: Capabilities
    of_intervals: bool
    asking: _Asking

    def sizes_of(self, place: int) -> list[int]:
        """The rungs that have a case at this place. The highest have two, at each place in turn."""
        return [
            size
            for turn, size in enumerate(self.sizes)
            if size < _FEW_CASES_ABOVE or place // 2 == turn % (self.kinds // 2)
        ]

    def variant(self, size: int, place: int) -> int:
        """The number of one case. Those at one place are alike, and differ in their details."""
        return _KINDS * sum(lower < size for lower in self.sizes) + place

    def case(self, size: int, variant: int, seed: int) -> Case:
        """One of its cases, which may or may not be within the greeting."""
        rung = Rung(self.limits, size, variant, self.of_intervals, seed)
        case = self.build(rung)
        if case.question.history:
            return case
        if "history" in self.limits.asks:
            return histories.as_history(case, rung)
        problem, question = case
        asks = [ask for ask in self.limits.asks if ask != "labeled" or is_plain(problem)]
        if size > _ONE_ASK_ABOVE:
            asks = asks[:1]
        elif self.counts == "requests" and variant % 4:
            # Mostly the quickest ask alone, so that the series gets far.
            asks = asks[:1]
        pairs = None
        if self.asking.with_pairs:
            names = problem.intervals if self.of_intervals else problem.all_points
            pairs = tuple(pairwise((*names[-2:], *names[:1]))) if len(names) > 2 else None
        return Case(problem, replace(question, asks=tuple(asks), pairs=pairs))


def _up_to(top: int, sizes: Sequence[int] = _WIDE) -> list[int]:
    return [size for size in sizes if size <= top]


def ladders(limits: Capabilities) -> list[Ladder]:
    """Those that the greeting has room for. Of two that show one limit, the simpler comes first."""
    found: list[Ladder] = []
    takes_points = "relations" not in limits.only
    if takes_points:
        found += _ladders(limits, of_intervals=False, are_all=True)
    if "allen" in limits.features and not must_be_plain(limits):
        found += _ladders(limits, of_intervals=True, are_all=not takes_points)
    return found


def _ladders(limits: Capabilities, *, of_intervals: bool, are_all: bool) -> Iterator[Ladder]:
    features, things = set(limits.features), "intervals" if of_intervals else "points"
    is_metric = not of_intervals and has_numbers(limits)

    def each(
        build: Callable[[Rung], Case],
        counts: str,
        sizes: Sequence[int],
        cases: int,
        *askings: _Asking,
    ) -> Iterator[Ladder]:
        for asking in askings:
            if (narrowed := _narrowed(limits, asking, of_intervals)) is None:
                continue
            most = asking.most_things
            if of_intervals and "relations" not in asking.asks:
                most //= 2
            reached = _up_to(most, sizes) if counts == things else sizes
            yield Ladder(build, counts, reached, cases, narrowed, of_intervals, asking)

    others = (_PARTS, _CHOSEN_PAIRS, _IL_SETS, _LABELED, _HISTORY)
    yield from each(networks.padded, things, _up_to(134, _CLOSE), 8 if are_all else 2, _VERDICT)
    yield from each(networks.padded, things, _FAR if is_metric else _up_to(1030), 4, _VERDICT)
    yield from each(networks.padded, things, _up_to(70), 4 if are_all else 2, _RELATIONS)
    if are_all:
        yield from each(networks.padded, things, _up_to(134), 4, _WINDOWS, _NETWORK)
        yield from each(networks.padded, things, _up_to(134), 2, *others)
        yield from each(networks.after_constraints, "constraints", _up_to(1030), 4, _VERDICT)
        yield from each(networks.after_constraints, "constraints", _up_to(262), 2, _PARTS)
        yield from each(networks.crowded, "constraints", _up_to(4102, _CLOSE), 4, _VERDICT)
        yield from each(networks.crowded, "constraints", _up_to(1030), 2, *_ANSWERS[1:])
    yield from each(networks.ring, things, _CLOSE if are_all else _up_to(262), 6, _VERDICT)
    yield from each(networks.ring, things, _WIDE, 2, _RELATIONS, _CHOSEN_PAIRS)
    anything = _first_of(limits, of_intervals)
    yield from each(networks.odd_names, "names", (1,), 2 * networks.KINDS_OF_ODD_NAMES, anything)
    if not are_all:
        return
    yield from each(networks.ring, things, _WIDE, 2, _WINDOWS, _NETWORK, _PARTS, _HISTORY)
    yield from each(networks.hub, things, _up_to(1030), 4, _VERDICT)
    yield from each(networks.mesh, things, _up_to(1030), 2, _VERDICT, _WINDOWS)
    yield from each(networks.mesh, things, _up_to(134), 2, _NETWORK, _RELATIONS)
    if is_metric and features >= {"strict", "rational"} and not limits.tolerance:
        yield from each(networks.strict_ring, things, _up_to(1030), 2, _VERDICT, _WINDOWS)
        yield from each(networks.strict_ring, things, _up_to(134), 2, _NETWORK)
    if is_metric and limits.max_magnitude is not None and not limits.tolerance:
        yield from each(networks.long_sums, things, _WIDE, 2, _VERDICT, _WINDOWS, _NETWORK)
    if "disjunction" in features:
        yield from each(networks.after_choices, "labels", _up_to(262), 4, _VERDICT, _IL_SETS)
        yield from each(networks.forced_choices, "labels", (*_up_to(1030), 2054), 2, _VERDICT)
        yield from each(networks.forced_choices, "labels", _up_to(262), 2, *_ANSWERS[1:], _IL_SETS)
    if "disjunction" in features and is_metric:
        wide = networks.many_alternatives
        yield from each(wide, "labels", _up_to(518), 4, _VERDICT, _WINDOWS, _NETWORK)
        yield from each(wide, "labels", _up_to(262), 2, _IL_SETS, _LABELED)
        yield from each(networks.odd_total, "labels", (16, 20, 24, 28), 2, _VERDICT)
    if "contexts" in features:
        yield from each(networks.deep_contexts, "contexts", _up_to(1030), 2, anything)
        yield from each(networks.wide_contexts, "contexts", _up_to(262), 4, anything)
    if "logic" in features:
        yield from each(networks.nested, "levels of nesting", (10, 20, 38), 2, anything)
    yield from each(networks.many_queries, "queries", _up_to(262), 2, _Asking(("queries",), 3))
    yield from each(networks.long_names, "characters in a name", (38, 262, 1030), 4, anything)
    if limits.steps:
        yield from each(histories.churn, "steps", (134, 300, 1100), 2, _HISTORY)
    yield from each(histories.cycles, "steps", (140, 540, 1100, 4160), 2, _HISTORY)
    if "push" in limits.steps:
        yield from each(histories.deep_pushes, "steps", (50, 150, 540, 2080), 2, _HISTORY)
    if is_metric:
        periods = [histories.SETTLING_STEPS + 2**bits for bits in (6, 7, 8)]
        yield from each(histories.sleepers, "steps", periods, 4, _HISTORY)


def _narrowed(limits: Capabilities, asking: _Asking, of_intervals: bool) -> Capabilities | None:
    """The greeting with only these asks, if it has any of them."""
    asks = [a for a in asking.asks if a in limits.asks and (a != "relations" or of_intervals)]
    is_history = "history" in asking.asks
    if not asks or is_history != ("history" in asks) or (asking.with_pairs and not limits.pairs):
        return None
    return replace(limits, asks=asks, steps=limits.steps if is_history else ())


def _first_of(limits: Capabilities, of_intervals: bool) -> _Asking:
    """What to ask of a problem that has few things."""
    choices = (_ANYTHING, _PARTS, _IL_SETS, _LABELED, _HISTORY)
    return next((one for one in choices if _narrowed(limits, one, of_intervals)), _ANYTHING)


def series(limits: Capabilities, seed: int) -> Iterator[Case]:
    """Small cases without end, for one process to answer."""
    of_intervals = "relations" in limits.only
    asking = _first_of(limits, of_intervals)
    if narrowed := _narrowed(limits, asking, of_intervals):
        ladder = Ladder(networks.nth_request, "requests", (), 1, narrowed, of_intervals, asking)
        yield from (ladder.case(0, number, seed) for number in count())
