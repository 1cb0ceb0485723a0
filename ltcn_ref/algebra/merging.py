"""Merging elements that have the same value whichever label of some choice is taken.

No operation of section 3.2 does this, but the paper's examples do it throughout: expression e1 of
section 4.1.1 prints [10 20]{R2 R3} and [10 20]{R2 R4} as [10 20]{R2}.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.il_sets import ILSets
from ltcn_ref.algebra.labeled import Element, LabeledConstraint
from ltcn_ref.algebra.labels import Choice, LabelSet
from ltcn_ref.model.effort import check_budget


def merged(
    elements: Iterable[Element[V]], choices: Sequence[Choice], il_sets: ILSets
) -> LabeledConstraint[V]:
    """Return a constraint with the same value in every consistent scenario, and fewer elements."""
    label_sets: dict[V, set[LabelSet]] = defaultdict(set)
    for value, labels in elements:
        label_sets[value].add(labels)
    return LabeledConstraint(
        Element(value, labels)
        for value, sets in label_sets.items()
        for labels in _fewest(sets, choices, il_sets)
    )


def _fewest(sets: set[LabelSet], choices: Sequence[Choice], il_sets: ILSets) -> set[LabelSet]:
    """Merge the label sets of one value on each choice in turn, until none merge."""
    while len(sets) > 1:
        check_budget()
        size, used = len(sets), frozenset().union(*sets)
        for choice in reversed(choices):
            if len(used.intersection(choice.labels)) > 1:
                sets = _without(choice, sets, il_sets)
        if len(sets) == size:
            break
    return sets


def _without(choice: Choice, sets: set[LabelSet], il_sets: ILSets) -> set[LabelSet]:
    """Replace L ∪ {R1}, L ∪ {R2}, … by L, if the choice's other labels are inconsistent with L."""
    groups: dict[LabelSet, set[LabelSet]] = defaultdict(set)
    for labels in sets:
        groups[labels.difference(choice.labels)].add(labels)
    result = set()
    for rest, group in groups.items():
        options = (rest | {label} for label in choice.labels)
        covers_choice = len(group) > 1 and all(
            one in group or il_sets.inconsistent(one) for one in options
        )
        if covers_choice and choice.given <= rest:
            result.add(rest)
        else:
            result |= group
    return result
