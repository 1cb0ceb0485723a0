"""Listing the consistent scenarios of a network, which section 2 calls finding "all solutions"."""

from collections.abc import Iterable, Iterator, Sequence

from ltcn_ref.closure.state import State
from ltcn_ref.model import Constraint
from ltcn_ref.model.effort import check_budget


def scenarios(
    branches: Sequence[State], constraints: Iterable[Constraint]
) -> Iterator[frozenset[str]]:
    """Yield each way to take one label of every disjunction, so that all hold in some solution.

    `branches` has a closed network for each branch of the context (see `answering.branches`). The
    search is depth-first, in the order of the constraints. It meets no dead ends: a solution
    satisfies some disjunct of each constraint, so labels that can hold together lead to a scenario.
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
    """Return the branch with a label's statement added, unless the label is in its network."""
    if label in branch.meanings.in_network:
        return branch
    return branch.add(Constraint(branch.meanings.statements[label]))
