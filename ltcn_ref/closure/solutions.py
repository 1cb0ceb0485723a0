"""Assembling a solution without backtracking (section 4.4)."""

from collections.abc import Sequence

from ltcn_ref.algebra import ranges
from ltcn_ref.algebra.labels import COMMON, LabelSet
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.model import Number, Range
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.numbers import simplest


def some_scenario(tcn: TCN[Range]) -> LabelSet:
    """Return a consistent scenario. The I-L-Sets are complete, so a greedy choice never fails."""
    scenario = COMMON
    for choice in tcn.choices:
        ways = (scenario | {label} for label in choice.labels)
        scenario = next(way for way in ways if not tcn.il_sets.inconsistent(way))
    return scenario


def solution(tcn: TCN[Range], points: Sequence[str]) -> dict[str, Number]:
    """Return a solution of a consistent network.

    The scenario is fixed first. Testing each value's labels alone, as the rule after Theorem 10
    does, is not enough (erratum ex2-label-test). The scenario's network is minimal, so each point
    in turn has a time that agrees with those placed before it.
    """
    scenario = some_scenario(tcn)
    placed: dict[str, Number] = {}
    for point in points:
        check_budget()
        window = ranges.UNIVERSAL
        for other, at in placed.items():
            (element,) = tcn.between(other, point).where(scenario.issuperset)
            common = ranges.intersect(window, ranges.compose(Range(at, at), element.value))
            assert common is not None, "the network was not minimal"
            window = common
        placed[point] = simplest(ranges.some_value(window))
    return placed
