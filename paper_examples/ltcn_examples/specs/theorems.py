"""Theorems 1 to 13: each tested on random networks, and shown on a counterexample if it fails."""

from collections.abc import Sequence

from ltcn_examples import notation
from ltcn_examples.procedures import stored, tried
from ltcn_examples.questions import accepted, can, il_sets, is_minimal, text, values
from ltcn_examples.routes import (
    AS_IN_E3,
    BOTH_READINGS,
    EXAMPLES,
    PRINTED,
    REPAIRED,
    SETS_REPAIRED,
    TRUTH,
)
from ltcn_examples.sampling.claims import elements, sizes, solutions, updating
from ltcn_examples.sampling.samples import (
    CONTEXTS,
    CONTEXTS_ALONE,
    CONTEXTS_ALONE_REPAIRED,
    EVERY_KIND,
    INTERVALS,
    LOGIC,
    LOGIC_IN_WINDOWS,
    METRIC,
    Claim,
    Sample,
)
from ltcn_examples.spec import Check, Computation, Spec, Verdict, confirms, departs, refutes, shows
from ltcn_examples.specs.algebra import DISTRIBUTION_FAILS
from ltcn_examples.specs.inputs import BOTH_LABELS_STAY
from ltcn_examples.specs.solutions import LABEL_TEST_FAILS
from ltcn_printed.figures import PrintedTCN
from ltcn_ref.algebra import RangeSet
from ltcn_ref.algebra.labels import natural

_TWO_CHOICES = text("""
    b - a in [0, 0] as R1 | [10, 10] as R2
    d - c in [0, 0] as R3 | [1, 1] as R4
    forbid {R2, R4}
""")
_NOT_MINIMAL = text("origin T0", _TWO_CHOICES, "d - c = 1")
_IN_WINDOWS = text(
    *(f"{point} - T0 in [0, 100]" for point in "abcd"), _TWO_CHOICES, "forbid {R2, R3}"
)
_NOT_PATH_CONSISTENT = text("""
    d - a in [-4, -2] as R1 | [2, 4] as R2
    c - a in [-2, -1] as R3 | [2, 4] as R4
    forbid {R3, R2}
    e - b in [-4, -3] as R5 | [-1, 0] as R6
    forbid {R5, R4}
    d - e in [-2, 0] as R7 | [3, 4] as R8
""")
_PAIRS = "{R1 R2}, {R3 R4}, {R5 R6}"
_LOOSE = "b - a in [0, 10]\nc - b in [0, 10]"
_NARROWED_IN_W1 = text("""
    context W1
    b - a in [0, 10]
    in W1: b - a in [0, 0] | [1, 1]
""")
_COMPOSED_WITH_W0 = text(_NARROWED_IN_W1, "in W1: c - b = 0")
_INTERSECTED_WITH_W0 = text(_NARROWED_IN_W1, "in W1: b - a in [0, 5]")


def _before_last(given: str) -> str:
    return given.rpartition("\n")[0]


def _premise_is_met(given: str, by: tuple[str, ...] = BOTH_READINGS) -> list[Check | str]:
    remark = "The theorem's premise is met: the network below is minimal."
    return [remark, shows(is_minimal(_before_last(given)).by(by), "true")]


def _holds(claim: Claim, *samples: Sample) -> Check:
    return confirms(tried(claim, *samples), "holds")


def _fails(claim: Claim, *samples: Sample) -> Check:
    return refutes(tried(claim, *samples), claimed="holds", right="fails")


def _labels_on_elements(tcn: PrintedTCN) -> str:
    labels = {str(label) for constraint in tcn.lc.values() for _, on in constraint for label in on}
    return " ".join(sorted(labels, key=natural))


def _lost_through_c(tcn: PrintedTCN) -> str:
    held = RangeSet(value for value, _ in tcn.lc["a", "b"])
    return notation.bare(held & ~updating.through(tcn, "a", "c", "b"))


def _elements_of_nested() -> Computation:
    """Count the elements across a chain of points, where each nested context narrows one link."""
    levels = range(1, 5)
    nested = text(
        *(f"context W{k} under W{k - 1}" for k in levels),
        *(f"p{k} - p{k - 1} in [0, {2**k}]" for k in levels),
        *(f"in W{k}: p{k} - p{k - 1} = 0" for k in levels),
    )
    what = "How many elements are stored for p4 - p0, in these five contexts?"
    return stored(what, nested, lambda tcn: len(tcn.lc["p0", "p4"]))


