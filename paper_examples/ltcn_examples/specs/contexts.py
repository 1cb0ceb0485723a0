"""Section 7.1, up to e3: putting constraints into contexts."""

from ltcn_examples import notation
from ltcn_examples.probes import (
    PRINTED,
    accepted,
    elements,
    il_sets,
    problem_of,
    text,
    unmended,
    values,
)
from ltcn_examples.procedures import computed, operation
from ltcn_examples.spec import Spec, holds, shows, wrong
from ltcn_examples.specs.inputs import FIGURE_13
from ltcn_ref.algebra import ILSets
from ltcn_ref.closure.contexts import sibling_sets

E3 = {
    "W0": "[0 100]{R1 W0}, [200 300]{R2 W0}",
    "W1": "[0 50]{R3 R1 W1 W0}, [200 210]{R4 R2 W1 W0}",
    "W2": "[60 100]{R5 R1 W2 W0}, [290 300]{R6 R2 W2 W0}",
    "W3": "[0 25]{R7 R1 W3 W0}, [260 280]{R8 R2 W3 W0}",
    "W11": "[0 25]{R0 R3 R1 W11 W1 W0}",
    "W12": "[30 50]{R9 R3 R1 W12 W1 W0}, [200 205]{R10 R2 R4 W12 W1 W0}",
    "W31": "[0 20]{R0 R7 R1 W31 W3 W0}",
    "W33": "[260 280]{R0 R2 R8 W33 W3 W0}",
}
SIBLINGS = "{W1 W2}, {W1 W3}, {W2 W3}, {W11 W12}, {W31 W32}, {W31 W33}, {W32 W33}"
W32_INPUT = "in W32: n2 - n1 in [210, 215]"
W32_ELEMENT = "[210 215]{R0 R2 R8 W32 W3 W0}"

_ONE = "context W1\nin W1: b - a in [0, 1]"
_GRANDCHILD = text("""
    context W1
    context W11 under W1
    b - a in [0, 1]
    in W11: b - a in [5, 6]
""")
_CHAIN = "context W1\nc - b in [10, 10]\nin W1: b - a in [0, 1]"
# "Successor contexts are alternatives", said with one choice for each family.
_FAMILIES = text("""
    x - z in [1, 1] as W1 | [2, 2] as W2 | [3, 3] as W3
    y - z in [1, 1] as W11 | [2, 2] as W12
    w - z in [1, 1] as W31 | [2, 2] as W32 | [3, 3] as W33
""")


def _siblings() -> str:
    return notation.bare(ILSets.of(sibling_sets(problem_of(FIGURE_13).tree)))


SPECS = [
    Spec(
        "ctx-intro",
        "7",
        "wrong",
        "Giving an input its context's label is shown as changing its ranges. Those printed "
        "belong to W3.",
        [
            wrong(
                elements("context W1\nin W1: n2 - n1 in [0, 50] | [200, 210]", "n1", "n2", "W1"),
                printed="[0 25]{R1 W1}, [260 280]{R2 W1}",
                right="[0 50]{R1 W1}, [200 210]{R2 W1}",
            )
        ],
    ),
    Spec(
        "ctx-inputs",
        "7, Figure 13",
        "holds",
        "Every input but W32's agrees with those of its ancestors.",
        [holds(accepted(FIGURE_13), "none")],
    ),
    Spec(
        "ctx-input-w32",
        "7, Figure 13",
        "wrong",
        "W32's input lies between the two ranges of its parent W3, so it must be rejected. We "
        "cannot tell what value was meant.",
        [wrong(accepted(text(FIGURE_13, W32_INPUT)), printed="none", right="9")],
    ),
    Spec(
        "ctx-sibling-list",
        "7.1",
        "holds",
        "These are all the pairs of contexts with one parent.",
        [
            holds(
                computed(
                    "The sibling sets of Figure 13", "reference", _siblings, notation.label_sets
                ),
                SIBLINGS,
            ),
            holds(il_sets(_FAMILIES), SIBLINGS),
        ],
    ),
    Spec(
        "ctx-sibling-rule",
        "7.1, Put-label-context",
        "wrong",
        "The rule pairs a context with every child of its parent, itself included, which makes its "
        "own label an I-L-Set. It needs p ≠ k.",
        [
            shows(accepted(_ONE, by=unmended("ctx-sibling-rule")), "1"),
            wrong(accepted(_ONE), printed="1", right="none"),
        ],
    ),
    Spec(
        "ctx-get-upward",
        "7.1, get-upward",
        "wrong",
        "The step to the parent stands before the loop, so it is taken once. It belongs inside.",
        [
            shows(accepted(_GRANDCHILD, by=unmended("ctx-get-upward")), "none"),
            wrong(accepted(_GRANDCHILD), printed="none", right="2"),
        ],
    ),
    Spec(
        "fig14-branches",
        "Figure 14",
        "wrong",
        "As in Figure 2, the two branches must change places.",
        [
            shows(accepted(_ONE, by=unmended("fig14-branches")), "1"),
            wrong(accepted(_ONE), printed="1", right="none"),
        ],
    ),
    Spec(
        "fig14-test-sets",
        "Figure 14 with Figure 3",
        "wrong",
        "When an element does not meet an input, Figure 3 makes its labels an I-L-Set, though they "
        "fail only in the input's context. On Figure 13's own inputs, a valid update is then "
        "rejected.",
        [
            shows(accepted(FIGURE_13, by=PRINTED), "8"),
            wrong(accepted(FIGURE_13), printed="8", right="none"),
        ],
        repair="Add the labels of the asserting context to every set that the test records.",
    ),
    Spec(
        "fig15-first-loop",
        "Figure 15",
        "wrong",
        "The first loop computes lc'ik, and then stores lc'ij in its place.",
        [
            shows(values(_CHAIN, "a", "c", "W1", by=unmended("fig15-first-loop")), "[0 1]"),
            wrong(values(_CHAIN, "a", "c", "W1"), printed="[0 1]", right="[10 11]"),
        ],
    ),
    Spec(
        "e3-w32",
        "7.1, e3",
        "wrong",
        "This element cannot be: its label R8 stands for [260 280].",
        [
            wrong(
                elements(text(FIGURE_13, W32_INPUT), "n1", "n2", "W32"),
                printed=W32_ELEMENT,
                right="∅",
            )
        ],
    ),
    Spec(
        "e3-rest",
        "7.1, e3",
        "unstated",
        "The other thirteen elements are right. Their labels are those of an input met with its "
        "parent's elements alone; Figure 14 meets it with all, and the union keeps the shortest "
        "set.",
        [
            *(holds(elements(FIGURE_13, "n1", "n2", context), E3[context]) for context in E3),
            shows(
                operation("a ⊕ b", a=f"{E3['W0']}, {E3['W1']}", b="[0 25]{R0 W11}"),
                "[0 25]{R1 W11}",
            ),
        ],
    ),
]
