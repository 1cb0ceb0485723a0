"""Context-Closure (section 7.1, Figure 15)."""

from itertools import product

from ltcn_ref.algebra.calculus import V
from ltcn_ref.closure.contexts import assigned_downwards, context_constraints, contexts_to_update
from ltcn_ref.closure.steps import Observer, Step, unobserved
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.model.contexts import ContextTree


def context_closure(
    tcn: TCN[V],
    tree: ContextTree,
    n_i: str,
    n_j: str,
    context: str,
    observe: Observer = unobserved,
) -> TCN[V]:
    """Figure 15: the loops of Figure 5, with a body that keeps to a context and its successors.

    `context_update` says what stands for what.
    """
    start = tcn

    # First loop: n_i → n_j → n_k
    for n_k in tcn.neighbours(n_j, but=n_i):
        tcn = _loop_body(tcn, tree, n_i, n_j, n_k, context)
    observe(Step("first loop", tcn))

    # Second loop: n_j → n_i → n_l
    for n_l in start.neighbours(n_i, but=n_j):
        tcn = _loop_body(tcn, tree, n_j, n_i, n_l, context)
    observe(Step("second loop", tcn))

    # Third loop: n_l → n_i → n_j → n_k, in the short form of footnote 1
    for n_l, n_k in product(tcn.modified_since(start, n_j), tcn.modified_since(start, n_i)):
        if n_l != n_k:
            tcn = _loop_body(tcn, tree, n_l, n_i, n_k, context)
    observe(Step("third loop", tcn))
    return tcn


def _loop_body(tcn: TCN[V], tree: ContextTree, a: str, b: str, c: str, context: str) -> TCN[V]:
    """lc'_ac ← lc_ac ⊕ (lc_ab ⊗ lc_bc), and lc_ac ← (lc_ac - get(a, c, context)) ∪ lc'_ac."""
    compose, intersect = tcn.algebra.compose, tcn.algebra.intersect
    results = {}
    for one in contexts_to_update(tcn, tree, context, (a, b), (b, c), (a, c)):
        lc_ab = context_constraints(tcn, tree, a, b, one)
        lc_bc = context_constraints(tcn, tree, b, c, one)
        lc_ac = context_constraints(tcn, tree, a, c, one)
        results[one] = intersect(lc_ac, compose(lc_ab, lc_bc))
    return assigned_downwards(tcn, tree, a, c, context, results)
