"""One labeled network for a whole tree of contexts (sections 7.1 and 7.3).

An element belongs to the deepest context among its labels. A context holds elements of its own
only for the pairs on which it says more than its parent; for the rest it inherits.
"""

from dataclasses import replace
from functools import lru_cache

from ltcn_ref.algebra import Element, ILSets, LabeledConstraint
from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.il_sets import exclusions
from ltcn_ref.algebra.labels import COMMON, Choice, LabelSet, Tag, context_label
from ltcn_ref.closure.tcn import TCN, Pair
from ltcn_ref.model.contexts import ROOT, ContextTree


def path_labels(tree: ContextTree, context: str) -> LabelSet:
    """The labels of a context and its ancestors, which all of its elements carry."""
    return frozenset(map(context_label, tree.path(context)[:-1]))


@lru_cache(maxsize=2**16)
def contexts_in(labels: LabelSet) -> LabelSet:
    """The context labels of a label set."""
    return frozenset(one for one in labels if isinstance(one, Tag) and one.kind == "context")


def sibling_sets(tree: ContextTree) -> list[LabelSet]:
    """Two children of one context exclude each other; none excludes itself (ctx-sibling-rule)."""
    families = tree.children.values()
    return [pair for family in families for pair in exclusions(map(context_label, family))]


def get(tcn: TCN[V], i: str, j: str, context: str) -> LabeledConstraint[V]:
    """The elements of a context and of all beneath it."""
    label = context_label(context)
    return tcn.between(i, j).where(lambda labels: context == ROOT or label in labels)


def get_upward(
    tcn: TCN[V], tree: ContextTree, i: str, j: str, context: str
) -> LabeledConstraint[V]:
    """What `get` gives, and if the context has no elements of its own, those that it inherits.

    The climb repeats until it finds them (erratum ctx-get-upward). Elements of a successor do not
    stop it, as they do in the text: they say nothing about the context itself.
    """
    path = path_labels(tree, context)
    upward = [e for e in tcn.between(i, j) if contexts_in(e.labels) <= path]
    nearest = max((contexts_in(e.labels) for e in upward), key=len, default=COMMON)
    inherited = [e for e in upward if contexts_in(e.labels) == nearest]
    return LabeledConstraint(get(tcn, i, j, context).elements.union(inherited))


def context_constraints(
    tcn: TCN[V], tree: ContextTree, i: str, j: str, context: str
) -> LabeledConstraint[V]:
    """Context-Constraints (section 7.3): get-upward, less the elements of successors.

    Each element is given the context's labels, which removes an inherited one that this context
    rules out. The paper keeps those, and Theorem 12 fails by them (erratum e6-r2).
    """
    path = path_labels(tree, context)
    own = get_upward(tcn, tree, i, j, context).where(lambda labels: contexts_in(labels) <= path)
    return own.with_labels(path).where(lambda labels: not tcn.il_sets.inconsistent(labels))


def seen_from(tcn: TCN[V], tree: ContextTree, context: str) -> TCN[V]:
    """The constraints that hold in one context, with the I-L-Sets of the whole network."""
    if len(tree.contexts) == 1:
        return tcn
    path = path_labels(tree, context)
    universal = LabeledConstraint([Element(tcn.calculus.universal, path)])
    seen = ((pair, context_constraints(tcn, tree, *pair, context)) for pair in tcn.edges)
    return replace(tcn, edges={pair: lc for pair, lc in seen if lc != universal}, given=path)


def written_back(
    tcn: TCN[V], tree: ContextTree, context: str, before: TCN[V], after: TCN[V]
) -> TCN[V]:
    """Replace a context's own elements wherever its view of them went from `before` to `after`."""
    if len(tree.contexts) == 1:
        return after
    tcn = replace(tcn, il_sets=after.il_sets)
    parent, path = tree.contexts[context].parent, after.given
    changes: dict[Pair, LabeledConstraint[V]] = {}
    for pair, own in after.edges.items():
        if pair in before.edges and own.elements <= before.edges[pair].elements:
            continue
        others = tcn.between(*pair).where(lambda labels: contexts_in(labels) != path)
        inherited = context_constraints(tcn, tree, *pair, parent).with_labels(path)
        is_inherited = context != ROOT and own.elements <= inherited.elements
        changes[pair] = others if is_inherited else LabeledConstraint([*others, *own])
    return tcn.with_edges(changes)


def flattened(tcn: TCN[V], tree: ContextTree, context: str) -> TCN[V]:
    """One context as a network without contexts, for the queries of sections 4.4 and 6."""
    if len(tree.contexts) == 1:
        return tcn
    view = seen_from(tcn, tree, context)
    path = view.given
    choices = tuple(dict.fromkeys(Choice(c.labels) for c in tcn.choices if c.given <= path))
    visible = path.union(*(choice.labels for choice in choices))
    return TCN(
        tcn.calculus,
        {pair: lc.without_labels(path) for pair, lc in view.edges.items()},
        ILSets.of(labels - path for labels in tcn.il_sets if labels <= visible),
        choices,
    )
