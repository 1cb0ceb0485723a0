"""Explanations: short, true, and without z3 where there is nothing to choose."""

import json
import subprocess
import sys

import pytest

import ltcn_oracle
from ltcn_ref import Question, load, loads
from ltcn_ref.model import Query
from ltcn_tools.explaining import check_certificate, explain
from support import EXAMPLES, generated, run

LATE = EXAMPLES / "late.ltcn"
# After the meeting come 60 + 45 minutes of work in either order, and 25 to get home: 1030.
AFTERNOON = """origin T0
meeting.end - T0 >= 900
report.end - report.start in [60, 90]
gym.end - gym.start in [45, 60]
home.end - home.start >= 25
meeting {before, meets} report
meeting {before, meets} gym
order: any(report.end <= gym.start as report_first, gym.end <= report.start as gym_first)
report {before, meets} home
gym {before, meets} home
deadline: home.end - T0 <= 1020
"""


def test_it_opens_with_the_upshot_and_quotes_each_constraint_once():
    result = run("explain", "-", stdin=AFTERNOON)
    lines = result.stdout.splitlines()
    assert lines[0] == "The problem is inconsistent: home.end is 10 too late in every case."
    assert (result.exit_code, len(lines) <= 22) == (1, True)
    for number, written in enumerate(AFTERNOON.splitlines()[1:], 2):
        assert result.stdout.count(f"line {number}: {written}") == 1
    assert result.stdout.count("= 1030, but allow only 1020.") == 2
    assert str(explain(loads(AFTERNOON))) + "\n" == result.stdout


@pytest.mark.parametrize(
    ("text", "upshot"),
    [
        ("b - a >= 5\nb - a <= 3", "b is 2 too late"),
        ("b - a > 3\nb - a <= 3", "b is too late, if only just"),
        ("b - a in [5, 6] | [8, 9]\nb - a <= 3", "b is at least 2 too late in every case"),
        ("a < b\nb < a", "a would have to come after itself"),
        ("b - a >= 2\na - b >= 1", "a would have to come 3 after itself"),
        ("time integer\nb - a in (1, 2)", "b is 1 too late"),
        (
            "(declare-const p Bool)(assert p)(assert (not p))",
            "p would have to be both true and false",
        ),
    ],
)
def test_the_upshot(text, upshot):
    assert str(explain(loads(text))).startswith(f"The problem is inconsistent: {upshot}.")


def test_only_the_fewest_constraints_are_named():
    found = explain(load(LATE))
    assert (found.consistent, found.conflict, found.solution) == (False, (0, 1, 2, 3), None)
    assert ("4 constraints, and no fewer" in str(found), "coffee" in str(found)) == (True, False)


def test_a_label_set_and_a_distance_are_explained():
    example = EXAMPLES / "example1.ltcn"
    assert "10 too late" in run("explain", example, "--labels", "R1,R3").stdout
    assert not explain(load(example), why_not="t2 - t1 = 50").consistent
    possible = run("explain", example, "--labels", "R1,R4")
    assert (possible.exit_code, "t2 = 70" in possible.stdout) == (0, True)
    assert run("explain", example, "--labels", "R9").exit_code == 2


@pytest.mark.parametrize(
    "features",
    [
        {},
        {
            "features": [
                "rational",
                "integer",
                "strict",
                "unbounded",
                "origin",
                "allen",
                "fractions",
            ]
        },
    ],
)
def test_every_verdict_has_a_certificate_and_words(features):
    refuted = 0
    for problem, question in generated(80, **features):
        formulas = [query.formula for query in question.queries[:1]]
        found = explain(problem, context=question.context, why_not=formulas)
        queries = [Query("can", formula) for formula in formulas]
        truth = ltcn_oracle.answer(
            problem, Question(["consistent", "queries"], context=question.context, queries=queries)
        )
        assert found.consistent == all([truth.consistent, *truth.queries])
        check = check_certificate(json.dumps(found.certificate()), about=problem)
        assert check, check
        if not found.consistent:
            assert any(end in str(found) for end in ("Added up", "would have to", "never can"))
            assert "each is needed" in check.message
            refuted += 1
    assert refuted > 10


def test_a_long_cycle_is_given_whole_without_z3(tmp_path):
    links = [f"p{k + 1} - p{k} >= 1" for k in range(1999)]
    (tmp_path / "cycle.ltcn").write_text("\n".join([*links, "p1999 - p0 <= 1990"]))
    command = [sys.executable, "-X", "importtime", "-m", "ltcn_cli", "explain", "cycle.ltcn"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (result.returncode, "p1999 is 9 too late" in result.stdout) == (1, True)
    assert (result.stdout.count("\nline "), "z3" in result.stderr) == (2000, False)
    assert check_certificate(explain(load(tmp_path / "cycle.ltcn")).certificate())


def test_a_cycle_among_many_constraints_is_found_despite_a_choice():
    links = [f"p{k + 1} - p{k} >= 1" for k in range(300)]
    problem = loads("\n".join(["q - p0 in [0, 1] | [5, 6]", *links, "p300 - p0 <= 299"]))
    found = explain(problem)
    assert found.conflict == tuple(range(1, 302))
    assert check_certificate(found.certificate(), about=problem)


def nested_iffs(depth):
    text = "a < b"
    for _ in range(depth):
        text = f"({text}) iff (a < b)"
    return text


def nested_contexts(depth, last):
    lines = ["context W0 complete", "b - a >= 5"]
    lines += [f"context W{k + 1} under W{k} complete" for k in range(depth)]
    return "\n".join([*lines, f"in W{depth}: {last}"])


def doubling_labels(depth):
    lines = ["any(a < b as L0, a < c as M0)"]
    lines += [f"any(all(L{k}, L{k}) as L{k + 1}, a < c as M{k + 1})" for k in range(depth)]
    return "\n".join([*lines, f"L{depth}", "b < a"])


@pytest.mark.parametrize(
    ("text", "is_consistent"),
    [
        (nested_iffs(40), True),
        (nested_contexts(1200, "b - a <= 9"), True),
        (nested_contexts(1200, "b - a <= 4"), False),
        (doubling_labels(12), False),
    ],
    ids=["iffs", "contexts", "contexts that clash", "labels"],
)
def test_depth_is_no_obstacle(text, is_consistent):
    found = explain(loads(text))
    assert found.consistent == is_consistent
    assert check_certificate(found.certificate())


def test_with_cases_nested_too_deeply_the_conflict_is_still_given():
    """Each implication needs a split inside the one before, and the limit is 200."""
    chain = " and ".join(f"(if p{k} > z then p{k + 1} > z)" for k in range(205))
    text = f"first: p0 > z\n{chain}\nlast: p205 <= z"
    result = run("explain", "-", stdin=text)
    assert (result.exit_code, "line 3: last" in result.stdout) == (3, True)
    result = run("explain", "-", "--json", stdin=text)
    assert (result.exit_code, result.stdout) == (3, "")
