"""Theorems 1 to 4 and 9: what labels say about elements."""

from dataclasses import dataclass, field
from itertools import combinations, product

from ltcn_examples.sampling.updates import Snapshot, Update
from ltcn_printed.literal import Elements, compose, intersect
from ltcn_ref.algebra import ILSets, RangeSet, metric, ranges
from ltcn_ref.algebra.labels import COMMON, LabelSet
from ltcn_ref.encoding.lowering import as_written
from ltcn_ref.model import Distance

_DRAWS = 4
"""How many elements, or sets of them, are drawn after each update."""


def supersets_are_inconsistent(update: Update) -> bool | None:
    """A stored I-L-Set with one more label is called inconsistent, and has no solution."""
    snapshot = update.after
    new_sets = snapshot.il_sets.sets - update.before.il_sets.sets
    if not new_sets:
        return None
    larger = [labels | {label} for labels in new_sets for label in snapshot.labels_on_elements]
    return all(snapshot.il_sets.inconsistent(one) and not snapshot.can_hold(one) for one in larger)


def labels_decide_an_element(update: Update) -> bool | None:
    """With complete I-L-Sets, an element can hold exactly if its labels are not an I-L-Set."""
    return _labels_decide(update, 1)


def labels_decide_several_elements(update: Update) -> bool | None:
    """With complete I-L-Sets, 2 or 3 elements can hold together exactly if their labels can."""
    return _labels_decide(update, 2) and _labels_decide(update, 3)


def _labels_decide(update: Update, count: int) -> bool | None:
    snapshot, random, lc = update.after, update.random(), update.after.run.tcn.lc
    pairs = [pair for pair in combinations(snapshot.run.tcn.nodes, 2) if lc[pair]]
    if len(pairs) < count:
        return None
    for _ in range(_DRAWS):
        placed = [(p, q, random.choice(lc[p, q])) for p, q in random.sample(pairs, count)]
        labels = COMMON.union(*(element.labels for _, _, element in placed))
        if any(one.admits(placed) for one in snapshot.scenarios) != snapshot.can_hold(labels):
            return False
    return True


def operations_yield_what_can_hold(update: Update) -> bool | None:
    """With complete I-L-Sets, every element that ⊗ or ⊕ yields can hold."""
    if not (operands := _operands(update)):
        return None
    k, i, j, a, b, c = operands
    algebra = metric(_CompleteSets(snapshot=update.after))
    yielded = [(k, j, element) for element in compose(algebra, a, b)]
    yielded += [(i, j, element) for element in intersect(algebra, b, c)]
    return all(any(one.admits([placed]) for one in update.after.scenarios) for placed in yielded)


def composition_distributes(update: Update) -> bool | None:
    """a ⊗ (b ⊕ c) equals (a ⊗ b) ⊕ (a ⊗ c), if the I-L-Sets record where b and c are disjoint."""
    if not (operands := _operands(update)):
        return None
    *_, a, b, c = operands
    apart = (
        x.labels | y.labels for x, y in product(b, c) if not ranges.intersect(x.value, y.value)
    )
    algebra = metric(ILSets.of([*update.after.il_sets, *apart]))
    left = compose(algebra, a, intersect(algebra, b, c))
    right = intersect(algebra, compose(algebra, a, b), compose(algebra, a, c))
    return set(left) == set(right) or (_implies(left, right) and _implies(right, left))


def _implies(first: Elements, second: Elements) -> bool:
    """Return whether each element of `second` follows from those of `first` on its labels.

    In contexts several elements can apply at once, so equal constraints may look different.
    """
    for value, labels in second:
        known = RangeSet([ranges.UNIVERSAL])
        for element in first:
            if element.labels <= labels:
                known &= RangeSet([element.value])
        if not known <= RangeSet([value]):
            return False
    return True


def _operands(update: Update) -> tuple[str, str, str, Elements, Elements, Elements] | None:
    """Return k, i, j, lc_ki, lc_ij and the labeled input, for an accepted input on lc_ij.

    k is a random third node. These are the constraints that the closure combines.
    """
    formula, tcn = update.constraint.formula, update.before.run.tcn
    if not update.is_accepted or not isinstance(formula, Distance):
        return None
    i, j = formula.source, formula.target
    k = update.random().choice([node for node in tcn.nodes if node not in (i, j)])
    new = as_written(formula, update.constraint.labels, False)
    return k, i, j, tcn.lc[k, i], tcn.lc[i, j], update.after.run.copy().tcn.put_labels(new)


@dataclass(frozen=True, repr=False)
class _CompleteSets(ILSets):
    """The complete and sound I-L-Sets that Theorem 3 assumes, known by brute force."""

    snapshot: Snapshot = field(kw_only=True)

    def inconsistent(self, labels: LabelSet) -> bool:
        return not self.snapshot.can_hold(labels)
