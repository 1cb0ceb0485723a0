"""Theorems 1 to 13: each tried on generated cases where it holds, and on a witness where not."""

from collections.abc import Sequence

from ltcn_examples import samples
from ltcn_examples.probes import PRINTED, accepted, can, il_sets, text, values
from ltcn_examples.procedures import elements_stored, label_test, labels_stored
from ltcn_examples.spec import Check, Probe, Spec, Verdict, confirms, departs, shows
from ltcn_examples.specs.algebra import DISTRIBUTION_FAILS
from ltcn_examples.specs.context_updates import E6_IS_NOT_MINIMAL
from ltcn_examples.specs.inputs import BOTH_LABELS_STAY
from ltcn_examples.specs.solutions import LABEL_TEST_FAILS

# Before its last update this network is minimal, and its I-L-Sets are complete.
_STILL_MINIMAL = text("""
    b - a in [0, 0] as R1 | [10, 10] as R2
    d - c in [0, 0] as R3 | [1, 1] as R4
    forbid {R2, R4}
""")
_NOT_MINIMAL = text(_STILL_MINIMAL, "d - c = 1")
_NOT_CONSISTENT = text(_NOT_MINIMAL, "b - a = 10")

_STILL_COMPLETE = BOTH_LABELS_STAY.rpartition("\n")[0]
_PAIRS = "{R1 R2}, {R3 R4}, {R5 R6}"

_LOOSE = "b - a in [0, 10]\nc - b in [0, 10]"
_APART = ("b - a = 0", "c - a = 20")


def _nested(depth: int) -> str:
    """A chain of points, and a chain of contexts in which each narrows one more step."""
    levels = range(1, depth + 1)
    return text(
        *(f"context W{k} under W{k - 1}" for k in levels),
        *(f"p{k} - p{k - 1} in [0, {2**k}]" for k in levels),
        *(f"in W{k}: p{k} - p{k - 1} = 0" for k in levels),
    )


def _never_fails(probe: Probe) -> Check:
    return confirms(probe, "0")


def _theorem(
    number: int,
    verdict: Verdict,
    why: str,
    checks: Sequence[Check],
    *,
    laws: tuple[str, ...],
    repair: str = "",
    echo_of: str | None = None,
) -> Spec:
    place = f"Theorem {number}"
    return Spec(f"theorem-{number}", place, verdict, why, [*checks], repair, laws, echo_of=echo_of)


