"""Context-Closure (section 7.1, Figure 15)."""

from itertools import product

from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.closure.context_algebra import ContextAlgebra
from ltcn_ref.closure.contexts import with_edge_in
from ltcn_ref.closure.steps import Observer, Step, unobserved
from ltcn_ref.closure.tcn import TCN


def context_closure(
    tcn: TCN[V], n_i: str, n_j: str, context: LabelSet, observe: Observer = unobserved
) -> TCN[V]:
    """Return the network made minimal again in a context and all beneath it (Figure 15).

    The loops visit the same nodes as those of `loops.closure`, which explains them.
    """
    algebra = ContextAlgebra(tcn, context)
    compose, intersect = algebra.compose, algebra.intersect
    lc_ij, lc_ji = tcn.between(n_i, n_j), tcn.between(n_j, n_i)
    every_k = tcn.neighbours(n_j, but=n_i)
    every_l = tcn.neighbours(n_i, but=n_j)

    # First loop: n_i → n_j → n_k
    modified_k = []
    for n_k in every_k:
        lc_ik = tcn.between(n_i, n_k)
        result = intersect(lc_ik, compose(lc_ij, tcn.between(n_j, n_k)))
        if algebra.is_tighter(result, lc_ik):
            tcn = with_edge_in(tcn, n_i, n_k, context, algebra.shortened(result, lc_ik))
            modified_k.append(n_k)
    observe(Step("first loop", tcn))

    # Second loop: n_j → n_i → n_l
    modified_l = []
    for n_l in every_l:
        lc_jl = tcn.between(n_j, n_l)
        result = intersect(lc_jl, compose(lc_ji, tcn.between(n_i, n_l)))
        if algebra.is_tighter(result, lc_jl):
            tcn = with_edge_in(tcn, n_j, n_l, context, algebra.shortened(result, lc_jl))
            modified_l.append(n_l)
    observe(Step("second loop", tcn))

    # Third loop: n_l → n_i → n_j → n_k, in the short form of Figure 5's footnote
    for n_l, n_k in product(modified_l, modified_k):
        if n_l != n_k:
            lc_lk = tcn.between(n_l, n_k)
            result = intersect(lc_lk, compose(tcn.between(n_l, n_i), tcn.between(n_i, n_k)))
            if algebra.is_tighter(result, lc_lk):
                tcn = with_edge_in(tcn, n_l, n_k, context, algebra.shortened(result, lc_lk))
    observe(Step("third loop", tcn))
    return tcn
