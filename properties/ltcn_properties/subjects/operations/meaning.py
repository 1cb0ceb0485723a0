"""The right result of each labeled operation in each scenario, to judge an implementation by.

It is worked out without the reference's own labeled operations.
"""

from fractions import Fraction
from itertools import product
from typing import Literal, NamedTuple

from ltcn_oracle.allen_closure import example_of
from ltcn_oracle.meaning import contains
from ltcn_properties.cases.operands import LEFT, RIGHT, Operands, ranges_in
from ltcn_properties.subjects.operations.wrapping import Encoding
from ltcn_ref.algebra import ILSets, RangeSet, ranges
from ltcn_ref.algebra.labels import COMMON, LabelSet
from ltcn_ref.model import RELATIONS, Number, Range
from ltcn_ref.model.formulas import end, start

# A relation holds whatever the distances are, so each is tried with small and large ones.
_SCALES: tuple[Number, ...] = (1, Fraction(1, 1000), 10**6)


class Allowed(NamedTuple):
    """The least and the most that a result's set of values may be, in one scenario."""

    at_least: RangeSet
    at_most: RangeSet


def allowed(operation: str, operands: Operands, scenario: LabelSet) -> Allowed:
    """Return what a union, composition, intersection or inverse may give in one scenario."""
    applying = [ranges_in(elements, scenario) for elements in operands.constraints]
    values = [RangeSet(some) for some in applying]
    match operation:
        case "composition":
            exact = values[0] + values[1]
        case "intersection":
            exact = values[0] & values[1]
        case "inverse":
            exact = -values[0]
        case _:
            return Allowed(RangeSet(_narrowest(applying[0] + applying[1])), values[0] | values[1])
    return Allowed(exact, exact)


def _narrowest(some: list[Range]) -> list[Range]:
    """Return the ranges that include no other. A union may drop a wider one (cases s1 and s2)."""
    return [x for x in some if not any(y != x and ranges.is_within(y, x) for y in some)]


def ruling(operands: Operands, scenario: LabelSet) -> Literal["must", "may", "never"]:
    """Return whether Consistency-Test "must", "may" or must "never" rule out a scenario.

    It rules one out by finding an I-L-Set among that scenario's labels.
    """
    existing, new = operands.constraints
    if _share_a_value(operands, scenario):
        return "never"
    if not ranges_in(existing, scenario):
        return "may"  # There is no element for the test to find a clash with.
    # Simplification iii of section 4.1.1 omits the sets of a label that is in no intersection.
    for _, labels in new:
        if labels <= scenario and any(
            labels <= other and _share_a_value(operands, other) for other in operands.scenarios
        ):
            return "must"
    return "may"


def _share_a_value(operands: Operands, scenario: LabelSet) -> bool:
    return bool(allowed("intersection", operands, scenario).at_least)


def wrongly_placed(
    encoding: Encoding, relations: tuple[str, ...]
) -> tuple[str, dict[str, Number]] | None:
    """Return a relation that an encoding of `relations` wrongly admits or forbids, or `None`.

    With it come times of the intervals' ends that show the fault.
    """
    il_sets = ILSets.of(encoding.il_sets)
    ends = (start(LEFT), end(LEFT), start(RIGHT), end(RIGHT))
    for scale, relation in product(_SCALES, RELATIONS):
        left, right = example_of(relation)
        times = {point: time * scale for point, time in zip(ends, left + right, strict=True)}
        if _admits(encoding, il_sets, times) != (relation in relations):
            return relation, times
    return None


def _admits(encoding: Encoding, il_sets: ILSets, times: dict[str, Number]) -> bool:
    """Whether each constraint has an element that holds, on labels that are not an I-L-Set."""
    supports = {COMMON}
    for source, target, elements in encoding.constraints:
        distance = times[target] - times[source]
        holding = [labels for value, labels in elements if contains(value, distance)]
        supports = {so_far | labels for so_far in supports for labels in holding}
    return not all(map(il_sets.inconsistent, supports))
