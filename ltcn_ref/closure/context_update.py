"""Context-Update (section 7.1, Figure 14)."""

from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.labels import Choice, LabelSet
from ltcn_ref.closure.context_loops import context_closure
from ltcn_ref.closure.contexts import (
    assigned_downwards,
    context_constraints,
    contexts_to_update,
    get_upward,
    path_labels,
)
from ltcn_ref.closure.repair import repaired
from ltcn_ref.closure.steps import Observer, Step, unobserved
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.closure.updating import Disjuncts, LabeledInput, consistency_test, put_labels
from ltcn_ref.model.contexts import ContextTree


def context_update(
    tcn: TCN[V],
    tree: ContextTree,
    n_i: str,
    disjuncts: Disjuncts[V],
    n_j: str,
    context: str,
    observe: Observer = unobserved,
) -> TCN[V] | None:
    """Figure 14: `updating`, in a context and so in all beneath it. `None` is "Return (false)".

    The figures depart from the paper's in one way, here and in `context_closure`. The paper
    combines whole constraints, and so a context's elements with the looser ones of its ancestors,
    which breaks Theorem 12. Here each context gets a result of its own:

    - an operand lc_ij stands for `context_constraints`, the elements that hold in that context;
    - lc_ij ← (lc_ij - get(n_i, n_j, context)) ∪ … is `assigned_downwards`, given those results.

    A successor that the input leaves no solution becomes an I-L-Set by the repair (section 7.2).
    """
    new = put_label_context(disjuncts, path_labels(tree, context))
    observe(Step("labels", tcn, new.il_sets))

    existing = get_upward(tcn, tree, n_i, n_j, context)
    clashes = consistency_test(tcn.algebra, existing, new.constraint)
    observe(Step("test", tcn, clashes, (n_i, n_j), (existing, new.constraint)))
    if not tcn.algebra.intersect(existing, new.constraint):  # The first line of Figure 3.
        return None

    tcn = repaired(tcn.with_choice(new.choice), new.il_sets + clashes)
    observe(Step("repair", tcn))

    results = {
        one: tcn.algebra.intersect(context_constraints(tcn, tree, n_i, n_j, one), new.constraint)
        for one in contexts_to_update(tcn, tree, context, (n_i, n_j))
    }
    updated = assigned_downwards(tcn, tree, n_i, n_j, context, results)
    if updated is tcn:  # No distance has changed, so there is nothing to propagate.
        return tcn
    observe(Step("update", updated))
    return context_closure(updated, tree, n_i, n_j, context, observe)


def put_label_context(disjuncts: Disjuncts[V], path: LabelSet) -> LabeledInput[V]:
    """Put-label-context: Put-Labels, with the labels of a context and its ancestors as well.

    So every clash with the input carries them too, and leaves the ancestors as they were (erratum
    fig14-test-sets). The paper also adds an I-L-Set for each pair of sibling contexts. `contexts`
    says why those are not stored.
    """
    new = put_labels(disjuncts)
    choice = Choice(new.choice.labels, given=path)
    return LabeledInput(new.constraint.with_labels(path), new.il_sets, choice)
