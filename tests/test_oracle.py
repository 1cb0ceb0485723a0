"""The oracle against plain enumeration, and its judge against answers that are wrong."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import pytest
import z3

import ltcn_oracle
from ltcn_oracle import judge, session, smallest, unions
from ltcn_oracle.cells import Cell, around
from ltcn_oracle.deciding import deciding_comparisons
from ltcn_oracle.encoding import AtMost, Encoding
from ltcn_oracle.meaning import Assignment, contains
from ltcn_oracle.truth import truth_of
from ltcn_ref import (
    Allen,
    Answer,
    Constraint,
    Distance,
    Question,
    Range,
    Undecided,
    Unsupported,
    budget,
    loads,
)
from ltcn_ref.formats.text.reader import formula_from_text
from ltcn_ref.model import RELATIONS, Query
from ltcn_ref.model.questions import FEATURES
from ltcn_ref.protocol import answer_from_json
from support import EXAMPLES, generated

BOX = range(-4, 5)
TINY = generated(
    120, features=set(FEATURES) - {"rational"}, max_points=4, max_constraints=5, max_magnitude=5
)


def boxed(problem):
    """Every point near the first, so that enumeration finds every solution up to a shift."""
    first, *others = problem.all_points
    box = (Constraint(Distance(first, other, [Range(BOX[0], BOX[-1])])) for other in others)
    return replace(problem, constraints=(*box, *problem.constraints))


@pytest.mark.parametrize("case", TINY, ids=range(len(TINY)))
def test_the_oracle_agrees_with_enumeration(case):
    problem, question = boxed(case.problem), case.question
    points, context = problem.all_points, question.context
    times = (
        dict(zip(points, (0, *rest), strict=True)) for rest in product(BOX, repeat=len(points) - 1)
    )
    solutions = [one for at in times if not (one := Assignment(problem, at)).flaw(context)]
    answer = ltcn_oracle.answer(problem, question)

    assert answer.consistent == bool(solutions) == (answer.conflict is None)
    for pair in answer.network:
        taken = {one.at[pair.target] - one.at[pair.source] for one in solutions}
        assert {d for d in range(-20, 21) if any(contains(r, d) for r in pair.ranges)} == taken
    for pair in answer.relations:
        single = {r: Allen(pair.left, pair.right, [r]) for r in RELATIONS}
        assert set(pair.relations) == {
            r for r in single for one in solutions if one.satisfies(single[r])
        }
    for query, verdict in zip(question.queries, answer.queries, strict=True):
        truths = [one.satisfies(query.formula) for one in solutions]
        assert verdict == (any(truths) if query.mode == "can" else all(truths))

    true_sets = {frozenset(label for label in one.labels if one.labels[label]) for one in solutions}
    every = (set(s) for size in range(6) for s in combinations(problem.labels_in(context), size))
    never = [labels for labels in every if not any(labels <= true for true in true_sets)]
    claimed = [set(one) for one in answer.il_sets]
    assert all(one in never and not any(other < one for other in never) for one in claimed)
    assert all(any(one <= labels for one in claimed) for labels in never)
    assert not judge(problem, question, answer)


# Against the interval from 2 to 5.
LEFT = {"b": (0, 1), "m": (0, 2), "o": (0, 3), "fi": (0, 5), "di": (0, 6), "s": (2, 3), "e": (2, 5)}
LEFT |= {"si": (2, 6), "d": (3, 4), "f": (3, 5), "oi": (3, 6), "mi": (5, 6), "bi": (6, 7)}


@pytest.mark.parametrize(("name", "left"), LEFT.items())
def test_the_relations_are_allens(name, left):
    problem = loads("intervals A, B")
    here = Assignment(problem, dict(zip(problem.all_points, (*left, 2, 5), strict=True)))
    assert [r for r in RELATIONS if here.satisfies(Allen("A", "B", [r]))] == [name]


GAP = "b - a in [0, 1) | (1, 2] | [5, inf)"
CLASH = "b - a = 0\nc - b = 0\nb - a = 1"
OVERLAP = "intervals A, B\nA {o, d} B"
PARTITION = "context W0 complete\ncontext W1\nin W1: b - a = 1"
EXAMPLE = (EXAMPLES / "example1.ltcn").read_text()
SETS = [["R1", "R2"], ["R1", "R3"], ["R3", "R4"]]
THREE = [{"ge": 0, "lt": 1}, {"gt": 1, "le": 2}, {"ge": 5}]


def net(*ranges, source="a", target="b"):
    return {"network": [{"from": source, "to": target, "in": list(ranges)}]}


def pair(*relations, left="A", right="B"):
    return {"relations": [{"left": left, "right": right, "allen": list(relations)}]}


def labeled(*elements):
    listed = [{"range": one, "labels": labels.split()} for one, labels in elements]
    return {"labeled": [{"from": "a", "to": "b", "elements": listed}]}


ELEMENTS = list(zip(THREE, ("R1", "R2", "R3"), strict=True))

# The problem, a reply, what the judge must say, and whether an approximate reasoner is excused.
WRONG = [
    (GAP, {"consistent": False}, "says inconsistent", False),
    (CLASH, {"consistent": True}, "says consistent", True),
    (GAP, net({"ge": 0, "le": 2}, {"ge": 5}), "allows b - a = 1", True),
    (GAP, net({"gt": 0, "lt": 1}, *THREE[1:]), "leaves out b - a = 0", False),
    (GAP, net(*THREE[:2], {"ge": 5, "le": 10**30}), "leaves out b - a = 1" + "0" * 29 + "1", False),
    (GAP, net(*THREE, {"gt": 2, "lt": 3}), "allows b - a = 5/2", True),
    (GAP, net(*THREE, {"lt": -7}), "allows b - a = -8", True),
    (GAP, net(*THREE, source="b", target="a"), "leaves out a - b = -2", False),
    (GAP, net(target="x"), "not a pair", False),
    (GAP, net(target="a"), "not a pair", False),
    (EXAMPLE, {"il_sets": SETS[:2]}, "misses the I-L-Set {R3 R4}", True),
    (EXAMPLE, {"il_sets": [*SETS[::2], ["R1", "R3", "R4"]]}, "misses the I-L-Set {R1 R3}", True),
    (EXAMPLE, {"il_sets": [*SETS, ["R2", "R4"]]}, "{R2 R4} is not an I-L-Set", False),
    (EXAMPLE, {"il_sets": [*SETS, ["Rb1"]]}, "not a label", False),
    (GAP, {"solution": None}, "no solution", False),
    (GAP, {"solution": {"a": 3, "b": 4}}, "not a solution", False),
    (GAP, {"solution": {"a": 3}}, "exactly the problem's points", False),
    ("time integer\n" + GAP, {"solution": {"a": "1/2", "b": "1/2"}}, "not a solution", False),
    ("origin a\nb - a <= 0", {"solution": {"a": 1, "b": 0}}, "not a solution", False),
    (PARTITION, {"solution": {"a": 0, "b": 0}}, "not a solution", False),
    (OVERLAP, pair("o"), "leaves out A during B", False),
    (OVERLAP, pair("o", "d", "s"), "allows A starts B", True),
    (OVERLAP, pair("oi", "d", left="B", right="A"), "leaves out B contains A", False),
    (OVERLAP, pair("o", "d", "x"), "not a relation", False),
    (GAP, labeled(*ELEMENTS[:2]), "under {R3} it leaves out", False),
    (GAP, labeled(*ELEMENTS, (THREE[0], "")), "it allows", True),
    (GAP, labeled(*ELEMENTS, ({}, "R1 R2")), "which has no solution", True),
    (GAP, labeled(*ELEMENTS, ({}, "R9")), "not a label", False),
    (CLASH, {"conflict": None}, "no conflict", True),
    (CLASH, {"conflict": [0, 1]}, "is no conflict", False),
    (CLASH, {"conflict": [0, 1, 2]}, "not minimal", True),
    (CLASH, {"conflict": [0, 3]}, "not distinct indexes", False),
    (CLASH, {"conflict": [0, 2, 2]}, "not distinct indexes", False),
    (CLASH, {"accepted": [True, True, True]}, "accepts constraint 2", True),
    (CLASH, {"accepted": [True, False, False]}, "rejects constraint 1", False),
    (CLASH, {"accepted": [True]}, "1 verdicts for 3", False),
    (GAP, {"queries": [True, False]}, "true to: can", True),
    (GAP, {"queries": [False, True]}, "true to: must", False),
    (GAP, {"queries": [False, False, False]}, "3 verdicts for 2", False),
]
RIGHT = [
    (
        GAP,
        net(
            {"le": -5},
            {"gt": -1, "le": 0},
            {"ge": -2, "lt": -1},
            {"le": -9},
            source="b",
            target="a",
        ),
    ),
    ("time integer\n" + GAP, net({"gt": "-1/2", "lt": 1}, {"ge": 2, "le": "5/2"}, {"gt": 4})),
    (EXAMPLE, {"il_sets": [["R4", "R3", "R0"], *SETS[:2], ["R1", "R2", "R4"]]}),
    (OVERLAP, pair("di", "oi", left="B", right="A")),
    (GAP, labeled(*ELEMENTS, ({"ge": 6, "le": 7}, "R3 R0"))),
    (CLASH, {"conflict": [2, 0]}),
    (PARTITION, {"solution": {"a": 4, "b": 5}}),
]


def judged(text, reply, approximate=False):
    queries = [
        Query("can", formula_from_text("b - a = 1")),
        Query("must", formula_from_text("b > a")),
    ]
    question = Question(list(reply), queries=queries if "queries" in reply else [])
    return judge(loads(text), question, answer_from_json(reply, reply), approximate=approximate)


@pytest.mark.parametrize(("text", "reply", "says", "is_only_loose"), WRONG)
def test_the_judge_finds_each_fault(text, reply, says, is_only_loose):
    (fault,) = judged(text, reply)
    assert says in fault.summary
    assert fault.is_unsound != is_only_loose
    assert bool(judged(text, reply, approximate=True)) != is_only_loose


def test_only_an_exact_reply_must_list_every_pair():
    (fault,) = judged(GAP, {"network": []})
    assert "pair a, b is missing" in fault.summary
    assert judged(GAP, {"network": []}, approximate=True) == []


@pytest.mark.parametrize(("text", "reply"), RIGHT)
def test_the_judge_compares_meanings(text, reply):
    assert not judged(text, reply)


def test_evidence_can_be_checked_by_hand():
    assert str(*judged(CLASH, {"consistent": True})).split("\n") == [
        "consistent: it says consistent",
        "These constraints clash:",
        "  0: b - a = 0",
        "  2: b - a = 1",
    ]
    assert judged("b - a = 3", net())[0].evidence == "This is a solution: a = 0, b = 3"
    assert "only the definitions" in judged("origin a\npoints a, b", net({}))[0].evidence


def test_an_ask_without_an_answer_is_a_fault():
    assert judge(loads(GAP), Question(["consistent"]), Answer(asks=()))


@pytest.mark.parametrize(
    "overstated", [(4, True), (3, True), None], ids=["too far", "an open end closed", "infinite"]
)
def test_z3_refuses_an_end_that_a_cell_does_not_reach(overstated):
    cell = Cell([AtMost(0, 1, 3, True), AtMost(1, 0, Fraction(1, 2), False)], 2, integer=False)
    assert cell.extent(0, 1) == Range(Fraction(-1, 2), 3, upper_open=True)
    with session.session() as solver:
        solver.run(
            "(declare-const x0 Real)(declare-const x1 Real)(define-fun solution () Bool true)"
        )
        cell.confirm(solver)
        if overstated:
            cell._most[0][1] = overstated
        else:
            del cell._most[0][1]
        with pytest.raises(AssertionError, match="does not reach"):
            cell.confirm(solver)


def test_z3_refuses_an_end_that_was_found_backwards():
    cell = Cell([AtMost(1, 0, 2, False)], 2, integer=False)
    assert cell.extent(0, 1, from_few_points=True) == Range(-2)
    with session.session() as solver:
        solver.run(
            "(declare-const x0 Real)(declare-const x1 Real)(define-fun solution () Bool true)"
        )
        cell.confirm(solver)
        cell._most_before[0][1] = (3, True)
        with pytest.raises(AssertionError, match="does not reach"):
            cell.confirm(solver)


def test_the_deciding_comparisons_tell_every_set_from_every_other_relation():
    problem = loads("intervals A, B")
    times = {name: (*left, 2, 5) for name, left in LEFT.items()}
    for chosen in (one for size in (1, 2, 3, 11, 12, 13) for one in combinations(RELATIONS, size)):
        code = Encoding(replace(problem, constraints=[Constraint(Allen("A", "B", chosen))]))
        comparisons = deciding_comparisons(code)
        cells = {name: tuple(around(comparisons, at)) for name, at in times.items()}
        inside = {cells[name] for name in chosen}
        assert {name for name in RELATIONS if cells[name] in inside} == set(chosen)
        assert chosen != ("b", "m") or len(inside) == 1


def test_z3_refuses_a_cell_with_more_than_solutions():
    with session.session() as solver, pytest.raises(AssertionError, match="no solution"):
        solver.run(
            "(declare-const x0 Real)(declare-const x1 Real)(define-fun solution () Bool (< x1 x0))"
        )
        Cell([AtMost(0, 1, 0, False)], 2, integer=False).confirm(solver)


def test_the_judge_has_every_cell_confirmed(monkeypatch):
    confirmed = []
    monkeypatch.setattr(Cell, "confirm", lambda cell, _: confirmed.append(cell.extent(0, 1)))
    assert not judged(GAP, net(*THREE))
    assert unions.canonical(confirmed, False) == loads(GAP).constraints[0].formula.ranges


def test_unknown_is_never_an_answer(monkeypatch):
    monkeypatch.setattr(z3, "Z3_solver_check_assumptions", lambda *_: z3.Z3_L_UNDEF)
    with pytest.raises(Undecided, match="unknown"):
        ltcn_oracle.answer(loads(GAP), Question(["consistent"]))


def test_a_budget_stops_z3_inside_a_check():
    holes = [f"p{k} - z in [0, 28]" for k in range(30)]
    apart = [f"p{j} - p{k} in (-inf, -1] | [1, inf)" for j, k in combinations(range(30), 2)]
    problem = loads("\n".join(holes + apart))
    with pytest.raises(Undecided, match="budget"), budget(1):
        ltcn_oracle.answer(problem, Question(["consistent"]))


@pytest.mark.parametrize("text", ["b - a in [0, 1] | [1, 2]", "not b > a", PARTITION])
def test_labeled_is_not_always_defined(text):
    with pytest.raises(Unsupported):
        ltcn_oracle.answer(loads(text), Question(["labeled"]))


def test_the_smallest_conflict_is_smallest():
    compared = 0
    for problem, question in generated(100, asks=["conflict"], max_constraints=7):
        with truth_of(problem, question.context) as truth:
            if truth.solution() is None:
                every = range(len(problem.constraints))
                subsets = (one for size in range(8) for one in combinations(every, size))
                fewest = next(
                    one for one in subsets if truth.solution_of(one, question.context) is None
                )
                found, is_smallest = smallest.smallest_conflict(truth, ())
                assert (len(found), is_smallest) == (len(fewest), True)
                assert truth.solution_of(found, question.context) is None
                compared += 1
    assert compared > 10


def test_a_long_conflict_gives_way_to_a_short_one(monkeypatch):
    chain = [f"p{k + 1} - p{k} in [0, 1]" for k in range(6)]
    problem = loads("\n".join([*chain, "p6 - p0 = 7", "p3 - p0 <= 3", "p6 - p3 <= 3"]))
    with truth_of(problem, "W0") as truth:
        first = truth.conflict
        monkeypatch.setattr(truth, "conflict", lambda among=range(7): first(among=among))
        assert smallest.smallest_conflict(truth, ()) == ((6, 7, 8), True)
        monkeypatch.setattr(smallest, "STEPS", 0)
        assert smallest.smallest_conflict(truth, ()) == (tuple(range(7)), False)


def test_a_false_solution_is_told_which_constraint_it_breaks():
    answer = answer_from_json({"solution": {"a": 0, "b": 2}}, ["solution"])
    (fault,) = judge(loads("b - a = 1"), Question(["solution"]), answer)
    assert fault.evidence == "It breaks constraint 0, b - a = 1."


def test_a_conflict_may_be_long():
    problem = loads("a < b\n" * 300 + "b < a")
    answer = answer_from_json({"conflict": list(range(301))}, ["conflict"])
    assert judge(problem, Question(["conflict"]), answer, approximate=True) == []
