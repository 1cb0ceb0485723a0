"""The laws about the reference's own networks."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import combinations, islice, permutations

from ltcn_properties.laws.base import Trial, law, only_if, require
from ltcn_ref import Inconsistent, Network
from ltcn_ref.algebra import Algebra, Element
from ltcn_ref.algebra.labels import contexts_in
from ltcn_ref.answering.branches import alternatives
from ltcn_ref.closure import queries
from ltcn_ref.closure.batch import batch_state
from ltcn_ref.model import ROOT, Distance, Holds, InputError, Range

# Each costs a call of z3 or a composition, and a large file has millions of them.
_LABELS_TRIED = 12
_LABEL_SETS_TRIED = 12
_NODES_TRIED = 5


def _label_sets(labels: tuple[str, ...]) -> list[tuple[str, ...]]:
    """A spread of small label sets."""
    every = [one for size in (1, 2, 3) for one in combinations(labels[:_LABELS_TRIED], size)]
    return every[:: len(every) // _LABEL_SETS_TRIED + 1]


@law(on_reference=True, theorem=1)
def supersets_are_inconsistent(trial: Trial) -> None:
    """An I-L-Set with one more label is an I-L-Set: the reference says so, and z3 agrees."""
    labels, truth = trial.problem.labels_in(trial.context), trial.truths.of(trial.case)
    il_sets = queries.il_sets(trial.state.branches(trial.context), labels)
    only_if(il_sets and labels)
    for known, extra in islice(zip(sorted(map(sorted, truth.il_sets)), labels, strict=False), 3):
        larger = sorted({*known, extra})
        require(il_sets.inconsistent(frozenset(larger)), f"{larger} is called consistent")
        require(truth.solution(*map(Holds, larger)) is None, f"{larger} has a solution")


@law(on_reference=True, theorem=9)
def label_sets_decide(trial: Trial) -> None:
    """Labels can hold together exactly when they include no I-L-Set."""
    labels, truth = trial.problem.labels_in(trial.context), trial.truths.of(trial.case)
    only_if(labels)
    il_sets = queries.il_sets(trial.state.branches(trial.context), labels)
    for one in _label_sets(labels):
        can_hold = truth.solution(*map(Holds, one)) is not None
        require(can_hold != il_sets.inconsistent(frozenset(one)), f"{one} is misjudged")


@law(on_reference=True, theorem=3)
def no_element_is_inconsistent(trial: Trial) -> None:
    """No element that the closure stores rests on an I-L-Set."""
    tcn = trial.state.tcn
    only_if(tcn.edges and tcn.il_sets)
    for element in (element for constraint in tcn.edges.values() for element in constraint):
        require(not any(one <= element.labels for one in tcn.il_sets), f"{element} is stored")


@law(on_reference=True, theorem=6)
def closure_is_path_consistent(trial: Trial) -> None:
    """After the three loops, no path through a third node narrows any element."""
    branches = trial.state.branches(trial.context)
    only_if(branches and len(trial.problem.all_points) > 2)
    tcn = branches[0].tcn
    check_path_consistency(tcn.algebra, tcn.between, trial.problem.all_points)


def check_path_consistency(
    algebra: Algebra[Range],
    between: Callable[[str, str], Iterable[Element[Range]]],
    nodes: Sequence[str],
) -> None:
    """Fail the law if a path through a third node narrows an element, in any scenario."""
    for i, k, j in permutations(nodes[:_NODES_TRIED], 3):
        if i < j:  # The other direction is its inverse.
            through = algebra.compose(between(i, k), between(k, j))
            for x, y, _ in algebra.matches(between(i, j), through):
                is_kept = algebra.calculus.is_within(x.value, y.value)
                require(is_kept, f"{j} - {i}: {y} narrows {x}")


@law(on_reference=True)
def batch_closure_agrees(trial: Trial) -> None:
    """The transitive closure of all inputs at once gives the incremental network and I-L-Sets."""
    problem, context = trial.problem, trial.context
    only_if(alternatives(problem.tree, context) == [context])
    closures = (trial.state.branches(context), batch_state(problem, context).branches(ROOT))
    first, second = (queries.il_sets(branches, problem.labels_in(context)) for branches in closures)
    require(first == second, f"the I-L-Sets are {first} one by one, and {second} at once")
    for p, q in combinations(problem.all_points, 2):
        one, other = (
            queries.distance(branches, p, q, problem.time == "integer") for branches in closures
        )
        require(one == other, f"{q} - {p} is {one} one by one, and {other} at once")


@law(on_reference=True)
def networks_never_change(trial: Trial) -> None:
    """An update, accepted or rejected, leaves the network that it was made on as it was."""
    network, history = Network.of(replace(trial.problem, constraints=())), []
    only_if(trial.problem.constraints)
    for constraint in trial.problem.constraints:
        tcn = network._state.tcn
        history.append((network, network.problem, dict(tcn.edges), set(tcn.il_sets)))
        try:
            network = network.add(constraint)
        except (Inconsistent, InputError):  # The second, if it uses a rejected one's labels.
            continue
    for earlier, *then in history:
        tcn = earlier._state.tcn
        require([earlier.problem, tcn.edges, set(tcn.il_sets)] == then, "a network has changed")


@law(on_reference=True, theorem=13, in_contexts=13)
def contexts_alone_stay_small(trial: Trial) -> None:
    """Without disjunctions, a constraint has at most one element for each context."""
    problem = trial.problem
    plain = tuple(
        c for c in problem.constraints if not c.labels and isinstance(c.formula, Distance)
    )
    only_if(problem.contexts and plain)
    tcn = Network.of(replace(problem, constraints=plain))._state.tcn
    for pair, constraint in tcn.edges.items():
        owners = {contexts_in(element.labels) for element in constraint}
        require(len(owners) == len(constraint), f"{pair} has {constraint}")
    require(all(one == contexts_in(one) for one in tcn.il_sets), f"the sets are {tcn.il_sets}")
