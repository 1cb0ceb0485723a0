"""Section 6: logical expressions."""

from itertools import product

from ltcn_examples.questions import can, must, relations, same_solutions, text, values
from ltcn_examples.routes import BOTH_READINGS, PRINTED, REPAIRED, TRUTH
from ltcn_examples.spec import Check, Spec, confirms, departs, refutes, shows
from ltcn_examples.specs.inputs import EXAMPLE_1, EXAMPLE_2
from ltcn_ref.model import RELATIONS


def _sets(*factors: str) -> str:
    """Return a `forbid` for each way to take one label from each of these lists."""
    return "\n".join(f"forbid {{{', '.join(one)}}}" for one in product(*map(str.split, factors)))


def _says(inputs: str, sets: str, formula: str) -> Check:
    """Return a check that, given the inputs, some I-L-Sets mean the same as a formula."""
    return confirms(same_solutions(text(inputs, sets), text(inputs, formula)), "true")


_THREE_BY_THREE = "j - i in [0, 1] | [2, 3] | [4, 5]\nl - k in [0, 1] | [2, 3] | [4, 5]"

_DURATION = text("""
    intervals I1, I2, I3
    I3.start - I2.end in (0, inf) as Rb9 | (-inf, 0] as Rb10
    I2.start - I3.end in (0, inf) as Rb11 | (-inf, 0] as Rb12
    I1.end - I1.start in [5, 8] as R1 | [12, 15] as R2
    forbid {Rb10, Rb12}
    forbid {R1, Rb11}
    forbid {R2, Rb9}
""")
_CONDITIONALS = text("""
    intervals I1, I2, I3
    I1.end - I1.start in [5, 8] | [12, 15]
    if I2 before I3 then I1.end - I1.start in [5, 8]
    if I2 after I3 then I1.end - I1.start in [12, 15]
""")
_THREE_WAYS = "t2 - t1 in (-inf, -1] as R1 | [0, 0] as R2 | [1, inf) as R3"
_STARTS = text(
    "I2.start - I1.start in [0, 0] as Rs1 | (0, inf) as Rs3 | (-inf, 0) as Rs4",
    "I2.end - I1.end in (0, inf) as Rs2 | (-inf, 0] as Rs5",
    _THREE_WAYS,
)
_SAME_START = "if t1 > t2 then I1.start = I2.start"

# Overlapping disjuncts cannot be told apart by the distance, so another point makes the choice.
_PER_DISJUNCT = text(
    """
    x - z in [1, 1] as R1 | [2, 2] as R2 | [3, 3] as N1 | [4, 4] as N2
    y - z in [1, 1] as R3 | [2, 2] as R4 | [3, 3] as N3 | [4, 4] as N4
    (if R1 then tj - ti = 5) and (if N1 then not tj - ti = 5)
    (if R2 then tj - ti = 10) and (if N2 then not tj - ti = 10)
    (if R3 then tl - tk = 0) and (if N3 then not tl - tk = 0)
    (if R4 then tl - tk = 20) and (if N4 then not tl - tk = 20)
    """,
    _sets("N1 N2", "N3 N4"),
    _sets("R1 R2", "R3 R4"),
)
_AT_LEAST_ONE = text(
    "tj - ti in [5, 5] as R1 | [10, 10] as R2 | (-inf, 5) as R5 | (5, 10) as R6 | (10, inf) as R7",
    "tl - tk in [0, 0] as R3 | [20, 20] as R4 | (-inf, 0) as R8 | (0, 20) as R9 | (20, inf) as R10",
    _sets("R5 R6 R7", "R8 R9 R10"),
)
_EXACTLY_ONE = text(_AT_LEAST_ONE, _sets("R1 R2", "R3 R4"))
_EITHER = "tj - ti in [5, 5] | [10, 10], tl - tk in [0, 0] | [20, 20]"
_BOTH_HOLD = "tj - ti = 5 and tl - tk = 0"

_ONE_BEFORE = text("""
    I2.start - I1.end in (0, inf) as Rb1 | (-inf, 0] as Rb2
    I4.start - I3.end in (0, inf) as Rb3 | (-inf, 0] as Rb4
    forbid {Rb2, Rb4}
    forbid {Rb1, Rb3}
""")
_DURING = text("""
    I2.start - I1.start in (-inf, 0) as Rd1 | [0, inf) as Rd3
    I2.end - I1.end in (0, inf) as Rd2 | (-inf, 0] as Rd4
""")
_STARTS_ROW = text("""
    I4.start - I3.start in [0, 0] as Rs1 | (0, inf) as Rs3 | (-inf, 0) as Rs4
    I4.end - I3.end in (0, inf) as Rs2 | (-inf, 0] as Rs5
""")
_ALL = " ".join(RELATIONS)

