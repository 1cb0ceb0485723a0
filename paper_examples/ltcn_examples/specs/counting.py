"""Section 4.5: counts of labels, I-L-Sets and elements, for e constraints of l disjuncts."""

from dataclasses import replace
from itertools import combinations

from ltcn_examples.procedures import computed, tried
from ltcn_examples.questions import asked, consistent
from ltcn_examples.routes import PRINTED
from ltcn_examples.sampling.claims import sizes
from ltcn_examples.sampling.samples import INTERVALS, METRIC, WITHOUT_CONTEXTS
from ltcn_examples.spec import Computation, Spec, confirms, refutes, shows
from ltcn_examples.specs.inputs import EXAMPLE_1, EXAMPLE_2
from ltcn_printed.figures import PrintedTCN
from ltcn_ref.algebra import ILSets
from ltcn_ref.model import Answer, Question

_SETS = Question(("il_sets",))


def _unrelated(e: int, disjuncts: int) -> str:
    """Return a problem of `e` constraints on separate pairs of points."""
    ranges = " | ".join(f"[{k}, {k}]" for k in range(disjuncts))
    return "\n".join(f"b{k} - a{k} in {ranges}" for k in range(e))


def _sets_across_inputs(what: str, *sizes: int) -> Computation:
    """Count the label sets of these sizes with no two labels of one input, for e = 4 and l = 3."""

    def count(answer: Answer) -> int:
        pairs = ILSets.of(answer.il_sets)
        sets = (frozenset(one) for size in sizes for one in combinations(_labels(answer), size))
        return sum(not pairs.inconsistent(one) for one in sets)

    return asked(what, _unrelated(4, 3), _SETS, count)


def _labels(answer: Answer) -> set[str]:
    return {label for labels in answer.il_sets for label in labels}


def _thirds(e: int) -> list[list[str]]:
    """Return every set of the first labels of e/3 inputs and the second labels of e/3 others."""
    return [
        [*(f"R{2 * k + 1}" for k in firsts), *(f"R{2 * k + 2}" for k in seconds)]
        for firsts in combinations(range(e), e // 3)
        for seconds in combinations(sorted(set(range(e)) - set(firsts)), e // 3)
    ]


def _thirds_stored(e: int) -> Computation:
    def count() -> int:
        tcn = PrintedTCN(())
        tcn.add_il_sets(map(frozenset, _thirds(e)))
        return len(tcn.algebra.il_sets)

    return computed(f"How many of those sets are stored, for e = {e}?", count).by(PRINTED)


_ALL_THIRDS = _unrelated(6, 2) + "".join(f"\nforbid {{{', '.join(one)}}}" for one in _thirds(6))

SPECS = [
    Spec(
        "count-labels",
        "4.5",
        "holds",
        "There are at most l·e labels, and at most e in an I-L-Set. Example 1 has e = 2 "
        "constraints with l = 2 disjuncts, and reaches both bounds.",
        [
            confirms(
                asked("The number of labels", EXAMPLE_1, _SETS, lambda a: len(_labels(a))), "4"
            ),
            confirms(
                asked(
                    "The most labels in an I-L-Set",
                    EXAMPLE_1,
                    _SETS,
                    lambda a: max(map(len, a.il_sets)),
                ),
                "2",
            ),
            confirms(tried(sizes.one_label_of_each_input, *WITHOUT_CONTEXTS), "holds"),
        ],
    ),
    Spec(
        "count-q",
        "4.5",
        "holds",
        "There are C(e, q)·l^q sets of q labels from different constraints. With e = 4 and l = 3, "
        "that is 54 for q = 2 and 108 for q = 3.",
        [
            confirms(
                _sets_across_inputs(f"The number of sets of {q} labels from {q} constraints", q), n
            )
            for q, n in ((2, "54"), (3, "108"))
        ],
    ),
    Spec(
        "count-sum",
        "4.5",
        "holds",
        "The sets with at most one label of each constraint number (l + 1)^e - 1. For e = 4 and "
        "l = 3 that is 255, well within the paper's bound 2^e·l^e = 1,296.",
        [confirms(_sets_across_inputs("The number of such sets", 1, 2, 3, 4), "255")],
    ),
    Spec(
        "count-stored",
        "4.5",
        "conditional",
        "Only O(l^e) I-L-Sets are said to be stored. That holds for the inputs of section 4, which "
        "the bound is stated for, and for those of section 5. Sets asserted as in section 6 can "
        "pass it, though supersets are dropped. With l = 2, take the sets with e/3 first and e/3 "
        "second labels: none includes another, and their number grows almost as 3^e.",
        [
            confirms(tried(sizes.one_set_for_each_scenario, METRIC, INTERVALS), "holds"),
            "With those sets asserted, the count outgrows l^e, which is 64 and then 512.",
            refutes(_thirds_stored(6), claimed="64", right="90"),
            refutes(_thirds_stored(9), claimed="512", right="1680"),
            "Such a network still has solutions.",
            shows(
                replace(
                    consistent(_ALL_THIRDS),
                    inputs="6 constraints with 2 disjuncts, and those 90 sets",
                ),
                "true",
            ),
        ],
    ),
    Spec(
        "count-pairs",
        "4.5",
        "transcription",
        "The number of pairs of labels that exclude each other (Definition 3) reads e·C(e, 2). The "
        "same sentence forms them among the l disjuncts of each of e constraints, which gives "
        "e·C(l, 2).",
        [
            refutes(
                asked(
                    "The number of pairs, for e = 6 and l = 2",
                    _unrelated(6, 2),
                    _SETS,
                    lambda a: len(a.il_sets),
                ),
                claimed="90",
                right="6",
            )
        ],
    ),
    Spec(
        "count-elements",
        "4.5",
        "holds",
        "A constraint needs at most one element for each scenario. Example 2 has 2·3 of those.",
        [
            confirms(
                asked(
                    "The most elements in a constraint",
                    EXAMPLE_2,
                    Question(("labeled",)),
                    lambda answer: max(len(pair.elements) for pair in answer.labeled),
                ),
                "6",
            ),
            confirms(tried(sizes.one_element_for_each_scenario, *WITHOUT_CONTEXTS), "holds"),
        ],
    ),
    Spec(
        "count-bits",
        "4.5",
        "uncheckable",
        "A label set can be kept as a number, such as 2^3 + 2^5 + 2^8, and union and inclusion are "
        "then said to take constant time. That is about the machine, and no result depends on it.",
        [],
    ),
]
