"""Intervals and logic (sections 5 and 6): an encoding has exactly the solutions of what it encodes.

Table 1 has two forms here. The paper's own is `encode_relations`. The compact one, which the
engines use, shares one split among all the relations on a pair of ends.
"""

from contextlib import suppress
from dataclasses import replace
from itertools import combinations

from ltcn_oracle.allen_closure import fixed_point
from ltcn_oracle.truth import truth_of
from ltcn_properties.cases.operands import Apply, Operands
from ltcn_properties.claims import Violation, only_if, require, require_equal
from ltcn_properties.generation.values import RelationSets, WrittenRanges
from ltcn_properties.laws import draws
from ltcn_properties.laws.encoded import as_formula, by_table_1, require_equivalent, with_table_1
from ltcn_properties.laws.law import law
from ltcn_properties.laws.networks import require_exact_with, require_right_answers, ways_to_choose
from ltcn_properties.laws.trial import Trial
from ltcn_properties.subjects.operations.judging import require_exactly_the_relations
from ltcn_ref import Network, metric_relation
from ltcn_ref.encoding.allen_algebra import ALLEN
from ltcn_ref.encoding.lowering import lower_all
from ltcn_ref.model import (
    RELATIONS,
    ROOT,
    Allen,
    AllOf,
    AnyOf,
    Constraint,
    Distance,
    Formula,
    Holds,
    InputError,
    Not,
    Problem,
    Range,
)

# Table 1


@law(draws.RELATION_SETS)
def table_1_admits_exactly_the_relations(drawn: RelationSets) -> None:
    """In the paper's encoding of some relations, z3 finds two intervals in each of those and in
    no other (section 5.1, Table 1).
    """
    stated, bare = Allen("I", "J", drawn.first), drawn.two_intervals
    problem = replace(bare, constraints=tuple(by_table_1(stated)))
    encoding = AllOf(tuple(constraint.formula for constraint in problem.constraints))
    with truth_of(problem, ROOT, asserted=()) as truth:
        require_equivalent(truth, stated, encoding, "The encoding from I to J")


@law(draws.RELATION_SETS)
def the_compact_form_admits_exactly_the_relations(drawn: RelationSets) -> None:
    """The compact encoding of some relations, and that of their negation, admit exactly what
    they state (section 5.1, Table 1).
    """
    stated = Allen("I", "J", drawn.first)
    with truth_of(drawn.two_intervals, ROOT) as truth:
        for formula in (stated, Not(stated)):
            problem = replace(drawn.two_intervals, constraints=(Constraint(formula),))
            lowered, _ = lower_all(problem, problem.constraints)
            require_equivalent(truth, formula, as_formula(lowered), f"The encoding of {formula}")


@law(draws.FEW_RELATIONS, operations=("encoding",))
def encoding(apply: Apply, operands: Operands) -> None:
    """The constraints and I-L-Sets admit exactly the stated relations (section 5.1, Table 1)."""
    require_exactly_the_relations(apply("encoding", operands), operands)


@law(draws.RELATION_SETS)
def every_element_has_a_solution(drawn: RelationSets) -> None:
    """Where two sets of relations on one pair share their splits, each element's labels still
    hold together at one of its distances (section 5.1, Theorem 3).
    """
    stated = (
        Allen("I", "J", drawn.first[:4]),
        Allen("I", "J", drawn.first[2:5] + drawn.second[:1]),
    )
    problem = replace(drawn.two_intervals, constraints=tuple(map(Constraint, stated)))
    found = Network.of(problem).labeled("I.start", "J.start")
    with truth_of(problem, ROOT) as truth:
        for value, labels in found:
            distance = Distance("I.start", "J.start", (value,))
            holding = (Holds(str(label)) for label in labels)
            message = f"Under {stated}, J.start - I.start is {found}, but not all of that can be."
            require(truth.solution(distance, *holding) is not None, message)


@law(draws.INTERVALS, asks=("relations",), or_verdicts=True)
def relations(trial: Trial) -> None:
    """Among metric constraints, each pair of intervals has exactly the Allen relations that
    solutions take (section 5.1, Table 3).
    """
    only_if(trial.case.question.interval_pairs(trial.problem))
    trial.against_z3("relations")


@law(draws.NETWORKS_WITH_LOGIC)
def elements_rest_on_the_users_labels(trial: Trial) -> None:
    """Whatever was encoded, `labeled` names only the problem's labels, and with each choice among
    those it gives exactly the distances that go with it (sections 5.1 and 6).
    """
    problem, context = trial.problem, trial.context
    only_if(len(problem.all_points) > 1)
    pairs = list(combinations(problem.all_points[:5], 2))
    pair = p, q = max(pairs, key=lambda pair: len(trial.state.tcn.between(*pair)))
    found = trial.network.labeled(p, q, context=context)
    named = {label for element in found for label in element.labels}
    require(named <= set(problem.labels_in(context)), f"{found} has a label that nobody wrote.")
    for chosen in ways_to_choose(trial, named)[:8]:
        require_exact_with(trial, chosen, {pair: found})


@law(draws.INTERVALS_AND_DISTANCES)
def table_1_keeps_the_minimal_network(trial: Trial) -> None:
    """Among metric constraints, the closure of the paper's encoding has the distances and the
    relations that z3 finds without it (section 5.1, Table 2).
    """
    only_if(trial.case.features().isdisjoint({"logic", "contexts"}))
    encoded = with_table_1(trial.problem)
    only_if(encoded != trial.problem)
    network = Network.of(encoded)
    for (p, q), ranges in trial.truth.network.items():
        require_equal(f"{q} - {p}", network.distance(p, q).ranges, ranges)
    for (a, b), expected in trial.truth.relations.items():
        require_equal(f"the set of relations from {a} to {b}", network.relations(a, b), expected)


