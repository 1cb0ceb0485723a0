"""`solve`, `serve` and `convert` as a user meets them."""

import json
import os
import random
import subprocess
import sys
from itertools import combinations

import pytest

from ltcn_cli.commands import serve
from ltcn_ref import load, loads
from ltcn_ref.model import Question
from ltcn_ref.model.limits import MAX_FILE_BYTES
from ltcn_ref.protocol import answer_to_json, request_to_json
from ltcn_tools.engines import engine_named
from support import EXAMPLES, generated, ltcn, run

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
        "R2 t2 - t1 in [30, 40]",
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
        0.2,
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
        (["solve", EXAMPLE, "--pair", "t1"], "two names"),
        (["solve", EXAMPLE, "--pair", "t1", "t9"], "neither a point nor an interval"),
        (["solve", EXAMPLE, "--budget", "nan"], "--budget"),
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
    assert "ltcn_ref.model" in imported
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
    assert (result.returncode, result.stderr, len(greeting["asks"])) == (0, "", 12)
    assert (greeting["steps"], greeting["pairs"]) == (["retract", "push"], True)
    assert [(reply.pop("id"), *reply) for reply in replies] == [
        *((id, "error") for id in (None, None, 2, 3, 4, 5)),
        (6, "unsupported"),
    ]
    assert last == {"id": "last", "network": [{"from": "a", "to": "b", "in": [{"ge": "1/10"}]}]}


def test_ask_may_be_given_twice():
    result = run("solve", "-", "--ask", "il_sets", "--ask", "consistent", "--json", stdin="a < b")
    assert json.loads(result.stdout) == {"il_sets": [], "consistent": True}


def rows(result):
    return [" ".join(line.split()) for line in result.stdout.splitlines()]


def chain(length, heading=""):
    return heading + "\n".join(f"p{k + 1} - p{k} in [1, 2]" for k in range(length))


def test_pairs_come_in_the_order_and_direction_asked():
    pairs = ["--pair", "c", "a", "--pair=A", "B", "--pair", "a", "b"]
    text = "b - a in [1, 2]\nc - b = 3\nA before B"
    assert json.loads(run("solve", "-", *pairs, "--json", stdin=text).stdout) == {
        "consistent": True,
        "network": [
            {"from": "c", "to": "a", "in": [{"ge": -5, "le": -4}]},
            {"from": "a", "to": "b", "in": [{"ge": 1, "le": 2}]},
        ],
        "relations": [{"left": "A", "right": "B", "allen": ["b"]}],
    }
    assert (
        "only with --ask relations"
        in run("solve", "-", *pairs, "--ask", "network", stdin=text).stderr
    )


def test_a_point_beside_an_interval_is_paired_with_both_of_its_ends():
    text = "points p\nintervals A\nA.start - p = 1\nA.end - p = 3"
    shown = rows(run("solve", "-", "--pair", "p", "A", "--pair", "A", "p", stdin=text))
    assert shown[4:] == [
        "A.start - p [1 1]",
        "A.end - p [3 3]",
        "p - A.start [-1 -1]",
        "p - A.end [-3 -3]",
    ]


def test_people_get_decimals_where_those_are_exact_and_programs_get_fractions():
    text = "b - a = -0.05\nc - b in [1.25, 4/3]"
    asked = ["--ask", "network,labeled,windows,solution", "--can", "c - a = 1.2"]
    shown = rows(run("solve", "-", *asked, stdin=text))
    assert {"c - a [1.2 77/60]", "b - a [-0.05 -0.05]{R0}", "c [1.2 77/60]"} <= set(shown)
    assert {"b -0.05", "yes can c - a in [1.2, 1.2]"} <= set(shown)
    assert "0.2 too late" in run("explain", "-", "--why-not", "c - a <= 1", stdin=text).stdout
    assert '{"ge": "6/5", "le": "77/60"}' in run("solve", "-", "--json", stdin=text).stdout
    assert repr(loads(text).constraints[0]) == "(a {[-1/20 -1/20]} b)"


def test_a_plan_that_would_not_fit_a_screen_shows_its_windows():
    plan = chain(12, "origin p0\n")
    result = run("solve", "-", stdin=plan)
    assert ("p12 [12 24]" in rows(result), "--ask network" in result.stderr) == (True, True)
    assert "Minimal network" not in result.stdout
    assert "network" in json.loads(run("solve", "-", "--json", stdin=plan).stdout)
    for other in (chain(12), chain(5, "origin p0\n")):
        assert "Minimal network" in run("solve", "-", stdin=other).stdout


def test_a_history_in_a_request_is_played():
    clash = {"from": "a", "to": "b", "in": [{"le": 0}]}
    problem = PROBLEM | {"constraints": [*PROBLEM["constraints"], clash]}
    steps = [
        {"add": 0},
        {"add": 1},
        {"push": True},
        {"retract": 0},
        {"pop": True},
        {"ask": ["windows"]},
    ]
    request = json.dumps({"problem": problem, "ask": ["history"], "history": steps})
    shown = rows(run("solve", "-", "--ask", "history,core", stdin=request))
    assert {"2 rejected add line 1: b - a in (-inf, 0]", "5 pop", "b [0.1 ∞)"} <= set(shown)
    assert "These cannot all hold, though fewer may clash too" in shown


DROPPING = (
    "b - a = 5\nwrong: b - a in [0, 1] as short | [9, 9] as long\nc - b = 1\nif long then c < a"
)


