"""Judging the result of an operation by its values in each scenario.

Two results with the same values are equally right, however their elements are merged.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ltcn_oracle.wording import shown
from ltcn_properties.cases.operands import LEFT, RIGHT, Apply, Elements, Operands, ranges_in
from ltcn_properties.claims import Violation, require
from ltcn_properties.subjects.operations import meaning
from ltcn_properties.subjects.operations.wrapping import Encoding, Tested
from ltcn_ref.algebra import ILSets, LabeledConstraint, RangeSet
from ltcn_ref.algebra.labels import COMMON, LabelSet, notation

_SIGNS = {"union": "∪", "composition": "⊗", "intersection": "⊕"}
_SHOWN_SETS = 20


def _in(scenario: LabelSet) -> str:
    return f"In the scenario {notation(scenario, common=False)}, it" if scenario else "It"


def require_right_in_each_scenario(operation: str, apply: Apply, operands: Operands) -> None:
    """Apply an operation. Fail the law on wrong values, or an empty or inconsistent element."""
    result: Elements = apply(operation, operands)
    expression = "Inverse(a)" if operation == "inverse" else f"a {_SIGNS[operation]} b"
    gave = f"{expression} gave {LabeledConstraint(result)}\n"
    known = COMMON.union(*operands.choices)
    for element in result:
        require(element.labels <= known, f"{gave}{element} has a label that no operand has.")
        require(RangeSet([element.value]), f"{gave}{element} holds no value, and must go.")
        is_dead = operation != "inverse" and operands.il_sets.inconsistent(element.labels)
        require(not is_dead, f"{gave}The labels of {element} are an I-L-Set, so it must go.")
    for scenario in operands.scenarios:
        values = RangeSet(ranges_in(result, scenario))
        at_least, at_most = meaning.allowed(operation, operands, scenario)
        if not at_least <= values <= at_most:
            right = (
                at_least if at_least == at_most else f"at least {at_least} and at most {at_most}"
            )
            raise Violation(f"{gave}{_in(scenario)} has {values}, and must have {right}.")


def require_right_rulings(result: Tested, operands: Operands) -> None:
    """Fail the law if Consistency-Test gives a wrong verdict, or rules out wrong scenarios."""
    found = ILSets.of(result.il_sets)
    gave = f"Consistency-Test(a, b) gave {result.consistent}, and the I-L-Sets {found}\n"
    rulings = {scenario: meaning.ruling(operands, scenario) for scenario in operands.scenarios}
    right = "never" in rulings.values()
    require(result.consistent == right, f"{gave}It must be {right}.")
    for scenario, ruling in rulings.items():
        name = notation(scenario, common=not scenario)
        if found.inconsistent(scenario):
            require(ruling != "never", f"{gave}They rule out {name}, in which a and b meet.")
        else:
            require(ruling != "must", f"{gave}They leave {name}, in which a and b do not meet.")


def require_exactly_the_relations(result: Encoding, operands: Operands) -> None:
    """Fail the law unless the encoding admits two intervals in just the stated relations."""
    wrong = meaning.wrongly_placed(result, operands.relations)
    if wrong is None:
        return
    relation, times = wrong
    lines = [f"  ({p} {LabeledConstraint(elements)} {q})" for p, q, elements in result.constraints]
    if len(result.il_sets) <= _SHOWN_SETS:
        lines.append(f"  I-L-Sets: {ILSets.of(result.il_sets)}")
    else:
        lines.append(f"  and {len(result.il_sets):,} I-L-Sets")
    verb = "rules out" if relation in operands.relations else "admits"
    lines.append(f"It {verb} {LEFT} {relation} {RIGHT}, as with {shown(times)}.")
    raise Violation("\n".join(["The encoding gave", *lines]))


def as_function(apply: Apply, operation: str, given: Operands) -> Callable[..., Any]:
    """Return an operation as a function of any constraints, under the I-L-Sets of `given`."""
    return lambda *constraints: apply(operation, replace(given, constraints=constraints))


def require_agreement(scenarios: list[LabelSet], sides: dict[str, Elements]) -> None:
    """Fail the law unless both sides of an equation have the same values in each scenario."""
    gave = "".join(f"{side} gave {LabeledConstraint(result)}\n" for side, result in sides.items())
    for scenario in scenarios:
        left, right = (RangeSet(ranges_in(result, scenario)) for result in sides.values())
        require(
            left == right, f"{gave}{_in(scenario)} is {left} on one side and {right} on the other."
        )
