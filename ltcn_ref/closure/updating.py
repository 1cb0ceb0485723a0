"""Put-Labels, Consistency-Test and Updating (section 4.1, Figures 2 and 3)."""

from dataclasses import replace

from ltcn_ref.algebra import Algebra, Element, LabeledConstraint
from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.il_sets import exclusions
from ltcn_ref.algebra.labels import COMMON, Choice, LabelSet
from ltcn_ref.closure.loops import closure, narrowed
from ltcn_ref.closure.steps import Observer, Step, unobserved
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.encoding.splits import Input
from ltcn_ref.model import Range


def put_labels(
    tcn: TCN[Range], new: Input, given: LabelSet = COMMON
) -> tuple[TCN[Range], LabeledConstraint[Range]]:
    """Give each disjunct its label, and record that exactly one of them holds where `given` does.

    "At most one" is Definition 3. "At least one" is the choice that the repair resolves on.
    """
    supports = [given | {label} for label in new.labels] or [given]
    disjuncts = list(zip(new.ranges, supports, strict=True))
    if new.labels:
        tcn = replace(tcn, choices=(*tcn.choices, Choice(new.labels, given)))
    empty = [labels for values, labels in disjuncts if values is None]
    elements = (Element(values, labels) for values, labels in disjuncts if values is not None)
    return tcn.with_il_sets(exclusions(new.labels) + empty), LabeledConstraint(elements)


def consistency_test(
    algebra: Algebra[V], current: LabeledConstraint[V], new: LabeledConstraint[V]
) -> list[LabelSet]:
    """Figure 3: the labels of every pair of elements that do not meet (erratum fig3-quantifier).

    The figure's other two findings follow from these by the repair: that an element meets no
    disjunct, and that none meets any. Simplification iii, which drops the clashes of a label
    that has left the network, is not applied: the repair needs them.
    """
    meet = algebra.calculus.intersect
    return [on for x, y, on in algebra.matches(current, new) if meet(x.value, y.value) is None]


def updating(
    tcn: TCN[V], i: str, new: LabeledConstraint[V], j: str, observe: Observer = unobserved
) -> TCN[V]:
    """Figure 2, with its branches the right way round (erratum fig2-branches).

    Where the figure returns false, the result is not `consistent`. To reject the input, keep the
    network that was passed in: nothing of the attempt is left in it (erratum fig2-early-sets).
    """
    clashes = consistency_test(tcn.algebra, tcn.between(i, j), new)
    tested = tcn.with_il_sets(clashes)
    observe(Step("test", (i, j), tcn, tested, new, tuple(clashes)))
    current = tested.between(i, j)
    result = narrowed(tested, current, new)
    if result is current:
        return tested
    updated = tested.with_edges({(i, j): result})
    observe(Step("update", (i, j), tested, updated))
    return closure(updated, i, j, observe)
