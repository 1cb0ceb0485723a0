"""Section 4.5: counting."""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations, product

from ltcn_examples.probes import asked, consistent
from ltcn_examples.procedures import computed
from ltcn_examples.spec import Spec, confirms, refutes, shows
from ltcn_examples.specs.inputs import EXAMPLE_1, EXAMPLE_2
from ltcn_ref.algebra import ILSets
from ltcn_ref.model import Answer, Question

_SETS = Question(("il_sets",))


def _unrelated(e: int, disjuncts: int) -> str:
    """`e` constraints on separate pairs."""
    ranges = " | ".join(f"[{k}, {k}]" for k in range(disjuncts))
    return "\n".join(f"b{k} - a{k} in {ranges}" for k in range(e))


def _with_one_label_each(*sizes: int) -> Callable[[Answer], int]:
    """The label sets of these sizes that hold no pair of Definition 3."""

    def count(answer: Answer) -> int:
        labels = {label for pair in answer.il_sets for label in pair}
        sets = (frozenset(one) for size in sizes for one in combinations(labels, size))
        pairs = ILSets.of(answer.il_sets)
        return sum(not pairs.inconsistent(one) for one in sets)

    return count


def _thirds(e: int) -> list[list[str]]:
    """The sets with the first labels of a third of the constraints, and the second of another."""
    return [
        [*(f"R{2 * k + 1}" for k in firsts), *(f"R{2 * k + 2}" for k in seconds)]
        for firsts in combinations(range(e), e // 3)
        for seconds in combinations(sorted(set(range(e)) - set(firsts)), e // 3)
    ]


def _bit_set_mistakes() -> int:
    """The pairs of label sets whose union or inclusion comes out otherwise on their numbers."""
    sets = [set(some) for size in range(4) for some in combinations((3, 5, 8), size)]

    def number(labels: set[int]) -> int:
        return sum(2**label for label in labels)

    return sum(
        number(a) | number(b) != number(a | b) or (number(a) & ~number(b) == 0) != (a <= b)
        for a, b in product(sets, repeat=2)
    )


_ALL_THIRDS = _unrelated(6, 2) + "".join(f"\nforbid {{{', '.join(one)}}}" for one in _thirds(6))

SPECS = [
    Spec(
        "count-labels",
        "4.5",
        "holds",
        "Example 1 has e = 2 constraints with l = 2 disjuncts, and reaches both bounds: l·e "
        "labels, and e labels in an I-L-Set.",
        [
            confirms(
                asked("Labels", EXAMPLE_1, _SETS, lambda a: len({n for s in a.il_sets for n in s})),
                "4",
            ),
            confirms(
                asked("The longest I-L-Set", EXAMPLE_1, _SETS, lambda a: max(map(len, a.il_sets))),
                "2",
            ),
        ],
    ),
    Spec(
        "count-q",
        "4.5",
        "holds",
        "With e = 4 and l = 3, the formula C(e, q)·l^q gives 54 for q = 2 and 108 for q = 3.",
        [
            confirms(
                asked(
                    f"Sets of {q} labels from {q} constraints",
                    _unrelated(4, 3),
                    _SETS,
                    _with_one_label_each(q),
                ),
                n,
            )
            for q, n in ((2, "54"), (3, "108"))
        ],
    ),
    Spec(
        "count-sum",
        "4.5",
        "holds",
        "The sum over all lengths is (l + 1)^e - 1. For e = 4 and l = 3 that is 255, well within "
        "the bound 2^e·l^e = 1,296.",
        [
            confirms(
                asked(
                    "Sets of any length", _unrelated(4, 3), _SETS, _with_one_label_each(1, 2, 3, 4)
                ),
                "255",
            )
        ],
    ),
    Spec(
        "count-stored",
        "4.5",
        "wrong",
        "Dropping supersets is given as the reason why only O(l^e) sets are stored, and it is not "
        "enough. With l = 2, take the sets with e/3 first and e/3 second labels: none includes "
        "another, and their number grows almost as 3^e. It is 90 against 2^e = 64 at e = 6, and "
        "1,680 against 512 at e = 9. We reach them by asserting them, as section 6 allows, and "
        "have not shown that metric inputs alone can.",
        [
            refutes(
                computed("Sets stored for e = 6", "reference", lambda: len(ILSets.of(_thirds(6)))),
                claimed="64",
                right="90",
            ),
            refutes(
                computed("Sets stored for e = 9", "reference", lambda: len(ILSets.of(_thirds(9)))),
                claimed="512",
                right="1680",
            ),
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
        "The pairs of Definition 3 read e·C(e, 2). The same sentence forms them among the l "
        "disjuncts of each constraint, which gives e·C(l, 2).",
        [
            refutes(
                asked("Pairs", _unrelated(6, 2), _SETS, lambda a: len(a.il_sets)),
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
            )
        ],
    ),
    Spec(
        "count-bits",
        "4.5",
        "holds",
        "With a set as a number, such as 2^3 + 2^5 + 2^8, union and inclusion are operations on "
        "bits.",
        [
            confirms(
                computed("Pairs of sets on which they differ", "as defined", _bit_set_mistakes), "0"
            )
        ],
    ),
]
