"""Sections 4.1 and 4.2: updating, the closure, and Example 1. e1 is a numbered expression."""

from ltcn_examples import notation
from ltcn_examples.procedures import operation, raw_sums, stored
from ltcn_examples.questions import accepted, can, consistent, elements, il_sets, is_minimal, text
from ltcn_examples.routes import PRINTED, TRUTH, unmended
from ltcn_examples.spec import Spec, confirms, departs, holds, shows, wrong
from ltcn_examples.specs.inputs import BEFORE_LAST, EXAMPLE_1, EXAMPLE_2

_TEST = text("""
    j - i in [0, 10] as R1 | [20, 25] as R2 | [100, 110] as Ra
    j - i in [0, 30] as R3 | [40, 50] as R4 | [-50, -40] as Rb
""")
_REJECTED = "b - a in [0, 1]\nb - a in [5, 6] | [8, 9]\nb - a in [0, 1] | [2, 3]"
_CROSSED = "b - a in [0, 1] | [5, 6]\nb - a in [0, 2] | [4, 6]"
_LC32 = "[40 ∞]{R1 R3 R0}, [20 ∞]{R1 R4 R0}, [-10 30]{R2 R4 R0}, [10 50]{R2 R3 R0}"
_E1 = "[20 20]{R1 R4 R0}, [10 20]{R2 R0}"
_LC20 = "[-60 -40]{R2 R0}, (-∞ -70]{R1 R0}"
_LC30_REST = "[-50 -50]{R4 R1 R0}, [-50 -30]{R4 R2 R0}"
_SETS_LEFT = stored(
    "The stored I-L-Sets",
    _REJECTED,
    lambda tcn: notation.bare(tcn.algebra.il_sets),
    notation.label_sets,
)

