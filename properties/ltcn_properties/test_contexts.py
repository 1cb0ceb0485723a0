"""Laws of contexts (section 7): one network holds a tree of them, and is minimal for each."""

from dataclasses import replace
from itertools import combinations, islice

from ltcn_oracle.allen_closure import fixed_point
from ltcn_properties.cases import is_plain
from ltcn_properties.claims import only_if, require, require_equal
from ltcn_properties.laws import draws
from ltcn_properties.laws.invariants import (
    COMPARED,
    compared_question,
    meaning,
    require_same,
    require_unchanged,
    without,
)
from ltcn_properties.laws.law import law
from ltcn_properties.laws.networks import (
    added,
    incomplete,
    require_exact_with,
    require_right_answers,
    require_right_reply,
    ways_to_choose,
)
from ltcn_properties.laws.trial import Trial
from ltcn_ref import Network, RangeSet, closure_over, path_consistency
from ltcn_ref.algebra import ILSets, context_label
from ltcn_ref.algebra.calculus import METRIC
from ltcn_ref.algebra.labels import contexts_in
from ltcn_ref.closure.other_calculi import Stated
from ltcn_ref.formats.flattening import flat_problem
from ltcn_ref.model import RELATIONS, ROOT, Allen, Distance, Holds, Range

_MOST_CONTEXTS = 13
"""How many contexts a law visits. z3 works out each one afresh, and a file may have thousands."""


def _some_contexts(network: Network) -> list[str]:
    return list(network.problem.tree.contexts)[:_MOST_CONTEXTS]


@law(draws.TREES_OF_CONTEXTS, hard=draws.HARD_TREES, in_contexts=12)
def every_context_is_minimal(trial: Trial) -> None:
    """Each context has exactly the distances and the I-L-Sets of its own solutions, and is reported
    as dead exactly when it has no solution (Definition 9, Theorem 12).
    """
    only_if(trial.problem.contexts)
    dead = trial.network.dead_contexts()
    for context in _some_contexts(trial.network):
        require_right_reply(trial, context, "network", "il_sets", "labeled")
        has_no_solution = trial.truth_in(context).solution() is None
        require_equal(f"whether {context} is dead", context in dead, has_no_solution)


@law(draws.TREES_OF_CONTEXTS)
def withdrawing_leaves_no_trace(trial: Trial) -> None:
    """After a context is withdrawn, the others are still minimal, and its name and labels can be
    used again for other constraints (section 7.3).
    """
    problem, tree = trial.case.problem, trial.problem.tree
    owners = [c.context for c in problem.constraints if c.context != ROOT]
    only_if(owners)
    withdrawn, gone = tree.contexts[owners[0]], set(tree.subtree(owners[0]))
    network = trial.network.withdraw(withdrawn.name)
    kept = tuple(c for c in problem.constraints if c.context not in gone)
    require_equal("what is left", network.problem.constraints, kept)
    require_right_answers(trial, network, list(network.problem.tree.contexts)[-1])

    network = network.add_context(withdrawn.name, withdrawn.parent)
    for one in problem.constraints:
        if one.context in gone and isinstance(one.formula, Distance):
            # The same labels, each on another range.
            other = replace(one.formula, ranges=one.formula.ranges[::-1])
            network = added(trial, network, replace(one, formula=other, context=withdrawn.name))
    require_right_answers(trial, network, withdrawn.name)


@law(draws.TREES_OF_CONTEXTS)
def queries_span_contexts(trial: Trial) -> None:
    """A distance asked in several contexts is the intersection of theirs. Asked in any child of a
    context, it is the union of the children's (section 7.3).
    """
    problem, network, context = trial.problem, trial.network, trial.context
    only_if(problem.contexts and len(problem.all_points) > 1)
    pair = p, q = problem.all_points[0], problem.all_points[-1]
    nothing = RangeSet(integer=problem.time == "integer")

    def true_in(name: str) -> RangeSet:
        return RangeSet(trial.truth_in(name).distances([pair])[pair], integer=nothing.integer)

    last = _some_contexts(network)[-1]
    in_both = network.distance_in_all(p, q, [context, last])
    require_equal(f"{q} - {p} in {context} and {last}", in_both, true_in(context) & true_in(last))
    parent, expected = problem.tree.contexts[last].parent, nothing
    for child in problem.tree.children[parent]:
        expected |= true_in(child)
    in_any = network.distance_in_any_child(p, q, context=parent)
    require_equal(f"{q} - {p} in some child of {parent}", in_any, expected)


@law(draws.TREES_OF_CONTEXTS)
def all_contexts_share_one_constraint(trial: Trial) -> None:
    """A pair has one labeled constraint for all contexts. A consistent context's distances are its
    own elements there, or else those of its nearest ancestor that has any (Definition 8, e3).
    """
    problem = incomplete(trial.problem)
    only_if(problem.contexts and len(problem.all_points) > 1)
    pair = p, q = problem.all_points[0], problem.all_points[-1]
    shared = trial.network.labeled_in_all_contexts(p, q)

    def values_of(context: str) -> RangeSet:
        path = set(map(context_label, problem.tree.path(context)[:-1]))
        own = (value for value, labels in shared if contexts_in(labels) == path)
        return RangeSet(own, integer=problem.time == "integer")

    for context in _some_contexts(trial.network):
        expected = trial.truth_in(context, problem).distances([pair])[pair]
        upward = problem.tree.path(context) if expected else [context]
        found = next(filter(None, map(values_of, upward)), RangeSet())
        require_equal(f"{q} - {p} is {shared}, which in {context}", found.ranges, expected)
        if context != ROOT and all(one.context != context for one in problem.constraints):
            require(not values_of(context), f"{shared} repeats for {context} what it inherits.")


