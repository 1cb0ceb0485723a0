"""`solve`, `serve` and `verify` as a user meets them."""

import json
import subprocess
import sys
from itertools import combinations

import pytest

from ltcn_ref.algebra import ranges
from ltcn_ref.model.limits import MAX_FILE_BYTES
from support import EXAMPLES, ltcn, run

EXAMPLE = EXAMPLES / "example1.ltcn"
PIGEONS = "\n".join(
    [f"p{k} - z in [0, 18]" for k in range(20)]
    + [f"p{j} - p{k} in (-inf, -1] | [1, inf)" for j, k in combinations(range(20), 2)]
)
PROBLEM = {"points": ["a", "b"], "constraints": [{"from": "a", "to": "b", "in": [{"ge": 0.1}]}]}


def test_json_holds_what_is_asked_and_no_more():
    result = run("solve", EXAMPLE, "--ask", "il_sets", "--json")
    assert (result.exit_code, json.loads(result.stdout)) == (
        0,
        {"il_sets": [["R1", "R2"], ["R1", "R3"], ["R3", "R4"]]},
    )


@pytest.mark.parametrize(
    "options", [[], ["--json"], ["--ask", "accepted"], ["--ask", "network", "--json"]]
)
def test_the_status_is_the_verdict_whatever_is_printed(options):
    assert run("solve", EXAMPLES / "late.ltcn", *options).exit_code == 1


def test_tables():
    asks = "solution,network,labeled,il_sets,accepted"
    lines = run(
        "solve", EXAMPLE, "--ask", asks, "--must", "if R1 then R4", "--can", "R1 and R3"
    ).stdout.split("\n")
    rows = [" ".join(line.split()) for line in lines]
    assert {"t2 - T0 [40 60], [70 70]", "t2 - t1 [60 60]{R0 R1 R4}, [30 40]{R0 R2}"} <= set(rows)
    assert {
        "yes must if R1 then R4",
        "no can R1 and R3",
        "accepted line 10 t2 - t3 in [10, 20]",
    } <= set(rows)
    assert "line 9  room" in run("solve", EXAMPLES / "late.ltcn", "--ask", "conflict").stdout
    assert (
        "consistent in W12" in run("solve", EXAMPLES / "figure13.ltcn", "--context", "W12").stdout
    )


def test_names_are_not_markup_on_a_terminal(monkeypatch, capsys):
    from ltcn_cli import terminal

    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    terminal.table(("name",), [("[bold]x[/bold] :smile:",), ("\x1b[2J",)], "[/title]")
    printed = capsys.readouterr().out
    assert all(text in printed for text in ("[bold]x[/bold] :smile:", "\\x1b[2J", "[/title]"))


@pytest.mark.parametrize("engine", ["closure", "search", "z3", "auto", "printed"])
def test_work_that_would_not_finish_ends_at_the_budget(engine):
    result = run(
        "solve",
        "-",
        "--ask",
        "network",
        "--engine",
        engine,
        "--budget",
        0.5,
        "--json",
        stdin=PIGEONS,
    )
    assert (result.exit_code, list(json.loads(result.stdout))) == (3, ["error"])
    assert "--budget" in result.stderr


def test_a_large_problem_gets_a_verdict_by_default():
    result = run("solve", "-", "--json", stdin=PIGEONS.replace("18", "40"))
    assert (list(json.loads(result.stdout)), "--ask" in result.stderr) == (
        ["consistent", "solution"],
        True,
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "missing.ltcn"], "missing.ltcn: cannot read it"),
        (["solve", EXAMPLES], "cannot read it"),
        (["solve", EXAMPLE, "--ask", "netwrk"], "did you mean 'network'"),
        (["solve", EXAMPLE, "--engine", "z4"], "not an engine"),
        (["solve", EXAMPLE, "--context", "W9"], "not declared"),
        (["solve", EXAMPLE, "--can", "t2 -"], "--can"),
        (["solve", EXAMPLE, "--problem", 2], "holds 1"),
        (["solve", EXAMPLE, "--from", "xml"], "not a format"),
        (["solve", EXAMPLES / "meeting.ltcn", "--ask", "labeled"], "defined only"),
        (["convert", EXAMPLE], "--to"),
        (["verify", "--law", "minimalty"], "did you mean 'minimality'"),
        (["check", "--", "/no/such/adapter"], "cannot run"),
    ],
)
def test_bad_usage(arguments, message):
    result = run(*arguments)
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr


