"""The errata, and the algorithm as printed. The specs themselves run in `paper_examples`."""

import json
import re
import sys
from dataclasses import replace

import pytest

from ltcn_examples import errata, printed
from ltcn_examples.probes import problem_of
from ltcn_examples.spec import TEXT
from ltcn_examples.specs import SPECS, inputs
from ltcn_properties import LAWS
from ltcn_ref import Query, Question, Unsupported, load, loads
from ltcn_ref.formats.text.reader import formula_from_text
from support import EXAMPLES, ROOT, run

CHECKS = [check for spec in SPECS.values() for check in spec.checks]


def changed(text):
    """Another value of the same kind."""
    if text in ("true", "false"):
        return "false" if text == "true" else "true"
    if "[" in text or "(" in text or text == "∅":
        return text.rpartition(", ")[0] or "[777 777]"
    return f"{text}, {{R77}}" if "{" in text else f"{text} 7"


def test_every_check_can_tell_its_value_from_another():
    for probe, right, *_ in CHECKS:
        assert probe.meaning(changed(right)) != probe.meaning(right), probe.what


def test_a_spec_fails_unless_the_computation_bears_out_its_verdict():
    spec = SPECS["ex1-lc30"]
    (check,) = spec.checks
    reordered = ", ".join(reversed(check.right.split(", ")))
    for mutant in (
        replace(spec, checks=[check._replace(right=changed(check.right))]),
        replace(spec, checks=[check._replace(papers=reordered)]),
        replace(spec, checks=[check._replace(papers=check.right)]),
        replace(spec, verdict_key="holds"),
    ):
        assert mutant.run().status == "FAILED"


def test_a_verdict_or_a_count_is_never_shown_as_what_the_text_prints():
    for check in CHECKS:
        if check.source == TEXT and check.papers is not None:
            assert not re.fullmatch(r"true|false|none|[\d ]+", check.papers), check.probe.what


def test_every_theorem_has_its_laws_and_says_what_it_was_tried_on():
    for spec in (SPECS[f"theorem-{number}"] for number in range(1, 14)):
        assert spec.laws and set(spec.laws) <= LAWS.keys()
        assert spec.tried_on or spec.verdict == "false"


def test_a_cause_is_counted_once_and_the_transcription_not_at_all():
    for spec in SPECS.values():
        if spec.echo_of:
            assert SPECS[spec.echo_of].echo_of is None
        if spec.echo_of or spec.id.startswith("t1-"):
            assert not spec.is_counted
        assert bool(spec.repair) == (spec.id in errata.MATTER)
        assert spec.verdict == "holds" or spec.id in errata.page()


def test_the_errata_page_is_current():
    assert (ROOT / "docs/errata.md").read_text("utf-8") == errata.page(), "run: make docs"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("example1", inputs.EXAMPLE_1),
        ("example2", inputs.EXAMPLE_2),
        ("figure11", inputs.FIGURE_11),
    ],
)
def test_the_example_files_are_the_specs_inputs(name, text):
    shipped = load(EXAMPLES / f"{name}.ltcn")
    unnamed = replace(shipped, constraints=[replace(c, name=None) for c in shipped.constraints])
    assert unnamed == problem_of(text)


def test_generation_refutes_the_theorems_that_fail(tmp_path):
    laws = "minimality,il-sets-are-complete"
    options = ["--law", laws, "--examples", 60, "--jobs", 1, "--failures", tmp_path]
    result = run("verify", "--engine", "printed", *options)
    assert result.exit_code == 1
    headings = re.findall(r"^\S+ does not hold .*", result.stdout, re.M)
    assert set(headings) >= {
        "il-sets-are-complete does not hold without logic or contexts, so Theorem 8 fails",
        "minimality does not hold with logic, so Theorem 7 fails",
        "minimality does not hold with contexts, so Theorem 12 fails",
    }
    assert all(h.startswith("il-sets") for h in headings if "without logic or contexts" in h)


def test_the_printed_engine_passes_the_check_by_its_declaration(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    server = [sys.executable, "-m", "ltcn_cli", "serve", "--engine", "printed"]
    result = run("check", "--examples", 30, "--jobs", 1, "--", *server)
    assert result.exit_code == 0, result.stdout


@pytest.mark.parametrize(
    ("mode", "formula", "verdict"),
    [
        ("can", "b - a = 11", False),
        ("can", "b - a = 0 and c - a = 20", True),  # Theorem 10's witness.
        ("must", "c - a in [0, 20]", True),
        ("must", "c - a in [0, 19]", False),
        ("must", "if b - a = 5 then c - a = 77", True),  # No element lies inside the premise.
    ],
)
def test_the_printed_engine_answers_queries_by_the_papers_rules(mode, formula, verdict):
    question = Question(["queries"], queries=[Query(mode, formula_from_text(formula))])
    answer = printed.answer(loads("b - a in [0, 10]\nc - b in [0, 10]"), question)
    assert answer.queries == (verdict,)


@pytest.mark.parametrize(
    ("text", "ask"),
    [("a < b", "solution"), ("not a < b", "consistent"), ("a - a = 0", "consistent"),
     ("a < b\nb - a in [-1, -1] | [-2, -2]\nforbid {R1}", "accepted")],
)  # fmt: skip
def test_the_printed_engine_declines_what_the_paper_does_not_define(text, ask):
    with pytest.raises(Unsupported):
        printed.answer(loads(text), Question([ask]))


def test_one_item_shows_inputs_printed_computed_and_why():
    result = run("paper", "ex1-lc30")
    assert result.exit_code == 0
    for part in ("t2 - t3 in [10, 20]", "(-30 -20]", "z3", "Fred can leave"):
        assert part in result.stdout
    assert (
        json.loads(run("paper", "union", "--json").stdout).items()
        >= {"id": "union", "verdict": "holds", "passed": True}.items()
    )
    assert "did you mean 'union'" in run("paper", "onion").stderr


def test_the_trace_retells_example_1():
    told = run("trace", EXAMPLES / "example1.ltcn").stdout
    assert "new I-L-Sets: {R1 R3}" in told
    assert "t2 - t3 ← {[20 20]{R0 R1 R4}, [10 20]{R0 R2}}" in told
    assert "now  {[-40 -40]{R0 R1 R4}, [-20 -10]{R0 R2 R3}, [-30 -10]{R0 R2 R4}}" in told
    assert re.findall(r"(\w+) loop", told) == ["first", "second", "third"]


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