@law(draws.ALTERNATIVES)
def labels_tell_alternatives_apart(trial: Trial) -> None:
    """In a complete context, the elements that apply in a scenario give exactly its distances,
    whichever children that scenario leaves possible (section 7.2).
    """
    problem, context = trial.problem, trial.context
    only_if(problem.tree.contexts[context].complete and is_plain(incomplete(problem)))
    pairs = combinations(problem.all_points[:5], 2)
    found = {pair: trial.network.labeled(*pair, context=context) for pair in pairs}
    scenarios = ways_to_choose(trial, problem.labels_in(context))
    possible = (one for one in scenarios if trial.truth.solution(*map(Holds, one)) is not None)
    for chosen in islice(possible, 8):
        require_exact_with(trial, chosen, found)


@law(draws.CONTEXTS_WITHOUT_CHOICES, theorem=13, in_contexts=13)
def contexts_alone_stay_small(trial: Trial) -> None:
    """Without disjunctions, a constraint has at most one element for each context (Theorem 13)."""
    problem = trial.problem
    bounds = [c for c in problem.constraints if not c.labels and isinstance(c.formula, Distance)]
    only_if(problem.contexts and bounds)
    tcn = Network.of(replace(problem, constraints=tuple(bounds)))._state.tcn
    for pair, constraint in tcn.edges.items():
        owners = {contexts_in(element.labels) for element in constraint}
        require(len(owners) == len(constraint), f"{pair} has {constraint}")
    require(all(one == contexts_in(one) for one in tcn.il_sets), f"the sets are {tcn.il_sets}")


@law(draws.CONTEXTS_OF_DISTANCES)
def contexts_serve_any_calculus(trial: Trial) -> None:
    """The closure for any calculus, run on the calculus of ranges, finds each context's distances
    and I-L-Sets (section 7.4).
    """
    problem, context, integer = trial.problem, trial.context, trial.problem.time == "integer"
    only_if(is_plain(problem) and trial.case.features().isdisjoint({"allen", "logic", "origin"}))
    stated: list[Stated[Range]] = [(point, METRIC.identity, point) for point in problem.points]
    for one in problem.constraints:
        assert isinstance(one.formula, Distance)
        ranges = [r for given in one.formula.ranges for r in RangeSet([given], integer=integer)]
        only_if(ranges and len(ranges) == len(one.formula.ranges))
        values = dict(zip(one.labels, ranges, strict=True)) if one.labels else ranges[0]
        stated.append((one.formula.source, values, one.formula.target, one.context))
    closed = closure_over(METRIC, stated, contexts=problem.contexts)
    require_equal("the I-L-Sets", closed.il_sets(context=context), ILSets.of(trial.truth.il_sets))
    for (p, q), expected in trial.truth.network.items():
        found = (value for value, _ in closed.labeled(p, q, context=context))
        require_equal(f"{q} - {p}", RangeSet(found, integer=integer).ranges, expected)


@law(draws.CONTEXTS_OF_RELATIONS)
def contexts_serve_allens_algebra(trial: Trial) -> None:
    """Over Allen's algebra, each context has what Allen's algorithm gives on its own and its
    ancestors' relations (section 7.4).
    """
    problem = trial.problem
    stated = [(c.formula, c.context) for c in problem.constraints if isinstance(c.formula, Allen)]
    only_if(stated and len(stated) == len(problem.constraints))
    for context, found in path_consistency(problem).items():
        holding = (formula for formula, owner in stated if owner in problem.tree.path(context))
        left_open, expected = fixed_point(problem.intervals, holding), None
        if left_open is not None:
            expected = tuple(
                Allen(a, b, tuple(r for r in RELATIONS if r in left_open[a, b]))
                for a, b in combinations(problem.intervals, 2)
            )
        require_equal(f"what holds in {context}", found, expected)


@law(draws.TREES_OF_CONTEXTS, asks=COMPARED, needs_exact=True, in_contexts=12)
def context_is_its_flat_problem(trial: Trial) -> None:
    """A context has the same answers as a problem without contexts that holds its own and its
    ancestors' constraints and, if it is complete, those of at least one child (section 7.2).
    """
    only_if(trial.problem.contexts)
    flat = meaning(
        trial, flat_problem(trial.problem, trial.context), compared_question(trial, ROOT)
    )
    nested = meaning(trial, trial.problem, compared_question(trial))
    require_same(trial, flat, nested, "from flat to nested")


@law(draws.TREES_OF_CONTEXTS, asks=COMPARED, needs_exact=True)
def assertions_stay_in_their_context(trial: Trial) -> None:
    """Adding a constraint to a context never changes a sibling, nor an ancestor unless the parent
    is complete (section 7.1, Figure 15).
    """
    problem, tree = trial.problem, trial.problem.tree
    owners = [c.context for c in problem.constraints if c.context != ROOT]
    only_if(owners)
    owner = owners[-1]
    parent = tree.contexts[owner].parent
    unmoved = [sibling for sibling in tree.children[parent] if sibling != owner][:1]
    if not tree.contexts[parent].complete:
        unmoved.append(parent)
    only_if(unmoved)
    below = set(tree.subtree(owner))
    bare = without(problem, {k for k, c in enumerate(problem.constraints) if c.context in below})
    for context in unmoved:
        require_unchanged(trial, bare, f"in {context}, without what {owner} asserts", context)
