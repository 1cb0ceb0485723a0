"""Section 4.4: Example 2, and assembling solutions."""

from ltcn_examples.questions import can, elements, il_sets, must, values
from ltcn_examples.routes import BOTH_READINGS, PRINTED, REPAIRED, TRUTH
from ltcn_examples.spec import Check, Spec, confirms, departs, holds, shows, wrong
from ltcn_examples.specs.inputs import EXAMPLE_2


def _at(*times: int) -> str:
    """Return the formula that t1, t2 and so on are at these times."""
    return " and ".join(f"t{k} - T0 = {time}" for k, time in enumerate(times, 1))


def _merged(point: str, what: str, printed: str) -> Spec:
    """Return the spec of the constraint from T0 to a point, in which the text has merged `what`."""
    why = (
        "Example 2 prints this constraint, and its values are right in all six scenarios. The text "
        f"has merged {what}, which no operation does."
    )
    check = holds(elements(EXAMPLE_2, "T0", point).by(PRINTED + TRUTH), printed)
    return Spec(f"ex2-t0-{point}", "4.4", "unstated", why, [check], echo_of="ex1-e1")


def _reversed(p: str, q: str, *, printed: str, right: str, echo_of: str | None = None) -> Spec:
    """Return the spec of a constraint that the text prints with its signs reversed."""
    why = (
        f"In Example 2 the signs of this constraint are reversed: the text gives {p} - {q}, where "
        f"its convention is {q} - {p}."
    )
    checks: list[Check | str] = [
        wrong(elements(EXAMPLE_2, p, q).by(PRINTED + TRUTH), printed=printed, right=right),
        "Read the other way round, the text is right.",
        shows(elements(EXAMPLE_2, q, p), printed),
    ]
    return Spec(f"ex2-{p}-{q}", "4.4", "wrong", why, checks, echo_of=echo_of)


_EQUAL_TIMES = ("t1 = t2", "t1 = t3", "t2 = t3")
LABEL_TEST_FAILS = departs(
    can(EXAMPLE_2, _at(5, 5, 5)).by(BOTH_READINGS + REPAIRED), gives="true", right="false"
)

SPECS = [
    _merged("t1", "the elements for R1 and R2", "[5 45]{R0 R5}, [0 45]{R0 R4}, [0 45]{R0 R3}"),
    _merged(
        "t2",
        "the three elements with R2",
        "[0 25]{R2 R0}, [5 60]{R1 R0 R4}, [25 60]{R1 R0 R5}, [0 60]{R1 R0 R3}",
    ),
    _merged(
        "t3",
        "the two elements with R5",
        "[25 55]{R0 R2 R3}, [0 15]{R0 R5}, [0 35]{R0 R1 R4}, [5 55]{R0 R1 R3}, [5 35]{R0 R2 R4}",
    ),
    _reversed(
        "t1", "t2", printed="[-5 35]{R0 R2}, [-40 5]{R0 R1}", right="[-35 5]{R0 R2}, [-5 40]{R0 R1}"
    ),
    _reversed(
        "t1",
        "t3",
        printed="[-15 15]{R0 R4}, [-35 -5]{R0 R3}, [5 35]{R0 R5}",
        right="[-15 15]{R0 R4}, [5 35]{R0 R3}, [-35 -5]{R0 R5}",
        echo_of="ex2-t1-t2",
    ),
    _reversed(
        "t2",
        "t3",
        printed="[5 30]{R1 R0 R4}, [-45 -25]{R2 R0 R3}, [25 50]{R1 R0 R5}, "
        "[-15 10]{R1 R0 R3}, [-25 -5]{R2 R0 R4}, [-5 15]{R2 R0 R5}",
        right="[-30 -5]{R1 R0 R4}, [25 45]{R2 R0 R3}, [-50 -25]{R1 R0 R5}, "
        "[-10 15]{R1 R0 R3}, [5 25]{R2 R0 R4}, [-15 5]{R2 R0 R5}",
        echo_of="ex2-t1-t2",
    ),
    Spec(
        "ex2-sets",
        "4.4",
        "holds",
        "Every scenario of Example 2 has a solution, so its only I-L-Sets are the pairs of "
        "disjuncts of one constraint (Definition 3).",
        [holds(il_sets(EXAMPLE_2).by(PRINTED + TRUTH), "{R1 R2}, {R3 R4}, {R3 R5}, {R4 R5}")],
    ),
    Spec(
        "ex2-inst-000",
        "4.4",
        "holds",
        "In Example 2, each distance among T0, t1, t2 and t3 can be zero, but not all at once, and "
        "the labels show it.",
        [
            *(
                confirms(can(EXAMPLE_2, distance), "true")
                for distance in (*_at(0, 0, 0).split(" and "), *_EQUAL_TIMES)
            ),
            confirms(can(EXAMPLE_2, _at(0, 0, 0)).by(PRINTED + TRUTH), "false"),
        ],
    ),
    Spec(
        "ex2-inst-055",
        "4.4",
        "holds",
        "In Example 2, the times t1 = 0, t2 = 5 and t3 = 5 pass the label test and do extend to a "
        "solution. The printed one, with t4 = 25, is the only one.",
        [
            confirms(can(EXAMPLE_2, _at(0, 5, 5)).by(PRINTED + TRUTH), "true"),
            confirms(can(EXAMPLE_2, _at(0, 5, 5, 25)), "true"),
            shows(must(EXAMPLE_2, f"if {_at(0, 5, 5)} then R1 and R3 and t4 - T0 = 25"), "true"),
        ],
    ),
    Spec(
        "ex2-label-test",
        "4.4, the rule after Theorem 10",
        "wrong",
        "Times are said to extend to a solution if the elements that hold them against T0 have "
        "labels that can hold together. In Example 2, t1 = t2 = t3 = 5 passes, and satisfies "
        "every unlabeled constraint among those points. But t1 = t3 needs R4, and t2 = t3 needs "
        "R3 or R5. The label test on every pair does reject these times.",
        [
            *LABEL_TEST_FAILS,
            "Each pair of them can be equal.",
            *(shows(can(EXAMPLE_2, distance), "true") for distance in _EQUAL_TIMES),
            "With the other three pairs named too, the label test is right.",
            shows(can(EXAMPLE_2, " and ".join([_at(5, 5, 5), *_EQUAL_TIMES])).by(PRINTED), "false"),
        ],
        echo_of="theorem-10",
    ),
    Spec(
        "ex2-subscripts",
        "4.4",
        "unstated",
        "In Example 2, lc10 is the constraint from T0 to t1, as the section defines it for itself. "
        "In section 4.2 the same subscripts run the other way.",
        [
            holds(values(EXAMPLE_2, "T0", "t1"), "[0 45]"),
            shows(values(EXAMPLE_2, "t1", "T0"), "[-45 0]"),
        ],
    ),
]