def test_solving_example_1_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "ltcn_cli", "solve", EXAMPLE]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert "ltcn_ref.closure" in imported
    assert not imported & {"z3", "hypothesis", "numpy", "matplotlib"}


def test_serve_replies_to_every_line_and_carries_on():
    good = {"problem": PROBLEM, "ask": ["network"]}
    lines = [
        "\ufeff" + json.dumps({"hello": 1}) + "\r",
        "",
        "not json",
        "[]",
        '{"id": 2, "problem": ' + "[" * 10**6,
        '{"id": 3, "problem": "' + "x" * MAX_FILE_BYTES + '"}',
        json.dumps({"id": 4, **good}).replace("0.1", "1e999999999"),
        json.dumps({"id": 5, **good, "context": "W1"}),
        json.dumps({"id": 6, "problem": {"constraints": [{"all": []}]}, "ask": ["labeled"]}),
        json.dumps({**good, "id": "last"}),
    ]
    result = ltcn("serve", stdin="\n".join(lines))
    greeting, *replies, last = map(json.loads, result.stdout.splitlines())
    assert (result.returncode, result.stderr, len(greeting["asks"])) == (0, "", 9)
    assert [(reply.pop("id"), *reply) for reply in replies] == [
        *((id, "error") for id in (None, None, 2, 3, 4, 5)),
        (6, "unsupported"),
    ]
    assert last == {"id": "last", "network": [{"from": "a", "to": "b", "in": [{"ge": "1/10"}]}]}


def test_verify_counts_the_same_cases_with_any_number_of_jobs(tmp_path):
    options = ["verify", "--examples", 30, "--law", "verdict,acceptance"]
    alone, together = (ltcn(*options, "--jobs", jobs, cwd=tmp_path) for jobs in (1, 2))
    assert (alone.returncode, together.returncode) == (0, 0)
    assert "no disagreement in 60 checks of a law, on 30 cases" in alone.stdout
    assert alone.stdout.splitlines()[-1] == together.stdout.splitlines()[-1]
    assert not list(tmp_path.iterdir())


def test_verify_on_files():
    result = run("verify", EXAMPLE, EXAMPLES / "figure13.ltcn", "--jobs", 1)
    assert (result.exit_code, "on 10 cases" in result.stdout) == (0, True)


def test_verify_never_passes_what_it_did_not_check(tmp_path):
    assert run("verify", "--examples", 0).exit_code == 3
    (tmp_path / "hard.ltcn").write_text(PIGEONS)
    assert run("verify", tmp_path / "hard.ltcn", "--budget", 0.3).exit_code == 3


def test_verify_catches_a_fault_in_the_reference_and_saves_it(tmp_path, monkeypatch):
    monkeypatch.setattr(
        ranges,
        "ends_after",
        lambda a, b: b.upper is not None and (a.upper is None or a.upper > b.upper),
    )
    (tmp_path / "case.ltcn").write_text("c - b = 7\nb - a in [0, 5]\nb - a in [0, 5)\nd - c = 1")
    result = run(
        "verify", tmp_path / "case.ltcn", "--law", "minimality", "--failures", tmp_path / "out"
    )
    (saved,) = (tmp_path / "out").iterdir()
    assert (result.exit_code, "minimality does not hold" in result.stdout) == (1, True)
    assert len(json.loads(saved.read_text())["request"]["problem"]["constraints"]) <= 2
    assert (
        run("verify", saved, "--law", "minimality", "--failures", tmp_path / "out").exit_code == 1
    )
    monkeypatch.undo()
    assert run("verify", saved).exit_code == 0


def test_ask_may_be_given_twice():
    result = run("solve", "-", "--ask", "il_sets", "--ask", "consistent", "--json", stdin="a < b")
    assert json.loads(result.stdout) == {"il_sets": [], "consistent": True}


def test_a_context_used_as_the_name_of_a_constraint_gets_a_note():
    assert "did you mean 'in rush:'" in ltcn("solve", "-", stdin="context rush\nrush: a < b").stderr


def test_a_problem_is_not_a_certificate():
    result = run("certificate", "-", stdin='{"constraints": []}')
    assert (result.exit_code, "not a certificate" in result.stderr) == (2, True)