def test_dropping_says_what_it_dropped_and_keeps_the_places():
    asked = ["--drop-rejected", "--pair", "a", "c", "--can", "short"]
    result = run("solve", "-", *asked, stdin=DROPPING)
    assert (result.exit_code, rows(result)[0]) == (0, "consistent, without 1 rejected constraint")
    assert {"c - a [6 6]", "no can short"} <= set(rows(result))
    assert any(row.startswith("line 2 wrong") for row in rows(result))
    result = run(
        "solve", "-", "--drop-rejected", "--ask", "accepted,conflict", "--json", stdin=DROPPING
    )
    assert json.loads(result.stdout) == {"accepted": [True, False, True, True], "conflict": None}
    assert "line 2: wrong" in result.stderr


def test_dropping_on_the_other_commands():
    converted = run("convert", "-", "--to", "ltcn", "--drop-rejected", stdin=DROPPING)
    assert ("wrong" in converted.stdout, "wrong" in converted.stderr) == (False, True)
    assert run("solve", "-", stdin=converted.stdout).exit_code == 0
    assert run("draw", "-", "-", "--to", "dot", "--drop-rejected", stdin=DROPPING).exit_code == 0
    why = ["explain", "-", "--drop-rejected", "--why-not", "c - a = 7", "--json"]
    assert json.loads(run(*why, stdin=DROPPING).stdout)["conflict"] == [0, 2]


def test_each_problem_gets_a_line_whatever_became_of_those_before():
    huge = {"points": [f"p{k}" for k in range(2002)], "constraints": []}
    logic = {"constraints": [{"all": []}]}
    text = "\n".join(map(json.dumps, (huge, logic, PROBLEM)))
    result = run("solve", "-", "--ask", "labeled", "--json", stdin=text)
    keys = [list(json.loads(line)) for line in result.stdout.splitlines()]
    assert (result.exit_code, keys) == (3, [["error"], ["unsupported"], ["labeled"]])


@pytest.mark.parametrize("seconds", ["inf", "1e300", "0"])
def test_a_budget_may_be_endless(seconds):
    assert run("solve", EXAMPLE, "--engine", "z3", "--budget", seconds).exit_code == 0


READERS = [["solve"], ["explain"], ["convert", "--to", "json"], ["draw", "--to", "dot", "-"]]


@pytest.mark.parametrize("command", READERS)
def test_the_budget_covers_reading(command):
    # Were the file read to its end, the status would be that of its last line.
    assert run(*command, "-", "--budget", 1e-6, stdin=chain(3000) + "\n?").exit_code == 3


@pytest.mark.parametrize("command", READERS)
def test_strict_turns_a_note_into_an_error(command):
    text = "é < b".encode("cp1252")
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert run(*command, "-", stdin=text).exit_code == 0
    assert run(*command, "-", "--strict", stdin=text).exit_code == 2


def test_no_command_needs_the_limit_on_digits_lifted():
    text = "\n".join(f"p{k + 1} - p{k} = 1/{10**900 + k}" for k in range(6))
    for command in (
        ["solve"],
        ["solve", "--json"],
        ["solve", "--engine", "z3", "--ask", "solution"],
        ["explain"],
    ):
        assert run(*command, "-", stdin=text).exit_code == 0
    late = text + "\np6 - p0 <= 1/" + str(10**900)
    assert run("explain", "-", stdin=late).exit_code == 1
    assert (
        run("certificate", "-", stdin=run("explain", "-", "--json", stdin=late).stdout).exit_code
        == 0
    )


def test_the_input_is_never_replaced_by_less(tmp_path):
    source, link, text = (
        tmp_path / "x.ltcn",
        tmp_path / "y.ltcn",
        "context W1\na < b\nin W1: b < c\n",
    )
    source.write_text(text)
    os.link(source, link)
    for command in (
        ["convert", source, source, "--context", "W1"],
        ["convert", source, link, "--drop-rejected"],
        ["convert", source, source, "--to", "json"],
        ["draw", source, source, "--to", "dot"],
    ):
        assert (run(*command).exit_code, source.read_text(), link.read_text()) == (2, text, text)
    before = load(source)
    assert (run("convert", source, source).exit_code, load(source)) == (0, before)
    source.write_text("a < b  # Keep this.")
    assert run("convert", source, source).exit_code == 2


@pytest.mark.parametrize("engine", ["z3", "auto", "search", "closure"])
def test_no_sequence_of_requests_and_budgets_spoils_a_later_reply(engine):
    chance, answer_to = random.Random(engine), engine_named(engine)
    hard = json.dumps(request_to_json(loads(PIGEONS), Question(["network"]))).encode()
    independent = engine_named("search" if engine == "z3" else "z3")
    outcomes = []
    for problem, question in generated(20, seed=chance.randrange(1000)):
        # These have only one right answer.
        question = Question(["consistent", "windows", "accepted"], context=question.context)
        line = json.dumps(request_to_json(problem, question)).encode()
        for _ in range(chance.randrange(3)):
            earlier = chance.choice([hard, line, line[:-5]])
            reply = serve._reply(earlier, {}, answer_to, chance.choice([1e-6, 0.002, 0.01, 0.05]))
            outcomes.append(reply.get("error", "answered")[:9])
        right = answer_to_json(independent(problem, question))
        assert serve._reply(line, {}, answer_to, None) == {"id": None} | right
    assert "undecided" in outcomes
