"""Every key that a release wrote in JSON is still written, with its meaning.

`fixtures/outputs.jsonl` holds what the releases themselves wrote, a run to a line. The report of
`ltcn check` has its own tests.
"""

import json
from functools import cache

import pytest

import ltcn_oracle
from ltcn_examples.specs import SPECS
from ltcn_ref import Question, loads
from ltcn_ref.protocol import answer_from_json, request_from_json
from ltcn_tools import check_certificate
from support import ROOT, run

RUNS = [json.loads(line) for line in (ROOT / "tests/fixtures/outputs.jsonl").open(encoding="utf-8")]
PROSE = {"error", "unsupported", "why"}
ASKS_WITH_MANY_ANSWERS = {"solution", "labeled", "conflict", "core"}
GROUNDS = {"solution", "proof", "minimality"}
MAY_GROW = {"asks", "features", "steps"}


def runs_with(key):
    chosen = [one for one in RUNS if key in one]
    return pytest.mark.parametrize(
        "released", chosen, ids=[f"{one['release']}: {' '.join(one['command'])}" for one in chosen]
    )


def values_in(text):
    try:
        return [json.loads(text)]
    except ValueError:
        return [json.loads(line) for line in text.splitlines()]


@cache
def today(command, stdin=None):
    result = run(*command, stdin=stdin)
    return result.exit_code, values_in(result.stdout)


def keys_of(value, path=""):
    """The path of each key that holds something. The items of a list share one path."""
    if isinstance(value, list):
        return {key for item in value for key in keys_of(item, path)}
    found = set()
    for key, inner in value.items() if isinstance(value, dict) else ():
        if inner is not None:
            found |= {f"{path}/{key}", *keys_of(inner, f"{path}/{key}")}
    return found


def assert_kept(old, new):
    assert old.keys() <= new.keys()
    for key, value in old.items():
        if key in PROSE | ASKS_WITH_MANY_ANSWERS | GROUNDS:
            assert type(new[key]) is type(value), key
            assert keys_of(value) <= keys_of(new[key]), key
        elif key in MAY_GROW:
            assert set(value) <= set(new[key]), key
        elif key == "version":
            assert new[key] >= value
        else:
            assert new[key] == value, key


def assert_right(problem, context, reply):
    """What cannot be compared, as it has many right answers, is judged by z3."""
    asks = sorted(ASKS_WITH_MANY_ANSWERS & reply.keys())
    question = Question(asks, context=context)
    assert ltcn_oracle.judge(problem, question, answer_from_json(reply, asks)) == []


@runs_with("output")
def test_an_answer_says_all_that_it_said(released):
    command, stdin = released["command"], released["stdin"]
    status, lines = today(tuple(command), stdin)
    assert status == released["status"]
    for number, (old, new) in enumerate(zip(released["output"], lines, strict=True)):
        if "without_each" in old:  # Version 2 of a certificate calls it "minimality".
            old = {key.replace("without_each", "minimality"): old[key] for key in old}
        assert_kept(old, new)
        if command[0] == "explain":
            check = check_certificate(new)
            assert check.valid, check
            assert new["consistent"] or check.message.endswith("each is needed")
        elif ASKS_WITH_MANY_ANSWERS & new.keys() and command[0] == "serve":
            problem, question = request_from_json(json.loads(stdin.splitlines()[number]))
            assert_right(problem, question.context, new)
        elif ASKS_WITH_MANY_ANSWERS & new.keys():
            assert_right(loads(stdin), "W1" if "W1" in command else "W0", new)


@runs_with("keys")
def test_an_export_has_every_key_that_it_had(released):
    status, lines = today(tuple(released["command"]))
    assert (status, set(released["keys"]) - keys_of(lines)) == (0, set())


@runs_with("ids")
def test_every_item_of_the_paper_keeps_its_id(released):
    assert set(released["ids"]) <= SPECS.keys()


@runs_with("saved")
def test_a_case_that_verify_saves_has_every_key_that_it_had(released, tmp_path):
    result = run(*released["command"], "--failures", tmp_path, stdin=released["stdin"])
    (path,) = tmp_path.iterdir()
    old, new = released["saved"], json.loads(path.read_text("utf-8"))
    assert (result.exit_code, keys_of(old) - keys_of(new)) == (1, set())
    assert (new["law"], new["engine"]) == (old["law"], old["engine"])


@runs_with("options")
def test_every_option_is_still_there(released):
    assert set(released["options"]) <= set(run(*released["command"]).stdout.split())


def test_a_long_conflict_still_has_a_solution_without_each_constraint():
    chain = "".join(f"p{k + 1} - p{k} >= 1\n" for k in range(110)) + "p110 - p0 <= 5"
    _, (certificate,) = today(("explain", "-", "--json"), chain)
    assert len(certificate["minimality"]) == len(certificate["conflict"]) == 111
