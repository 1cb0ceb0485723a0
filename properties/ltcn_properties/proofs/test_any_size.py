"""The inductive step of Figures 2 and 5: an update keeps a network of any size minimal.

The first proofs run the reference's `updating` from any path-consistent network, and show that it
gives the bounds of `after_update`. Each of those depends on at most four nodes. The others show
that the result is path-consistent and has the right solutions, and that such a network is minimal.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from itertools import combinations, permutations, product
from typing import Any, TypeAlias

import pytest
import z3

from ltcn_oracle.proving import Numbers, counterexample, prove
from ltcn_oracle.proving.guards import Guards
from ltcn_oracle.proving.proofs import symbolic
from ltcn_oracle.proving.terms import Formula
from ltcn_properties.proofs.bounds import (
    INFINITE,
    MODEL,
    ZERO,
    Bound,
    Bounds,
    allows,
    any_bound,
    as_bounds,
    as_range,
    at_most,
    plus,
    tighter,
)
from ltcn_properties.proofs.templates import KINDS, filled, sizes, templates
from ltcn_properties.proofs.truth import D, exists
from ltcn_ref.algebra import Element, ILSets, LabeledConstraint
from ltcn_ref.algebra.calculus import METRIC
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.algebra.labels import Choice, label_set
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.closure.updating import updating
from ltcn_ref.model import Range

Network: TypeAlias = Mapping[str, Bound]
"""The bound on each distance. Nodes are letters, and the key "xy" stands for y - x."""

NEW = Bounds(any_bound("new ij"), any_bound("new ji"))
"""An arbitrary new constraint on j - i."""
AT_MOST = Bounds(NEW.forward, INFINITE)
"""Any upper bound on j - i. With bounds in one direction only, a run has far fewer paths."""


def network(nodes: str, bounds: Network) -> Network:
    """Return the network that has these bounds and no others."""
    unbounded = {x + y: ZERO if x == y else INFINITE for x, y in product(nodes, repeat=2)}
    return {**unbounded, **bounds}


def any_network(nodes: str, bound: Callable[[str], Bound] = any_bound) -> Network:
    return network(nodes, {x + y: bound(x + y) for x, y in permutations(nodes, 2)})


def edge(d: Network, pair: str) -> Bounds:
    return Bounds(d[pair], d[pair[::-1]])


def is_path_consistent(d: Network) -> Formula:
    """Return the formula that no path of two edges tightens a bound, so no range is empty."""
    triples = product(sorted({pair[0] for pair in d}), repeat=3)
    return z3.And([at_most(d[x + z], plus(d[x + y], d[y + z])) for x, y, z in triples])


def is_accepted(old: Network, new: Bounds) -> Formula:
    return edge(old, "ij").intersection(new).has_a_value()


def after_update(old: Network, new: Bounds) -> Network:
    """Return each old bound, tightened by the two paths that cross the new edge once."""
    result = {}
    for pair, bound in old.items():
        x, y = pair[0], pair[1]
        from_i_to_j = plus(plus(old[x + "i"], new.forward), old["j" + y])
        from_j_to_i = plus(plus(old[x + "j"], new.backward), old["i" + y])
        result[pair] = tighter(bound, tighter(from_i_to_j, from_j_to_i))
    return result


# Proofs that run the reference's code


def prove_model_of(operation: str, operands: Sequence[Range], guards: Guards) -> None:
    """Prove that an operation of the model gives what the reference's does, on these templates."""

    def run(numbers: Numbers) -> Any:
        given = [filled(one, numbers) for one in operands]
        on_ranges = operator.eq if operation == "==" else getattr(METRIC, operation)
        on_bounds = operator.eq if operation == "==" else getattr(MODEL, operation)
        real, model = on_ranges(*given), on_bounds(*map(as_bounds, given))
        return (as_bounds(real) if isinstance(real, Range) else real) == model

    prove(run, guards=guards)


@pytest.mark.parametrize("kinds", sizes(["closed"], ["all"]))
def test_the_model_of_ranges_agrees_with_the_reference(kinds: str) -> None:
    guards = Guards()
    prove(lambda _: as_bounds(METRIC.universal) == MODEL.universal, guards=guards)
    prove(lambda _: as_bounds(METRIC.identity) == MODEL.identity, guards=guards)
    for operands in templates(KINDS[kinds], KINDS[kinds]):
        prove_model_of("inverse", operands[:1], guards)
        for operation in ("compose", "intersect", "is_within", "=="):
            prove_model_of(operation, operands, guards)


