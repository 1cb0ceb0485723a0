"""One labeled network for a whole tree of contexts (sections 7.1 and 7.3).

An element belongs to the deepest context among its labels. A context holds elements of its own
only for the pairs on which it says more than its parent; for the rest it inherits. The root's
label, W0, is always true, so no label set holds it.

Sibling contexts exclude each other, and the paper stores an I-L-Set for each pair of them. Here
none is stored, because they are quadratically many and no step joins the labels of siblings: each
operation works within one context, and the repair checks `labels.on_one_path`.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

from ltcn_ref.algebra import Element, ILSets, LabeledConstraint
from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.labels import Choice, LabelSet, context_label, contexts_in
from ltcn_ref.algebra.merging import merged
from ltcn_ref.closure.repair import repaired
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.model.contexts import ROOT, ContextTree
from ltcn_ref.model.questions import Pair


def path_labels(tree: ContextTree, context: str) -> LabelSet:
    """The labels of a context and its ancestors, which all of its elements carry."""
    return frozenset(map(context_label, tree.path(context)[:-1]))


def get(tcn: TCN[V], i: str, j: str, context: str) -> LabeledConstraint[V]:
    """The elements of a context and of all beneath it."""
    label = context_label(context)
    return tcn.between(i, j).where(lambda labels: context == ROOT or label in labels)


def get_upward(
    tcn: TCN[V], tree: ContextTree, i: str, j: str, context: str
) -> LabeledConstraint[V]:
    """What `get` gives, and if the context has no elements of its own, those that it inherits.

    The climb repeats until it finds them (erratum ctx-get-upward). Elements of a successor do not
    stop it, as they do in the text: they say nothing of the context itself (get-upward-stops).
    """
    path = path_labels(tree, context)
    by_owner = defaultdict(list)
    for element in tcn.between(i, j):
        by_owner[contexts_in(element.labels)].append(element)
    deepest_first = sorted(by_owner, key=len, reverse=True)
    inherited = next((by_owner[owner] for owner in deepest_first if owner <= path), [])
    return LabeledConstraint(get(tcn, i, j, context).elements.union(inherited))


def context_constraints(
    tcn: TCN[V], tree: ContextTree, i: str, j: str, context: str
) -> LabeledConstraint[V]:
    """Context-Constraints (section 7.3): get-upward, less the elements of successors.

    Each element is given the context's labels, which removes an inherited one that this context
    rules out. The paper keeps those, and Theorem 12 fails by them (erratum theorem-12).
    """
    path = path_labels(tree, context)
    own = get_upward(tcn, tree, i, j, context).where(lambda labels: contexts_in(labels) <= path)
    return own.with_labels(path).where(lambda labels: not tcn.il_sets.inconsistent(labels))


def contexts_to_update(tcn: TCN[V], tree: ContextTree, context: str, *pairs: Pair) -> list[str]:
    """A context, and those beneath it that have elements of their own on some of these pairs.

    The others inherit every operand, and so the result as well. Parents come first.
    """
    owners = {contexts_in(element.labels) for pair in pairs for element in tcn.between(*pair)}
    below = tree.subtree(context)
    return [one for one in below if one == context or path_labels(tree, one) in owners]


def assigned_downwards(
    tcn: TCN[V],
    tree: ContextTree,
    i: str,
    j: str,
    context: str,
    results: Mapping[str, LabeledConstraint[V]],
) -> TCN[V]:
    """lc_ij ← (lc_ij - get(i, j, context)) ∪ results, for each of the `contexts_to_update`.

    As in `TCN.assigned`, elements are merged, and if no result is tighter this very network is
    returned. A result that says only what its context inherits is not stored (Theorem 13).
    """
    own = {one: context_constraints(tcn, tree, i, j, one) for one in results}
    tighter = [one for one in results if tcn.is_tighter(results[one], own[one])]
    if not tighter:
        return tcn
    own |= {one: merged(results[one], tcn.choices, tcn.il_sets) for one in tighter}

    others = tcn.between(i, j).elements - get(tcn, i, j, context).elements
    tcn = tcn.with_edge(i, j, LabeledConstraint(others))
    for one, constraint in own.items():
        if one == ROOT or tcn.is_tighter(constraint, context_constraints(tcn, tree, i, j, one)):
            added = {Element(value, _interned(labels)) for value, labels in constraint}
            tcn = tcn.with_edge(i, j, LabeledConstraint(tcn.between(i, j).elements | added))
    return tcn


@lru_cache(maxsize=2**16)
def _interned(labels: LabelSet) -> LabelSet:
    """Return one object for all equal label sets, so that comparing long ones takes one step."""
    return labels


def flattened(tcn: TCN[V], tree: ContextTree, context: str) -> TCN[V]:
    """One context as a network without contexts, for the queries of sections 4.4 and 6."""
    path = path_labels(tree, context)
    edges = {
        pair: context_constraints(tcn, tree, *pair, context).without_labels(path)
        for pair in tcn.edges
    }
    choices = tuple(dict.fromkeys(Choice(c.labels) for c in tcn.choices if c.given <= path))
    visible = path.union(*(choice.labels for choice in choices))
    il_sets = ILSets.of(labels - path for labels in tcn.il_sets if labels <= visible)
    return TCN(tcn.calculus, edges, il_sets, choices)


def withdrawn(tcn: TCN[V], tree: ContextTree, context: str) -> TCN[V]:
    """Section 7.3: make a context's label an I-L-Set, which removes all that rests on it.

    Every trace of its labels then goes too, so that their names are free again.
    """
    gone: LabelSet = frozenset(map(context_label, tree.subtree(context)))
    tcn = repaired(tcn, [path_labels(tree, context)])
    choices = tuple(choice for choice in tcn.choices if not choice.given & gone)
    kept = {label for choice in choices for label in choice.labels}
    gone |= {label for choice in tcn.choices for label in choice.labels} - kept
    il_sets = ILSets(frozenset(labels for labels in tcn.il_sets if not labels & gone))
    return replace(tcn, il_sets=il_sets, choices=choices)
