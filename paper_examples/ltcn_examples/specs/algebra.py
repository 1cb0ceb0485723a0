"""The examples and claims of section 3, on union, composition and intersection, as specs."""

from ltcn_examples.procedures import operation
from ltcn_examples.questions import elements, same_solutions, text, values
from ltcn_examples.routes import AS_DEFINED, REFERENCE
from ltcn_examples.spec import Spec, confirms, holds, refutes, shows

# An element says that its labels imply its range. Here the label Rk is the statement rk > z.
_KEPT = text("""
    if r1 > z and r3 > z then b - a in [10, 20]
    if r6 > z and r7 > z then b - a = 40
""")
_DROPPED = text("""
    if r1 > z and r3 > z and r5 > z and r9 > z then b - a in [10, 30]
    if r6 > z and r7 > z and r8 > z then b - a = 40
""")
_UNION_WITH_INCONSISTENT_ELEMENT = operation("a ∪ b", "{R1 R2}", a="[0 1]{R3}", b="[5 6]{R1 R2}")
_SUMS = "[320 430]{R4 R2}, [300 410]{R4 R1}, [100 210]{R3 R1}, [120 230]{R3 R2}"
_INTERSECTIONS = "[20 25]{R3 R2}, [0 10]{R3 R1}"
_ONE_PATH = text("""
    y - x in [0, 1] | [10, 20]
    z - y in [25, 50]
    z - y in [0, 30] | [40, 50]
""")
_TWO_PATHS = text("""
    y - x in [0, 1] | [10, 20]
    z - y in [25, 50]
    w - x in [0, 1] | [10, 20]
    z - w in [0, 30] | [40, 50]
""")
_LABELED = {"a": "[0 1]{R1}, [10 20]{R2}", "b": "[25 50]{R0}", "c": "[0 30]{R3}, [40 50]{R4}"}
_BOTH_SIDES = "[25 31]{R1 R3 R0}, [40 51]{R1 R4 R0}, [35 50]{R3 R2 R0}, [50 70]{R4 R2 R0}"
_CLASHING = {"a": "[0 10]{R0}", "b": "[0 1]{R0}", "c": "[0 1]{R1}, [5 6]{R2}"}

DISTRIBUTION_FAILS = [
    shows(operation("a ⊗ (b ⊕ c)", "{R1 R2}", **_CLASHING), "[0 11]{R0 R1}"),
    refutes(
        operation("(a ⊗ b) ⊕ (a ⊗ c)", "{R1 R2}", **_CLASHING),
        claimed="[0 11]{R0 R1}",
        right="[0 11]{R0 R1}, [5 11]{R0 R2}",
    ),
]

SPECS = [
    Spec(
        "union",
        "3.2.2",
        "holds",
        "The union drops an element if another says at least as much, on no more labels. The "
        "example loses one element by each of the definition's two cases.",
        [
            holds(
                operation(
                    "a ∪ b",
                    a="[10 30]{R1 R3 R5 R9}, [40 40]{R6 R7}",
                    b="[10 20]{R1 R3}, [40 40]{R6 R7 R8}",
                ),
                "[10 20]{R1 R3}, [40 40]{R6 R7}",
            ),
            "The two that are dropped said nothing more. Here rk > z stands for the label Rk.",
            confirms(same_solutions(text(_KEPT, _DROPPED), _KEPT), "true"),
        ],
    ),
    Spec(
        "union-filter",
        "3.2.2",
        "unstated",
        "The union is to reject every element whose labels are an I-L-Set, and its definition "
        "tests only the left operand. The right one must be free of them, as it is wherever the "
        "paper uses the union.",
        [
            "By the definition, an inconsistent element on the right stays.",
            shows(_UNION_WITH_INCONSISTENT_ELEMENT.by(AS_DEFINED), "[0 1]{R3}, [5 6]{R1 R2}"),
            "The reference tests both operands.",
            confirms(_UNION_WITH_INCONSISTENT_ELEMENT.by(REFERENCE), "[0 1]{R3}"),
        ],
    ),
    Spec(
        "composition",
        "3.2.3",
        "holds",
        "The example composes two constraints. Each of the four sums rests on its own pair of "
        "labels, so all stay.",
        [
            holds(
                operation("a ⊗ b", a="[0 10]{R1}, [20 30]{R2}", b="[100 200]{R3}, [300 400]{R4}"),
                _SUMS,
            ),
            holds(
                elements("y - x in [0, 10] | [20, 30]\nz - y in [100, 200] | [300, 400]", "x", "z"),
                _SUMS,
            ),
        ],
    ),
    Spec(
        "intersection",
        "3.2.4",
        "holds",
        "The example intersects two constraints. Both elements of a lie inside R3's, and R4's is "
        "apart from both.",
        [
            holds(
                operation("a ⊕ b", a="[0 10]{R1}, [20 25]{R2}", b="[0 30]{R3}, [40 50]{R4}"),
                _INTERSECTIONS,
            ),
            holds(
                elements("y - x in [0, 10] | [20, 25]\ny - x in [0, 30] | [40, 50]", "x", "y"),
                _INTERSECTIONS,
            ),
        ],
    ),
    Spec(
        "distrib-plain",
        "3.3",
        "holds",
        "Without labels, a ⊗ (b ⊕ c) is narrower than (a ⊗ b) ⊕ (a ⊗ c), since the two uses of a "
        "can take different disjuncts. The two networks below stand for the two sides.",
        [
            holds(values(_ONE_PATH, "x", "z"), "[25 31], [35 70]"),
            holds(values(_TWO_PATHS, "x", "z"), "[25 70]"),
        ],
    ),
    Spec(
        "distrib-labeled",
        "3.3",
        "holds",
        "With labels, a ⊗ (b ⊕ c) and (a ⊗ b) ⊕ (a ⊗ c) are equal in the example: a product that "
        "mixes the two disjuncts of a holds {R1 R2}, and is rejected.",
        [
            holds(operation("a ⊗ (b ⊕ c)", "{R1 R2}, {R3 R4}", **_LABELED), _BOTH_SIDES),
            holds(operation("(a ⊗ b) ⊕ (a ⊗ c)", "{R1 R2}, {R3 R4}", **_LABELED), _BOTH_SIDES),
            holds(elements(_ONE_PATH, "x", "z"), _BOTH_SIDES),
        ],
    ),
    Spec(
        "distrib-general",
        "3.3",
        "conditional",
        "a ⊗ (b ⊕ c) and (a ⊗ b) ⊕ (a ⊗ c) are said to be equal for labeled constraints in "
        "general. But composing with a can widen two elements that miss each other until they "
        "meet, unless their clash is already an I-L-Set.",
        DISTRIBUTION_FAILS,
        echo_of="theorem-4",
    ),
]
