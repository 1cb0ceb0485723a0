"""Closure (section 4.2, Figure 5): one changed constraint, carried to every other pair."""

from itertools import product

from ltcn_ref.algebra.calculus import V
from ltcn_ref.closure.steps import Observer, Step, unobserved
from ltcn_ref.closure.tcn import TCN


def closure(tcn: TCN[V], n_i: str, n_j: str, observe: Observer = unobserved) -> TCN[V]:
    """Figure 5: make the network minimal again after lc_ij has changed.

    No loop visits n_i or n_j themselves (erratum fig5-ranges). The third is as footnote 1 has it:
    it uses the first loop's lc_ik for lc_ij ⊗ lc_jk, and only what the first two have modified.
    """
    compose, intersect = tcn.algebra.compose, tcn.algebra.intersect
    start = tcn

    # First loop: n_i → n_j → n_k
    for n_k in tcn.neighbours(n_j, but=n_i):
        derived = compose(tcn.between(n_i, n_j), tcn.between(n_j, n_k))
        tcn = tcn.assigned(n_i, n_k, intersect(tcn.between(n_i, n_k), derived))
    observe(Step("first loop", tcn))

    # Second loop: n_j → n_i → n_l
    for n_l in start.neighbours(n_i, but=n_j):
        derived = compose(tcn.between(n_j, n_i), tcn.between(n_i, n_l))
        tcn = tcn.assigned(n_j, n_l, intersect(tcn.between(n_j, n_l), derived))
    observe(Step("second loop", tcn))

    # Third loop: n_l → n_i → n_j → n_k
    for n_l, n_k in product(tcn.modified_since(start, n_j), tcn.modified_since(start, n_i)):
        if n_l != n_k:
            derived = compose(tcn.between(n_l, n_i), tcn.between(n_i, n_k))
            tcn = tcn.assigned(n_l, n_k, intersect(tcn.between(n_l, n_k), derived))
    observe(Step("third loop", tcn))
    return tcn
