"""The closure (section 4): the network is minimal, and its I-L-Sets are sound and complete.

A law with `asks` is about an engine's answers. It runs on the closure, on the faster engines, and
through the pytest plug-in on a user's. z3 checks both that nothing is missing and that nothing is
extra. The other laws look inside the reference.

The three main claims come first. Each is also tried on a thousand hard networks, and judged there
after the last update.
"""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, islice, permutations

from ltcn_properties.cases import Case, is_plain
from ltcn_properties.cases.operands import Apply, Operands
from ltcn_properties.cases.rewriting import everywhere, turned_round, with_numbers
from ltcn_properties.claims import Inapplicable, Violation, only_if, require, require_equal
from ltcn_properties.laws import draws, invariants
from ltcn_properties.laws.completeness import worst_of
from ltcn_properties.laws.invariants import COMPARED, compared_question, meaning, require_same
from ltcn_properties.laws.law import law
from ltcn_properties.laws.networks import (
    QUERIES,
    growing,
    require_right_answers,
    require_right_reply,
    ways_to_choose,
)
from ltcn_properties.laws.trial import Trial
from ltcn_properties.subjects.operations.judging import require_right_rulings
from ltcn_ref import Network, RangeSet
from ltcn_ref.answering.branches import branches_of
from ltcn_ref.closure import queries
from ltcn_ref.closure.batch import batch_state
from ltcn_ref.model import ALL_ASKS, ROOT, Holds, InputError, Question

# The paper's main claims


@law(
    draws.NETWORKS,
    hard=draws.HARD_NETWORKS,
    asks=("network",),
    or_verdicts=True,
    theorem=7,
    in_contexts=12,
)
def minimality(trial: Trial) -> None:
    """After every update, each constraint holds exactly the distances that solutions take
    (Theorem 7).
    """
    trial.against_z3("network")
    if trial.subject.is_reference:
        # A distance that is wrong in one scenario may be right in another, and so go unseen above.
        require_right_reply(trial, trial.context, "labeled")


@law(
    draws.NETWORKS,
    hard=draws.HARD_NETWORKS,
    asks=("il_sets",),
    or_verdicts=True,
    theorem=8,
    in_contexts=12,
)
def il_sets_are_sound(trial: Trial) -> None:
    """After every update, no solution makes all the labels of an I-L-Set true (Theorem 8)."""
    trial.against_z3("il_sets", soundness_only=True)


@law(
    draws.NETWORKS,
    hard=draws.HARD_NETWORKS,
    asks=("il_sets",),
    or_verdicts=True,
    needs_exact=True,
    theorem=8,
    in_contexts=12,
)
def il_sets_are_complete(trial: Trial) -> None:
    """After every update, the I-L-Sets are all the minimal label sets without a solution
    (Definition 4, Theorem 8).
    """
    if faults := list(trial.faults_after_each_update("il_sets")):
        raise worst_of(trial, faults)


@law(draws.NETWORKS, asks=("consistent",), theorem=5, in_contexts=12)
def verdict(trial: Trial) -> None:
    """After every update, the network is called consistent exactly when it has a solution
    (Theorem 5).
    """
    trial.against_z3("consistent")


@law(draws.PLAIN_NETWORKS, asks=("labeled",))
def labeled_elements(trial: Trial) -> None:
    """After every update, the elements that apply in a scenario give exactly its distances
    (section 4.4).
    """
    trial.against_z3("labeled")


# Updating


@law(draws.CONSTRAINT_AND_INPUT, operations=("consistency_test",))
def consistency_test(apply: Apply, operands: Operands) -> None:
    """The test is true if the input b meets a in some scenario, and its I-L-Sets then rule out
    the scenarios in which b does not (section 4.1.1, Figure 3).
    """
    require_right_rulings(apply("consistency_test", operands), operands)


@law(draws.NETWORKS, asks=("accepted",), or_verdicts=True, theorem=5, in_contexts=12)
def acceptance(trial: Trial) -> None:
    """An update is accepted exactly when its context still has a solution with it (Figure 2)."""
    trial.against_z3("accepted")


@law(draws.NETWORKS)
def adding_keeps_a_network_right(trial: Trial) -> None:
    """`add` rejects exactly what leaves no solution, and what it builds is minimal, however late
    a point or a context comes (Figures 2 and 14).
    """
    *_, network = growing(trial)
    require_right_answers(trial, network, list(network.problem.tree.contexts)[-1])


@law(draws.NETWORKS)
def networks_never_change(trial: Trial) -> None:
    """An update, accepted or rejected, leaves the network that it was made on as it was
    (Figure 2).
    """

    def snapshot(network: Network) -> object:
        tcn = network._state.tcn
        return network.problem, dict(tcn.edges), set(tcn.il_sets)

    only_if(trial.problem.constraints)
    for network, as_it_was in [(network, snapshot(network)) for network in growing(trial)]:
        require(snapshot(network) == as_it_was, "a network has changed")


