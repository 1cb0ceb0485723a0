"""Section 5.1: the encoding of relations, and Table 1."""

from collections.abc import Mapping
from itertools import combinations, product

from ltcn_examples.procedures import computed
from ltcn_examples.questions import relations, same_solutions, text
from ltcn_examples.spec import Check, Spec, confirms, refutes, shows, wrong
from ltcn_properties.laws.encoded import by_table_1
from ltcn_ref.algebra import RangeSet
from ltcn_ref.encoding.allen_algebra import placements
from ltcn_ref.encoding.table1 import TABLE_1, ZERO, Line, encode_relations, lines
from ltcn_ref.formats.text.writer import constraint_to_text, formula_to_text
from ltcn_ref.model import RELATIONS, Allen, Distance, Range

Table = Mapping[str, tuple[Line, ...]]


def _as_transcribed(line: Line) -> Line:
    misread = {name: ZERO for name in ("Rd3", "Rf5", "Ro4") if name in line.fails}
    return line._replace(fails={**line.fails, **misread})


_AS_TRANSCRIBED: Table = {name: tuple(map(_as_transcribed, row)) for name, row in TABLE_1.items()}
"""Table 1 as our copy of the paper has it, with [0 0] in three cells."""
_ALL = " ".join(RELATIONS)
_TWO = "intervals I, J"


def _line_text(line: Line, labeled: Mapping[str, Range], *, with_labels: bool = False) -> str:
    formula = Distance(line.source, line.target, tuple(labeled.values()))
    return formula_to_text(formula, list(labeled) if with_labels else [])


def _encoded(*names: str) -> str:
    """Return the problem that step iv makes of a disjunction of relations between I and J."""
    return text(_TWO, *map(constraint_to_text, by_table_1(Allen("I", "J", names))))


def _all_but(names: str) -> str:
    return " ".join(relation for relation in RELATIONS if relation not in names.split())


def _columns(relation: str, table: Table) -> list[str]:
    """Return the second, third and fourth columns of a row, each as a problem."""
    row = lines("I", relation, "J", table)
    second = (_line_text(line, dict([line.holds])) for line in row)
    third = " or ".join(_line_text(line, line.fails) for line in row)
    fourth = (_line_text(line, line.ranges, with_labels=True) for line in row)
    return [text(_TWO, *second), text(_TWO, third), text(_TWO, *fourth)]


def _row(
    name: str, relation: str, label: str = "", third_misses: str = "", fourth_misses: str = ""
) -> Spec:
    """Return the spec of a row of Table 1. `label` names its miscopied cell, if it has one.

    The third and fourth columns then wrongly exclude `third_misses` and `fourth_misses`.
    """
    second, third, fourth = (
        relations(one, "I", "J") for one in _columns(relation, _AS_TRANSCRIBED)
    )
    checks: list[Check | str] = [confirms(second, relation)]
    if not label:
        why = (
            f"The row for {name} ({relation}) has three columns of constraints, run below in turn. "
            "They admit this relation alone, the other twelve, and all thirteen."
        )
        return Spec(
            f"t1-{name}",
            "Table 1",
            "holds",
            why,
            [*checks, confirms(third, _all_but(relation)), confirms(fourth, _ALL)],
        )
    _, mended_third, mended_fourth = (
        relations(one, "I", "J") for one in _columns(relation, TABLE_1)
    )
    checks += [
        refutes(third, claimed=_all_but(relation), right=_all_but(f"{relation} {third_misses}")),
        refutes(fourth, claimed=_ALL, right=_all_but(fourth_misses)),
        f"With {label} mended, the last two columns are right.",
        shows(mended_third, _all_but(relation)),
        shows(mended_fourth, _ALL),
    ]
    why = (
        f"The three columns of the row for {name} ({relation}) must admit that relation, the other "
        f"twelve, and all thirteen. {label} reads [0 0], and must be [0 ∞) for that. The example "
        "under the table, and Tables 2 and 6, have [0 ∞) in the same place of the row for during."
    )
    return Spec(f"t1-{name}", "Table 1", "transcription", why, checks)


