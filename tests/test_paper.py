"""The errata, and the algorithm as printed. The specs themselves run in `paper_examples`."""

import json
import re
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

import ltcn_printed
from ltcn_examples import errata, routes
from ltcn_examples.questions import problem_of
from ltcn_examples.spec import METHOD, TEXT
from ltcn_examples.spec_text import describe
from ltcn_examples.specs import SPECS, inputs
from ltcn_properties import LAWS
from ltcn_ref import Query, Question, Unsupported, load, loads
from ltcn_ref.formats.text.reader import formula_from_text
from support import EXAMPLES, ROOT, run

CHECKS = [check for spec in SPECS.values() for check in spec.checks]


RANGE = re.compile(r"([\[(])(\S+) ([^\s\])]+)([\])])")
OPPOSITES = {"true": "false", "false": "true", "holds": "fails", "fails": "holds", "none": "1"}


def changed(text):
    """Other values of the same kind: one for each end, label, number, word and item."""
    if text in OPPOSITES or text == "∅":
        yield OPPOSITES.get(text, "[777 777]")
        return
    for found in RANGE.finditer(text):
        for other in narrower(*found.groups()):
            yield text[: found.start()] + other + text[found.end() :]
    is_a_list = "{" in text or RANGE.search(text)
    for found in re.finditer(r"\b[RW]\w+" if is_a_list else r"\w+", text):
        yield f"{text[: found.end()]}77{text[found.end() :]}"
    separator = ", " if is_a_list else " "
    items = text.split(separator)
    for place in range(len(items) if len(items) > 1 else 0):
        yield separator.join(items[:place] + items[place + 1 :])


def narrower(left, lower, upper, right):
    """A range that has lost values. One that gained them might only overlap its neighbour."""
    if lower == upper:
        yield "[777 777]"
        return
    low, high = (-777 if lower == "-∞" else int(lower)), (777 if upper == "∞" else int(upper))
    yield f"{left}{low + Fraction(1, 2)} {upper}{right}"
    yield f"{left}{lower} {high - Fraction(1, 2)}{right}"
    if left == "[":
        yield f"({lower} {upper}{right}"
    if right == "]" and upper != "∞":
        yield f"{left}{lower} {upper})"


def computed_once(check):
    """The check, with each route's value stored. A sampled claim is left to its spec's own test."""
    computation = check.computation
    texts = (
        dict.fromkeys(computation.routes, check.right)
        if computation.samples
        else computation.texts()
    )
    return check._replace(computation=replace(computation, compute=texts.get))


@pytest.mark.parametrize("spec", SPECS.values(), ids=list(SPECS))
def test_a_spec_fails_if_any_expected_value_is_changed(spec):
    if not spec.checks:
        assert spec.verdict == "not checkable"
        assert spec.id in errata.page().partition("## Not checkable")[2]
    for check in map(computed_once, spec.checks):
        verdict = "wrong" if check.is_refutation else "holds"
        alone = replace(spec, verdict_key=verdict, body=[check])
        assert alone.run().status == "confirmed"
        others = list(changed(check.right))
        assert others
        for other in others:
            # A value of the paper's that is said to be right changes with the right one.
            papers = other if check.papers == check.right else check.papers
            mutant = replace(alone, body=[check._replace(right=other, papers=papers)])
            assert mutant.run().status == "FAILED", f"{check.right} can become {other}"


def test_a_spec_fails_unless_the_computation_bears_out_its_verdict():
    spec = SPECS["ex1-lc30"]
    (check,) = spec.checks
    reordered = ", ".join(reversed(check.right.split(", ")))
    for mutant in (
        replace(spec, body=[check._replace(computation=check.computation.by(()))]),
        replace(spec, body=[]),
        replace(spec, verdict_key="uncheckable"),
        replace(spec, body=[check._replace(papers=reordered)]),
        replace(spec, body=[check._replace(papers=check.right)]),
        replace(spec, verdict_key="holds"),
    ):
        assert mutant.run().status == "FAILED"
        assert "FAILED" in describe(mutant.run())


def test_a_verdict_or_a_count_is_never_shown_as_what_the_text_prints():
    for check in CHECKS:
        if check.source == TEXT and check.papers is not None:
            assert not re.fullmatch(r"true|false|none|[\d ]+", check.papers), check.computation.what


