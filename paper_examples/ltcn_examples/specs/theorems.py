"""Theorems 1 to 13: each with the laws that state it, or its repair, and a witness if it fails."""

from ltcn_examples.probes import PRINTED, accepted, can, il_sets, text, values
from ltcn_examples.procedures import label_test, law_holds
from ltcn_examples.spec import Check, Spec, Verdict, shows, wrong
from ltcn_examples.specs.algebra import DISTRIBUTION_FAILS
from ltcn_examples.specs.context_updates import E6_IS_NOT_MINIMAL
from ltcn_examples.specs.inputs import FORBIDDEN_LABEL, LOST_LABEL

_RESOLVE = "Close the I-L-Sets under the rule given for theorem-8, after asserted ones too."
_TEN = text(FORBIDDEN_LABEL, "b - a = 10")
_FOUND = "{R1 R2}, {R2 R3}, {R2 R4}, {R3 R4}"
_LOOSE = "b - a in [0, 10]\nc - b in [0, 10]"
_APART = ("b - a = 0", "c - b = 0", "c - a = 20")
_FROM_ORIGIN = "origin T0\na - T0 in [0, 1]\nb - a = 0"
_SPLIT = "context W1\nb - a in [0, 0] | [1, 1]\nin W1: b - a = 0"


def _theorem(
    number: int,
    verdict: Verdict,
    why: str,
    *laws: str,
    witness: tuple[Check, ...] = (),
    repair: str = "",
) -> Spec:
    checks = [*witness, *(shows(law_holds(law), "true") for law in laws)]
    return Spec(f"theorem-{number}", f"Theorem {number}", verdict, why, checks, repair, laws)


SPECS = [
    _theorem(1, "holds", "A superset of an I-L-Set is an I-L-Set.", "supersets-are-inconsistent"),
    _theorem(
        2,
        "holds",
        "Given complete and sound I-L-Sets, an element can hold exactly if its labels are not one.",
        "label-sets-decide",
        "labeled-elements",
    ),
    _theorem(
        3,
        "holds",
        "Given complete and sound I-L-Sets, the operations yield no element that cannot hold.",
        "no-element-is-inconsistent",
        "labeled-elements",
    ),
    _theorem(
        4,
        "conditional",
        "Composition distributes over intersection if every element of b that misses one of c is "
        "already known to clash with it. The proof takes ranges to distribute, which they do only "
        "if they meet.",
        "composition-distributes",
        witness=tuple(DISTRIBUTION_FAILS),
        repair="Record the clashes first. Updating does, so the closure is not affected.",
    ),
    _theorem(
        5,
        "conditional",
        "An accepted update leaves the network consistent, as long as no I-L-Set is asserted. Once "
        "section 6 asserts some, an update that has no solution is accepted.",
        "acceptance",
        witness=(
            shows(accepted(_TEN, by=PRINTED), "none"),
            wrong(accepted(_TEN), printed="none", right="5"),
            shows(law_holds("acceptance", as_printed=True), "true"),
        ),
        repair=_RESOLVE,
    ),
    _theorem(
        6,
        "holds",
        "One pass of the three loops over a minimal network leaves it path-consistent.",
        "closure-is-path-consistent",
    ),
    _theorem(
        7,
        "conditional",
        "The network stays minimal, as long as no I-L-Set is asserted. Below, R2 is forbidden with "
        "each way that d - c can go, and yet its value 10 stays.",
        "minimality",
        witness=(
            shows(values(FORBIDDEN_LABEL, "a", "b", by=PRINTED), "[0 0], [10 10]"),
            wrong(values(FORBIDDEN_LABEL, "a", "b"), printed="[0 0], [10 10]", right="[0 0]"),
            shows(law_holds("minimality", as_printed=True), "true"),
        ),
        repair=_RESOLVE,
    ),
    _theorem(
        8,
        "false",
        "The I-L-Sets are sound, but not complete. The proof takes each new I-L-Set to be a clash "
        "with the new input. Below, R2 clashes with R3 and with R4, one of which must hold, and "
        "{R2} is never found.",
        "il-sets-are-sound",
        "il-sets-are-complete",
        witness=(
            shows(il_sets(LOST_LABEL, by=PRINTED), _FOUND),
            wrong(il_sets(LOST_LABEL), printed=_FOUND, right="{R2}, {R3 R4}"),
        ),
        repair="Use the fact that a constraint's disjuncts are exhaustive: if for each of its "
        "labels Ri some {Ri} ∪ Li is an I-L-Set, so is the union of the Li. Record every clash, "
        "without simplification iii; close the sets under this rule after each update; and remove "
        "the elements that they rule out.",
    ),
    _theorem(
        9,
        "conditional",
        "Labels can hold together exactly if they are not an I-L-Set, provided the I-L-Sets are "
        "complete. The proof has that from Theorem 8, and with the sets that the figures find, R2 "
        "passes.",
        "label-sets-decide",
        witness=(
            shows(il_sets(LOST_LABEL, by=PRINTED), _FOUND),
            wrong(can(LOST_LABEL, "R2"), printed="true", right="false"),
        ),
        repair="Complete the I-L-Sets, as for theorem-8.",
    ),
    _theorem(
        10,
        "false",
        "Constraints are said to hold together if each meets an element and the labels of those "
        "can hold together. But an element shows only that each value is taken in some solution, "
        "not in the same one.",
        "queries",
        witness=(
            shows(label_test(_LOOSE, *_APART), "true"),
            wrong(can(_LOOSE, " and ".join(_APART)), printed="true", right="false"),
        ),
        repair="Assert the constraints, see whether a scenario is left, and drop the result.",
    ),
    _theorem(
        11,
        "false",
        "Times that pass the label test against T0 are said to extend to a solution. As with "
        "Theorem 10, they need not fit each other.",
        "solutions",
        witness=(
            shows(label_test(_FROM_ORIGIN, "a - T0 = 0", "b - T0 = 1"), "true"),
            wrong(can(_FROM_ORIGIN, "a - T0 = 0 and b - T0 = 1"), printed="true", right="false"),
        ),
        repair="Times extend if they satisfy all the elements among them in one consistent "
        "scenario.",
    ),
    _theorem(
        12,
        "false",
        "The network is not minimal in each context. What a context rules out is lost to its "
        "parent too, and a context's elements are composed with looser ones of its ancestors, as "
        "in e6.",
        "minimality",
        "context-is-its-flat-problem",
        "assertions-stay-in-their-context",
        witness=(
            shows(values(_SPLIT, "a", "b", by=PRINTED), "[0 0]"),
            wrong(values(_SPLIT, "a", "b"), printed="[0 0]", right="[0 0], [1 1]"),
            *E6_IS_NOT_MINIMAL,
        ),
        repair="Run the test and the loops in each context downwards, on the elements that hold "
        "there, and put that context's labels in every set and element that results.",
    ),
    _theorem(
        13,
        "holds",
        "Without disjunctions a constraint has at most one element for each context, so the cost "
        "is polynomial in their number.",
        "contexts-alone-stay-small",
    ),
]
