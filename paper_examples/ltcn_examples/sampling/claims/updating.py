"""Theorems 5 to 8 and 12: the properties that adding a constraint preserves."""

from itertools import combinations, product

from ltcn_examples.sampling.scenarios import scenarios_with
from ltcn_examples.sampling.updates import Snapshot, Update
from ltcn_printed.figures import PrintedTCN
from ltcn_ref.algebra import RangeSet, ranges
from ltcn_ref.algebra.labels import COMMON
from ltcn_ref.model import ROOT


def accepted_if_consistent(update: Update) -> bool | None:
    """On a minimal, consistent network, an input is accepted exactly if a solution is left."""
    before, context = update.before, update.constraint.context
    if not (update.is_input and before.is_minimal and before.scenarios_of(context)):
        return None
    left = scenarios_with(update.constraint, before.scenarios_of(context))
    return update.is_accepted == bool(left)


def closure_is_path_consistent(update: Update) -> bool | None:
    """After a closure on a minimal network, no path through a third point narrows a constraint."""
    if not (update.is_input and update.before.is_minimal):
        return None
    tcn = update.after.run.tcn
    for i, j in combinations(tcn.nodes, 2):
        values = update.after.values(i, j, ROOT)
        if not all(values <= through(tcn, i, k, j) for k in tcn.nodes if k not in (i, j)):
            return False
    return True


def through(tcn: PrintedTCN, i: str, k: str, j: str) -> RangeSet:
    """Return the values of j - i that the path through k allows: the paper's lc_ik ⊗lc lc_kj."""
    matching = {(x.value, y.value) for x, y, _ in tcn.algebra.matches(tcn.lc[i, k], tcn.lc[k, j])}
    return RangeSet(ranges.compose(first, second) for first, second in matching)


def network_stays_minimal(update: Update) -> bool | None:
    """A network that is minimal before an update is minimal after it."""
    return update.after.is_minimal if update.before.is_minimal else None


def sets_are_sound(update: Update) -> bool | None:
    """No stored I-L-Set has a solution."""
    return not any(map(update.after.can_hold, update.after.il_sets))


def sets_stay_complete(update: Update) -> bool | None:
    """I-L-Sets that are complete before an update are complete after it."""
    if not (update.before.is_minimal and _has_complete_sets(update.before)):
        return None
    return _has_complete_sets(update.after)


def _has_complete_sets(snapshot: Snapshot) -> bool:
    """Return whether every impossible set of the labels on elements includes a stored I-L-Set.

    Section 4.1.1 lets the algorithm forget the other labels.
    """
    ways = [
        [COMMON, *({label} for label in one.labels if label in snapshot.labels_on_elements)]
        for one in snapshot.run.accepted
    ]
    label_sets = (COMMON.union(*chosen) for chosen in product(*ways))
    return all(snapshot.can_hold(one) or snapshot.il_sets.inconsistent(one) for one in label_sets)
