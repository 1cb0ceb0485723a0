"""Checking someone's own labeled algebra: planted faults are caught, and other forms are not."""

import json
from fractions import Fraction
from itertools import product

import pytest

from ltcn_printed import literal
from ltcn_printed.figures import PrintedTCN
from ltcn_properties import LAWS, Operations
from ltcn_properties.cases.operands import (
    OPERATIONS,
    elements_to_json,
    request_from_json,
    sets_to_json,
)
from ltcn_properties.catalogue import law_of
from ltcn_properties.subjects.operations.reference import result_of
from ltcn_properties.verifying.external import try_operations
from ltcn_ref import InputError, RangeSet
from ltcn_ref.algebra import Element, metric
from support import EXAMPLES, ROOT, run

ALGEBRA_LAWS = {name: law for name, law in LAWS.items() if law.operations}
WORKED = (EXAMPLES / "algebra/test_my_algebra.py").read_text("utf-8")
BUG, MENDED = "x[1] <= y[0] or y[1] < x[0]", "x[1] < y[0] or y[1] < x[0]"


def worked_example(old="", new=""):
    source = WORKED.replace(BUG, MENDED)
    assert old in source
    names = {}
    exec(source.replace(old, new) if old else source, names)
    return names["mine"]


def outcome(operation, operations, examples=100):
    return try_operations(law_of(operation), operations, examples, seed=0)


@pytest.mark.parametrize("law", ALGEBRA_LAWS.values(), ids=list(ALGEBRA_LAWS))
def test_the_reference_and_the_mended_example_keep_every_law(law):
    for operations in (Operations(**dict.fromkeys(OPERATIONS, result_of)), worked_example()):
        completed, failure, undecided = try_operations(law, operations, examples=10, seed=0)
        assert (completed >= 20, failure, undecided) == (True, None, None)


def test_the_plug_in_shows_the_examples_one_bug(pytester):
    pytester.makepyfile(test_mine=WORKED)
    result = pytester.runpytest("--ltcn-examples", "3", "-p", "no:cacheprovider")
    result.assert_outcomes(failed=1, passed=len(ALGEBRA_LAWS) - 1)
    assert "Figure 3).\n\na = {[0 0]{R0}}\nb = {[0 0]{R0}}\n" in result.stdout.str()


PLANTED = [
    ("inclusion", " and x[2] <= y[2]", ""),
    ("inclusion", "x[2] <= y[2]", "x[2] >= y[2]"),
    ("inclusion", "x[2] <= y[2]", "x[2] == y[2]"),
    ("inclusion", "y[0] <= x[0] and", "y[0] < x[0] and"),
    ("union", "not is_inconsistent and ", ""),
    ("union", "set(labels) <= x[2]", "set(labels) == x[2]"),
    ("union", "is_within(y, x)", "is_within(x, y)"),
    ("union", "if not is_within(x, y)]", "if not is_within(y, x) and y[2] != x[2]]"),
    ("composition", "x[1] + y[1], x[2] | y[2]", "x[1] + y[1], x[2]"),
    ("composition", "x[1] + y[1], x[2] | y[2]", "x[1] + y[1], x[2] ^ y[2]"),
    ("composition", "x[0] + y[0]", "min(x[0] + y[0], x[0])"),
    ("composition", "for y in b], [], il_sets", "for y in b], [], []"),
    ("intersection", "if low <= high", "if low < high"),
    ("intersection", "min(x[1], y[1]), x[2] | y[2]", "min(x[1], y[1]), x[2] & y[2]"),
    ("intersection", " if low <= high", ""),
    ("inverse", "(-high, -low, labels)", "(-low, -high, labels)"),
    ("inverse", "(-high, -low, labels)", "(-high, -low, set())"),
    ("consistency_test", " or y[1] < x[0]", ""),
    ("consistency_test", "[x[2] | y[2] for x in existing", "[x[2] for x in existing"),
    ("consistency_test", '"il_sets": clashes', '"il_sets": clashes[:1]'),
    ("consistency_test", "intersect(existing, new, il_sets)", "intersect(existing, new, [])"),
    ("encoding", '"d": "-+-+"', '"d": "+--+"'),
    ("encoding", '"+": {"gt": 0}', '"+": {"ge": 1}'),
    ("encoding", '"-": {"lt": 0}', '"-": {"le": 0}'),
    ("encoding", "for relation in relations]", "for relation in relations[:3]]"),
]


