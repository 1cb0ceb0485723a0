"""Section 7.1, up to the paper's expression e3: putting constraints into contexts."""

from ltcn_examples import notation
from ltcn_examples.procedures import operation, stored, stored_elements
from ltcn_examples.questions import accepted, elements, text, values
from ltcn_examples.routes import (
    AS_IN_E3,
    BOTH_READINGS,
    CLIMB_REPAIRED,
    EXAMPLES,
    PRINTED,
    SETS_REPAIRED,
    TRUTH,
    unmended,
)
from ltcn_examples.spec import Check, Spec, confirms, departs, holds, refutes, shows, wrong
from ltcn_examples.specs.inputs import FIGURE_13
from ltcn_printed.figures import PrintedTCN
from ltcn_ref.algebra import ILSets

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
"""The elements that expression e3 prints for each context, except W32."""
SIBLINGS = "{W1 W2}, {W1 W3}, {W2 W3}, {W11 W12}, {W31 W32}, {W31 W33}, {W32 W33}"
_W32_INPUT = "in W32: n2 - n1 in [210, 215]"

_ONE = "context W1\nin W1: b - a in [0, 1]"
_GRANDCHILD = text("""
    context W1
    context W11 under W1
    b - a in [0, 1]
    in W11: b - a in [5, 6]
""")
_CHAIN = "context W1\nc - b in [10, 10]\nin W1: b - a in [0, 1]"
_LOST_TO_THE_PARENT = "context W1\nb - a in [0, 0] | [1, 1]\nin W1: b - a = 0"
_BENEATH = text("""
    context W1
    context W11 under W1
    in W1: b - a = 0
    in W11: c - b = 0
    in W1: c - a = 1
""")
_BESIDE = text("""
    context W1
    context W11 under W1
    context W12 under W1
    in W11: b - a in [0, 9]
    in W12: b - a in [2, 6]
""")


def w32_is_impossible(given: str) -> Check:
    """Return a check that W32's input leaves it no element, though e3 and e4 print one."""
    in_w32 = elements(text(given, _W32_INPUT), "n1", "n2", "W32")
    return wrong(in_w32, printed="[210 215]{R0 R2 R8 W32 W3 W0}", right="∅")


