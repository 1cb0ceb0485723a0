"""Closure (section 4.2, Figure 5), which propagates one changed constraint to every other pair."""

from itertools import product

from ltcn_ref.algebra.calculus import V
from ltcn_ref.closure.steps import Observer, Step, unobserved
from ltcn_ref.closure.tcn import TCN


def closure(tcn: TCN[V], n_i: str, n_j: str, observe: Observer = unobserved) -> TCN[V]:
    """Return the network made minimal again, after lc_ij has changed (Figure 5)."""
    compose, intersect = tcn.algebra.compose, tcn.algebra.intersect
    lc_ij, lc_ji = tcn.between(n_i, n_j), tcn.between(n_j, n_i)

    # The figure's guards, lc_jk ≠ U and lc_il ≠ U. The text says "previously connected", so both
    # are tested before any loop adds an edge. Neither takes n_i or n_j (erratum fig5-ranges).
    every_k = tcn.neighbours(n_j, but=n_i)
    every_l = tcn.neighbours(n_i, but=n_j)

    # First loop: n_i → n_j → n_k
    modified_k = []
    for n_k in every_k:
        lc_ik = tcn.between(n_i, n_k)
        result = intersect(lc_ik, compose(lc_ij, tcn.between(n_j, n_k)))
        if tcn.is_tighter(result, lc_ik):
            tcn = tcn.with_edge(n_i, n_k, tcn.merged(result))
            modified_k.append(n_k)
    observe(Step("first loop", tcn))

    # Second loop: n_j → n_i → n_l
    modified_l = []
    for n_l in every_l:
        lc_jl = tcn.between(n_j, n_l)
        result = intersect(lc_jl, compose(lc_ji, tcn.between(n_i, n_l)))
        if tcn.is_tighter(result, lc_jl):
            tcn = tcn.with_edge(n_j, n_l, tcn.merged(result))
            modified_l.append(n_l)
    observe(Step("second loop", tcn))

    # Third loop: n_l → n_i → n_j → n_k. As footnote 1 allows, the first loop's lc_ik stands for
    # lc_ij ⊗ lc_jk, and only the nodes at which the first two loops modified something are visited.
    for n_l, n_k in product(modified_l, modified_k):
        if n_l != n_k:
            lc_lk = tcn.between(n_l, n_k)
            result = intersect(lc_lk, compose(tcn.between(n_l, n_i), tcn.between(n_i, n_k)))
            if tcn.is_tighter(result, lc_lk):
                tcn = tcn.with_edge(n_l, n_k, tcn.merged(result))
    observe(Step("third loop", tcn))
    return tcn