SPECS = [
    _theorem(
        1,
        "holds",
        "A superset of an I-L-Set is an I-L-Set.",
        [_never_fails(samples.law_failures("supersets-are-inconsistent"))],
        laws=("supersets-are-inconsistent",),
    ),
    _theorem(
        2,
        "holds",
        "An element can hold exactly if its labels are not an I-L-Set. The theorem assumes "
        "complete and sound I-L-Sets, which the reference has.",
        [_never_fails(samples.law_failures("labeled-elements"))],
        laws=("label-sets-decide", "labeled-elements"),
    ),
    _theorem(
        3,
        "holds",
        "Given complete and sound I-L-Sets, the operations yield no element that cannot hold.",
        [_never_fails(samples.algebra_failures(name)) for name in ("composition", "intersection")],
        laws=("no-element-is-inconsistent",),
    ),
    _theorem(
        4,
        "conditional",
        "Composition distributes over intersection if every element of b that misses one of c is "
        "already known to clash with it. The proof takes ranges to distribute, which they do only "
        "if they meet. Complete I-L-Sets give the condition, and Updating records the clashes "
        "before it propagates, so the closure is not affected.",
        [*DISTRIBUTION_FAILS, _never_fails(samples.algebra_failures("composition-distributes"))],
        laws=("composition-distributes",),
    ),
    _theorem(
        5,
        "holds",
        "An update that is accepted on a minimal network leaves it consistent. The theorem states "
        "that premise itself. With asserted I-L-Sets the premise can be lost, and an update that "
        "has no solution is then accepted: see theorem-7.",
        [_never_fails(samples.law_failures("acceptance", as_printed=True))],
        laws=("verdict", "acceptance"),
    ),
    _theorem(
        6,
        "holds",
        "One pass of the three loops over a minimal network leaves it path-consistent.",
        [_never_fails(samples.path_consistency_failures())],
        laws=("closure-is-path-consistent",),
    ),
    _theorem(
        7,
        "conditional",
        "The network stays minimal for the inputs of section 4, which are those that the theorem "
        "is proved for. Sections 5 and 6 run the same algorithm with asserted I-L-Sets, and then "
        "it need not. Below, the network is minimal until its last update. That leaves only R4, "
        "which is forbidden with R2, and yet R2's value 10 stays. A further update that asks for "
        "this value is accepted, though it has no solution.",
        [
            _never_fails(samples.law_failures("minimality", as_printed=True)),
            shows(values(_STILL_MINIMAL, "a", "b", by=(*PRINTED, "z3")), "[0 0], [10 10]"),
            *departs(
                values(_NOT_MINIMAL, "a", "b", by=PRINTED),
                values(_NOT_MINIMAL, "a", "b"),
                gives="[0 0], [10 10]",
                right="[0 0]",
            ),
            *departs(
                accepted(_NOT_CONSISTENT, by=PRINTED),
                accepted(_NOT_CONSISTENT),
                gives="none",
                right="5",
            ),
        ],
        laws=("minimality",),
        repair="Close the I-L-Sets under the rule given for theorem-8, after asserted ones too.",
    ),
    _theorem(
        8,
        "false",
        "Every set that is found is inconsistent, but Definition 4 and section 4.2 ask for all of "
        "them. The proof takes each new I-L-Set to be a clash of one element with the new input. "
        "Below, R2 and R5 clash both under R3 and under R4, one of which must hold, and the pair "
        "is never found. The sets were complete before the last update, and every label stays in "
        "the network, so section 4.1.1 exempts none of them. With metric inputs alone, the "
        "distances are right all the same. The figures also keep no set for a label that leaves "
        "the network, but that is by design, and is no fault.",
        [
            _never_fails(samples.law_failures("il-sets-are-sound", as_printed=True)),
            shows(il_sets(_STILL_COMPLETE, by=(*PRINTED, "z3")), "{R1 R2}, {R3 R4}"),
            shows(labels_stored(BOTH_LABELS_STAY), "R1 R2 R3 R4 R5 R6"),
            *departs(
                il_sets(BOTH_LABELS_STAY, by=PRINTED),
                il_sets(BOTH_LABELS_STAY),
                gives=f"{_PAIRS}, {{R1 R3 R6}}, {{R1 R4 R6}}, {{R2 R3 R5}}, {{R2 R4 R5}}",
                right=f"{_PAIRS}, {{R1 R6}}, {{R2 R5}}",
            ),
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
        "Labels can hold together exactly if they are not an I-L-Set. Like Theorems 2 and 3, it "
        "assumes complete and sound I-L-Sets, which the reference has.",
        [_never_fails(samples.law_failures("label-sets-decide"))],
        laws=("label-sets-decide",),
    ),
    _theorem(
        10,
        "false",
        "Constraints are said to hold together exactly if each meets an element, and the labels "
        "of those elements can hold together. That is necessary. It is not sufficient, even with "
        "complete I-L-Sets: an element shows that each of its values is taken in some solution, "
        "but two values need not be taken in the same one.",
        [
            *departs(
                label_test(_LOOSE, *_APART),
                can(_LOOSE, " and ".join(_APART)),
                gives="true",
                right="false",
            )
        ],
        laws=("queries",),
        repair="Assert the constraints, see whether a scenario is left, and drop the result.",
    ),
    _theorem(
        11,
        "conditional",
        "Times that are locally labeled-consistent do extend to a solution, if Definition 6 is "
        "read as testing every pair among T0 and the points that have a time, and no I-L-Set is "
        "asserted. The rule before it and both examples test each time against T0 alone, and on "
        "that reading it fails as Theorem 10 does.",
        [_never_fails(samples.extension_failures()), *LABEL_TEST_FAILS],
        laws=("solutions",),
        echo_of="theorem-10",
    ),
    _theorem(
        12,
        "false",
        "The network is not minimal in each context, because a context's elements are composed "
        "with looser ones of its ancestors. The paper's own e6 shows it: it keeps [220 340] in W1, "
        "which rests on R2, though W1 has ruled out R2. The last input below is the one that e6 "
        "is computed from.",
        E6_IS_NOT_MINIMAL,
        laws=("minimality", "context-is-its-flat-problem", "assertions-stay-in-their-context"),
        repair="Run the test and the loops in each context downwards, on the elements that hold "
        "there, and put that context's labels in every set and element that results.",
    ),
    _theorem(
        13,
        "unstated",
        "The proof counts one element for each context. That needs each input to carry the labels "
        "of its context's ancestors too, as the elements of e3 do and as Figure 16, which we do "
        "not have, may show. Put-label-context gives it only its own, and then each nested context "
        "can double the elements.",
        [
            _never_fails(samples.context_size_failures()),
            shows(elements_stored(_nested(4), "p0", "p4", ancestors=True), "5"),
            shows(elements_stored(_nested(4), "p0", "p4", ancestors=False), "16"),
        ],
        laws=("contexts-alone-stay-small",),
    ),
]
