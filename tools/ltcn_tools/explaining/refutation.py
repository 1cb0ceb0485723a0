"""Going through the cases of constraints that clash, until each ends in a cycle.

It works on the checker's reading of the problem, so that the checker can follow each step.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from ltcn_ref.model import Number, Undecided
from ltcn_ref.model.effort import check_budget, report_progress
from ltcn_tools.explaining.checker import Bound, Group, Node, Source, bounds_of, unfolded

MAX_CASES = 100_000
MAX_DEPTH = 200

Time: TypeAlias = tuple[Number, int]
"""A number, and a count of infinitely small steps: a strict bound takes one off."""
Times: TypeAlias = dict[str, Time]
_ZERO: Time = (0, 0)


class Step(NamedTuple):
    """A bound that holds."""

    source: Source
    bound: Bound
    depth: int = 0
    """How many splits it lies under."""


class Choice(NamedTuple):
    """A disjunction that holds."""

    source: Source
    group: Group
    depth: int


class Cycle(NamedTuple):
    """Bounds that do not add up, each starting where the one before ends."""

    steps: list[Step]


class Split(NamedTuple):
    """A refutation for each case of a disjunction."""

    on: Choice
    cases: list["Proof"]
    depth: int
    """Facts that lie deeper hold only within its cases."""
    position: int = 0
    """Which of the disjunctions that its source has asserted so far it is."""


Proof: TypeAlias = Cycle | Split


def refute(root: Group) -> Proof:
    """The refutation of something that has no solution."""
    try:
        steps, choices = facts_of(root, None, 0)
        proof, _ = _Search().refute(steps, choices, {}, 0)
        return _numbered(proof, choices)
    except RecursionError:
        raise Undecided("the formulas and cases lie too deep within each other") from None


def cycles_of(proof: Proof) -> Iterator[Cycle]:
    """The cycle of each case."""
    if isinstance(proof, Cycle):
        yield proof
    else:
        for case in proof.cases:
            yield from cycles_of(case)


def facts_of(node: Node, source: Source, depth: int) -> tuple[list[Step], list[Choice]]:
    """What a node asserts. A bound that every case of a disjunction has needs no split."""
    steps, choices = [], []
    for origin, fact in unfolded(node, source):
        if isinstance(fact, Group):
            choices.append(Choice(origin, fact, depth))
        # What the children of a context agree on would not say which constraints it comes from.
        if origin != "partition":
            steps += [Step(origin, bound, depth) for bound in bounds_of(fact)]
    return steps, choices


def _numbered(proof: Proof, choices: list[Choice]) -> Proof:
    """Positions can be counted only at the end, when the needless splits are gone."""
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


class _Search:
    def __init__(self) -> None:
        self._cases = 0

    def refute(
        self, steps: list[Step], choices: list[Choice], times: Times, depth: int
    ) -> tuple[Proof, set[int]]:
        """A proof, and the depths of the facts that it uses."""
        self._cases += 1
        report_progress(f"explaining case {self._cases:,}")
        if self._cases > MAX_CASES or depth > MAX_DEPTH:
            raise Undecided(f"it takes over {MAX_CASES:,} cases, or {MAX_DEPTH} within each other")
        settled = _settle(steps, times)
        if isinstance(settled, Cycle):
            return settled, {step.depth for step in settled.steps}
        on = _most_urgent(steps, choices, settled)
        others = [choice for choice in choices if choice is not on]
        cases, used = [], {on.depth}
        for case in on.group.parts:
            new_steps, new_choices = facts_of(case, on.source, depth + 1)
            proof, depths = self.refute(steps + new_steps, others + new_choices, settled, depth + 1)
            if depth + 1 not in depths:
                return proof, depths  # It never used the case, so the split is not needed.
            cases.append(proof)
            used |= depths - {depth + 1}
        return Split(on, cases, depth), used


def _most_urgent(steps: list[Step], choices: list[Choice], times: Times) -> Choice:
    """Of the disjunctions that these times break, the one with the fewest cases left open."""
    best: tuple[int, Choice] | None = None
    truth: dict[Node, bool] = {}
    for choice in choices:
        if _is_met(choice.group, times, truth):
            continue
        cases = (steps + facts_of(case, None, 0)[0] for case in choice.group.parts)
        left = sum(not isinstance(_settle(case, times), Cycle) for case in cases)
        if left == 0:
            return choice
        if best is None or left < best[0]:
            best = (left, choice)
    assert best is not None, "there was said to be no solution, but this is one"
    return best[1]


def _reach(bound: Bound, times: Times) -> Time:
    """The latest that a bound lets its second point be."""
    value, small_steps = times.get(bound.p, _ZERO)
    return value + bound.limit, small_steps - 1 if bound.strict else small_steps


def _is_met(root: Group, times: Times, truth: dict[Node, bool]) -> bool:
    def holds(node: Node) -> bool:
        if isinstance(node, Bound):
            return times.get(node.q, _ZERO) <= _reach(node, times)
        if node not in truth:
            combine = all if node.kind == "all" else any
            truth[node] = combine(map(holds, node.parts))
        return truth[node]

    return holds(root)


def _settle(steps: Sequence[Step], start: Times) -> Times | Cycle:
    """Times that meet every bound, by Bellman and Ford, or a cycle that shows there are none.

    Unlike the search's, it goes on from the times of the case around, in the checker's own bounds.
    """
    times, pulled_by = dict(start), dict[str, Step]()
    while True:
        check_budget()
        last = None
        for step in steps:
            latest = _reach(step.bound, times)
            if latest < times.get(step.bound.q, _ZERO):
                last = step.bound.q
                times[last], pulled_by[last] = latest, step
        if last is None:
            return times
        trail: dict[str, Step] = {}
        while last in pulled_by and last not in trail:
            trail[last] = pulled_by[last]
            last = trail[last].bound.p
        if last in trail:
            return Cycle(list(trail.values())[list(trail).index(last) :][::-1])
        # A chain that is listed against its direction would otherwise move one link a round.
        steps = steps[::-1]