def _wrongly_encoded(table: Table) -> int:
    """Return how many of the 8,191 disjunctions step iv gets wrong with this table."""
    # For each row: the relations that its fourth column admits, and those that its third does.
    covers = {relation: set(RELATIONS) for relation in RELATIONS}
    fails = {relation: set[str]() for relation in RELATIONS}
    for relation, (actual, times) in product(RELATIONS, placements().items()):
        for line in lines("i", relation, "j", table):
            distance = times[line.target] - times[line.source]
            if distance not in RangeSet(line.ranges.values()):
                covers[relation].discard(actual)
            if distance in RangeSet(line.fails.values()):
                fails[relation].add(actual)

    def admitted(chosen: tuple[str, ...]) -> set[str]:
        covered = set.intersection(*(covers[relation] for relation in chosen))
        return covered - set.intersection(*(fails[relation] for relation in chosen))

    every = (chosen for size in range(1, 14) for chosen in combinations(RELATIONS, size))
    return sum(admitted(chosen) != set(chosen) for chosen in every)


def _count_of_il_sets(*names: str) -> int:
    return sum(1 for _ in encode_relations("I", names, "J").il_sets())


_BEFORE_OR_AFTER = text(
    _TWO,
    """
    J.start - I.end in (0, inf) as Rb1 | (-inf, 0] as Rb2
    J.end - I.start in (-inf, 0) as Ra1 | [0, inf) as Ra2
    forbid {Rb1, Ra1}
    forbid {Rb2, Ra2}
    """,
)
_E2 = (
    "(p > z or not p > z) and (q > z or not q > z) and not (p > z and q > z) and not (not p > z "
    "and not q > z)"
)

SPECS = [
    Spec(
        "relation-list",
        "5.1, the first list",
        "transcription",
        "The list of Allen's relations has twelve, in a sentence that speaks of 13. It lacks bi, "
        "which the later lists have.",
        [wrong(relations(_TWO, "I", "J"), printed="b m o d s f e mi oi di si fi", right=_ALL)],
    ),
    Spec(
        "xor-e2",
        "5.1, e2",
        "holds",
        "The four parts of expression e2 say that exactly one of two statements holds.",
        [confirms(same_solutions(_E2, "one(p > z, q > z)"), "true")],
    ),
    Spec(
        "enc-b-a",
        "5.1",
        "holds",
        "The example writes before (b) or after (bi) as two constraints and two I-L-Sets.",
        [confirms(relations(_BEFORE_OR_AFTER, "I", "J"), "b bi")],
    ),
    Spec(
        "enc-b-m-s-di",
        "5.1",
        "holds",
        "The example writes the relations b, m, s or di as six constraints and 1·2·3·2 I-L-Sets.",
        [
            confirms(relations(_encoded("b", "m", "s", "di"), "I", "J"), "b m s di"),
            confirms(
                computed("The number of I-L-Sets", lambda: _count_of_il_sets("b", "m", "s", "di")),
                "12",
            ),
        ],
    ),
    Spec(
        "step-iv-b",
        "5.1, step iv",
        "holds",
        "Step iv writes a disjunction of Allen's relations as rows of Table 1 and I-L-Sets. With "
        "[0 ∞) in the three cells that our transcription has as [0 0], it is exact for every "
        "disjunction. Its product of labels grows large, which is why the engines use a compact "
        "form.",
        [
            confirms(relations(_encoded("o", "fi", "e"), "I", "J"), "o fi e"),
            confirms(
                computed(
                    "How many of the 8,191 disjunctions are encoded wrongly?",
                    lambda: _wrongly_encoded(TABLE_1),
                ),
                "0",
            ),
            shows(
                computed(
                    "The same, with those cells as our transcription has them",
                    lambda: _wrongly_encoded(_AS_TRANSCRIBED),
                ),
                "7616",
            ),
            shows(
                computed(
                    "The number of I-L-Sets for all 13 relations",
                    lambda: _count_of_il_sets(*RELATIONS),
                ),
                "46656",
            ),
        ],
    ),
    _row("before", "b"),
    _row("meets", "m"),
    _row("during", "d", "Rd3", "b m o", "b m o di fi"),
    _row("starts", "s"),
    _row("finishes", "f", "Rf5", "fi", "b m o di fi"),
    _row("overlaps", "o", "Ro4", "b", "b"),
    _row("equal", "e"),
]