@law(draws.METRIC_NETWORKS)
def retracting_forgets(trial: Trial) -> None:
    """Without a constraint, a network has the distances that the others allow (section 4.1)."""
    only_if(trial.problem.constraints)
    first, *others = (replace(one, name=None) for one in trial.problem.constraints)
    named = replace(trial.problem, constraints=(replace(first, name="first"), *others))
    network = Network.of(named).retract("first")
    truth = trial.truths.of(trial.case, asserted=tuple(range(1, len(others) + 1)))
    for (p, q), ranges in truth.network.items():
        require_equal(f"{q} - {p}", network.distance(p, q, context=trial.context).ranges, ranges)


# The other questions


@law(draws.NETWORKS, asks=QUERIES, on_reference=True)
def a_network_answers_rightly(trial: Trial) -> None:
    """Each query of a `Network` gives what its solutions do (sections 4.3 and 4.4)."""
    asks = [ask for ask in trial.case.question.asks if ask in QUERIES]
    require_right_answers(trial, trial.network, trial.context, asks)


@law(draws.NETWORKS)
def scenarios_are_the_choices_that_can_hold(trial: Trial) -> None:
    """The scenarios are exactly the ways to take a label of each disjunction that have a
    solution (section 2).
    """
    every = ways_to_choose(trial, trial.problem.labels_in(trial.context))
    expected = [set(one) for one in every if trial.truth.solution(*map(Holds, one)) is not None]
    found = list(map(set, trial.network.scenarios(context=trial.context)))
    require_equal("the list of scenarios", found, expected)


@law(draws.NETWORKS, asks=("solution",), or_verdicts=True)
def solutions(trial: Trial) -> None:
    """After every update, a solution is given if there is one, and satisfies every constraint
    (Theorem 11).
    """
    trial.against_z3("solution")


@law(draws.NETWORKS, asks=("windows",), or_verdicts=True, theorem=7, in_contexts=12)
def windows(trial: Trial) -> None:
    """After every update, each point's window holds exactly the times that solutions give it
    (Theorem 7).
    """
    trial.against_z3("windows")


@law(draws.NETWORKS_WITH_PAIRS, asks=("network", "labeled", "relations"))
def pairs(trial: Trial) -> None:
    """A question that names pairs is answered for those, with the values that solutions take
    (Theorem 7).
    """
    only_if(trial.capabilities.pairs)
    problem, question = trial.case
    asks = [ask for ask in question.asks if ask in ("network", "relations")]
    asks += ["labeled"] if "labeled" in question.asks and is_plain(problem) else []
    # If the question names no pairs, ask for a few, in reverse order and with their ends swapped.
    kinds = (problem.all_points, problem.intervals)
    some = tuple(pair for names in kinds for pair in islice(combinations(names[::-1], 2), 2))
    only_if(asks and some)
    limited = Question(tuple(asks), context=question.context, pairs=question.pairs or some)
    for ask in asks:
        for judged in trial.faults(Case(problem, limited), ask):
            raise judged.violation()


@law(draws.NETWORKS, asks=("conflict",), or_verdicts=True)
def conflicts(trial: Trial) -> None:
    """A conflict has no solution, and has one when any of its constraints is dropped
    (Theorem 5).
    """
    trial.against_z3("conflict")


@law(draws.NETWORKS, asks=("core",), or_verdicts=True)
def cores(trial: Trial) -> None:
    """A core is given exactly when there is no solution, and its constraints have none
    (Theorem 5).
    """
    trial.against_z3("core")


@law(draws.HISTORIES, asks=ALL_ASKS)
def histories(trial: Trial) -> None:
    """Each step of a history is answered for exactly the constraints that are asserted then
    (Figure 9).
    """
    only_if(trial.case.question.history)
    trial.against_z3("history")


# Inside the closed network


@law(draws.NETWORKS, theorem=6)
def closure_is_path_consistent(trial: Trial) -> None:
    """After the three loops, no path through a third node narrows any element (Theorem 6)."""
    branches = trial.state.branches(trial.context)
    only_if(branches and len(trial.problem.all_points) > 2)
    tcn = branches[0].tcn
    for i, k, j in permutations(trial.problem.all_points[:5], 3):
        if i < j:  # The other direction is its inverse.
            through = tcn.algebra.compose(tcn.between(i, k), tcn.between(k, j))
            for x, y, _ in tcn.algebra.matches(tcn.between(i, j), through):
                require(RangeSet([x.value]) <= RangeSet([y.value]), f"{j} - {i}: {y} narrows {x}")


@law(draws.NETWORKS)
def batch_closure_agrees(trial: Trial) -> None:
    """The transitive closure of all inputs at once gives the incremental network and I-L-Sets
    (section 4).
    """
    problem, context, network = trial.problem, trial.context, trial.network
    only_if(branches_of(problem.tree, context) == [context])
    at_once = batch_state(problem, context).branches(ROOT)
    il_sets = queries.il_sets(at_once, problem.labels_in(context))
    require_equal("at once, the set of I-L-Sets", il_sets, network.il_sets(context=context))
    for p, q in combinations(problem.all_points, 2):
        distance = queries.distance(at_once, p, q, problem.time == "integer")
        require_equal(f"at once, {q} - {p}", distance, network.distance(p, q, context=context))


