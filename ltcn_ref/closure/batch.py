"""The transitive closure algorithm on labeled constraints (sections 2 and 4).

All constraints are added first, and path consistency then runs until nothing changes. The property
tests compare the result with that of Figure 2. This algorithm also suits any calculus, whereas
Figure 5's single pass needs ⊗ to distribute over ⊕.
"""

from collections.abc import Iterable
from itertools import combinations

from ltcn_ref.algebra import LabeledConstraint
from ltcn_ref.algebra.calculus import METRIC, V
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.algebra.labels import Choice
from ltcn_ref.answering.branches import constraints_in
from ltcn_ref.closure.repair import made_inconsistent, repaired
from ltcn_ref.closure.state import State, with_asserted_sets
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.closure.updating import consistency_test, put_labels
from ltcn_ref.encoding.lowering import lower_all
from ltcn_ref.model import ROOT, Problem
from ltcn_ref.model.contexts import ContextTree


def transitive_closure(tcn: TCN[V], inputs: Iterable[Input[V]]) -> TCN[V]:
    """Return the network with `inputs` added, closed so that no lc_ik ⊗ lc_kj narrows lc_ij."""
    for c_ij in inputs:
        new, label_sets = put_labels(c_ij)
        tcn = repaired(tcn.with_choice(Choice(c_ij.labels)), label_sets)
        tcn = _narrowed(tcn, c_ij.source, c_ij.target, new)
    nodes = sorted({node for pair in tcn.edges for node in pair})
    previous = None
    while tcn != previous:
        previous = tcn
        for k in nodes:
            for i, j in combinations(tcn.neighbours(k), 2):
                derived = tcn.algebra.compose(tcn.between(i, k), tcn.between(k, j))
                tcn = _narrowed(tcn, i, j, derived)
    return tcn


def _narrowed(tcn: TCN[V], i: str, j: str, other: LabeledConstraint[V]) -> TCN[V]:
    """Return the network after lc_ij ← lc_ij ⊕ other.

    The network is not minimal yet, so even a derived constraint needs the consistency test.
    """
    existing = tcn.between(i, j)
    test = consistency_test(tcn.algebra, existing, other)
    if not test.is_consistent:
        return made_inconsistent(tcn)
    tcn = repaired(tcn, test.il_sets)
    result = tcn.algebra.intersect(existing, other)
    if tcn.is_tighter(result, existing):
        tcn = tcn.with_edge(i, j, tcn.merged(result))
    return tcn


def batch_state(problem: Problem, context: str = ROOT) -> State:
    """Close the constraints of a context and its ancestors at once, as a state without contexts."""
    lowered, meanings = lower_all(problem, constraints_in(problem, context))
    start = with_asserted_sets(TCN(METRIC), lowered)
    return State(transitive_closure(start, lowered.inputs), ContextTree.of(()), meanings)