def prove_update(
    nodes: str, new: Bounds, shared: Sequence[str], labeled: Sequence[str] = ()
) -> None:
    """Prove that `updating` gives `after_update`, from any path-consistent network of one shape.

    The `shared` bounds are the same in all scenarios. The `labeled` ones, if any, differ between
    the labels of a three-way choice. A pair that has no bound in either direction has no edge.
    """
    labels = ("R1", "R2", "R3") if labeled else ("R0",)
    scenarios = {}
    for label in labels:
        own = {pair: any_bound(f"{pair} {label}") for pair in labeled}
        scenarios[label_set(label)] = network(nodes, {p: any_bound(p) for p in shared} | own)
    pairs = [x + y for x, y in combinations(nodes, 2)]

    def run(numbers: Numbers) -> Any:
        # A refutation is confirmed with plain numbers, on the reference's own ranges.
        calculus: Any = MODEL if numbers is symbolic else METRIC

        def given(one: Bounds) -> Any:
            return one if numbers is symbolic else as_range(one, numbers)

        choices = (Choice(labels),) if labeled else ()
        tcn = TCN(calculus, il_sets=ILSets.of(combinations(labels, 2)), choices=choices)
        for pair in pairs:
            elements = [Element(given(edge(old, pair)), on) for on, old in scenarios.items()]
            if pair in labeled or pair[::-1] in labeled:
                tcn = tcn.with_edge(pair[0], pair[1], LabeledConstraint(elements))
            elif pair in shared or pair[::-1] in shared:
                tcn = tcn.with_edge(
                    pair[0], pair[1], LabeledConstraint([Element(elements[0].value)])
                )
        if numbers("from j") > 0:
            result = updating(tcn, Input("j", "i", (calculus.inverse(given(new)),)))
        else:
            result = updating(tcn, Input("i", "j", (given(new),)))
        if not result.consistent:
            return None
        return list(result.il_sets), {pair: list(result.between(*pair)) for pair in pairs}

    def claim(outcome: Any) -> Formula:
        can_be_accepted = z3.Or([is_accepted(old, new) for old in scenarios.values()])
        if outcome is None:
            return z3.Not(can_be_accepted)
        il_sets, elements = outcome
        conditions = [can_be_accepted]
        for on, old in scenarios.items():
            is_consistent = not any(known <= on for known in il_sets)
            conditions.append(is_accepted(old, new) == is_consistent)
            expected = after_update(old, new)
            for pair in pairs if is_consistent else []:
                values = [as_bounds(one.value) for one in elements[pair] if one.labels <= on]
                conditions.append(len(values) == 1 and values[0].equals(edge(expected, pair)))
        return z3.And(conditions)

    before = map(is_path_consistent, scenarios.values())
    prove(run, claim, given=z3.And(new.has_a_value(), *before))


@pytest.mark.parametrize("nodes", sizes(["ijk"], ["hijk"]))
def test_an_update_gives_the_expected_bounds_whichever_edges_are_absent(nodes: str) -> None:
    pairs = [x + y for x, y in combinations(nodes, 2)]
    for count in range(len(pairs) + 1):
        for present in combinations(pairs, count):
            prove_update(nodes, NEW, [*present, *(pair[::-1] for pair in present)])


@pytest.mark.parametrize("nodes", sizes(["hijk"], ["ghijkl"]))
def test_the_third_loop_visits_every_pair_across_the_input(nodes: str) -> None:
    prove_update(nodes, AT_MOST, [x + y for x, y in combinations(nodes, 2)])


@pytest.mark.parametrize(
    ("shared", "labeled"), sizes([("", "jk")], [("hi", "jk ik hk"), ("jk", "hi hj hk")])
)
def test_an_update_gives_each_scenario_its_own_bounds(shared: str, labeled: str) -> None:
    prove_update("hijk", AT_MOST, shared.split(), labeled.split())


# Proofs about `after_update`. Nodes with different names may coincide, so x, y, z are any nodes.


def is_solution(d: Network, time: Callable[[str], Any] = z3.Real) -> Formula:
    return z3.And([allows(bound, time(pair[1]) - time(pair[0])) for pair, bound in d.items()])


def whole_bound(name: str) -> Bound:
    """Return any bound of integer time, in which every finite bound is whole and closed."""
    return Bound(z3.Int(name), z3.BoolVal(False), z3.Bool(f"{name} infinite"))


def test_the_result_is_path_consistent() -> None:
    old = any_network("ijxyz")
    before = z3.And(is_path_consistent(old), NEW.has_a_value(), is_accepted(old, NEW))

    def claim(d: Network) -> Formula:
        triangle = at_most(d["xz"], plus(d["xy"], d["yz"]))
        return z3.Implies(before, z3.And(triangle, edge(d, "xx").equals(MODEL.identity)))

    assert counterexample(claim(after_update(old, NEW))) is None
    without_third_loop = {**after_update(old, NEW), "xz": old["xz"]}
    assert counterexample(claim(without_third_loop)) is not None


def test_the_result_has_the_solutions_of_the_old_network_and_the_input() -> None:
    old = any_network("ijxy")
    both = z3.And(is_solution(old), is_solution({"ij": NEW.forward, "ji": NEW.backward}))
    assert counterexample(is_solution(after_update(old, NEW)) == both) is None
    assert counterexample(is_solution(after_update(old, AT_MOST)) == both) is not None


def test_of_two_bounds_one_implies_the_other() -> None:
    a, b = any_bound("a"), any_bound("b")

    def claim(tightest: Bound) -> Formula:
        return allows(tightest, D) == z3.And(allows(a, D), allows(b, D))

    assert counterexample(z3.If(at_most(a, b), claim(a), claim(b))) is None
    assert counterexample(z3.If(a.limit <= b.limit, claim(a), claim(b))) is not None


@pytest.mark.parametrize("integer", sizes([True], [False]))
def test_a_path_consistent_network_is_minimal(integer: bool) -> None:
    """Wherever x and y lie within their own bounds, z can be placed too.

    Of any number of nodes that are placed already, one bounds z most tightly from above and one
    from below, by the proof above. With those as x and y, every distance that a pair allows grows
    node by node into a solution.
    """
    d = any_network("xyz", whole_bound if integer else any_bound)
    time = z3.Int if integer else z3.Real
    placed = is_solution({pair: d[pair] for pair in ("xy", "yx")}, time)
    extends = z3.Implies(placed, exists([time("z")], is_solution(d, time)))
    assert counterexample(z3.Implies(is_path_consistent(d), extends)) is None
    no_range_is_empty = z3.And([edge(d, pair).has_a_value() for pair in d])
    assert counterexample(z3.Implies(no_range_is_empty, extends)) is not None
