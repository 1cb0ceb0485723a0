"""`ltcn trace`, as text and as JSON, on the reference and on the algorithm as printed."""

import json
import re
from dataclasses import replace

import pytest

import ltcn_oracle
from ltcn_examples.specs import inputs
from ltcn_ref import Question
from ltcn_ref.protocol import answer_from_json, request_to_json
from support import EXAMPLES, ROOT, generated, run


def traced(*arguments, stdin=None):
    result = run("trace", *arguments, "--json", stdin=stdin)
    assert result.exit_code in (0, 1), result.output
    return [json.loads(line) for line in result.stdout.splitlines()]


def saved(case):
    """The text of a file that `ltcn check` saves."""
    return json.dumps({"version": 1, "request": request_to_json(*case), "reply": {}})


def by_pair(pairs):
    return {(pair["from"], pair["to"]): pair["elements"] for pair in pairs}


def test_the_trace_retells_example_1():
    trace = run("trace", EXAMPLES / "example1.ltcn").stdout
    assert "new I-L-Sets: {R1 R3}" in trace
    assert "t2 - t3 ← {[20 20]{R0 R1 R4}, [10 20]{R0 R2}}" in trace
    assert "now  {[-40 -40]{R0 R1 R4}, [-20 -10]{R0 R2 R3}, [-30 -10]{R0 R2 R4}}" in trace
    assert re.findall(r"(\w+) loop", trace) == ["first", "second", "third"]


def test_the_trace_shows_the_repair_and_rejections():
    forbidding = inputs.BOTH_LABELS_STAY + "\nforbid {R2, R6}"
    assert "exhaustive: {R1 R6}, {R2 R5}" in run("trace", "-", stdin=inputs.BOTH_LABELS_STAY).stdout
    assert "exhaustive: {R2}, {R6}" in run("trace", "-", stdin=forbidding).stdout
    assert (
        "No solution is left in W11, W12"
        in run("trace", "-", stdin=inputs.FIGURE_13 + "\nin W1: n2 - n1 = 210").stdout
    )
    assert run("trace", EXAMPLES / "late.ltcn", "--update", 4).exit_code == 1
    assert "Update 4 was rejected" in run("trace", EXAMPLES / "late.ltcn").stdout
    assert run("trace", EXAMPLES / "late.ltcn", "--update", 6).exit_code == 2


def test_the_printed_engine_is_traced_without_the_repair():
    trace = run("trace", "-", "--engine", "printed", stdin=inputs.BOTH_LABELS_STAY).stdout
    assert "new I-L-Sets: {R1 R3 R6}, {R1 R4 R6}, {R2 R3 R5}, {R2 R4 R5}" in trace
    assert "repair" not in trace
    assert "{R1 R6}" not in trace
    # Section 4.2 gives this lc31, from the first loop.
    trace = run("trace", EXAMPLES / "example1.ltcn", "--engine", "printed").stdout
    first_loop = trace.partition("first loop")[2].partition("second loop")[0]
    assert "{[-40 -40]{R0 R1 R4}, [-20 -10]{R0 R2 R3}, [-30 -10]{R0 R2 R4}}" in first_loop


@pytest.mark.parametrize("engine", ["closure", "printed"])
def test_all_shows_each_update_as_it_is_shown_alone(engine):
    late = (EXAMPLES / "late.ltcn", "--engine", engine)
    assert traced(*late, "--all") == [traced(*late, "--update", n)[0] for n in range(1, 6)]
    result = run("trace", *late, "--all")
    assert re.findall(r"^Update (\d)", result.stdout, re.M) == list("12345")
    assert (result.exit_code, result.stdout.count("Rejected")) == (1, 1)
    assert run("trace", *late, "--all", "--update", 3).exit_code == 0


def test_what_cannot_be_traced_is_refused():
    result = run("trace", EXAMPLES / "late.ltcn", "--engine", "z3")
    assert (result.exit_code, "only closure and printed" in result.stderr) == (2, True)
    printed, text = ("trace", "-", "--engine", "printed"), "a < b\nnot a < b"
    assert run(*printed, stdin=text).exit_code == 2
    assert run(*printed, "--update", 1, stdin=text).exit_code == 0


def test_a_saved_case_of_any_kind_is_traced_with_the_verdicts_of_z3():
    cases = generated(30, max_points=5, max_constraints=6, max_labels=6)
    cases = [case for case in cases if case.problem.constraints]
    verdicts = []
    for case in cases:
        accepted = tuple(one["accepted"] for one in traced("-", "--all", stdin=saved(case)))
        assert accepted == ltcn_oracle.answer(case.problem, Question(["accepted"])).accepted
        verdicts += accepted
    assert not all(verdicts)
    assert any(case.problem.contexts for case in cases)


@pytest.mark.parametrize("engine", ["closure", "printed"])
def test_the_changes_add_up_to_a_network_that_z3_confirms(engine):
    features = ["rational", "strict", "unbounded", "fractions", "disjunction"]
    limits = {"max_points": 5, "max_constraints": 6, "max_labels": 6, "only": ["distinct_ends"]}
    cases = generated(12, features=features, plain=True, **limits)
    for case in (case for case in cases if case.problem.constraints):
        network, kept = {}, []
        for update in traced("-", "--all", "--engine", engine, stdin=saved(case)):
            if update["accepted"]:
                kept.append(case.problem.constraints[update["update"] - 1])
                for stage in update["stages"]:
                    network |= by_pair(stage["changed"])
            assert by_pair(update["labeled"]) == network
        question = Question(["labeled"], pairs=list(network))
        answer = answer_from_json(update, ["labeled"])
        problem = replace(case.problem, constraints=kept)
        assert ltcn_oracle.judge(problem, question, answer) == []


@pytest.mark.parametrize("engine", ["closure", "printed"])
def test_version_1_of_the_json_is_still_written(engine):
    """The fixture has a fraction, a choice, a context, a `forbid` and a rejected update."""
    lines = (ROOT / "tests/fixtures/trace-1.jsonl").read_text("utf-8").splitlines()
    stored = [update for update in map(json.loads, lines) if update["engine"] == engine]
    problem = {
        "points": ["a", "b", "c"],
        "contexts": [{"name": "W1"}],
        "constraints": [update["constraint"] for update in stored],
    }
    assert traced("-", "--all", "--engine", engine, stdin=json.dumps(problem)) == stored
