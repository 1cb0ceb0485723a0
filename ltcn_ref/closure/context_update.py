"""Adding one input to a context: Context-Update (section 7.1, Figure 14)."""

from ltcn_ref.algebra import LabeledConstraint
from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.algebra.labels import Choice, LabelSet
from ltcn_ref.closure.context_algebra import ContextAlgebra
from ltcn_ref.closure.context_loops import context_closure
from ltcn_ref.closure.contexts import get_upward, with_edge_in
from ltcn_ref.closure.repair import made_inconsistent, repaired
from ltcn_ref.closure.steps import Observer, Step, unobserved
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.closure.updating import consistency_test, put_labels


def context_update(
    tcn: TCN[V], c_ij: Input[V], context: LabelSet, observe: Observer = unobserved
) -> TCN[V]:
    """Return the network with one more input in a context and all beneath it (Figure 14).

    `context` is given by its `path_labels`. The figure's true or false is whether that context is
    consistent in the result. If the input leaves a successor no solution, the repair makes the
    successor's labels an I-L-Set (section 7.2).
    """
    n_i, n_j = c_ij.source, c_ij.target
    new, label_sets = put_label_context(c_ij, context)
    observe(Step("labels", tcn, label_sets))

    existing = get_upward(tcn, n_i, n_j, context)
    test = consistency_test(tcn.algebra, existing, new)
    observe(Step("test", tcn, test.il_sets, (n_i, n_j), (existing, new)))
    if not test.is_consistent:
        return made_inconsistent(tcn, context)

    # I-L-Sets ← I-L-Sets ∪ …, for Put-label-context and for Consistency-Test
    tcn = repaired(tcn.with_choice(Choice(c_ij.labels, given=context)), label_sets + test.il_sets)
    observe(Step("repair", tcn))

    # lc_ij ← (lc_ij - get(n_i, n_j, context)) ∪ (lc_ij ⊕ lc'_ij)
    algebra, lc_ij = ContextAlgebra(tcn, context), tcn.between(n_i, n_j)
    result = algebra.intersect(lc_ij, new)
    if not algebra.is_tighter(result, lc_ij):
        return tcn  # No distance has changed, so there is nothing to propagate.
    tcn = with_edge_in(tcn, n_i, n_j, context, algebra.shortened(result, lc_ij))
    observe(Step("update", tcn))

    return context_closure(tcn, n_i, n_j, context, observe)


def put_label_context(
    c_ij: Input[V], context: LabelSet
) -> tuple[LabeledConstraint[V], list[LabelSet]]:
    """Return an input's elements, each with the context's labels added, and its I-L-Sets.

    Every I-L-Set that Consistency-Test finds then has the context's labels, so it does not affect
    the ancestors (erratum fig14-test-sets). The paper also adds an I-L-Set for each pair of sibling
    contexts. The module `contexts` says why those are not stored.
    """
    new, label_sets = put_labels(c_ij)
    return new.with_labels(context), label_sets
