"""Context-Update and Context-Closure (Figures 14 and 15)."""

from dataclasses import replace

from ltcn_ref.algebra import ILSets, LabeledConstraint
from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.labels import LabelSet, context_label
from ltcn_ref.closure.contexts import contexts_in, path_labels, seen_from, written_back
from ltcn_ref.closure.steps import Observer, Step, unobserved
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.closure.updating import put_labels, updating
from ltcn_ref.encoding.lowering import Lowered
from ltcn_ref.model import Range
from ltcn_ref.model.contexts import ContextTree


def context_update(
    tcn: TCN[Range], tree: ContextTree, new: Lowered, context: str, observe: Observer = unobserved
) -> TCN[Range]:
    """Figure 14: assert inputs and I-L-Sets in a context, and so in all beneath it.

    Every set that is recorded carries the context's labels (erratum fig14-test-sets). A context
    that is left without a solution becomes an I-L-Set itself, as in section 7.2.
    """
    path = path_labels(tree, context)
    before, labeled = tcn, []
    for one in new.inputs:
        if not any(c.labels == one.labels and c.given <= path for c in tcn.choices):
            tcn, constraint = put_labels(tcn, one, path)  # Put-label-context
            labeled.append((one.source, constraint, one.target))
    observe(Step("labels", None, before, tcn))
    # The sets go in first, so that no element is derived only for them to remove it.
    asserted = tuple(labels | path for labels in new.il_sets)
    before, tcn = tcn, tcn.with_il_sets(asserted)
    observe(Step("asserted sets", None, before, tcn, found=asserted))
    for i, constraint, j in labeled:
        tcn = context_closure(tcn, tree, i, constraint, j, context, observe)
    return tcn


def context_closure(
    tcn: TCN[V],
    tree: ContextTree,
    i: str,
    new: LabeledConstraint[V],
    j: str,
    context: str,
    observe: Observer = unobserved,
) -> TCN[V]:
    """Figure 15: the test and the three loops, downwards through a context and its successors.

    The figure runs its loops on all elements at once, and so combines a context's elements with
    looser ones of its ancestors. Here each context is updated alone, on the elements that hold in
    it. One that has no elements of its own needs no update: it inherits the result.
    """
    owners = {contexts_in(element.labels) for lc in tcn.edges.values() for element in lc}
    previous = tcn
    for below in tree.subtree(context):
        path = path_labels(tree, below)
        if below == context or path in owners:
            view = seen_from(replace(previous, il_sets=tcn.il_sets), tree, below)
            updated = updating(view, i, new.with_labels(path), j, observe)
            tcn = written_back(tcn, tree, below, view, updated)
    return tcn if tcn.il_sets is previous.il_sets else tcn.pruned()


def withdrawn(tcn: TCN[V], tree: ContextTree, context: str) -> TCN[V]:
    """Section 7.3: make a context's label an I-L-Set, which removes all that rests on it.

    Every trace of its labels then goes too, so that their names are free again.
    """
    gone: LabelSet = frozenset(map(context_label, tree.subtree(context)))
    tcn = tcn.with_il_sets([frozenset({context_label(context)})])
    choices = tuple(choice for choice in tcn.choices if not choice.given & gone)
    kept = {label for choice in choices for label in choice.labels}
    gone |= {label for choice in tcn.choices for label in choice.labels} - kept
    il_sets = ILSets(frozenset(labels for labels in tcn.il_sets if not labels & gone))
    return replace(tcn, il_sets=il_sets, choices=choices)
