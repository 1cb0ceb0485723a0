"""Proving that constraints have no solution, by trying each *case* (alternative) of a disjunction.

Each case ends in a negative cycle: bounds whose sum says that a point comes before itself. The
search runs on `checker`'s own form of the problem, so that it can follow the proof.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple, TypeAlias

from ltcn_ref.model import Number, Undecided
from ltcn_ref.model.effort import check_budget, report_progress
from ltcn_tools.explaining.checker import Bound, Group, Node, Source, bounds_of, unfolded

MAX_CASES = 100_000
MAX_DEPTH = 200

Time: TypeAlias = tuple[Number, int]
"""A number plus a multiple of an infinitesimal. A strict bound subtracts one infinitesimal."""
Times: TypeAlias = dict[str, Time]
_ZERO: Time = (0, 0)


class Step(NamedTuple):
    """A bound in a proof. Its `source` is a constraint's index, or a word such as "origin"."""

    source: Source
    bound: Bound
    depth: int = 0
    """How many nested cases were assumed when it came to hold."""


class Choice(NamedTuple):
    """A disjunction that holds, with its source and depth as in `Step`."""

    source: Source
    group: Group
    depth: int


class Cycle(NamedTuple):
    """A negative cycle of bounds, each starting at the point where the one before ends."""

    steps: list[Step]


class Split(NamedTuple):
    """A proof by cases: a refutation for each case of the disjunction `on`."""

    on: Choice
    cases: list["Proof"]
    depth: int
    """How many splits lie above it. A step of greater depth holds only inside one of its cases."""
    position: int = 0
    """The index of `on` among the disjunctions that its source has asserted so far."""


Proof: TypeAlias = Cycle | Split


def refute(root: Group) -> Proof:
    """Return a proof that a tree of bounds has no solution. The caller must know that already."""
    try:
        steps, choices = facts_of(root, None, 0)
        proof, _ = _search(steps, choices, {}, 0, count(1))
        return _numbered(proof, choices)
    except RecursionError:
        raise Undecided("the formulas and cases lie too deep within each other") from None


def cycles_of(proof: Proof) -> Iterator[Cycle]:
    """Yield the cycle that ends each case of a proof."""
    if isinstance(proof, Cycle):
        yield proof
    else:
        for case in proof.cases:
            yield from cycles_of(case)


def facts_of(node: Node, source: Source, depth: int) -> tuple[list[Step], list[Choice]]:
    """Return the bounds and the disjunctions that a node asserts.

    The bounds include those that all cases of a disjunction imply, since they need no split.
    """
    steps, choices = [], []
    for origin, fact in unfolded(node, source):
        if isinstance(fact, Group):
            choices.append(Choice(origin, fact, depth))
        # Skip the bounds that a complete context's children share: they have no single source.
        if origin != "partition":
            steps += [Step(origin, bound, depth) for bound in bounds_of(fact)]
    return steps, choices


def _numbered(proof: Proof, choices: list[Choice]) -> Proof:
    """Return the proof with each `Split.position` set, once no more splits can be dropped."""
    if isinstance(proof, Cycle):
        return proof
    check_budget()
    source, group, _ = proof.on
    position = [choice.group for choice in choices if choice.source == source].index(group)
    cases = [
        _numbered(inner, choices + facts_of(case, source, 0)[1])
        for case, inner in zip(group.parts, proof.cases, strict=True)
    ]
    return proof._replace(cases=cases, position=position)


def _search(
    steps: list[Step], choices: list[Choice], times: Times, depth: int, numbers: Iterator[int]
) -> tuple[Proof, set[int]]:
    """Return a proof, and the depths of the bounds and disjunctions that it uses.

    This is depth-first search with backjumping. `numbers` counts the cases of the whole search.
    """
    number = next(numbers)
    report_progress(f"explaining case {number:,}")
    if number > MAX_CASES or depth > MAX_DEPTH:
        raise Undecided(f"it takes over {MAX_CASES:,} cases, or {MAX_DEPTH} within each other")
    result = _bellman_ford(steps, times)
    if isinstance(result, Cycle):
        return result, {step.depth for step in result.steps}
    on = _next_split(steps, choices, result)
    others = [choice for choice in choices if choice is not on]
    cases, used = [], {on.depth}
    for case in on.group.parts:
        new_steps, new_choices = facts_of(case, on.source, depth + 1)
        proof, depths = _search(steps + new_steps, others + new_choices, result, depth + 1, numbers)
        if depth + 1 not in depths:
            return proof, depths  # It never used the case, so the split is not needed.
        cases.append(proof)
        used |= depths - {depth + 1}
    return Split(on, cases, depth), used


def _next_split(steps: list[Step], choices: list[Choice], times: Times) -> Choice:
    """Return, of the disjunctions that these times violate, the one with fewest feasible cases."""
    best: tuple[int, Choice] | None = None
    truth: dict[Node, bool] = {}
    for choice in choices:
        if _is_satisfied(choice.group, times, truth):
            continue
        cases = (steps + facts_of(case, None, 0)[0] for case in choice.group.parts)
        left = sum(not isinstance(_bellman_ford(case, times), Cycle) for case in cases)
        if left == 0:
            return choice
        if best is None or left < best[0]:
            best = (left, choice)
    assert best is not None, "there was said to be no solution, but this is one"
    return best[1]


def _latest_allowed(bound: Bound, times: Times) -> Time:
    """Return the latest time that a bound allows its point q, given the time of its point p."""
    value, infinitesimals = times.get(bound.p, _ZERO)
    return value + bound.limit, infinitesimals - 1 if bound.strict else infinitesimals


def _is_satisfied(root: Group, times: Times, truth: dict[Node, bool]) -> bool:
    """Return whether the times satisfy a node. `truth` caches the results for shared nodes."""

    def holds(node: Node) -> bool:
        if isinstance(node, Bound):
            return times.get(node.q, _ZERO) <= _latest_allowed(node, times)
        if node not in truth:
            combine = all if node.kind == "all" else any
            truth[node] = combine(map(holds, node.parts))
        return truth[node]

    return holds(root)


def _bellman_ford(steps: Sequence[Step], start: Times) -> Times | Cycle:
    """Return times that satisfy every bound, or a negative cycle, by Bellman and Ford's method.

    Unlike the one in `ltcn_ref.search`, it takes the checker's bounds, and can start from the times
    of the enclosing case.
    """
    times, lowered_by = dict(start), dict[str, Step]()
    while True:
        check_budget()
        last = None
        for step in steps:
            latest = _latest_allowed(step.bound, times)
            if latest < times.get(step.bound.q, _ZERO):
                last = step.bound.q
                times[last], lowered_by[last] = latest, step
        if last is None:
            return times
        # Follow the steps back from the last point that moved. A repeated point is a cycle.
        trail: dict[str, Step] = {}
        while last in lowered_by and last not in trail:
            trail[last] = lowered_by[last]
            last = trail[last].bound.p
        if last in trail:
            backwards = list(trail.values())[list(trail).index(last) :]
            return Cycle(backwards[::-1])
        # Alternate the order, or a chain that is listed backwards takes a round for each link.
        steps = steps[::-1]
