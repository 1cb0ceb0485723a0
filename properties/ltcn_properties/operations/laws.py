"""The laws that someone's own operations are held to.

Results are compared by their values in each scenario, so they may be merged or absorbed in any
way. Each operand has at most one element in a scenario, as the constraints of a network have.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any, TypeAlias

from ltcn_oracle.wording import shown
from ltcn_properties.laws.base import Violation, require
from ltcn_properties.operations import meaning
from ltcn_properties.operations.operands import LEFT, RIGHT, Elements, Operands, ranges_in
from ltcn_properties.operations.wrapping import Encoding, Tested
from ltcn_ref.algebra import ILSets, LabeledConstraint, RangeSet, ranges
from ltcn_ref.algebra.labels import COMMON, LabelSet, notation

Apply: TypeAlias = Callable[[str, Operands], Any]
"""The operations under test: the result of the one with this name."""
_Test: TypeAlias = Callable[[Apply, Operands], None]

_SIGNS = {"union": "∪", "composition": "⊗", "intersection": "⊕"}
_SHOWN_SETS = 20


@dataclass(frozen=True)
class AlgebraLaw:
    """Something that is true of every right implementation of some operations."""

    name: str
    statement: str
    """It ends with the place in the paper."""
    operations: tuple[str, ...]
    operand_count: int
    test: _Test = field(repr=False)

    def takes(self, operands: Operands) -> bool:
        """Whether these are operands on which the paper leaves no doubt about the result."""
        if self.name == "encoding":
            return bool(operands.relations)
        if not operands.scenarios or not all(
            _is_a_constraint(c, operands) for c in operands.constraints
        ):
            return False
        last = operands.constraints[-1]
        match self.name:
            case "inclusion":
                is_single = all(len(elements) == 1 for elements in operands.constraints)
                return is_single and all(_can_hold(c, operands) for c in operands.constraints)
            case "union":
                # The definition tests only its left operand for I-L-Sets (erratum union-filter).
                return _can_hold(last, operands)
            case "consistency-test":
                return _is_an_input(last, operands)
        return True


def _is_a_constraint(elements: Elements, operands: Operands) -> bool:
    known = COMMON.union(*operands.choices)
    return (
        bool(elements)
        and all(labels <= known and RangeSet([value]) for value, labels in elements)
        and all(len(ranges_in(elements, scenario)) <= 1 for scenario in operands.scenarios)
    )


def _can_hold(elements: Elements, operands: Operands) -> bool:
    return not any(operands.il_sets.inconsistent(labels) for _, labels in elements)


def _is_an_input(elements: Elements, operands: Operands) -> bool:
    """Whether it is as Put-Labels leaves it: disjoint ranges, each with a new label of its own."""
    if len(elements) == 1:
        return not elements[0].labels
    own = COMMON.union(*(labels for _, labels in elements))
    return (
        all(len(labels) == 1 for _, labels in elements)
        and any(own == set(labels) for labels in operands.choices)
        and not any(labels & own for _, labels in operands.constraints[0])
        and all(labels <= own or not labels & own for labels in operands.forbidden)
        and _can_hold(elements, operands)
        and not any(ranges.intersect(x.value, y.value) for x, y in combinations(elements, 2))
    )


ALGEBRA_LAWS: dict[str, AlgebraLaw] = {}
"""Every law by its name. The first seven are each named as the one operation that they check."""


def _law(*operations: str, operand_count: int) -> Callable[[_Test], _Test]:
    def register(test: _Test) -> _Test:
        name, statement = test.__name__.replace("_", "-"), " ".join((test.__doc__ or "").split())
        ALGEBRA_LAWS[name] = AlgebraLaw(name, statement, operations, operand_count, test)
        return test

    return register


def law_of(operation: str) -> AlgebraLaw:
    """The law that checks one operation alone."""
    return ALGEBRA_LAWS[operation.replace("_", "-")]


def _in(scenario: LabelSet) -> str:
    return f"In the scenario {notation(scenario, common=False)}, it" if scenario else "It"


def _check_elements(operation: str, apply: Apply, operands: Operands) -> None:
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


@_law("inclusion", operand_count=2)
def inclusion(apply: Apply, operands: Operands) -> None:
    """a ⊆ b exactly when a's range is within b's, and a's labels are among b's (section 3.2.1)."""
    (a,), (b,) = operands.constraints
    right = RangeSet([a.value]) <= RangeSet([b.value]) and a.labels <= b.labels
    result = apply("inclusion", operands)
    require(result == right, f"a ⊆ b gave {result}, and must be {right}.")


@_law("union", operand_count=2)
def union(apply: Apply, operands: Operands) -> None:
    """a ∪ b has the elements of both, but for those on an I-L-Set, and perhaps those that include
    another (section 3.2.2).
    """
    _check_elements("union", apply, operands)


@_law("composition", operand_count=2)
def composition(apply: Apply, operands: Operands) -> None:
    """In each scenario, a ⊗ b has every sum of a value of a and a value of b (section 3.2.3)."""
    _check_elements("composition", apply, operands)


@_law("intersection", operand_count=2)
def intersection(apply: Apply, operands: Operands) -> None:
    """In each scenario, a ⊕ b has the values that a and b share (section 3.2.4)."""
    _check_elements("intersection", apply, operands)


@_law("inverse", operand_count=1)
def inverse(apply: Apply, operands: Operands) -> None:
    """In each scenario, the inverse has the negated values (section 4.1)."""
    _check_elements("inverse", apply, operands)


@_law("consistency_test", operand_count=2)
def consistency_test(apply: Apply, operands: Operands) -> None:
    """The test is true if the input b meets a in some scenario, and its I-L-Sets then rule out
    the scenarios in which b does not (section 4.1.1, Figure 3).
    """
    result: Tested = apply("consistency_test", operands)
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


@_law("encoding", operand_count=0)
def encoding(apply: Apply, operands: Operands) -> None:
    """The constraints and I-L-Sets admit exactly the stated relations (section 5.1, Table 1)."""
    result: Encoding = apply("encoding", operands)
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


def _binary(apply: Apply, operation: str, given: Operands) -> Callable[[Elements, Elements], Any]:
    return lambda x, y: apply(operation, replace(given, constraints=(x, y)))


def _agree(scenarios: list[LabelSet], sides: dict[str, Elements]) -> None:
    gave = "".join(f"{side} gave {LabeledConstraint(result)}\n" for side, result in sides.items())
    for scenario in scenarios:
        left, right = (RangeSet(ranges_in(result, scenario)) for result in sides.values())
        require(
            left == right, f"{gave}{_in(scenario)} is {left} on one side and {right} on the other."
        )


def _associates_and_commutes(operation: str, apply: Apply, operands: Operands) -> None:
    a, b, c = operands.constraints
    both, sign = _binary(apply, operation, operands), _SIGNS[operation]
    _agree(operands.scenarios, {f"a {sign} b": both(a, b), f"b {sign} a": both(b, a)})
    left, right = both(both(a, b), c), both(a, both(b, c))
    _agree(operands.scenarios, {f"(a {sign} b) {sign} c": left, f"a {sign} (b {sign} c)": right})


@_law("composition", operand_count=3)
def composition_associates_and_commutes(apply: Apply, operands: Operands) -> None:
    """Composition is associative, as the proof of Theorem 6 assumes, and commutative."""
    _associates_and_commutes("composition", apply, operands)


@_law("intersection", operand_count=3)
def intersection_associates_and_commutes(apply: Apply, operands: Operands) -> None:
    """Intersection is associative and commutative (section 3.2.4)."""
    _associates_and_commutes("intersection", apply, operands)


@_law("inverse", "composition", operand_count=2)
def inverse_distributes(apply: Apply, operands: Operands) -> None:
    """The inverse of a ⊗ b is the inverse of b composed with that of a (section 4.1)."""
    a, b = operands.constraints
    compose = _binary(apply, "composition", operands)

    def inverted(elements: Elements) -> Any:
        return apply("inverse", replace(operands, constraints=(elements,)))

    left, right = inverted(compose(a, b)), compose(inverted(b), inverted(a))
    _agree(operands.scenarios, {"Inverse(a ⊗ b)": left, "Inverse(b) ⊗ Inverse(a)": right})


@_law("composition", "intersection", operand_count=3)
def composition_distributes(apply: Apply, operands: Operands) -> None:
    """a ⊗ (b ⊕ c) = (a ⊗ b) ⊕ (a ⊗ c), in each scenario where b and c meet (Theorem 4)."""
    a, b, c = operands.constraints
    compose = _binary(apply, "composition", operands)
    intersect = _binary(apply, "intersection", operands)
    meeting = [
        s for s in operands.scenarios if RangeSet(ranges_in(b, s)) & RangeSet(ranges_in(c, s))
    ]
    left, right = compose(a, intersect(b, c)), intersect(compose(a, b), compose(a, c))
    _agree(meeting, {"a ⊗ (b ⊕ c)": left, "(a ⊗ b) ⊕ (a ⊗ c)": right})
