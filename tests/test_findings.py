"""Failures that can be acted on: small, shown once, and readable without this tool."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from faulty import right
from ltcn_properties import Case, Implementation, check
from ltcn_properties.conformance.judging.comparing import try_case
from ltcn_properties.conformance.reporting.findings import with_truth
from ltcn_properties.conformance.reporting.junit import Entry, junit_xml
from ltcn_properties.conformance.reporting.markdown import markdown_report
from ltcn_properties.conformance.triage import grouping
from ltcn_ref import Constraint, Distance, Problem, Question, Range

pytestmark = pytest.mark.no_cover

BOUNDS = {"features": ["rational", "unbounded", "strict"], "max_points": 8}


def findings(answer, asks, examples=40, **options):
    steps = options.pop("steps", ())
    subject = Implementation(answer, asks=asks, steps=steps, **BOUNDS)
    return check(subject, examples=examples, corpus=False, **options).findings


def closes_open_ends(request):
    for constraint in request["problem"]["constraints"]:
        for one in constraint["in"]:
            if "lt" in one:
                one["le"] = one.pop("lt")
    return right(request)


def test_one_fault_is_shown_once():
    (finding,) = findings(closes_open_ends, ["consistent", "network", "windows", "accepted"], 60)
    assert finding.result.ask == "consistent"
    assert "network" in {other.result.ask for other in finding.related}


def test_many_failures_of_one_sort_do_not_hide_others():
    def three_faults(request):
        if len(request["problem"]["points"]) > 7:
            raise OverflowError
        reply = right(request)
        if reply.get("solution"):
            reply["solution"] = dict.fromkeys(reply["solution"], 0)
        return reply | {"network": []}

    found = findings(three_faults, ["network", "solution"], 60)
    assert sorted(one.result.ask or one.result.outcome for one in found) == [
        "crashed",
        "network",
        "solution",
    ]


def test_a_crash_shrinks_as_far_as_it_can():
    def crashes(request):
        problem = request["problem"]
        if len(problem["points"]) >= 5 and len(problem["constraints"]) >= 5:
            raise IndexError
        return right(request)

    (finding,) = findings(crashes, ["consistent"], 20)
    problem = finding.result.case.problem
    assert (len(problem.points), len(problem.constraints), finding.stopped_early) == (5, 5, False)


def test_it_says_when_shrinking_stopped_early(monkeypatch):
    monkeypatch.setattr(grouping, "_SECONDS_FOR_ONE", 0)
    assert "Shrinking stopped" in str(findings(closes_open_ends, ["network"], 20)[0])


def test_a_history_shrinks_by_steps():
    def pop_forgets_nothing(request):
        if "history" not in request["ask"]:
            return right(request)
        asserted, entries = [], []
        for step in request["history"]:
            tried = [*asserted, step["add"]] if "add" in step else asserted
            stated = [request["problem"]["constraints"][index] for index in tried]
            problem = request["problem"] | {"constraints": stated}
            reply = right({"problem": problem, "ask": ["consistent"]})
            if "add" in step and reply["consistent"]:
                asserted = tried
            entries.append({"add": reply["consistent"], "ask": reply}.get(next(iter(step))))
        return {"history": entries}

    (finding,) = findings(pop_forgets_nothing, ["consistent", "history"], 20, steps=["push"])
    kinds = [type(step).__name__ for step in finding.result.case.question.history]
    assert kinds == ["Push", "Add", "Pop", "Add"]


def test_state_that_a_function_keeps_is_reset():
    seen = []

    def tires(request):
        seen.append(request)
        return {"consistent": right(request)["consistent"] and len(seen) < 4}

    subject = Implementation(tires, asks=["consistent"], reset=seen.clear, **BOUNDS)
    (finding,) = check(subject, examples=20, corpus=False).findings
    assert (finding.result.outcome, len(finding.result.earlier)) == ("wrong", 3)


def test_the_report_can_be_followed_without_the_tool(tmp_path):
    (finding,) = findings(closes_open_ends, ["network"], cases=tmp_path)
    assert re.search(r"differs +it gives +\w - \w.*\n +the truth +\w - \w", str(finding))
    text = Path(finding.report_path).read_text("utf-8")
    assert text == finding.markdown
    assert re.search(r"Constraints:\n  0: .*\w - \w < ", text)
    assert "which distances occur in solutions?" in text
    assert finding.result.line in text


def test_names_stay_text_in_a_report():
    name = "```\u202e<img src=x> [a](b)"
    problem = Problem(points=[name], constraints=[Constraint(Distance(name, name, [Range(1)]))])
    subject = Implementation(lambda _: {"consistent": True}, asks=["consistent"], **BOUNDS)
    result = try_case(subject, Case(problem, Question(["consistent"])))
    text = markdown_report(with_truth(result, subject.capabilities), "`<b>\n", subject.capabilities)
    outside_code = re.sub(r"(?ms)^(```+)\w+$.*?^\1$", "", text)
    assert ("<img" in text, "<img" in outside_code) == (True, False)
    assert text.startswith("# `` `<b> `` gives")


def test_junit_names_are_unique():
    entries = [Entry("network", "failure", "a"), Entry("network", "failure", "b\x00")]
    root = ElementTree.fromstring(junit_xml("mine", [*entries, Entry("core", "skipped")]))
    assert [one.get("name") for one in root.iter("testcase")] == ["network", "network (2)", "core"]
    # The JUnit schema allows `skipped` on a suite, and not on the root.
    assert (root.get("skipped"), root.find("testsuite").get("skipped")) == (None, "1")
