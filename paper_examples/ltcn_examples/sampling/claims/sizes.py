"""Section 4.5 and Theorem 13: how much is stored, for e constraints of at most l disjuncts."""

from itertools import combinations
from math import prod

from ltcn_examples.sampling.updates import Snapshot, Update
from ltcn_ref.algebra.labels import LabelSet


def one_element_for_each_context(update: Update) -> bool | None:
    """No constraint has more elements than there are contexts."""
    return _most_elements(update.after) <= len(update.after.run.problem.tree.contexts)


def one_element_for_each_scenario(update: Update) -> bool | None:
    """No constraint has more elements than there are scenarios, which are at most l^e."""
    return _most_elements(update.after) <= _scenario_count(update.after)


def one_set_for_each_scenario(update: Update) -> bool | None:
    """Pairs within one input (Definition 3) aside, stored I-L-Sets never outnumber scenarios."""
    return len(_sets_across_inputs(update.after)) <= _scenario_count(update.after)


def one_label_of_each_input(update: Update) -> bool | None:
    """Beside Definition 3's pairs, no stored I-L-Set has two labels of one input."""
    sets, inputs = _sets_across_inputs(update.after), update.after.run.accepted
    return all(len(labels.intersection(one.labels)) <= 1 for labels in sets for one in inputs)


def _most_elements(snapshot: Snapshot) -> int:
    return max(map(len, snapshot.run.tcn.lc.values()))


def _scenario_count(snapshot: Snapshot) -> int:
    """Return the number of scenarios, whether or not they have a solution."""
    return prod(len(one.labels) or 1 for one in snapshot.run.accepted)


def _sets_across_inputs(snapshot: Snapshot) -> frozenset[LabelSet]:
    pairs = {frozenset(two) for one in snapshot.run.accepted for two in combinations(one.labels, 2)}
    return snapshot.il_sets.sets - pairs
