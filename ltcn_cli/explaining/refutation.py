"""Going through the cases of constraints that clash, until each ends in a cycle."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ltcn_cli.explaining.checker import Node, unfolded
from ltcn_ref.model import Undecided
from ltcn_ref.model.effort import check_budget

MAX_CASES = 100_000
MAX_DEPTH = 200

Time: TypeAlias = tuple[Fraction, int]
"""A number, and a count of infinitely small steps: a strict bound takes one off."""
_ZERO: Time = (Fraction(0), 0)


class Fact(NamedTuple):
    """A bound or a disjunction that holds."""

    source: Any
    node: Node
    depth: int
    """How many splits it lies under."""


class Cycle(NamedTuple):
    """Bounds that do not add up, each starting where the one before ends."""

    bounds: list[Fact]


class Split(NamedTuple):
    """A refutation for each case of a disjunction."""

    on: Fact
    cases: list["Proof"]


Proof: TypeAlias = Cycle | Split


def refute(root: Node) -> Proof:
    """The refutation of something that has no solution."""
    return _Search().refute([], _facts(root, None, 0), {}, 0)[0]


def _facts(node: Node, source: Any, depth: int) -> list[Fact]:
    return [Fact(origin, part, depth) for origin, part in unfolded(node, source)]


class _Search:
    def __init__(self) -> None:
        self._cases = 0

    def refute(
        self, known: list[Fact], new: list[Fact], times: dict[str, Time], depth: int
    ) -> tuple[Proof, set[int]]:
        """A proof, and the depths of the facts that it uses."""
        self._cases += 1
        if self._cases > MAX_CASES or depth > MAX_DEPTH:
            raise Undecided(f"it takes over {MAX_CASES:,} cases, or {MAX_DEPTH} within each other")
        facts = known + new
        settled = _settle(facts, times)
        if isinstance(settled, Cycle):
            return settled, {fact.depth for fact in settled.bounds}
        on = _most_urgent(facts, settled)
        facts = [fact for fact in facts if fact is not on]
        cases, used = [], {on.depth}
        for case in on.node[1]:
            proof, depths = self.refute(
                facts, _facts(case, on.source, depth + 1), settled, depth + 1
            )
            if depth + 1 not in depths:
                return proof, depths  # It never used the case, so the split is not needed.
            cases.append(proof)
            used |= depths - {depth + 1}
        return Split(on, cases), used


def _most_urgent(facts: list[Fact], times: dict[str, Time]) -> Fact:
    """Of the disjunctions that these times break, the one with the fewest cases left open."""
    best: tuple[int, Fact] | None = None
    for fact in facts:
        if fact.node[0] == "any" and not _is_met(fact.node, times):
            cases = (_settle(facts + _facts(case, None, 0), times) for case in fact.node[1])
            left = sum(not isinstance(outcome, Cycle) for outcome in cases)
            if best is None or left < best[0]:
                best = (left, fact)
            if left == 0:
                break
    assert best is not None, "z3 found no solution, but this is one"
    return best[1]


def _reach(node: Node, times: dict[str, Time]) -> Time:
    """The latest that a bound lets its second point be."""
    _, p, _, limit, strict = node
    value, steps = times.get(p, _ZERO)
    return value + limit, steps - strict


def _is_met(node: Node, times: dict[str, Time]) -> bool:
    if node[0] == "bound":
        return times.get(node[2], _ZERO) <= _reach(node, times)
    parts = (_is_met(part, times) for part in (node[2:] if node[0] == "from" else node[1]))
    return any(parts) if node[0] == "any" else all(parts)


def _settle(facts: Sequence[Fact], start: dict[str, Time]) -> dict[str, Time] | Cycle:
    """Times that meet every bound, by Bellman and Ford, or a cycle that shows there are none."""
    bounds = [fact for fact in facts if fact.node[0] == "bound"]
    times, pulled_by, last = dict(start), dict[str, Fact](), ""
    while True:
        check_budget()
        moved = False
        for fact in bounds:
            if not _is_met(fact.node, times):
                last, moved = fact.node[2], True
                times[last], pulled_by[last] = _reach(fact.node, times), fact
        if not moved:
            return times
        trail: dict[str, Fact] = {}
        while last in pulled_by and last not in trail:
            trail[last] = pulled_by[last]
            last = trail[last].node[1]
        if last in trail:
            return Cycle(list(trail.values())[list(trail).index(last) :][::-1])
