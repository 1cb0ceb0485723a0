"""All the scenarios of a network, one at a time: section 2's "all solutions", in dense time."""

from collections.abc import Iterable, Iterator, Sequence

from ltcn_ref.closure.state import State
from ltcn_ref.model import Constraint
from ltcn_ref.model.effort import check_budget


def scenarios(
    branches: Sequence[State], constraints: Iterable[Constraint]
) -> Iterator[frozenset[str]]:
    """Yield each way to take one label of every disjunction, so that all hold in some solution.

    This is a depth-first search, in reading order. It meets no dead ends: a solution satisfies some
    disjunct of each constraint, so labels that can hold together always lead to a scenario.
    """
    disjunctions = [constraint.labels for constraint in constraints if constraint.labels]
    pending: list[tuple[tuple[str, ...], Sequence[State]]] = [((), branches)]
    while pending:
        check_budget()
        chosen, possible = pending.pop()
        labels = frozenset(chosen)
        if chosen:
            possible = [_assuming(branch, chosen[-1]) for branch in possible]
        possible = [branch for branch in possible if not branch.tcn.il_sets.inconsistent(labels)]
        if possible and len(chosen) == len(disjunctions):
            yield labels
        elif possible:
            for label in reversed(disjunctions[len(chosen)]):
                pending.append(((*chosen, label), possible))


def _assuming(branch: State, label: str) -> State:
    """Return the branch with a label's statement added, unless its I-L-Sets cover that label."""
    if label in branch.meanings.in_network:
        return branch
    return branch.add(Constraint(branch.meanings.statements[label]))