SPECS = [
    Spec(
        "logic-rules",
        "6, i to iii",
        "holds",
        "Section 6 says how to write not both, if-then, and if and only if as I-L-Sets.",
        [
            _says(_THREE_BY_THREE, _sets("R1", "R4"), "not (R1 and R4)"),
            _says(_THREE_BY_THREE, _sets("R1", "R5 R6"), "if R1 then R4"),
            _says(_THREE_BY_THREE, text(_sets("R1", "R5 R6"), _sets("R4", "R2 R3")), "R1 iff R4"),
        ],
    ),
    Spec(
        "logic-not-both",
        "6",
        "holds",
        "In Example 2, this I-L-Set says that John does not drive (R1) while Fred walks (R5).",
        [_says(EXAMPLE_2, _sets("R1", "R5"), "not (R1 and R5)")],
    ),
    Spec(
        "logic-if",
        "6",
        "holds",
        "In Example 2, these I-L-Sets say that if John drives (R1), Fred walks (R5).",
        [_says(EXAMPLE_2, _sets("R1", "R3 R4"), "if R1 then R5")],
    ),
    Spec(
        "logic-iff",
        "6",
        "holds",
        "In Example 2, these I-L-Sets say that John drives (R1) exactly when Fred walks (R5).",
        [_says(EXAMPLE_2, text(_sets("R1", "R3 R4"), _sets("R5", "R2")), "R1 iff R5")],
    ),
    Spec(
        "logic-duration",
        "6",
        "unstated",
        "The example makes I1's duration depend on whether I2 is before or after I3. Its encoding "
        "begins with I2 {b, bi} I3, so it says a little more than its sentence: also that one of "
        "the two holds.",
        [
            shows(same_solutions(_DURATION, _CONDITIONALS), "false"),
            confirms(same_solutions(_DURATION, text(_CONDITIONALS, "I2 {b, bi} I3")), "true"),
        ],
    ),
    Spec(
        "logic-starts-order",
        "6",
        "wrong",
        'The example encodes "I1 starts at the same time as I2 if t1 is after t2". It takes R3 for '
        '"t1 is after t2", but R3 puts t2 later. The label meant is R1.',
        [
            refutes(
                must(text(_STARTS, _sets("R3", "Rs3 Rs4 Rs5")), _SAME_START),
                claimed="true",
                right="false",
            ),
            "With R1 in place of R3, it says what is meant.",
            shows(must(text(_STARTS, _sets("R1", "Rs3 Rs4 Rs5")), _SAME_START), "true"),
        ],
    ),
    Spec(
        "logic-starts-same",
        "6",
        "unstated",
        '"Starts at the same time" must be read as Allen\'s relation starts, which the encoding '
        "names, so that I1 also ends first. For equal starts alone, the set with Rs5 is left out.",
        [
            confirms(
                same_solutions(
                    text(_STARTS, _sets("R1", "Rs3 Rs4 Rs5")),
                    text(_STARTS, "if t1 > t2 then I1 s I2"),
                ),
                "true",
            ),
            shows(
                same_solutions(text(_STARTS, _sets("R1", "Rs3 Rs4")), text(_STARTS, _SAME_START)),
                "true",
            ),
        ],
    ),
    Spec(
        "logic-starts-gaps",
        "6",
        "unstated",
        "The example's ranges for earlier, equal and later cover every distance only if time is in "
        "whole numbers, where section 3 usually takes it to be dense.",
        [
            confirms(values(text("time integer", _THREE_WAYS), "t1", "t2"), "(-∞ ∞)"),
            "In dense time they leave gaps.",
            shows(can(_THREE_WAYS, "t2 - t1 = -1/2"), "false"),
        ],
    ),
    Spec(
        "or-general",
        "6.1, i",
        "wrong",
        "To say that exactly one of two constraints holds, each is given its complement. The first "
        "form takes the complement of all the disjuncts together, and so does the example: both "
        "are right. The form given as equivalent has a complement for each disjunct, and those "
        "overlap the other disjuncts, so that both constraints can hold.",
        [
            "This is the second form. N1 labels the complement of R1, and so on. Since they "
            "overlap, the points x and y make the choice among them.",
            refutes(can(_PER_DISJUNCT, _BOTH_HOLD), claimed="false", right="true"),
            "This is the first form.",
            shows(can(_EXACTLY_ONE, _BOTH_HOLD), "false"),
        ],
    ),
    Spec(
        "or-points",
        "6.1",
        "holds",
        "The example's thirteen I-L-Sets say that exactly one of two constraints holds. The first "
        "nine alone say that at least one does.",
        [
            confirms(same_solutions(_EXACTLY_ONE, f"one({_EITHER})"), "true"),
            shows(same_solutions(_AT_LEAST_ONE, f"any({_EITHER})"), "true"),
        ],
    ),
    Spec(
        "table5",
        "Table 5",
        "transcription",
        "Rb2 and Rb4 read open at 0, so that neither pair of intervals could meet. Table 1 and "
        "the lines under this table have (-∞ 0].",
        [
            refutes(
                can(_ONE_BEFORE.replace("0]", "0)"), "I1 b I2 and I3 m I4"),
                claimed="true",
                right="false",
            ),
            "With the ranges closed at 0, I3 can meet I4.",
            shows(can(_ONE_BEFORE, "I1 b I2 and I3 m I4"), "true"),
        ],
    ),
    Spec(
        "or-before",
        "6.1",
        "holds",
        "The example says that exactly one of two pairs of intervals is in the relation before.",
        [confirms(same_solutions(_ONE_BEFORE, "one(I1 b I2, I3 b I4)"), "true")],
    ),
    Spec(
        "table6",
        "Table 6",
        "holds",
        "The table encodes during (d) and starts (s). Each row rules nothing out, and the labels "
        "that fulfil it hold exactly with its relation.",
        [
            confirms(relations(text("intervals I1, I2", _DURING), "I1", "I2"), _ALL),
            confirms(must(_DURING, "Rd1 and Rd2 iff I1 d I2"), "true"),
            confirms(relations(text("intervals I3, I4", _STARTS_ROW), "I3", "I4"), _ALL),
            confirms(must(_STARTS_ROW, "Rs1 and Rs2 iff I3 s I4"), "true"),
        ],
    ),
    Spec(
        "or-during-starts",
        "6.1",
        "holds",
        "The example's seven I-L-Sets say that I1 is during I2 or I3 starts I4, and not both.",
        [
            confirms(
                same_solutions(
                    text(
                        _DURING,
                        _STARTS_ROW,
                        "forbid {Rd1, Rd2, Rs1, Rs2}",
                        _sets("Rd3 Rd4", "Rs3 Rs4 Rs5"),
                    ),
                    "one(I1 d I2, I3 s I4)",
                ),
                "true",
            )
        ],
    ),
    Spec(
        "query-1",
        "6.1",
        "holds",
        "The paper infers this from Example 1. Only the bus for John and the car for Fred put "
        "their departures 40 minutes apart, and then they arrive together.",
        [confirms(must(EXAMPLE_1, "if t3 - t1 = 40 then t4 - t2 = 0").by(PRINTED + TRUTH), "true")],
    ),
    Spec(
        "query-2",
        "6.1",
        "wrong",
        "The paper infers this from Example 1. But the premise is also met when John drives, and "
        "then Fred's trip, t4 - t3, can take longer.",
        [
            refutes(
                must(EXAMPLE_1, "if t2 - t3 = 20 then t4 - t3 = 20"), claimed="true", right="false"
            ),
            shows(values(text(EXAMPLE_1, "t2 - t3 = 20"), "t3", "t4"), "[20 30], [40 50]"),
        ],
        echo_of="query-rule",
    ),
    Spec(
        "query-3",
        "6.1",
        "holds",
        "The paper says that this does not follow from Example 1. Its conclusion never holds.",
        [
            confirms(
                must(EXAMPLE_1, "if t2 - t3 in [10, 20] then t4 - t1 = 70").by(PRINTED + TRUTH),
                "false",
            )
        ],
    ),
    Spec(
        "query-rule",
        "6.1",
        "wrong",
        "The rule for whether one constraint implies another looks only at the elements that lie "
        "inside the premise, and passes over those that merely meet it. So it draws the second of "
        "the paper's own two inferences from Example 1, which fails when John drives. Where no "
        "element lies inside the premise, it infers anything.",
        [
            *departs(
                must(EXAMPLE_1, "if t2 - t3 = 20 then t4 - t3 = 20").by(BOTH_READINGS + REPAIRED),
                gives="true",
                right="false",
            ),
            "No element lies inside this premise.",
            *departs(
                must(EXAMPLE_1, "if t3 - t1 = 15 then t4 - t1 = 70").by(BOTH_READINGS + REPAIRED),
                gives="true",
                right="false",
            ),
        ],
        repair="Assert the premise and the negated conclusion, and see whether a scenario is left.",
    ),
]
