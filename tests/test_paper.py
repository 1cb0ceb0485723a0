"""The paper's examples, one test each, and the algorithm as printed."""

import json
import re
from dataclasses import replace

import pytest

from ltcn_examples import errata, printed
from ltcn_examples.probes import problem_of
from ltcn_examples.specs import SPECS, inputs
from ltcn_oracle import judge
from ltcn_properties import LAWS
from ltcn_properties.laws.base import Subject
from ltcn_properties.verification import Tally, Verification
from ltcn_ref import Question, Unsupported, load, loads
from ltcn_ref.formats.json_messages import answer_to_json, request_from_json
from support import EXAMPLES, ROOT, generated, run, shared, shared_cases


def changed(text):
    """Another value of the same kind."""
    if text in ("true", "false"):
        return "false" if text == "true" else "true"
    if "[" in text or "(" in text or text == "∅":
        return text.rpartition(", ")[0] or "[777 777]"
    return f"{text}, {{R77}}" if "{" in text else f"{text} 7"


@pytest.mark.parametrize("spec", SPECS.values(), ids=list(SPECS))
def test_spec(spec):
    outcome = spec.run()
    assert outcome.passed, outcome
    for result in outcome.results:
        # What was computed is kept, so that only the expectation changes.
        routes = {name: lambda text=text: text for name, text in result.computed.items()}
        check = result.check._replace(probe=replace(result.check.probe, routes=routes))
        mutants = [check._replace(right=changed(check.right))]
        if check.printed == check.right:
            mutants.append(check._replace(printed=changed(check.right), right=changed(check.right)))
        for mutant in mutants:
            assert not replace(spec, checks=[mutant]).run().results[0].passed


def test_an_erratum_whose_printed_value_is_right_fails():
    spec = SPECS["ex1-lc30"]
    (check,) = spec.checks
    reordered = ", ".join(reversed(check.right.split(", ")))
    assert not replace(spec, checks=[check._replace(printed=reordered)]).run().passed
    assert not replace(spec, checks=[check._replace(printed=check.right)]).run().passed
    assert not replace(spec, verdict_key="holds").run().passed


def test_every_computed_row_of_the_audit_has_its_spec():
    rows = [line.split(" | ") for line in shared("paper-audit.md").read_text("utf-8").split("\n")]
    audited = {r[0][2:]: r for r in rows if len(r) == 6 and r[3].startswith(("holds", "wrong"))}
    computed = {name for name, row in audited.items() if not row[5].startswith("By reading")}
    assert len(computed) == 93
    assert computed <= SPECS.keys()
    for name in audited.keys() & SPECS.keys():
        assert SPECS[name].verdict == audited[name][3]
    for name in computed:
        routes = {route for check in SPECS[name].checks for route in check.probe.routes}
        assert routes >= {"reference", "z3"}, name


def test_every_theorem_has_a_status_and_laws():
    for number in range(1, 14):
        assert set(SPECS[f"theorem-{number}"].laws) <= LAWS.keys()
        assert SPECS[f"theorem-{number}"].laws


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


def test_the_printed_engine_is_wrong_on_the_witnesses():
    cases = {case["name"]: case for case in shared_cases("theorems")}
    for name in ("theorem-5", "theorem-7", "theorem-8"):
        reply = answer_to_json(printed.answer(*request_from_json(cases[name]["request"])))
        assert reply != cases[name]["reply"]


def test_the_printed_engine_is_right_without_asserted_sets_or_contexts():
    features = set(printed.CAPABILITIES.features) - {"logic", "contexts"}
    for case in generated(
        120, asks=["consistent", "network", "accepted"], features=features, plain=True
    ):
        if all(one.source != one.target for one in case.formulas()):
            assert not judge(*case, printed.answer(*case)), case


def test_generation_and_shrinking_refute_four_theorems():
    laws = ["minimality", "il-sets-are-complete", "acceptance"]
    verification, tally = (
        Verification([Subject("printed", printed.answer, printed.CAPABILITIES)], laws),
        Tally(),
    )
    for case in generated(50, **vars(printed.CAPABILITIES)):
        tally.add(verification.try_case(case))
    found = verification.shrunk(tally.failures.values(), seconds=600)
    refuted = {(failure.theorem, failure.setting) for failure in found}
    assert refuted >= {
        (8, "without logic or contexts"),
        (5, "with logic"),
        (7, "with logic"),
        (12, "with contexts"),
    }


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
    assert "exhaustive: {R2}" in run("trace", "-", stdin=inputs.LOST_LABEL).stdout
    assert "exhaustive: {R2}" in run("trace", "-", stdin=inputs.FORBIDDEN_LABEL).stdout
    assert (
        "No solution is left in W11, W12"
        in run("trace", "-", stdin=inputs.FIGURE_13 + "\nin W1: n2 - n1 = 210").stdout
    )
    assert run("trace", EXAMPLES / "late.ltcn", "--update", 4).exit_code == 1
    assert "Update 4 was rejected" in run("trace", EXAMPLES / "late.ltcn").stdout
    assert run("trace", EXAMPLES / "late.ltcn", "--update", 6).exit_code == 2