def _theorem(
    number: int,
    verdict: Verdict,
    why: str,
    body: Sequence[Check | str],
    *,
    laws: tuple[str, ...],
    repair: str = "",
    echo_of: str | None = None,
) -> Spec:
    place = f"Theorem {number}"
    return Spec(f"theorem-{number}", place, verdict, why, body, repair, laws, echo_of=echo_of)


SPECS = [
    _theorem(
        1,
        "holds",
        "The theorem says that a superset of an I-L-Set is an I-L-Set.",
        [_holds(elements.supersets_are_inconsistent, *EVERY_KIND)],
        laws=("supersets-are-inconsistent",),
    ),
    _theorem(
        2,
        "holds",
        "The theorem says that an element can hold exactly if its labels are not an I-L-Set. It "
        "assumes that all I-L-Sets are known, so here they come from brute force.",
        [_holds(elements.labels_decide_an_element, *EVERY_KIND)],
        laws=("label-sets-decide", "labeled-elements"),
    ),
    _theorem(
        3,
        "holds",
        "The theorem says that composition and intersection yield no element that cannot hold. It "
        "assumes that all I-L-Sets are known, so here they come from brute force.",
        [_holds(elements.operations_yield_what_can_hold, *EVERY_KIND)],
        laws=("no-element-is-inconsistent",),
    ),
    _theorem(
        4,
        "conditional",
        "The theorem says that a ⊗ (b ⊕ c) equals (a ⊗ b) ⊕ (a ⊗ c). It does if every element of b "
        "that misses one of c is already known to clash with it. The proof takes ranges to "
        "distribute, which they do only if they meet. Complete I-L-Sets give the condition, and "
        "Updating records the clashes before it propagates, so the closure is not affected.",
        [
            "Without the condition, the two sides differ.",
            *DISTRIBUTION_FAILS,
            "With it, they agree.",
            _holds(elements.composition_distributes, *EVERY_KIND),
        ],
        laws=("composition-distributes",),
    ),
    _theorem(
        5,
        "holds",
        "The theorem says that an update on a minimal, consistent network leaves it consistent. "
        "That holds wherever its premise does. Asserted I-L-Sets and contexts can break the "
        "premise, and an input with no solution is then accepted: see theorem-7 and theorem-12.",
        [_holds(updating.accepted_if_consistent, *EVERY_KIND)],
        laws=("verdict", "acceptance"),
    ),
    _theorem(
        6,
        "conditional",
        "The theorem says that one closure on a minimal network leaves it path-consistent: each "
        "value of a constraint is also allowed by way of any third point. It needs Theorem 7's "
        "condition, that no I-L-Set is asserted as in section 6.",
        [
            "It holds for the inputs of sections 4 and 5.",
            _holds(updating.closure_is_path_consistent, METRIC, INTERVALS),
            *_premise_is_met(_NOT_PATH_CONSISTENT),
            "After one more input, b - a holds 10, and the path through c stops at 9.",
            shows(values(_NOT_PATH_CONSISTENT, "a", "b").by(BOTH_READINGS), "[-8 10]"),
            refutes(
                stored(
                    "Those of them that the path through c does not allow",
                    _NOT_PATH_CONSISTENT,
                    _lost_through_c,
                    notation.values,
                ).by(BOTH_READINGS),
                claimed="∅",
                right="(9 10]",
            ),
            "Theorem 8's repair alone mends it.",
            shows(values(_NOT_PATH_CONSISTENT, "a", "b").by(SETS_REPAIRED + TRUTH), "[-8 7]"),
        ],
        laws=("closure-is-path-consistent",),
        echo_of="theorem-8",
    ),
    _theorem(
        7,
        "conditional",
        "The theorem says that a minimal network stays minimal. It does for the inputs of section "
        "4, which it is proved for, and we found no failure on those of section 5. Section 6 runs "
        "the same algorithm with any asserted I-L-Sets, and then it need not. Below, the last "
        "input leaves only R4, which is forbidden with R2, and yet R2's value 10 stays: the set "
        "{R2} is one of those that Theorem 8 misses. Giving each point a finite window first "
        "prevents this, unless needless labels are dropped, as they are in the paper's examples. "
        "For contexts, see theorem-12.",
        [
            *_premise_is_met(_NOT_MINIMAL),
            *departs(
                values(_NOT_MINIMAL, "a", "b").by(BOTH_READINGS),
                gives="[0 0], [10 10]",
                right="[0 0]",
            ),
            "Theorem 8's repair alone mends it.",
            shows(values(_NOT_MINIMAL, "a", "b").by(SETS_REPAIRED), "[0 0]"),
            "Without it, an input that asks for that value is accepted.",
            *departs(
                accepted(text(_NOT_MINIMAL, "b - a = 10")).by(BOTH_READINGS),
                gives="none",
                right="5",
            ),
            "On generated networks it fails only with the sets of section 6. Nor does it fail "
            "if each point is first given a finite window: the figures then put a label of "
            "every choice on every element.",
            _fails(updating.network_stays_minimal, LOGIC),
            _holds(updating.network_stays_minimal, METRIC, INTERVALS, LOGIC_IN_WINDOWS),
            "Windows do not help if needless labels are dropped, as in the paper's examples.",
            *departs(
                values(_IN_WINDOWS, "a", "b").by(EXAMPLES), gives="[0 0], [10 10]", right="[0 0]"
            ),
        ],
        laws=("minimality",),
        repair="Close the I-L-Sets under the rule given for theorem-8, after asserted ones too.",
        echo_of="theorem-8",
    ),
    _theorem(
        8,
        "false",
        "The theorem says that the algorithm finds every I-L-Set, and no other set. Every set that "
        "it finds is one, but it misses some. The proof takes each new I-L-Set to be a clash of "
        "one element with the new input. Below, R2 and R5 clash both under R3 and under R4, one of "
        "which must hold, and the pair is never found; nor is {R1 R6}. With metric inputs alone, "
        "the distances are right all the same.",
        [
            *_premise_is_met(BOTH_LABELS_STAY),
            "Its I-L-Sets are complete too.",
            shows(
                il_sets(_before_last(BOTH_LABELS_STAY)).by(BOTH_READINGS + TRUTH),
                "{R1 R2}, {R3 R4}",
            ),
            "After one more input they are not.",
            *departs(
                il_sets(BOTH_LABELS_STAY).by(BOTH_READINGS),
                gives=f"{_PAIRS}, {{R1 R3 R6}}, {{R1 R4 R6}}, {{R2 R3 R5}}, {{R2 R4 R5}}",
                right=f"{_PAIRS}, {{R1 R6}}, {{R2 R5}}",
            ),
            "By design, section 4.1.1 keeps no set for a label that leaves the network. That "
            "is no fault, and it does not excuse these: every label stays.",
            shows(
                stored(
                    "The labels that are on some element", BOTH_LABELS_STAY, _labels_on_elements
                ).by(BOTH_READINGS),
                "R1 R2 R3 R4 R5 R6",
            ),
            "The repair, which is given below, finds the missing sets.",
            shows(il_sets(BOTH_LABELS_STAY).by(SETS_REPAIRED), f"{_PAIRS}, {{R1 R6}}, {{R2 R5}}"),
            "So completeness fails, as it does on some generated networks.",
            _fails(updating.sets_stay_complete, METRIC),
            "Soundness, the other half of the theorem, holds.",
            _holds(updating.sets_are_sound, *EVERY_KIND),
        ],
        laws=("il-sets-are-sound", "il-sets-are-complete"),
        repair="Use the fact that a constraint's disjuncts are exhaustive: if for each of its "
        "labels Ri some {Ri} ∪ Li is an I-L-Set, so is the union of the Li. Record every clash, "
        "without simplification iii; close the sets under this rule after each update; and remove "
        "the elements that they rule out.",
    ),
    _theorem(
        9,
        "holds",
        "The theorem says that elements on different pairs can hold together exactly if their "
        "labels, united, are not an I-L-Set. An element holds where its labels and its range do. "
        "The theorem assumes that all I-L-Sets are known, so here they come from brute force.",
        [_holds(elements.labels_decide_several_elements, *EVERY_KIND)],
        laws=("label-sets-decide",),
    ),
    _theorem(
        10,
        "false",
        "The theorem says that constraints can hold together exactly if they pass the label test: "
        "each meets an element, and the labels of those elements can hold together. That is "
        "necessary. It is not sufficient, even with complete I-L-Sets: an element shows that each "
        "of its values is taken in some solution, but two values need not be taken in the same "
        "one.",
        [
            *departs(
                can(_LOOSE, "b - a = 0 and c - a = 20").by(BOTH_READINGS + REPAIRED),
                gives="true",
                right="false",
            ),
            "The other half holds: the test is necessary.",
            _holds(solutions.label_test_is_necessary, *EVERY_KIND),
        ],
        laws=("queries",),
        repair="Assert the constraints, see whether a scenario is left, and drop the result.",
    ),
    _theorem(
        11,
        "conditional",
        "The theorem says that times for some points extend to a solution if they pass the label "
        "test. They do, if Definition 6 is read as testing every pair among T0 and those points. "
        "The rule before it and both examples test each time against T0 alone, and on that reading "
        "it fails as Theorem 10 does. It also rests on a minimal network, so it fails where "
        "Theorems 7 and 12 do.",
        [
            "Tested on every pair, it holds for the inputs of sections 4 and 5.",
            _holds(solutions.times_extend, METRIC, INTERVALS),
            "Tested against T0 alone, it fails on Example 2.",
            *LABEL_TEST_FAILS,
            "On Theorem 7's counterexample it fails though every pair is tested.",
            *departs(
                can(_NOT_MINIMAL, "a - T0 = 0 and b - T0 = 10 and b - a = 10").by(BOTH_READINGS),
                gives="true",
                right="false",
            ),
            "So it does on Theorem 12's.",
            *departs(
                can(
                    text("origin T0", _COMPOSED_WITH_W0),
                    "a - T0 = 0 and c - T0 = 5 and c - a = 5",
                    "W1",
                ).by(BOTH_READINGS + REPAIRED),
                gives="true",
                right="false",
            ),
        ],
        laws=("solutions",),
        echo_of="theorem-10",
    ),
    _theorem(
        12,
        "false",
        "The theorem says that a network stays minimal in each context. But Figures 14 and 15 also "
        "meet and compose an input with the looser elements of its context's ancestors, as the "
        "paper's e4 and e6 do, and store the result in the context. A narrower element on more "
        "labels does not replace it. Below, W1 has narrowed b - a to 0 or 1, and yet c - a gets "
        "all of W0's [0 10].",
        [
            *_premise_is_met(_COMPOSED_WITH_W0, BOTH_READINGS + AS_IN_E3 + REPAIRED),
            *departs(
                values(_COMPOSED_WITH_W0, "a", "c", "W1").by(BOTH_READINGS + AS_IN_E3 + REPAIRED),
                gives="[0 10]",
                right="[0 0], [1 1]",
            ),
            "An input with no solution is then accepted.",
            *departs(
                accepted(text(_COMPOSED_WITH_W0, "in W1: c - a = 5")).by(
                    BOTH_READINGS + AS_IN_E3 + REPAIRED
                ),
                gives="none",
                right="4",
            ),
            "Figure 14 does the same on one pair, without any composition.",
            *departs(
                values(_INTERSECTED_WITH_W0, "a", "b", "W1").by(BOTH_READINGS + REPAIRED),
                gives="[0 5]",
                right="[0 0], [1 1]",
            ),
            "The fault needs a disjunction. With contexts alone, only get-upward-stops is in "
            "the way.",
            _fails(updating.network_stays_minimal, CONTEXTS, CONTEXTS_ALONE),
            _holds(updating.network_stays_minimal, CONTEXTS_ALONE_REPAIRED),
        ],
        laws=("minimality", "context-is-its-flat-problem", "assertions-stay-in-their-context"),
        repair="Run the test and the loops in each context downwards, on the elements that hold "
        "there, and put that context's labels in every set and element that results.",
    ),
    _theorem(
        13,
        "unstated",
        "The theorem says that without disjunctions the cost is polynomial in the number of "
        "contexts, since a constraint has one element for each. That needs each input to carry the "
        "labels of its context's ancestors too, and their siblings to be excluded, as in e3 and as "
        "Figure 16, which we do not have, may show. Put-label-context gives it only its own, and "
        "then each nested context can double the elements.",
        [
            shows(_elements_of_nested().by(PRINTED), "16"),
            shows(_elements_of_nested().by(EXAMPLES), "5"),
            _holds(sizes.one_element_for_each_context, CONTEXTS_ALONE, CONTEXTS_ALONE_REPAIRED),
        ],
        laws=("contexts-alone-stay-small",),
    ),
]
