"""The transitive closure algorithm on labeled constraints (sections 2 and 4).

All inputs go in first, and are closed together: a second way to the incremental network.
"""

from itertools import combinations

from ltcn_ref.algebra import LabeledConstraint
from ltcn_ref.algebra.calculus import METRIC, V
from ltcn_ref.closure.loops import narrowed
from ltcn_ref.closure.state import State
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.closure.updating import consistency_test, put_labels
from ltcn_ref.encoding.lowering import lower_all
from ltcn_ref.model import ROOT, Problem
from ltcn_ref.model.contexts import ContextTree


def restricted(tcn: TCN[V], i: str, new: LabeledConstraint[V], j: str) -> TCN[V]:
    """lc_ij ← lc_ij ⊕ new, with its clashes recorded and nothing propagated."""
    tcn = tcn.with_il_sets(consistency_test(tcn.algebra, tcn.between(i, j), new))
    current = tcn.between(i, j)
    result = narrowed(tcn, current, new)
    return tcn if result is current else tcn.with_edges({(i, j): result})


def transitive_closure(tcn: TCN[V]) -> TCN[V]:
    """lc_ij ← lc_ij ⊕ (lc_ik ⊗ lc_kj) for all i, j and k, until nothing changes."""
    nodes = sorted({node for pair in tcn.edges for node in pair})
    previous = None
    while tcn is not previous:
        previous = tcn
        for k in nodes:
            for i, j in combinations(tcn.neighbours(k), 2):
                through = tcn.algebra.compose(tcn.between(i, k), tcn.between(k, j))
                tcn = restricted(tcn, i, through, j)
    return tcn


def batch_state(problem: Problem, context: str = ROOT) -> State:
    """The constraints of a context and its ancestors, closed at once, without contexts."""
    path = problem.tree.path(context)
    lowered, meanings = lower_all(problem, (c for c in problem.constraints if c.context in path))
    tcn = TCN(METRIC)
    labeled = []
    for one in lowered.inputs:
        tcn, constraint = put_labels(tcn, one)
        labeled.append((one.source, constraint, one.target))
    tcn = tcn.with_il_sets(lowered.il_sets)
    for i, constraint, j in labeled:
        tcn = restricted(tcn, i, constraint, j)
    return State(transitive_closure(tcn), ContextTree.of(()), meanings)
