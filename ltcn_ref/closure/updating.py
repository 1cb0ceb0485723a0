"""Updating, with its Put-Labels and Consistency-Test (section 4.1, Figures 2 and 3)."""

from collections.abc import Mapping
from typing import Generic, NamedTuple, TypeAlias

from ltcn_ref.algebra import Algebra, Element, LabeledConstraint
from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.il_sets import exclusions
from ltcn_ref.algebra.labels import Choice, Label, LabelSet
from ltcn_ref.closure.loops import closure
from ltcn_ref.closure.repair import repaired
from ltcn_ref.closure.steps import Observer, Step, unobserved
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.model.formulas import ALWAYS

Disjuncts: TypeAlias = Mapping[Label, V | None]
"""The paper's c'_ij: disjoint values, each under the label that it is to get.

That is `{"R1": Range(60), "R2": Range(30, 40)}`, or `{"R0": Range(10, 20)}` for a single one.
`None` is a disjunct that holds no value, such as (0 1) in integer time.
"""


def updating(
    tcn: TCN[V], n_i: str, disjuncts: Disjuncts[V], n_j: str, observe: Observer = unobserved
) -> TCN[V] | None:
    """Figure 2, with its branches the right way round (erratum fig2-branches).

    `None` is the figure's "Return (false)". The network that was passed in never changes, so a
    rejected input leaves nothing behind (erratum fig2-early-sets).
    """
    new = put_labels(disjuncts)
    observe(Step("labels", tcn, new.il_sets))

    existing = tcn.between(n_i, n_j)
    clashes = consistency_test(tcn.algebra, existing, new.constraint)
    observe(Step("test", tcn, clashes, (n_i, n_j), (existing, new.constraint)))
    common = tcn.algebra.intersect(existing, new.constraint)
    if not common:  # The first line of Figure 3.
        return None

    tcn = repaired(tcn.with_choice(new.choice), new.il_sets + clashes)
    observe(Step("repair", tcn))

    updated = tcn.assigned(n_i, n_j, common)
    if updated is tcn:  # No distance has changed, so there is nothing to propagate.
        return tcn
    observe(Step("update", updated))
    return closure(updated, n_i, n_j, observe)


class LabeledInput(NamedTuple, Generic[V]):
    """What Put-Labels makes of an input."""

    constraint: LabeledConstraint[V]
    """The paper's lc'_ij."""
    il_sets: list[LabelSet]
    """At most one label holds (Definition 3), and none whose disjunct is empty."""
    choice: Choice
    """At least one label holds. Only the repair uses this."""


def put_labels(disjuncts: Disjuncts[V]) -> LabeledInput[V]:
    """Put-Labels: an element for each disjunct, resting on its own label."""
    labels = tuple(label for label in disjuncts if label != ALWAYS)
    elements = [Element(value, {label}) for label, value in disjuncts.items() if value is not None]
    empty = [frozenset({label}) for label in labels if disjuncts[label] is None]
    return LabeledInput(LabeledConstraint(elements), exclusions(labels) + empty, Choice(labels))


def consistency_test(
    algebra: Algebra[V], existing: LabeledConstraint[V], new: LabeledConstraint[V]
) -> list[LabelSet]:
    """Figure 3's I-L-Sets: the labels of every two elements that do not meet (fig3-quantifier).

    The figure's other set, of an element that meets no disjunct, follows from these by the repair.
    Simplification iii, which drops the clashes of a label that has left the network, is not
    applied: the repair needs them.
    """
    meet = algebra.calculus.intersect
    pairs = algebra.matches(existing, new)
    return [labels for x, y, labels in pairs if meet(x.value, y.value) is None]
