"""Reading answers from closed networks.

`branches` is always the `State.branches` of one context: consistent networks whose solutions
together are that context's.
"""

from collections.abc import Iterable, Mapping, Sequence

from ltcn_ref.algebra import ILSets, LabeledConstraint, RangeSet
from ltcn_ref.algebra.resolution import resolved
from ltcn_ref.answering.branches import in_every_branch
from ltcn_ref.closure.contexts import path_labels
from ltcn_ref.closure.state import State
from ltcn_ref.encoding.cases import label_sets
from ltcn_ref.encoding.intervals import order_splits, relation_holds
from ltcn_ref.encoding.lowering import Lowered, define, joined
from ltcn_ref.model import RELATIONS, ROOT, Allen, Constraint, Formula, Not, Range
from ltcn_ref.model.contexts import ContextTree
from ltcn_ref.model.effort import check_budget


def distance(branches: Iterable[State], source: str, target: str, integer: bool) -> RangeSet:
    """Return the minimal constraint: every distance that some solution takes."""
    check_budget()
    values = (element.value for b in branches for element in b.tcn.between(source, target))
    return RangeSet(values, integer=integer)


def labeled(branches: Iterable[State], source: str, target: str) -> LabeledConstraint[Range]:
    """Return the stored labeled constraint, merged as far as the I-L-Sets now allow."""
    return LabeledConstraint(
        element
        for tcn in (branch.tcn for branch in branches)
        for element in tcn.merged(tcn.between(source, target))
    )


def in_all_contexts(
    tree: ContextTree, own: Mapping[str, LabeledConstraint[Range]]
) -> LabeledConstraint[Range]:
    """Return the union of the contexts' constraints, omitting any that equals its parent's."""
    return LabeledConstraint(
        element
        for context, constraint in own.items()
        if context == ROOT or constraint != own[tree.contexts[context].parent]
        for element in constraint.with_labels(path_labels(tree, context))
    )


def can(branches: Iterable[State], formula: Formula) -> bool:
    """Return whether some solution satisfies a formula, by adding it to each branch.

    The paper's test of labels, which needs no propagation, says yes too often (Theorem 10).
    """
    return any(branch.add(Constraint(formula)).is_consistent() for branch in branches)


def must(branches: Iterable[State], formula: Formula) -> bool:
    """Return whether every solution satisfies a formula.

    The rule of section 6.1, which looks only at labels, can be wrong (erratum query-rule).
    """
    return not can(branches, Not(formula))


def relations(branches: Iterable[State], left: str, right: str) -> tuple[str, ...]:
    """Return the relations that two intervals take in some solution.

    Once the order of each pair of their ends has a label, a relation is a label set, and
    Theorem 9 says whether it can hold. Section 5.1 asks in the same way.
    """
    found = set()
    for branch in branches:
        integer = branch.meanings.integer
        splits = order_splits(Allen(left, right, RELATIONS), integer)
        known = branch.add_lowered(Lowered(splits)).tcn.il_sets
        for relation in RELATIONS:
            cases = label_sets(relation_holds(Allen(left, right, (relation,)), integer))
            if not all(map(known.inconsistent, cases)):
                found.add(relation)
    return tuple(relation for relation in RELATIONS if relation in found)


def il_sets(branches: Iterable[State], labels: Sequence[str]) -> ILSets:
    """Return the minimal sets of these labels that no solution makes all true."""
    return in_every_branch(_il_sets(branch, labels) for branch in branches)


def _il_sets(state: State, labels: Sequence[str]) -> ILSets:
    """Return the I-L-Sets of one branch that have only these labels.

    A label that no element carries first gets I-L-Sets that make it imply the formula it names.
    Resolution then derives what follows, and drops the sets that have any other label.
    """
    meanings = state.meanings
    undefined = [label for label in labels if label not in meanings.in_network]
    definitions = joined([define(label, meanings) for label in undefined])
    tcn = state.add_lowered(Lowered(definitions.inputs)).tcn
    others = frozenset(label for choice in tcn.choices for label in choice.labels) - set(labels)
    return resolved(tcn.il_sets, definitions.il_sets, tcn.choices, forget=others)