@law(draws.NETWORKS, theorem=3)
def no_element_is_inconsistent(trial: Trial) -> None:
    """No element that the closure stores rests on an I-L-Set (Theorem 3)."""
    tcn = trial.state.tcn
    only_if(tcn.edges and tcn.il_sets)
    for element in (element for constraint in tcn.edges.values() for element in constraint):
        require(not any(one <= element.labels for one in tcn.il_sets), f"{element} is stored")


@law(draws.NETWORKS, theorem=1)
def supersets_are_inconsistent(trial: Trial) -> None:
    """An I-L-Set with one more label is an I-L-Set: the reference says so, and z3 agrees
    (Theorem 1).
    """
    labels = trial.problem.labels_in(trial.context)
    il_sets = trial.network.il_sets(context=trial.context)
    only_if(il_sets and labels)
    for known, extra in islice(zip(trial.truth.il_sets, labels, strict=False), 3):
        larger = sorted({*known, extra})
        require(il_sets.inconsistent(frozenset(larger)), f"{larger} is called consistent")
        require(trial.truth.solution(*map(Holds, larger)) is None, f"{larger} has a solution")


@law(draws.NETWORKS, theorem=9)
def label_sets_decide(trial: Trial) -> None:
    """Labels can hold together exactly when they include no I-L-Set (Theorem 9)."""
    labels = trial.problem.labels_in(trial.context)
    only_if(labels)
    il_sets = trial.network.il_sets(context=trial.context)
    # Each set costs a call of z3, so only about a dozen small ones are tried, evenly spaced.
    small = [one for size in (1, 2, 3) for one in combinations(labels[:12], size)]
    for one in small[:: len(small) // 12 + 1]:
        can_hold = trial.truth.solution(*map(Holds, one)) is not None
        require(can_hold != il_sets.inconsistent(frozenset(one)), f"{one} is misjudged")


# Changes that must change no answer


@law(draws.NETWORKS, asks=COMPARED, needs_exact=True)
def order_changes_nothing(trial: Trial) -> None:
    """Asserting the constraints in another order gives the same answers (Theorem 7)."""
    only_if(len(trial.problem.constraints) > 1)
    backwards = invariants.in_reverse_order(trial.problem)
    invariants.require_unchanged(trial, backwards, "in reverse order")


@law(draws.NETWORKS, asks=COMPARED, needs_exact=True)
def renaming_changes_nothing(trial: Trial) -> None:
    """Exchanging the names of points, intervals, labels and contexts exchanges the answers
    (section 2).
    """
    before = meaning(trial, trial.problem, compared_question(trial))
    expected = invariants.with_names_exchanged(before)
    after = meaning(trial, *expected.case)
    require_same(trial, before._replace(values=expected.values), after, "under other names")


@law(draws.NETWORKS, asks=COMPARED, needs_exact=True)
def reversing_changes_nothing(trial: Trial) -> None:
    """Writing every distance and relation from its other side gives the same answers
    (section 4.1).
    """
    turned = everywhere(trial.case, turned_round).problem
    invariants.require_unchanged(trial, turned, "with every edge reversed")


@law(draws.NETWORKS, asks=COMPARED, needs_exact=True)
def scaling_changes_nothing(trial: Trial) -> None:
    """Multiplying every number by one factor multiplies every distance by it. In integer time
    that keeps only the verdict, and only on closed whole bounds (section 2).
    """
    question, has_fractions = compared_question(trial), "fractions" in trial.capabilities.features
    if trial.problem.time == "integer":
        only_if(trial.case.features().isdisjoint({"strict", "fractions", "allen", "logic"}))
        question, has_fractions = replace(question, asks=("consistent",)), False
    factor = Fraction(7, 3) if has_fractions else 3
    try:
        scaled = with_numbers(trial.case, lambda number: number * factor).problem
    except InputError:
        raise Inapplicable from None  # A number has grown past the limit on digits.
    before = meaning(trial, trial.problem, question)
    expected = invariants.with_distances(before, lambda end: end * factor)
    require_same(trial, expected, meaning(trial, scaled, question), f"scaled by {factor}")


@law(draws.NETWORKS, asks=("accepted",), needs_exact=True)
def rejection_changes_nothing(trial: Trial) -> None:
    """Later updates fare as they would have if a rejected one had never been tried (Figure 2)."""
    only_if("accepted" in trial.case.question.asks and not trial.capabilities.tolerance)
    whole = Case(trial.problem, Question(("accepted",)))
    verdicts = trial.answer(whole).accepted
    only_if(False in verdicts)
    first = verdicts.index(False)
    rest = Case(invariants.without(trial.problem, {first}), whole.question)
    only_if(invariants.exact_asks(trial, whole, rest))
    expected, others = verdicts[:first] + verdicts[first + 1 :], trial.answer(rest).accepted
    if others != expected:
        message = f"without constraint {first}, {expected} becomes {others}"
        raise Violation(message, doubted=(whole, rest))