def _sets_of_contexts(tcn: PrintedTCN) -> str:
    sets = (one for one in tcn.algebra.il_sets if not any(isinstance(x, str) for x in one))
    return notation.bare(ILSets.of(sets))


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
        "Every input of Figure 13 but W32's agrees with those of its context's ancestors.",
        [confirms(accepted(FIGURE_13).by(EXAMPLES + TRUTH), "none")],
    ),
    Spec(
        "ctx-input-w32",
        "7, Figure 13",
        "wrong",
        "W32's input lies between the two ranges of its parent W3, so it would be rejected, and "
        "yet e3 and e4 have an element for it. We cannot tell what value was meant.",
        [
            refutes(
                accepted(text(FIGURE_13, _W32_INPUT)).by(EXAMPLES + TRUTH),
                claimed="none",
                right="9",
            )
        ],
    ),
    Spec(
        "ctx-sibling-list",
        "7.1",
        "holds",
        "Contexts with one parent exclude each other. The text lists these pairs for Figure 13.",
        [
            holds(
                stored(
                    "The I-L-Sets of contexts alone",
                    FIGURE_13,
                    _sets_of_contexts,
                    notation.label_sets,
                ).by(EXAMPLES),
                SIBLINGS,
            )
        ],
    ),
    Spec(
        "ctx-sibling-rule",
        "7.1, Put-label-context",
        "unstated",
        "The formula makes an I-L-Set of a context with every child of its parent. It must leave "
        "out the context itself, as the prose and the list of sets do.",
        [
            "Paired with itself, a context rejects every input.",
            shows(accepted(_ONE).by(unmended("ctx-sibling-rule")), "1"),
            "Left out, it does not.",
            confirms(accepted(_ONE).by(PRINTED), "none"),
        ],
    ),
    Spec(
        "ctx-get-upward",
        "7.1, get-upward",
        "unstated",
        "get-upward finds the constraint that an input is tested against. Its step to the parent "
        'must be repeated until a context has one. That is what the line "Until" after it '
        "suggests, though no word opens the loop.",
        [
            "With a single step, W11 never sees W0's constraint.",
            shows(accepted(_GRANDCHILD).by(unmended("ctx-get-upward")), "none"),
            "With the step repeated, it does.",
            confirms(accepted(_GRANDCHILD).by(PRINTED + TRUTH), "2"),
        ],
    ),
    Spec(
        "get-upward-stops",
        "7.1, get-upward",
        "wrong",
        "An input is tested against what get-upward gives: the elements of the nearest context, "
        "going up, that has any. Its definition counts a context's successors too. So where only "
        "a successor has a constraint, the climb stops there, and the input is tested against "
        "what does not bind it. Below, only W11 fixes c - a, and yet W1 is refused another value. "
        'The prose, "if there is no constraint in the context", can be read as the repair; the '
        "definition cannot, and no example reaches the case.",
        [
            *departs(accepted(_BENEATH).by(BOTH_READINGS + SETS_REPAIRED), gives="3", right="none"),
            "The repair alone mends it.",
            shows(accepted(_BENEATH).by(CLIMB_REPAIRED), "none"),
            "Once inputs carry their ancestors' labels, as in e3 and as Theorem 13 needs, a "
            "sibling stops the climb too. W12's input is then tested against W11's alone.",
            *departs(accepted(_BESIDE).by(EXAMPLES + SETS_REPAIRED), gives="2", right="none"),
            shows(accepted(_BESIDE).by(CLIMB_REPAIRED), "none"),
        ],
        repair="Climb until a context has an element that holds in the input's own context, and "
        "pass over those of successors and siblings.",
    ),
    Spec(
        "fig14-branches",
        "Figure 14",
        "wrong",
        "As in Figure 2, a consistent input is rejected: the two branches must change places.",
        departs(accepted(_ONE).by(unmended("fig14-branches")), gives="1", right="none"),
        echo_of="fig2-branches",
    ),
    Spec(
        "fig14-test-sets",
        "Figure 14 with Figure 3",
        "unstated",
        "Figure 14 calls the test of Figure 3, which makes an I-L-Set of the labels of an element "
        "that misses the input. Those fail only in the input's context, so that context's labels "
        "must be added to the set. The paper does not say so, but its e3 keeps every element that "
        "would otherwise be lost.",
        [
            "To the letter, an input in W1 removes the value 1 from W0. With the step, it stays.",
            shows(values(_LOST_TO_THE_PARENT, "a", "b").by(PRINTED), "[0 0]"),
            confirms(values(_LOST_TO_THE_PARENT, "a", "b").by(EXAMPLES + TRUTH), "[0 0], [1 1]"),
            "To the letter, a valid input of Figure 13 is rejected. With the step none is, and "
            "the figures go on to give e3, e4 and e6: see e3-rest, e4-new and e6-r2.",
            shows(accepted(FIGURE_13).by(PRINTED), "8"),
            confirms(accepted(FIGURE_13).by(EXAMPLES + TRUTH), "none"),
        ],
    ),
    Spec(
        "fig15-first-loop",
        "Figure 15",
        "transcription",
        "The first loop computes lc'ik, and then reads lc'ij where it stores it. The other two "
        "loops, and the example that runs this one, have it right.",
        departs(
            values(_CHAIN, "a", "c", "W1").by(unmended("fig15-first-loop")),
            gives="[0 1]",
            right="[10 11]",
        ),
    ),
    Spec(
        "e3-w32",
        "7.1, e3",
        "wrong",
        "Expression e3, the constraint that Figure 13's inputs leave, has an element for W32. It "
        "cannot be: its label R8 stands for [260 280].",
        [w32_is_impossible(FIGURE_13)],
        echo_of="ctx-input-w32",
    ),
    Spec(
        "e3-rest",
        "7.1, e3",
        "unstated",
        "Expression e3 is the constraint that Figure 13's inputs leave. All its elements but W32's "
        "are right. Their labels are those of an input met with its parent's elements alone; "
        "Figure 14 meets it with all, and the union keeps the shortest set.",
        [
            *(
                holds(elements(FIGURE_13, "n1", "n2", context).by(EXAMPLES + TRUTH), printed)
                for context, printed in E3.items()
            ),
            "With that step the figures give e3 label for label, but for W33: see e4-w33.",
            shows(
                stored_elements(FIGURE_13, "n1", "n2").by(AS_IN_E3),
                ", ".join(printed for context, printed in E3.items() if context != "W33"),
            ),
            "Without it, W11's element has fewer labels.",
            shows(
                operation("a ⊕ b", a=f"{E3['W0']}, {E3['W1']}", b="[0 25]{R0 W11}"),
                "[0 25]{R1 W11}",
            ),
        ],
    ),
]