# Logic


@law(draws.NESTED_FORMULAS)
def lowering_keeps_the_solutions(trial: Trial) -> None:
    """The inputs and I-L-Sets that stand for any formulas have exactly their solutions
    (sections 6 and 6.1).
    """
    problem = trial.problem
    holding = [c for c in problem.constraints if c.context in problem.tree.path(trial.context)]
    lowered, _ = lower_all(problem, holding)
    stated = AllOf(tuple(constraint.formula for constraint in holding))
    anywhere = trial.truths.of(trial.case, asserted=())
    require_equivalent(anywhere, stated, as_formula(lowered), "The encoding")


@law(draws.NESTED_FORMULAS, asks=("il_sets",), on_reference=True)
def labels_mean_their_statements(trial: Trial) -> None:
    """A label on any formula, overlapping ranges and relations included, is in the I-L-Sets
    exactly where its statement cannot hold (section 6).
    """
    only_if(trial.problem.statements() and "il_sets" in trial.case.question.asks)
    require_right_answers(trial, trial.network, trial.context, ["il_sets"])


@law(draws.DEPTHS)
def labels_rest_on_labels_to_any_depth(depth: int) -> None:
    """Where each label says that the one before it holds, the last says what the first does
    (section 6).
    """
    first = Distance("p", "q", (Range(0, 1),))
    says: list[Formula] = [first, *(Holds(f"yes{k}") for k in range(depth))]
    chain = [
        Constraint(AnyOf((one, Not(first))), labels=(f"yes{k}", f"no{k}"))
        for k, one in enumerate(says)
    ]
    problem = Problem(points=("p", "q"), constraints=(*chain, Constraint(Holds(f"yes{depth}"))))
    lowered, _ = lower_all(problem, problem.constraints[-1:])
    with truth_of(Problem(points=("p", "q")), ROOT) as truth:
        require_equivalent(truth, first, as_formula(lowered), f"The label at depth {depth}")


@law(draws.NETWORKS, asks=("queries",))
def queries(trial: Trial) -> None:
    """After every update, `can` and `must` say whether some and all solutions satisfy a formula
    (section 6.1).
    """
    trial.against_z3("queries")


@law(draws.NETWORKS, asks=("queries",), on_reference=True)
def a_network_knows_what_can_and_must_hold(trial: Trial) -> None:
    """The methods `can` and `must` of a `Network` say whether some and all solutions satisfy a
    formula (Definition 5, section 6.1).
    """
    only_if("queries" in trial.case.question.asks)
    require_right_answers(trial, trial.network, trial.context, ["queries"])


# Allen's relations with distances, and as an algebra

_MEASURED = {
    ("b", "bi"): [("I.end", "J.start")],
    ("o", "oi"): [("J.start", "I.end")],
    ("s", "si"): [("I.end", "J.end")],
    ("f", "fi"): [("J.start", "I.start")],
    ("d", "di"): [("J.start", "I.start"), ("I.end", "J.end")],
    ("m", "mi"): [("I.end", "J.start")],
    ("e",): [("I.start", "J.start"), ("I.end", "J.end")],
}
"""What each distance of a relation from I to J bounds, and the converse that says the same."""


@law(draws.RANGES)
def metric_relations_bound_their_gaps(written: WrittenRanges) -> None:
    """A relation with distances is that relation with its gaps bounded. Those of `meets` and
    `equals` stand in for the zeros that define them (section 5.2, Table 4).
    """
    with truth_of(Problem(intervals=("I", "J"), time=written.time), ROOT) as truth:
        for (relation, *converse), gaps in _MEASURED.items():
            distances = (written.a, written.b)[: len(gaps)]
            bounds = [Distance(*gap, ranges) for gap, ranges in zip(gaps, distances, strict=True)]
            symbolic = [] if relation in ("m", "e") else [Allen("I", "J", (relation,))]
            found = metric_relation("I", relation, "J", *distances)
            require_equivalent(truth, AllOf((*symbolic, *bounds)), found, f"I {relation} J")
            for wrong in (distances[1:], (*distances, written.c)):
                with suppress(InputError):
                    metric_relation("I", relation, "J", *wrong)
                    raise Violation(f"{relation} is given {len(wrong)} distances, and takes them.")
            for name in converse:
                require_equal(f"J {name} I", metric_relation("J", name, "I", *distances), found)


@law(draws.RELATION_SETS)
def allens_algebra_follows_the_definitions(drawn: RelationSets) -> None:
    """Sets of relations compose, invert and intersect as the intervals' ends do (section 7.4)."""
    a, b = frozenset(drawn.first), frozenset(drawn.second)
    stated = [Allen("I", "J", drawn.first), Allen("J", "K", drawn.second)]
    expected = fixed_point(["I", "J", "K"], stated)
    only_if(expected)
    assert expected is not None
    require_equal("what holds from I to K", sorted(ALLEN.compose(a, b)), sorted(expected["I", "K"]))
    require_equal("what holds from J to I", sorted(ALLEN.inverse(a)), sorted(expected["J", "I"]))
    require_equal("their intersection", ALLEN.intersect(a, b), a & b or None)
    require(ALLEN.is_within(a, a | b), "A set is not within a larger one, or within itself.")
    require_equal("whether the first is within the second", ALLEN.is_within(a, b), a <= b)
    require_equal("the universal set", ALLEN.universal, frozenset(RELATIONS))
