"""Lists the ladders that suit a greeting, each with its sizes and its asks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise
from typing import NamedTuple

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case, is_plain
from ltcn_properties.generation.fitting import must_be_plain
from ltcn_properties.generation.large import histories, networks
from ltcn_properties.generation.large.row import CaseSpec, has_numbers

# The lists of sizes. A limit shows at any size past it, so sizes may double. The fine list also has
# the round numbers themselves, for faults in the last word of a bit set. It passes 50 and 100 too.
_FINE = (20, 32, 38, 56, 64, 70, 106, 128, 134, 256, 262, 518, 1030, 2054, 4102, 10006)
_HUGE = (*_FINE, 20006, 32774, 65542)
_DOUBLING = (20, 38, 70, 134, 262, 518, 1030, 4102)
# Past these sizes, a ladder sends only two of its kinds, and then only its first ask.
_FEW_CASES_ABOVE, _ONE_ASK_ABOVE = 1100, 5000
_MOST_KINDS = 12
"""A variant's remainder by this is its kind. Builders use its remainders by 2, 4 and 6."""


class _AskGroup(NamedTuple):
    """Asks that cost about the same. Each group has its own ladders, so none holds back another."""

    asks: tuple[str, ...]
    most_things: int
    """The most points or intervals. Past this, the answer takes too long to give or to judge."""
    with_pairs: bool = False


_VERDICT = _AskGroup(("consistent", "solution", "core"), 70_000)
_WINDOWS = _AskGroup(("windows",), 2100)
_PARTS = _AskGroup(("conflict", "accepted", "queries"), 270)
_NETWORK = _AskGroup(("network",), 270)
_RELATIONS = _AskGroup(("relations",), 140)
_CHOSEN_PAIRS = _AskGroup(("network", "relations"), 1100, with_pairs=True)
_IL_SETS = _AskGroup(("il_sets",), 140)
_LABELED = _AskGroup(("labeled",), 40)
_HISTORY = _AskGroup(("history", "consistent", "solution", "windows", "network", "relations"), 70)
_LISTS = (_WINDOWS, _NETWORK, _RELATIONS)
_ANYTHING = _AskGroup(("consistent", "solution", "core", "windows", "network", "relations"), 40)


@dataclass(frozen=True, eq=False)
class Ladder:
    """The cases of one builder, with the same asks, at growing sizes."""

    build: Callable[[CaseSpec], Case]
    counts: str
    """What its size counts, such as "points" or "labels"."""
    sizes: Sequence[int]
    kinds: int
    """How many kinds of case it has, such as a consistent and an inconsistent one."""
    limits: Capabilities
    of_intervals: bool
    group: _AskGroup

    def sizes_of(self, kind: int) -> list[int]:
        """Return the sizes at which a kind is sent. Each of the largest gets two kinds, in turn."""
        return [
            size
            for turn, size in enumerate(self.sizes)
            if size < _FEW_CASES_ABOVE or kind // 2 == turn % (self.kinds // 2)
        ]

    def variant(self, size: int, kind: int) -> int:
        """Return the number that decides a case's kind and its random details."""
        return _MOST_KINDS * sum(lower < size for lower in self.sizes) + kind

    def case(self, size: int, variant: int, seed: int) -> Case:
        """Return the case of this size and variant, which may exceed the greeting's limits."""
        spec = CaseSpec(self.limits, size, variant, self.of_intervals, seed)
        case = self.build(spec)
        if case.question.history:
            return case
        if "history" in self.limits.asks:
            return histories.as_history(case, spec)
        problem, question = case
        asks = [ask for ask in self.limits.asks if ask != "labeled" or is_plain(problem)]
        # A series of requests mostly has the quickest ask alone, so that it gets far.
        if size > _ONE_ASK_ABOVE or (self.counts == "requests" and variant % 4 != 0):
            asks = asks[:1]
        pairs = None
        if self.group.with_pairs:
            names = problem.intervals if self.of_intervals else problem.all_points
            pairs = tuple(pairwise((*names[-2:], *names[:1]))) if len(names) > 2 else None
        return Case(problem, replace(question, asks=tuple(asks), pairs=pairs))


def _up_to(top: int, sizes: Sequence[int] = _DOUBLING) -> list[int]:
    return [size for size in sizes if size <= top]


def ladders(limits: Capabilities) -> list[Ladder]:
    """Return the ladders that suit a greeting. Of two that show one limit, the simpler is first."""
    found: list[Ladder] = []
    takes_points = "relations" not in limits.only
    if takes_points:
        found += _ladders(limits, of_intervals=False, in_full=True)
    if "allen" in limits.features and not must_be_plain(limits):
        found += _ladders(limits, of_intervals=True, in_full=not takes_points)
    return found


