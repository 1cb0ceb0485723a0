"""All the scenarios of a network, one at a time: section 2's "all solutions", in dense time."""

from collections.abc import Iterable, Iterator, Sequence

from ltcn_ref.closure.state import State
from ltcn_ref.model import Constraint
from ltcn_ref.model.effort import check_budget


def scenarios(
    branches: Sequence[State], constraints: Iterable[Constraint]
) -> Iterator[frozenset[str]]:
    """Each way to take one label of every disjunction, so that all hold in some solution.

    They come in reading order. A solution satisfies some disjunct of each constraint, so labels
    that can hold together always lead to a scenario, and the next one is never far.
    """
    disjunctions = [constraint.labels for constraint in constraints if constraint.labels]
    pending: list[tuple[tuple[str, ...], Sequence[State]]] = [((), branches)]
    while pending:
        check_budget()
        chosen, living = pending.pop()
        labels = frozenset(chosen)
        if chosen:
            living = [_assuming(branch, chosen[-1]) for branch in living]
        living = [branch for branch in living if not branch.tcn.il_sets.inconsistent(labels)]
        if living and len(chosen) == len(disjunctions):
            yield labels
        elif living:
            pending += [((*chosen, label), living) for label in reversed(disjunctions[len(chosen)])]


def _assuming(branch: State, label: str) -> State:
    """The I-L-Sets can judge a label that is on elements. Any other's statement is asserted."""
    if label in branch.meanings.in_network:
        return branch
    return branch.asserting(Constraint(branch.meanings.statements[label]))
