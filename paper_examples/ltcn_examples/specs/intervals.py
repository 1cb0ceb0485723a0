"""Sections 5.1 and 5.2: Figures 11 and 12, and Tables 2 and 3."""

from ltcn_examples.procedures import computed
from ltcn_examples.questions import can, elements, must, problem_of, relations, text, values, words
from ltcn_examples.routes import PRINTED, TRUTH
from ltcn_examples.spec import Spec, confirms, holds, shows, wrong
from ltcn_examples.specs.inputs import FIGURE_11
from ltcn_ref import path_consistency

_ROWS = {
    ("IA", "d di", "IB"): """
        IB.start - IA.start in (-inf, 0) as R1 | [0, inf) as R3
        IB.end - IA.end in (0, inf) as R2 | (-inf, 0] as R4
        IA.start - IB.start in (-inf, 0) as R5 | [0, inf) as R7
        IA.end - IB.end in (0, inf) as R6 | (-inf, 0] as R8
        R4 R8, R3 R8, R4 R7, R3 R7""",
    ("IB", "d di", "IC"): """
        IC.start - IB.start in (-inf, 0) as R9 | [0, inf) as R11
        IC.end - IB.end in (0, inf) as R10 | (-inf, 0] as R12
        IB.start - IC.start in (-inf, 0) as R13 | [0, inf) as R15
        IB.end - IC.end in (0, inf) as R14 | (-inf, 0] as R16
        R12 R16, R11 R16, R12 R15, R11 R15""",
    ("ID", "m s", "IA"): """
        IA.start - ID.end in [0, 0] as R17 | (0, inf) as R18 | (-inf, 0) as R19
        IA.start - ID.start in [0, 0] as R20 | (0, inf) as R22 | (-inf, 0) as R23
        IA.end - ID.end in (0, inf) as R21 | (-inf, 0] as R24
        R19 R24, R18 R24, R19 R23, R18 R23, R19 R22, R18 R22""",
    ("ID", "o", "IB"): """
        IB.start - ID.end in (-inf, 0)
        IB.end - ID.end in (0, inf)
        IB.start - ID.start in (0, inf)
        """,
    ("ID", "m s", "IC"): """
        IC.start - ID.end in [0, 0] as R25 | (0, inf) as R26 | (-inf, 0) as R27
        IC.start - ID.start in [0, 0] as R28 | (0, inf) as R30 | (-inf, 0) as R31
        IC.end - ID.end in (0, inf) as R29 | (-inf, 0] as R32
        R27 R32, R26 R32, R27 R31, R26 R31, R27 R30, R26 R30""",
}


def _row(written: str) -> str:
    """Return a row of Table 2 as `.ltcn` text. Its last line lists its I-L-Sets."""
    constraints, _, sets = written.rpartition("\n")
    return text(
        constraints, *(f"forbid {{{one.strip()}}}" for one in sets.split(",") if one.strip())
    )


TABLE_2 = text("intervals IA, IB, IC, ID", *map(_row, _ROWS.values()))

# Each cell is the signs of its column's point minus its row's.
_POINTS = [f"{name}.{at}" for name in ("IA", "IB", "IC", "ID") for at in ("end", "start")]
_TABLE_3 = """
    .    -    +-   -    *    -    -    -
    +    .    +    -+   +    -0+  0+   -0
    -+   -    .    -    -+   -    -    -
    +    +-   +    .    +    -+   +    -
    *    -    -+   -    .    -    -    -
    +    -0+  +    -+   +    .    +0   -0
    +    -0   +    -    +    -0   .    -
    +    0+   +    +    +    0+   +    .
"""
_SIGNS = {"-": "(-∞ 0)", "0": "[0 0]", "+": "(0 ∞)", "*": "(-∞ ∞)"}
_CELLS = [
    holds(
        values(TABLE_2, row, column).by(PRINTED + TRUTH), ", ".join(_SIGNS[sign] for sign in cell)
    )
    for row, line in zip(_POINTS, _TABLE_3.strip().split("\n"), strict=True)
    for column, cell in zip(_POINTS, line.split(), strict=True)
    if cell != "."
]

_SHORT_SETS = ("R25 R30 R29 R17 R22 R21", "R27 R28 R29 R19 R20 R21")
_OMITTED = ("R1 R2 R7 R8 R11 R12 R13 R14", "R3 R4 R5 R6 R9 R10 R15 R16")
_DURING = "R27 R28 R29 R17 R22 R21 R9 R10 R15 R16 R1 R2 R7 R8"
_CONTAINS = "R25 R30 R29 R19 R20 R21 R11 R12 R13 R14 R3 R4 R5 R6"


def _all(*labels: str) -> str:
    return " and ".join(dict.fromkeys(" ".join(labels).split()))


_EITHER_SHORT = f"{{{_SHORT_SETS[0]} R0}} ∨ {{{_SHORT_SETS[1]} R0}}"
_ENDS = (
    f"(-∞ ∞){_EITHER_SHORT}, (-∞ 0){{R27 R28 R29 R17 R22 R21 R9 R10 R15 R16 R1 R2 R7 R0 R8}}, "
    "(0 ∞){R25 R30 R29 R19 R20 R21 R11 R12 R13 R14 R3 R4 R5 R0 R6}"
)
_STARTS = f"(0 ∞){{{_DURING} R0}}, [0 0]{_EITHER_SHORT}, (-∞ 0){{{_CONTAINS} R0}}"
_IC_TO_IA = [
    holds(elements(TABLE_2, "IC.end", "IA.end").by(PRINTED + TRUTH), _ENDS),
    holds(elements(TABLE_2, "IC.start", "IA.start").by(PRINTED + TRUTH), _STARTS),
]