def _ladders(limits: Capabilities, *, of_intervals: bool, in_full: bool) -> Iterator[Ladder]:
    """Yield the ladders on points or on intervals: all of them if `in_full`, or the main ones."""
    features, things = set(limits.features), "intervals" if of_intervals else "points"
    is_metric = not of_intervals and has_numbers(limits)

    def each(
        build: Callable[[CaseSpec], Case],
        counts: str,
        sizes: Sequence[int],
        kinds: int,
        *groups: _AskGroup,
    ) -> Iterator[Ladder]:
        """Yield a ladder for each group of asks of which the greeting has any."""
        for group in groups:
            if (narrowed := _narrowed(limits, group, of_intervals)) is None:
                continue
            most = group.most_things
            if of_intervals and "relations" not in group.asks:
                most //= 2
            reached = _up_to(most, sizes) if counts == things else sizes
            yield Ladder(build, counts, reached, kinds, narrowed, of_intervals, group)

    others = (_PARTS, _CHOSEN_PAIRS, _IL_SETS, _LABELED, _HISTORY)
    yield from each(networks.padded, things, _up_to(134, _FINE), 8 if in_full else 2, _VERDICT)
    yield from each(networks.padded, things, _HUGE if is_metric else _up_to(1030), 4, _VERDICT)
    yield from each(networks.padded, things, _up_to(70), 4 if in_full else 2, _RELATIONS)
    if in_full:
        yield from each(networks.padded, things, _up_to(134), 4, _WINDOWS, _NETWORK)
        yield from each(networks.padded, things, _up_to(134), 2, *others)
        yield from each(networks.many_constraints, "constraints", _up_to(4102, _FINE), 4, _VERDICT)
        yield from each(networks.many_constraints, "constraints", _up_to(1030), 2, *_LISTS)
        yield from each(networks.many_constraints, "constraints", _up_to(262), 2, _PARTS)
    yield from each(networks.ring, things, _FINE if in_full else _up_to(262), 6, _VERDICT)
    yield from each(networks.ring, things, _DOUBLING, 2, _RELATIONS, _CHOSEN_PAIRS)
    anything = _first_group(limits, of_intervals)
    yield from each(networks.odd_names, "names", (1,), 2 * networks.KINDS_OF_ODD_NAMES, anything)
    if not in_full:
        return
    yield from each(networks.ring, things, _DOUBLING, 2, _WINDOWS, _NETWORK, _PARTS, _HISTORY)
    yield from each(networks.hub, things, _up_to(1030), 4, _VERDICT)
    yield from each(networks.mesh, things, _up_to(1030), 2, _VERDICT, _WINDOWS)
    yield from each(networks.mesh, things, _up_to(134), 2, _NETWORK, _RELATIONS)
    if is_metric and features >= {"strict", "rational"} and not limits.tolerance:
        yield from each(networks.strict_ring, things, _up_to(1030), 2, _VERDICT, _WINDOWS)
        yield from each(networks.strict_ring, things, _up_to(134), 2, _NETWORK)
    if is_metric and limits.max_magnitude is not None and not limits.tolerance:
        yield from each(networks.long_sums, things, _DOUBLING, 2, _VERDICT, _WINDOWS, _NETWORK)
    if "disjunction" in features:
        yield from each(networks.padded_with_choices, "labels", _up_to(262), 4, _VERDICT, _IL_SETS)
        yield from each(networks.forced_choices, "labels", (*_up_to(1030), 2054), 2, _VERDICT)
        yield from each(networks.forced_choices, "labels", _up_to(262), 2, *_LISTS, _IL_SETS)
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
    yield from each(networks.many_queries, "queries", _up_to(262), 2, _AskGroup(("queries",), 3))
    yield from each(networks.long_names, "characters in a name", (38, 262, 1030), 4, anything)
    if limits.steps:
        yield from each(histories.random_updates, "steps", (134, 300, 1100), 2, _HISTORY)
    yield from each(histories.alternating_updates, "steps", (140, 540, 1100, 4160), 2, _HISTORY)
    if "push" in limits.steps:
        yield from each(histories.deep_pushes, "steps", (50, 150, 540, 2080), 2, _HISTORY)
    if is_metric:
        periods = [histories.STEPS_OUTSIDE_THE_PERIOD + 2**bits for bits in (6, 7, 8)]
        yield from each(histories.timestamp_wraparound, "steps", periods, 4, _HISTORY)


def _narrowed(limits: Capabilities, group: _AskGroup, of_intervals: bool) -> Capabilities | None:
    """Return the greeting with only the asks of a group, or `None` if it has none of them."""
    asks = [a for a in group.asks if a in limits.asks and (a != "relations" or of_intervals)]
    is_history = "history" in group.asks
    if not asks or is_history != ("history" in asks) or (group.with_pairs and not limits.pairs):
        return None
    return replace(limits, asks=asks, steps=limits.steps if is_history else ())


def _first_group(limits: Capabilities, of_intervals: bool) -> _AskGroup:
    """Return the first group of asks that the greeting has, for a problem with few things."""
    choices = (_ANYTHING, _PARTS, _IL_SETS, _LABELED, _HISTORY)
    return next((one for one in choices if _narrowed(limits, one, of_intervals)), _ANYTHING)


def series(limits: Capabilities, seed: int) -> Iterator[Case]:
    """Yield small cases without end, for one process to answer."""
    of_intervals = "relations" in limits.only
    group = _first_group(limits, of_intervals)
    if narrowed := _narrowed(limits, group, of_intervals):
        ladder = Ladder(networks.nth_request, "requests", (), 1, narrowed, of_intervals, group)
        yield from (ladder.case(0, number, seed) for number in count())
