"""The transitive closure algorithm on labeled constraints (sections 2 and 4).

All inputs go in first, and are closed together. This second way to the network checks the first.
It also suits any calculus, where Figure 5's one pass needs ⊗ to distribute over ⊕.
"""

from collections.abc import Iterable
from itertools import combinations

from ltcn_ref.algebra import LabeledConstraint
from ltcn_ref.algebra.calculus import METRIC, V
from ltcn_ref.algebra.labels import COMMON
from ltcn_ref.answering.branches import constraints_in
from ltcn_ref.closure.repair import repaired
from ltcn_ref.closure.state import State, with_asserted_sets
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.closure.updating import Disjuncts, consistency_test, put_labels
from ltcn_ref.encoding.lowering import lower_all
from ltcn_ref.model import ROOT, Problem
from ltcn_ref.model.contexts import ContextTree


def transitive_closure(tcn: TCN[V], inputs: Iterable[tuple[str, Disjuncts[V], str]]) -> TCN[V]:
    """Enter the inputs; then lc_ij ← lc_ij ⊕ (lc_ik ⊗ lc_kj) everywhere, until nothing changes."""
    for i, disjuncts, j in inputs:
        new = put_labels(disjuncts)
        tcn = repaired(tcn.with_choice(new.choice), new.il_sets)
        tcn = _restricted(tcn, i, new.constraint, j)
    nodes = sorted({node for pair in tcn.edges for node in pair})
    previous = None
    while tcn is not previous:
        previous = tcn
        for k in nodes:
            for i, j in combinations(tcn.neighbours(k), 2):
                derived = tcn.algebra.compose(tcn.between(i, k), tcn.between(k, j))
                tcn = _restricted(tcn, i, derived, j)
    return tcn


def _restricted(tcn: TCN[V], i: str, other: LabeledConstraint[V], j: str) -> TCN[V]:
    """lc_ij ← lc_ij ⊕ other. The network is not minimal yet, so even a derived one can clash."""
    existing = tcn.between(i, j)
    common = tcn.algebra.intersect(existing, other)
    clashes = consistency_test(tcn.algebra, existing, other) if common else [COMMON]
    return repaired(tcn, clashes).assigned(i, j, common)


def batch_state(problem: Problem, context: str = ROOT) -> State:
    """The constraints of a context and its ancestors, closed at once, without contexts."""
    lowered, meanings = lower_all(problem, constraints_in(problem, context))
    start = with_asserted_sets(TCN(METRIC), lowered)
    inputs = [(one.source, one.disjuncts, one.target) for one in lowered.inputs]
    return State(transitive_closure(start, inputs), ContextTree.of(()), meanings)
