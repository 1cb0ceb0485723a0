"""Adding one input: Updating, Put-Labels and Consistency-Test (section 4.1, Figures 2 and 3)."""

from typing import NamedTuple

from ltcn_ref.algebra import Algebra, Element, LabeledConstraint
from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.il_sets import exclusions
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.algebra.labels import Choice, LabelSet
from ltcn_ref.closure.loops import closure
from ltcn_ref.closure.repair import made_inconsistent, repaired
from ltcn_ref.closure.steps import Observer, Step, unobserved
from ltcn_ref.closure.tcn import TCN


def updating(tcn: TCN[V], c_ij: Input[V], observe: Observer = unobserved) -> TCN[V]:
    """Return the network with one more input, closed again (Figure 2).

    The figure's true or false is the result's `consistent`. To reject an input, keep the network
    that was passed in, which never changes (erratum fig2-early-sets). The figure's two branches
    are printed the wrong way round (erratum fig2-branches).
    """
    n_i, n_j = c_ij.source, c_ij.target
    new, label_sets = put_labels(c_ij)
    observe(Step("labels", tcn, label_sets))

    existing = tcn.between(n_i, n_j)
    test = consistency_test(tcn.algebra, existing, new)
    observe(Step("test", tcn, test.il_sets, (n_i, n_j), (existing, new)))
    if not test.is_consistent:
        return made_inconsistent(tcn)

    # I-L-Sets ← I-L-Sets ∪ …, for Put-Labels and for Consistency-Test
    tcn = repaired(tcn.with_choice(Choice(c_ij.labels)), label_sets + test.il_sets)
    observe(Step("repair", tcn))

    # lc_ij ← lc_ij ⊕ lc'_ij
    result = tcn.algebra.intersect(existing, new)
    if not tcn.is_tighter(result, existing):
        return tcn  # No distance has changed, so there is nothing to propagate.
    tcn = tcn.with_edge(n_i, n_j, tcn.merged(result))
    observe(Step("update", tcn))

    return closure(tcn, n_i, n_j, observe)


def put_labels(c_ij: Input[V]) -> tuple[LabeledConstraint[V], list[LabelSet]]:
    """Return lc'_ij, with an element for each disjunct, and the I-L-Sets of its labels.

    No two of the labels hold together (Definition 3), and that of an empty disjunct never holds.
    """
    disjuncts = c_ij.disjuncts
    elements = [Element(value, {label}) for label, value in disjuncts.items() if value is not None]
    empty = [frozenset({label}) for label in c_ij.labels if disjuncts[label] is None]
    return LabeledConstraint(elements), exclusions(c_ij.labels) + empty


class Verdict(NamedTuple):
    """The result of Consistency-Test."""

    is_consistent: bool
    il_sets: list[LabelSet]
    """The I-L-Sets that the test has found. The caller stores them."""


def consistency_test(
    algebra: Algebra[V], existing: LabeledConstraint[V], new: LabeledConstraint[V]
) -> Verdict:
    """Return whether lc_ij ⊕ lc'_ij has an element, and the new I-L-Sets (Figure 3).

    The labels of every two elements that do not meet are an I-L-Set (erratum fig3-quantifier). The
    figure also records the labels of an element that meets no disjunct; `repaired` derives those.
    Simplification iii, which drops the sets of a label that has left the network, is not applied:
    the repair needs them.
    """
    is_consistent, il_sets = False, []
    for old_element, new_element, labels in algebra.matches(existing, new):
        if algebra.calculus.intersect(old_element.value, new_element.value) is None:
            il_sets.append(labels)
        else:
            is_consistent = True
    return Verdict(is_consistent, il_sets)