SPECS = [
    Spec(
        "fig2-branches",
        "Figure 2",
        "wrong",
        "The test is true of a consistent input, and the figure then returns false. Its comments "
        "and the prose show that the branches are meant the other way round.",
        departs(accepted("b - a in [0, 1]").by(unmended("fig2-branches")), gives="1", right="none"),
    ),
    Spec(
        "fig2-early-sets",
        "Figure 2",
        "unstated",
        "Put-Labels stores its pairs before the test, so a rejected input leaves them behind. "
        "That does no harm if a label is never used again, as section 3.1 suggests; otherwise "
        "they must be taken back.",
        [
            shows(accepted(_REJECTED), "2"),
            "Left in place, the rejected input's pair {R1 R2} stays.",
            shows(_SETS_LEFT.by(unmended("fig2-early-sets")), "{R1 R2}, {R3 R4}"),
            "Our figures take it back.",
            shows(_SETS_LEFT.by(PRINTED), "{R3 R4}"),
        ],
    ),
    Spec(
        "fig3-quantifier",
        "Figure 3",
        "unstated",
        'Each test reads "if there is such an element, add its set". A set must be added for '
        "every such element, as the example after the figure does.",
        [
            "With one set for each test, {R2 R3} is missed.",
            shows(il_sets(_CROSSED).by(unmended("fig3-quantifier")), "{R1 R2}, {R3 R4}, {R1 R4}"),
            "With a set for every element, none is.",
            shows(il_sets(_CROSSED).by(PRINTED + TRUTH), "{R1 R2}, {R3 R4}, {R1 R4}, {R2 R3}"),
        ],
    ),
    Spec(
        "fig5-ranges",
        "Figure 5",
        "unstated",
        "The loops range over all nodes, so they read and write the constraint from a node to "
        "itself, which the paper does not define. It makes no difference whether the loops skip "
        "it, or take it to start as universal: both give the minimal networks of the examples.",
        [
            confirms(is_minimal(example).by(PRINTED + unmended("fig5-ranges")), "true")
            for example in (EXAMPLE_1, EXAMPLE_2)
        ],
    ),
    Spec(
        "ctest-result",
        "4.1.1",
        "holds",
        "The example of Consistency-Test (Figure 3) leaves two elements, so its input is accepted.",
        [
            confirms(consistent(_TEST).by(PRINTED + TRUTH), "true"),
            holds(elements(_TEST, "i", "j").by(PRINTED + TRUTH), "[20 25]{R3 R2}, [0 10]{R3 R1}"),
        ],
    ),
    Spec(
        "ctest-sets",
        "4.1.1",
        "holds",
        "The example of Consistency-Test (Figure 3) finds {R4 R2}, {R4 R1} and {Ra}, and none "
        "can hold. After the simplifications, only {Ra} joins the pairs of Definition 3. That R4 "
        "and Rb are impossible is not recorded, and the text says that it need not be, since they "
        "leave the network.",
        [
            *(confirms(can(_TEST, labels), "false") for labels in ("R4 and R2", "R4 and R1", "Ra")),
            shows(il_sets(_TEST).by(PRINTED), "{Ra}, {R1 R2}, {R3 R4}, {R3 Rb}, {R4 Rb}"),
        ],
    ),
    Spec(
        "ex1-before-32",
        "4.1.1, Figure 4",
        "holds",
        "Example 1 prints the constraint from t3 to t2, and the I-L-Sets, before its last update.",
        [
            holds(elements(BEFORE_LAST, "t3", "t2").by(PRINTED + TRUTH), _LC32),
            holds(il_sets(BEFORE_LAST).by(PRINTED + TRUTH), "{R1 R2}, {R3 R4}"),
        ],
    ),
    Spec(
        "ex1-e1",
        "4.1.1, e1",
        "unstated",
        "Expression e1 is the result of Example 1's last update. Its values are right in every "
        "scenario. The text has merged the two elements with R2, which is sound, though no "
        "operation of section 3.2 does it.",
        [
            holds(elements(EXAMPLE_1, "t3", "t2").by(PRINTED + TRUTH), _E1),
            shows(
                operation("a ⊕ b", a="[10 20]{R0}", b=_LC32),
                "[20 20]{R1 R4}, [10 20]{R2 R3}, [10 20]{R2 R4}",
            ),
        ],
    ),
    Spec(
        "ex1-lc30-steps",
        "4.2",
        "holds",
        "Example 1 works through the closure's first loop from t3 to T0. These are its operands, "
        "and its four sums before the I-L-Sets reject two.",
        [
            holds(
                elements(BEFORE_LAST, "t3", "T0").by(PRINTED + TRUTH),
                "[-30 -10]{R3 R0}, [-50 -30]{R4 R0}",
            ),
            holds(elements(BEFORE_LAST, "t2", "T0").by(PRINTED + TRUTH), _LC20),
            holds(
                raw_sums(_E1, _LC20),
                "[-40 -20]{R1 R2 R4 R0}, (-∞ -50]{R1 R4 R0}, [-50 -20]{R2 R0}, (-∞ -50]{R1 R2 R0}",
            ),
        ],
    ),
    Spec(
        "ex1-lc30",
        "4.2",
        "transcription",
        "In Example 1, the first element from t3 to T0 reads open at -30. The same line has its "
        "operands closed, and Fred can leave (t3) at 7:30, 30 minutes after T0.",
        [
            wrong(
                elements(EXAMPLE_1, "t3", "T0").by(PRINTED + TRUTH),
                printed=f"(-30 -20]{{R2 R3 R0}}, {_LC30_REST}",
                right=f"[-30 -20]{{R2 R3 R0}}, {_LC30_REST}",
            )
        ],
    ),
    Spec(
        "ex1-lc31",
        "4.2",
        "holds",
        "Example 1 prints what the closure's first loop gives from t3 to t1.",
        [
            holds(
                elements(EXAMPLE_1, "t3", "t1").by(PRINTED + TRUTH),
                "[-20 -10]{R3 R2 R0}, [-40 -40]{R4 R1 R0}, [-30 -10]{R4 R2 R0}",
            )
        ],
    ),
    Spec(
        "ex1-lc34",
        "4.2",
        "holds",
        "Example 1 prints what the closure's first loop gives from t3 to t4.",
        [
            holds(
                elements(EXAMPLE_1, "t3", "t4").by(PRINTED + TRUTH),
                "[40 50]{R3 R2 R0}, [20 30]{R4 R2 R0}, [20 20]{R4 R1 R0}",
            )
        ],
    ),
    Spec(
        "ex1-sets",
        "4.1.1, 4.2",
        "holds",
        "In Example 1, John cannot have taken the bus (R1) while Fred went in the carpool (R3). "
        "The other three ways work.",
        [holds(il_sets(EXAMPLE_1).by(PRINTED + TRUTH), "{R1 R2}, {R3 R4}, {R0 R1 R3}")],
    ),
]
