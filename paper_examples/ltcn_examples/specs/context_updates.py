"""Sections 7.1 to 7.3, from the paper's expression e4 on: updating and querying contexts."""

from ltcn_examples.procedures import operation, stored_elements
from ltcn_examples.questions import accepted, can, consistent, elements, text, values
from ltcn_examples.routes import EXAMPLES, REPAIRED, SETS_REPAIRED, TRUTH
from ltcn_examples.spec import Spec, confirms, departs, holds, refutes, shows, wrong
from ltcn_examples.specs.contexts import E3, SIBLINGS, w32_is_impossible
from ltcn_examples.specs.inputs import FIGURE_13

_AFTER_E4 = text(FIGURE_13, "in W1: n2 - n1 in [20, 40]")
_AS_STATED = text(_AFTER_E4, "in W1: n1 - n3 in [10, 20]")
_AS_USED = text(_AFTER_E4, "in W1: n1 - n3 in [20, 40]")
_AT_210 = text(FIGURE_13, "in W1: n2 - n1 = 210")
_UNDER_W1 = ", ".join(E3[context] for context in ("W1", "W11", "W12"))
_TESTED = {
    "W1": "[20 40]{R3 R1 R0 W1 W0}",
    "W11": "[20 25]{R0 R3 R1 W11 W1 W0}",
    "W12": "[30 40]{R9 R3 R1 R0 W12 W1 W0}",
}
_E4 = _TESTED | {"W1": "[20 40]{R1 R0 W1 W0}"}
_E6_PRINTED = {"W1": "[40 80]", "W11": "[40 65]", "W12": "[50 80]"}
_E6_RIGHT = {"W1": "[30 60]", "W11": "[30 45]", "W12": "[40 60]"}
_E6_MENDED = "[40 80]{R1 R0 W1 W0}"
_E6_IN_W1 = f"[220 340]{{R2 R0 W0 W1}}, {_E6_MENDED}"
_REST_OF_E6 = {
    "W0": "(-∞ ∞){W0 R0}",
    "W11": "[40 65]{R0 R3 R1 W11 W1 W0}",
    "W12": "[50 80]{R9 R3 R1 R0 W12 W1 W0}",
}
_FORTIES = "n2 - n1 = 40 and n1 - n3 = 40 and n2 - n3 = 40"
_W1_AND_W3 = {"a": E3["W1"], "b": E3["W3"]}