def test_every_theorem_has_its_laws_and_one_that_holds_is_tried_on_every_kind_of_input():
    for spec in (SPECS[f"theorem-{number}"] for number in range(1, 14)):
        assert spec.laws and set(spec.laws) <= LAWS.keys()
        assert spec.tried_on
        if spec.verdict == "holds":
            assert spec.tried_on == "700 networks of sections 4, 5, 6 and 7"


@pytest.mark.parametrize("name", errata.FAULTS)
def test_a_fault_is_run_on_both_readings_and_with_the_other_faults_repaired(name):
    spec = SPECS[name]
    place = next(k for k, check in enumerate(spec.checks) if check.source == METHOD)
    method, truth = spec.checks[place - 1], spec.checks[place]
    assert (method.right, tuple(truth.computation.routes)) == (truth.papers, routes.TRUTH)
    assert method.computation.inputs == truth.computation.inputs
    wanted = routes.BOTH_READINGS
    if name == "get-upward-stops":
        wanted += routes.SETS_REPAIRED
    elif "theorem-8" not in (name, spec.echo_of):  # Whose counterexamples have no context to climb.
        wanted += routes.REPAIRED
    assert set(wanted) <= set(method.computation.routes)


def test_a_cause_is_counted_once_and_the_transcription_not_at_all():
    for spec in SPECS.values():
        if spec.echo_of:
            assert SPECS[spec.echo_of].echo_of is None
        if (
            spec.echo_of
            or spec.id.startswith("t1-")
            or spec.id in ("count-stored", "fig14-test-sets")
        ):
            assert not spec.is_counted
        assert bool(spec.repair) == (spec.id in errata.FAULTS)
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
    """The manual's own example refutes Theorem 8 in this way."""
    options = ["--law", "minimality", "--examples", 30, "--jobs", 1, "--failures", tmp_path]
    result = run("verify", "--engine", "printed", *options)
    assert result.exit_code == 1
    headings = re.findall(r"^\S+ does not hold .*", result.stdout, re.M)
    assert set(headings) >= {
        "minimality does not hold with logic, so Theorem 7 fails",
        "minimality does not hold with contexts, so Theorem 12 fails",
    }
    assert not any("without logic or contexts" in heading for heading in headings)


@pytest.mark.slow
def test_the_printed_engine_passes_the_check_by_its_declaration(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    server = [sys.executable, "-m", "ltcn_cli", "serve", "--engine", "printed"]
    result = run("check", "--examples", 30, "--jobs", 1, "--", *server)
    assert result.exit_code == 0, result.stdout


@pytest.mark.parametrize(
    ("mode", "formula", "verdict"),
    [
        ("can", "b - a = 11", False),
        ("can", "b - a = 0 and c - a = 20", True),  # Theorem 10's counterexample.
        ("must", "c - a in [0, 20]", True),
        ("must", "c - a in [0, 19]", False),
        ("must", "if b - a = 5 then c - a = 77", True),  # No element lies inside the premise.
    ],
)
def test_the_printed_engine_answers_queries_by_the_papers_rules(mode, formula, verdict):
    question = Question(["queries"], queries=[Query(mode, formula_from_text(formula))])
    answer = ltcn_printed.answer(loads("b - a in [0, 10]\nc - b in [0, 10]"), question)
    assert answer.queries == (verdict,)


@pytest.mark.parametrize(
    ("text", "ask"),
    [("a < b", "solution"), ("not a < b", "consistent"), ("a - a = 0", "consistent"),
     ("a < b\nb - a in [-1, -1] | [-2, -2]\nforbid {R1}", "accepted")],
)  # fmt: skip
def test_the_printed_engine_declines_what_the_paper_does_not_define(text, ask):
    with pytest.raises(Unsupported):
        ltcn_printed.answer(loads(text), Question([ask]))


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


def test_an_item_opens_and_ends_with_the_same_verdict():
    first, *_, last = run("paper", "query-rule").stdout.splitlines()
    assert first == "query-rule (6.1): the paper is wrong here"
    assert last == "These runs confirm the verdict: the paper is wrong here."


def test_the_json_keeps_its_released_keys():
    lines = run("paper", "union", "count-bits", "--json").stdout.splitlines()
    checked, unchecked = map(json.loads, lines)
    released = "id verdict passed undecided place why echo_of counted tried_on laws checks"
    assert checked.keys() == unchecked.keys() == {*released.split(), "checked"}
    assert checked["checks"][0].keys() == {
        "what",
        "printed",
        "claimed",
        "right",
        "computed",
        "passed",
    }
    assert (checked["checked"], unchecked["checked"]) == (True, False)
