"""One labeled network for a whole tree of contexts (sections 7.1 and 7.3).

The figures name a context by a label set, its `path_labels`: its own label and its ancestors'. The
root's label, W0, is always true, so the root is the empty set. One context lies beneath another
exactly if its set includes the other's.

An element belongs to the context that its labels name. A context has elements of its own only for
the pairs on which it says more than its parent. For the other pairs it inherits.

Sibling contexts exclude each other, and the paper stores an I-L-Set for each pair of them. Here
none is stored, because they are quadratically many and nothing joins the labels of siblings: each
operation works within one context, and the repair checks `labels.on_one_path`.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from ltcn_ref.algebra import ILSets, LabeledConstraint
from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.labels import Choice, LabelSet, context_label, contexts_in
from ltcn_ref.closure.repair import made_inconsistent
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.model.contexts import ContextTree


def path_labels(tree: ContextTree, context: str) -> LabelSet:
    """Return the labels of a context and its ancestors, which all of its elements carry."""
    return frozenset(map(context_label, tree.path(context)[:-1]))


def get(tcn: TCN[V], i: str, j: str, context: LabelSet) -> LabeledConstraint[V]:
    """Return the elements of lc_ij that belong to a context or to one beneath it."""
    return tcn.between(i, j).where(context.issubset)


def get_upward(tcn: TCN[V], i: str, j: str, context: LabelSet) -> LabeledConstraint[V]:
    """Return what `get` does and, if the context has no elements of its own, those it inherits.

    The search goes up until it finds some (erratum ctx-get-upward). Elements of a successor do not
    stop it, unlike in the paper: they say nothing of the context itself (erratum get-upward-stops).
    """
    inherited = _nearest(by_context(tcn.between(i, j)), context)
    return LabeledConstraint(get(tcn, i, j, context).elements | inherited.elements)


def with_edge_in(
    tcn: TCN[V], i: str, j: str, context: LabelSet, new: LabeledConstraint[V]
) -> TCN[V]:
    """Return the network after lc_ij ← (lc_ij - get(n_i, n_j, context)) ∪ new."""
    others = tcn.between(i, j).elements - get(tcn, i, j, context).elements
    return tcn.with_edge(i, j, LabeledConstraint(others | new.elements))


def by_context(constraint: LabeledConstraint[V]) -> dict[LabelSet, LabeledConstraint[V]]:
    """Return the elements of a constraint, grouped by the context that they belong to."""
    groups = defaultdict(list)
    for element in constraint:
        groups[contexts_in(element.labels)].append(element)
    return {context: LabeledConstraint(elements) for context, elements in groups.items()}


def holding_in(
    tcn: TCN[V], groups: Mapping[LabelSet, LabeledConstraint[V]], context: LabelSet
) -> LabeledConstraint[V]:
    """Return the elements that hold in a context, out of those that `by_context` has grouped.

    This is Context-Constraints (section 7.3). Inherited elements are given the context's labels,
    and those that the context rules out are dropped. The paper keeps them (erratum theorem-12).
    """
    if context in groups:
        return groups[context]
    inherited = _nearest(groups, context).with_labels(context)
    return inherited.where(lambda labels: not tcn.il_sets.inconsistent(labels))


def _nearest(
    groups: Mapping[LabelSet, LabeledConstraint[V]], context: LabelSet
) -> LabeledConstraint[V]:
    """Return the elements of a context, or else of its nearest ancestor that has some."""
    for other in sorted(groups, key=len, reverse=True):
        if other <= context:
            return groups[other]
    return LabeledConstraint()


def flattened(tcn: TCN[V], context: LabelSet) -> TCN[V]:
    """Return one context as a network without contexts, for the queries of sections 4.4 and 6."""
    edges = {
        pair: holding_in(tcn, by_context(constraint), context).without_labels(context)
        for pair, constraint in tcn.edges.items()
    }
    choices = tuple(dict.fromkeys(Choice(c.labels) for c in tcn.choices if c.given <= context))
    visible = context.union(*(choice.labels for choice in choices))
    il_sets = ILSets.of(labels - context for labels in tcn.il_sets if labels <= visible)
    return TCN(tcn.calculus, edges, il_sets, choices)


def withdrawn(tcn: TCN[V], tree: ContextTree, name: str) -> TCN[V]:
    """Return the network without a context and those beneath it (section 7.3).

    Making the context inconsistent removes its elements. Its choices and I-L-Sets are then removed
    too, so that the names of their labels can be used again.
    """
    gone: LabelSet = frozenset(map(context_label, tree.subtree(name)))
    tcn = made_inconsistent(tcn, path_labels(tree, name))
    choices = tuple(choice for choice in tcn.choices if not choice.given & gone)
    kept = {label for choice in choices for label in choice.labels}
    gone |= {label for choice in tcn.choices for label in choice.labels} - kept
    il_sets = ILSets(frozenset(labels for labels in tcn.il_sets if not labels & gone))
    return replace(tcn, il_sets=il_sets, choices=choices)