SPECS = [
    Spec(
        "e4-test",
        "7.1",
        "holds",
        "After Figure 13, the input [20 40] in W1 is tested against the elements of W1 and its "
        "successors.",
        [
            holds(
                operation("a ⊕ b", SIBLINGS, a=_UNDER_W1, b="[20 40]{R0 W1}"),
                ", ".join(_TESTED.values()),
            ),
            *(
                holds(elements(_AFTER_E4, "n1", "n2", context), _TESTED[context])
                for context in _TESTED
            ),
        ],
    ),
    Spec(
        "e4-new",
        "7.1, e4",
        "holds",
        "Expression e4 is the constraint after the input [20 40] in W1. W1 and its successors are "
        "narrowed, and the other contexts are not.",
        [
            holds(elements(_AFTER_E4, "n1", "n2", context).by(EXAMPLES + TRUTH), printed)
            for context, printed in (E3 | _E4).items()
        ],
    ),
    Spec(
        "e4-w32",
        "7.1, e4",
        "wrong",
        "W32's impossible element is carried along from expression e3 to e4.",
        [w32_is_impossible(_AFTER_E4)],
        echo_of="ctx-input-w32",
    ),
    Spec(
        "e4-w33",
        "7.1, e4",
        "unstated",
        "W33's element in expression e4 is right, but the union would drop it: W3 has the same "
        "range on fewer labels.",
        [
            holds(elements(_AFTER_E4, "n1", "n2", "W33"), E3["W33"]),
            shows(operation("a ∪ b", a=E3["W33"], b=E3["W3"]), E3["W3"]),
        ],
    ),
    Spec(
        "e5",
        "7.1, e5",
        "wrong",
        "The input from n3 to n1 is stated as [10 20], and then used as [20 40]. With [20 40] "
        "throughout, expression e5 and the values of e6 follow.",
        [wrong(values(_AS_STATED, "n3", "n1", "W1"), printed="[20 40]", right="[10 20]")],
    ),
    Spec(
        "e6-values",
        "7.1, e6",
        "wrong",
        "The values of expression e6 follow from the input [20 40], not from the stated [10 20].",
        [
            *(
                wrong(values(_AS_STATED, "n3", "n2", c), printed=_E6_PRINTED[c], right=_E6_RIGHT[c])
                for c in _E6_RIGHT
            ),
            "With [20 40] as the last input, they are right.",
            *(shows(values(_AS_USED, "n3", "n2", c), _E6_PRINTED[c]) for c in _E6_PRINTED),
        ],
        echo_of="e5",
    ),
    Spec(
        "e6-r2",
        "7.1, e6",
        "wrong",
        "The figures do give expression e6, with its element [220 340], which comes from composing "
        "with an element of W0. But W1 has n2 - n1 in [20 40], which rules out R2, and nothing "
        "ever recorded that. The repair of either Theorem 8 or Theorem 12 removes it.",
        [
            wrong(elements(_AS_USED, "n3", "n2", "W1"), printed=_E6_IN_W1, right=_E6_MENDED),
            "The figures give what is printed, and with Theorem 8's repair what is right.",
            shows(elements(_AS_USED, "n3", "n2", "W1").by(EXAMPLES), _E6_IN_W1),
            shows(elements(_AS_USED, "n3", "n2", "W1").by(SETS_REPAIRED), _E6_MENDED),
            "They give the rest of e6 too, which is right.",
            *(
                holds(elements(_AS_USED, "n3", "n2", context).by(EXAMPLES + TRUTH), printed)
                for context, printed in _REST_OF_E6.items()
            ),
        ],
        echo_of="theorem-12",
    ),
    Spec(
        "e6-operand",
        "7.1, the step before e6",
        "transcription",
        "The universal element from n3 to n1 reads with the label W1. In e5, in the line above "
        "and in the result it has none.",
        [
            wrong(
                stored_elements(_AS_USED, "n3", "n1").by(EXAMPLES),
                printed="(-∞ ∞){R0 W0 W1}, [20 40]{R0 W0 W1}",
                right="(-∞ ∞){W0 R0}, [20 40]{R0 W0 W1}",
            )
        ],
    ),
    Spec(
        "partition",
        "7.2",
        "holds",
        "W1 can take 210, and neither of its children can. So they die, or if they are a complete "
        "partition, the input is rejected.",
        [
            holds(elements(_AT_210, "n1", "n2", "W1"), "[210 210]{R0 W1 R4 R2 W0}"),
            *(confirms(consistent(_AT_210, child), "false") for child in ("W11", "W12")),
            "Here W1 is declared complete.",
            confirms(accepted(_AT_210.replace("context W1\n", "context W1 complete\n")), "9"),
        ],
    ),
    Spec(
        "ctx-40-40-40",
        "7.3",
        "wrong",
        "Three distances of 40 are said to hold together. They pass the label test, but two of 40 "
        "add up to 80.",
        [
            *departs(
                can(_AS_USED, _FORTIES, "W1").by(EXAMPLES + REPAIRED), gives="true", right="false"
            ),
            refutes(can(_AS_USED, _FORTIES), claimed="true", right="false"),
        ],
        echo_of="theorem-10",
    ),
    Spec(
        "ctx-w1-w3",
        "7.3",
        "unstated",
        "The text gives the values that both W1 and W3 allow. To get them, the intersection must "
        "set aside the I-L-Set {W1 W3}, which footnote 6 points out.",
        [
            holds(operation("a ⊕ b", **_W1_AND_W3), "[0 25]{R7 R3 R1 W3 W1 W0}"),
            "With that I-L-Set, nothing is left.",
            shows(operation("a ⊕ b", SIBLINGS, **_W1_AND_W3), "∅"),
            "The printed values are right: here W3's input is moved to W1.",
            confirms(values(FIGURE_13.replace("in W3:", "in W1:"), "n1", "n2", "W1"), "[0 25]"),
        ],
    ),
    Spec(
        "ctx-w11-operand",
        "7.3",
        "transcription",
        "W11's element reads R9, which is W12's label. In e3, and in the result on the next line, "
        "it has R0.",
        [
            wrong(
                elements(FIGURE_13, "n1", "n2", "W11"),
                printed="[0 25]{R9 R3 R1 W11 W1 W0}",
                right=E3["W11"],
            )
        ],
    ),
    Spec(
        "ctx-w1-children",
        "7.3",
        "holds",
        "What holds in W1 and in one of its children is what W1 allows as a complete partition.",
        [
            holds(
                operation("a ⊕ (b ∪ c)", SIBLINGS, a=E3["W1"], b=E3["W11"], c=E3["W12"]),
                "[200 205]{W12 R10 R4 R2 W1 W0}, [0 25]{W11 R0 R3 R1 W1 W0}, [30 50]{W12 R9 R3 R1 "
                "W1 W0}",
            ),
            confirms(
                values(
                    FIGURE_13.replace("context W1\n", "context W1 complete\n"), "n1", "n2", "W1"
                ),
                "[0 25], [30 50], [200 205]",
            ),
        ],
    ),
]