@pytest.mark.parametrize(("operation", "old", "new"), PLANTED)
def test_a_planted_fault_is_caught_on_small_operands(operation, old, new):
    failure = outcome(operation, worked_example(old, new)).failure
    operands = [line for line in failure.split("\n") if line.startswith(("a = ", "b = "))]
    assert "".join(operands).count("{R0") <= 4, failure


@pytest.mark.parametrize("operation", ["union", "composition", "intersection", "inverse"])
@pytest.mark.parametrize(("strict", "closed"), [("gt", "ge"), ("le", "lt")])
def test_a_wrong_kind_of_end_is_caught(operation, strict, closed):
    def faulty(request):
        return json.loads(json.dumps(result_of(request)).replace(f'"{strict}"', f'"{closed}"'))

    assert "must" in outcome(operation, Operations(**{operation: faulty})).failure


def as_printed(request):
    operation, operands = request_from_json(request)
    tcn = PrintedTCN(())
    tcn.add_il_sets(operands.il_sets)
    a, b = map(list, operands.constraints)
    if operation == "consistency_test":
        verdict = tcn.consistency_test(a, b)
        return {"consistent": verdict, "il_sets": sets_to_json(tcn.algebra.il_sets)}
    functions = {"composition": literal.compose, "intersection": literal.intersect}
    return elements_to_json(functions.get(operation, literal.union)(tcn.algebra, a, b))


def by_scenario(request):
    """Absorbs nothing, names R0 and every choice, and merges the ranges of a scenario."""
    operation, operands = request_from_json(request)
    a, b = operands.constraints
    raw = {"composition": metric().compose(a, b), "intersection": metric().intersect(a, b)}
    found = []
    for scenario in operands.scenarios:
        values = RangeSet(value for value, on in raw.get(operation, a + b) if on <= scenario)
        found += elements_to_json(Element(value, scenario) for value in values)
    return [element | {"labels": {"R0", *element["labels"]}} for element in found]


@pytest.mark.parametrize(
    ("operation", "function"),
    [
        *product(["union", "composition", "intersection"], [as_printed, by_scenario]),
        ("consistency_test", as_printed),
    ],
)
def test_another_way_to_merge_or_absorb_passes(operation, function):
    completed, *trouble = outcome(operation, Operations(**{operation: function}), 50)
    assert (completed > 100, trouble) == (True, [None, None])


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda request: 1 / 0, "ZeroDivisionError"),
        (lambda request: None, "expected a list, not null"),
        (lambda request: [{"range": {"le": float("inf")}, "labels": []}], "infinite end"),
        (lambda request: [{"range": {"le": Fraction(1, 3)}, "labels": ["X"]}], "no operand has"),
    ],
)
def test_a_result_that_is_no_constraint_is_explained(function, cause):
    assert cause in outcome("inverse", Operations(inverse=function)).failure


@pytest.mark.parametrize("keywords", [{}, {"union": 3}, {"union": print, "features": ["open"]}])
def test_operations_that_cannot_be_checked_are_refused(keywords):
    with pytest.raises(InputError):
        Operations(**keywords)


def judging(cases):
    return run("algebra", "--judge", "-", stdin="\n".join(map(json.dumps, cases)))


def test_exported_cases_come_back_to_be_judged():
    exported = run("algebra", "--examples", 20, "--features", "").stdout
    cases = list(map(json.loads, exported.splitlines()))
    for operations, status in ((worked_example(), 0), (worked_example(MENDED, BUG), 1)):
        for case in cases:
            result = getattr(operations, case["request"]["operation"])(case["request"])
            case["result"] = json.loads(json.dumps(result, default=list))
        judged = judging(cases)
        assert (judged.exit_code, "Figure 3" in judged.stdout) == (status, bool(status))


def test_cases_of_version_1_are_still_read():
    lines = (ROOT / "tests/fixtures/algebra-1.jsonl").read_text("utf-8").splitlines()
    cases = [case | {"result": case["expected"]} for case in map(json.loads, lines)]
    assert {case["request"]["operation"] for case in cases} == set(OPERATIONS)
    assert judging(cases).exit_code == 0
    assert judging([cases]).exit_code == 0
    assert judging([]).exit_code == 3
    assert "needs the key 'result'" in judging([json.loads(lines[0])]).stderr
    assert "version 1, not 2" in judging([cases[0] | {"version": 2}]).stderr