def _by_path_consistency() -> str:
    found = path_consistency(problem_of(FIGURE_11))["W0"] or ()
    return next(" ".join(one.relations) for one in found if (one.left, one.right) == ("IA", "IC"))


_FIGURE_12 = text("""
    points T0
    intervals I1, I2
    origin T0
    I2.start - I1.end in (0, inf) as Rb1 | (-inf, 0] as Rb2
    I2.start - I1.end in (-inf, 0) as Ro1 | (0, inf) as Ro4
    I2.end - I1.end in (0, inf) as Ro2 | (-inf, 0] as Ro5
    I2.start - I1.start in (0, inf) as Ro3 | (-inf, 0] as Ro6
    I2.start - I1.start in [50, 60] as R1 | [20, 30] as R2
    I2.start - T0 in [140, 150] as R3 | [200, 210] as R4
    forbid {Rb2, Ro4}
    forbid {Rb2, Ro5}
    forbid {Rb2, Ro6}
""")

SPECS = [
    Spec(
        "table2",
        "Table 2",
        "holds",
        "The table encodes the constraints of Figure 11. Each row admits exactly its relations.",
        [
            holds(relations(text(f"intervals {left}, {right}", _row(written)), left, right), stated)
            for (left, stated, right), written in _ROWS.items()
        ],
    ),
    Spec(
        "table3",
        "Table 3",
        "holds",
        "The table is the minimal network of Figure 11. Each of its 56 cells is its column's point "
        "minus its row's.",
        _CELLS,
    ),
    Spec(
        "ic-ia-long",
        "5.1",
        "holds",
        "The text prints two labeled constraints of Table 3. Their elements with fifteen labels "
        "are those of IA during IC, and of IA containing IC.",
        [
            *_IC_TO_IA,
            shows(must(TABLE_2, f"{_all(_DURING)} iff IA d IC"), "true"),
            shows(must(TABLE_2, f"{_all(_CONTAINS)} iff IA di IC"), "true"),
        ],
    ),
    Spec(
        "ic-ia-short",
        "5.1",
        "unstated",
        "The text prints two labeled constraints of Table 3, and their values are right. Each "
        "short label set leaves out eight labels that follow from it, which no operation does.",
        [
            *_IC_TO_IA,
            *(
                shows(must(TABLE_2, f"if {_all(short)} then {_all(omitted)}"), "true")
                for short, omitted in zip(_SHORT_SETS, _OMITTED, strict=True)
            ),
        ],
        echo_of="ex1-e1",
    ),
    Spec(
        "f-fi-signs",
        "5.1, cases i and ii",
        "wrong",
        "The signs for f and fi have changed places: an interval that finishes another starts "
        "later. Both cases are refuted either way, so the conclusion stands.",
        [
            wrong(values("IA {f} IC", "IC.start", "IA.start"), printed="(-∞ 0)", right="(0 ∞)"),
            wrong(values("IA {fi} IC", "IC.start", "IA.start"), printed="(0 ∞)", right="(-∞ 0)"),
        ],
    ),
    Spec(
        "f-fi-unions",
        "5.1, i.1 to ii.2",
        "holds",
        "To show that IA cannot finish IC or be finished by it, the text unites label sets in four "
        "ways. None of the unions can hold, and neither can the two pairs given as the reason.",
        [
            *(
                confirms(can(TABLE_2, _all(short, long)), "false")
                for long in (_CONTAINS, _DURING)
                for short in _SHORT_SETS
            ),
            *(confirms(can(TABLE_2, pair), "false") for pair in ("R19 and R22", "R27 and R30")),
        ],
    ),
    Spec(
        "f-fi-claim",
        "5.1, Figure 11",
        "holds",
        "IA cannot finish IC or be finished by it, though path consistency leaves both. It also "
        "leaves o and oi, which are just as impossible.",
        [
            confirms(can(FIGURE_11, "IA {f, fi} IC"), "false"),
            confirms(must(FIGURE_11, "if IA.end = IC.end then IA e IC"), "true"),
            shows(relations(FIGURE_11, "IA", "IC"), "d di s si e"),
            shows(
                computed("The same, by path consistency", _by_path_consistency, words),
                "d di s si e o oi f fi",
            ),
        ],
    ),
    Spec(
        "fig12-ro4",
        "5.2, Figure 12",
        "transcription",
        "Ro4 reads open at 0. It is the complement of Ro1, as the other three constraints of the "
        "example have theirs, so it must hold 0. The example's result is the same either way.",
        [
            wrong(
                values("not I2.start - I1.end in (-inf, 0)", "I1.end", "I2.start"),
                printed="(0 ∞)",
                right="[0 ∞)",
            )
        ],
    ),
    Spec(
        "fig12-encoding",
        "5.2, Figure 12",
        "holds",
        "The constraints and I-L-Sets give before or overlaps, with the stated distances.",
        [
            confirms(relations(_FIGURE_12, "I1", "I2"), "b o"),
            shows(
                values(_FIGURE_12, "T0", "I1.start"), "[80 100], [110 130], [140 160], [170 190]"
            ),
        ],
    ),
]
