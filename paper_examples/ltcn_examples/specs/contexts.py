"""Section 7.1, up to e3: putting constraints into contexts."""

from ltcn_examples import notation
from ltcn_examples.probes import (
    ALL_THREE,
    PRINTED,
    accepted,
    elements,
    problem_of,
    text,
    unmended,
    values,
)
from ltcn_examples.procedures import computed, operation
from ltcn_examples.spec import Spec, confirms, departs, holds, refutes, shows, wrong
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
_LOST_TO_THE_PARENT = "context W1\nb - a in [0, 0] | [1, 1]\nin W1: b - a = 0"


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
        [confirms(accepted(FIGURE_13), "none")],
    ),
    Spec(
        "ctx-input-w32",
        "7, Figure 13",
        "wrong",
        "W32's input lies between the two ranges of its parent W3, so it would be rejected, and "
        "yet e3 and e4 have an element for it. We cannot tell what value was meant.",
        [refutes(accepted(text(FIGURE_13, W32_INPUT)), claimed="none", right="9")],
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
        ],
    ),
    Spec(
        "ctx-sibling-rule",
        "7.1, Put-label-context",
        "unstated",
        "The formula pairs a context with every child of its parent. It must leave out the "
        "context itself, as the prose and the list of sets do.",
        [
            shows(accepted(_ONE, by=unmended("ctx-sibling-rule")), "1"),
            confirms(accepted(_ONE, by=PRINTED), "none"),
        ],
    ),
    Spec(
        "ctx-get-upward",
        "7.1, get-upward",
        "unstated",
        "The step to the parent must be repeated until a context has a constraint. That is what "
        'the line "Until" after it suggests, though no word opens the loop.',
        [
            shows(accepted(_GRANDCHILD, by=unmended("ctx-get-upward")), "none"),
            confirms(accepted(_GRANDCHILD, by=ALL_THREE), "2"),
        ],
    ),
    Spec(
        "fig14-branches",
        "Figure 14",
        "wrong",
        "As in Figure 2, the two branches must change places.",
        departs(
            accepted(_ONE, by=unmended("fig14-branches")), accepted(_ONE), gives="1", right="none"
        ),
        echo_of="fig2-branches",
    ),
    Spec(
        "fig14-test-sets",
        "Figure 14 with Figure 3",
        "wrong",
        "Figure 14 calls the test of Figure 3 unchanged. When an element of an ancestor does not "
        "meet the input, that makes its labels an I-L-Set, though they fail only in the input's "
        "context. The ancestor then loses values, which section 7 says it must not. On Figure "
        "13's own inputs, a valid update is rejected.",
        [
            *departs(
                values(_LOST_TO_THE_PARENT, "a", "b", by=PRINTED),
                values(_LOST_TO_THE_PARENT, "a", "b"),
                gives="[0 0]",
                right="[0 0], [1 1]",
            ),
            *departs(accepted(FIGURE_13, by=PRINTED), accepted(FIGURE_13), gives="8", right="none"),
        ],
        repair="Add the labels of the asserting context to every set that the test records.",
    ),
    Spec(
        "fig15-first-loop",
        "Figure 15",
        "transcription",
        "The first loop computes lc'ik, and then reads lc'ij where it stores it. The other two "
        "loops, and the example that runs this one, have it right.",
        departs(
            values(_CHAIN, "a", "c", "W1", by=unmended("fig15-first-loop")),
            values(_CHAIN, "a", "c", "W1"),
            gives="[0 1]",
            right="[10 11]",
        ),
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
        echo_of="ctx-input-w32",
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
