"""What the check makes of failures: it shrinks them, hides none, and claims only what it showed."""

import json
import re
from collections import Counter
from dataclasses import replace
from itertools import islice
from pathlib import Path
from xml.etree import ElementTree

import pytest

from faults import Faulty, implementation, right
from faults.catching import generated
from ltcn_oracle.evidence import Dispute
from ltcn_properties import Capabilities, Case, Implementation, check
from ltcn_properties.cases import saved
from ltcn_properties.conformance.reporting.by_hand import steps_for
from ltcn_properties.conformance.reporting.findings import with_truth
from ltcn_properties.conformance.reporting.junit import Entry, junit_xml
from ltcn_properties.conformance.reporting.markdown import markdown_report
from ltcn_properties.conformance.triage.diversity import FurthestFirst
from ltcn_properties.conformance.triage.loop import Triage
from ltcn_properties.conformance.triage.reducing import STOPPED_EARLY, afresh, reduced
from ltcn_properties.conformance.triage.triggers import TRIGGERS, triggers_in, without_trigger
from ltcn_properties.shrinking.removals import without_blocks
from ltcn_properties.subjects.judging.comparing import try_case
from ltcn_ref import Constraint, Distance, Problem, Question, Range, loads, search
from ltcn_ref.model import Add, Pop, Push, Retract
from ltcn_ref.model.questions import FEATURES
from ltcn_ref.protocol import request_to_json
from support import run

pytestmark = pytest.mark.no_cover

VERDICTS = Capabilities(asks=["consistent"], max_points=6, max_constraints=8)
BOUNDS = {"features": ["rational", "unbounded", "strict"], "max_points": 8}


def findings(answer, asks, examples=40, **options):
    steps = options.pop("steps", ())
    subject = Implementation(answer, asks=asks, steps=steps, **BOUNDS)
    return check(subject, examples=examples, corpus=False, ladder=False, **options).findings


def closes_open_ends(request):
    for constraint in request["problem"]["constraints"]:
        for one in constraint["in"]:
            if "lt" in one:
                one["le"] = one.pop("lt")
    return right(request)


def verdict_case(text):
    return Case(loads(text), Question(["consistent"]))


def check_cases(subject, folder, *texts, **options):
    """Check only these problems, as saved cases that ask for the verdict."""
    for text in texts:
        saved.save(folder, verdict_case(text), {})
    return check(subject, examples=0, corpus=False, cases=folder, **options)


def test_three_faults_head_the_first_three_findings():
    faults = ("ignores_self_loops", "last_on_a_pair_wins", "closes_upper_ends")
    subject = implementation(*faults, asks=["consistent"], **BOUNDS)
    report = check(subject, examples=100, ladder=False)
    alone = {fault: implementation(fault, asks=["consistent"], **BOUNDS) for fault in faults}
    causes = {
        fault: finding.causes - {"unbounded"}
        for finding in report.findings[:3]
        for fault in faults
        if try_case(alone[fault], finding.result.case).outcome.is_failure
    }
    assert causes == dict(zip(faults, [{"loop"}, {"repeated pair"}, {"strict"}], strict=True))
    accounted = sum(one.accounts_for for one in report.findings) + report.unexamined
    assert accounted == report.counts.outcomes["wrong"]
    assert {one.restriction for one in report.findings[:3]} == {"distinct_ends", "single_pairs", ""}


@pytest.mark.slow
def test_each_fault_of_one_algorithm_heads_a_finding_that_is_printed():
    names = [
        f"live-matrix.{fault}"
        for fault in ("drops-redundant", "detour-through-itself", "merges-empty-levels")
    ]
    report = check(implementation(*names), examples=60, corpus=False, ladder=False)
    printed = [one.result.case for one in report.findings if str(one) in str(report)]
    for name in names:
        assert any(try_case(implementation(name), case).outcome.is_failure for case in printed)


def test_two_faults_that_need_the_same_trigger_are_both_shown():
    def closes(end, request):
        return json.loads(json.dumps(request).replace(f'"{end}t":', f'"{end}e":'))

    found = findings(lambda request: right(closes("g", closes("l", request))), ["consistent"], 100)
    for end in "lg":
        alone = Implementation(lambda r, e=end: right(closes(e, r)), asks=["consistent"], **BOUNDS)
        assert any(try_case(alone, one.result.case).outcome == "wrong" for one in found)


def test_findings_past_the_tenth_are_saved_and_counted(tmp_path):
    def right_but_for_these(request):
        return {"consistent": len(request["problem"]["constraints"]) != 1}

    subject = Implementation(right_but_for_these, asks=["consistent"], **BOUNDS)
    report = check_cases(subject, tmp_path, *(f"b - a = {k}" for k in range(1, 14)))
    assert (len(report.findings), str(report).count("wrong consistent: ")) == (13, 10)
    assert f"The first 10 are shown. The rest are saved in {tmp_path}." in str(report)
    assert all(one.saved.exists() for one in report.findings)


def test_the_most_different_item_comes_next():
    queue = FurthestFirst(["ab", "abc", "xy", "xyz"], frozenset)
    order = []
    while queue:
        order.append(queue.pop())
        queue.move_away_from(frozenset(order[-1]))
    assert order == ["ab", "xyz", "abc", "xy"]


def test_a_cause_is_not_named_if_another_failure_lacks_it(tmp_path):
    def misses_two_clashes(request):
        constraints = request["problem"]["constraints"]
        is_missed = len(constraints) in (2, 5) and len(request["problem"]["points"]) in (2, 5)
        return {"consistent": is_missed or right(request)["consistent"]}

    subject = Implementation(misses_two_clashes, asks=["consistent"], **BOUNDS)
    twice = "b - a = 1\nb - a = 2"
    (finding,) = check_cases(subject, tmp_path / "alone", twice).findings
    assert finding.headline == "misses an inconsistency when a pair is constrained twice"
    assert '"only": ["single_pairs"]' in str(finding)
    ring = "\n".join(f"p{(k + 1) % 5} - p{k} = 1" for k in range(5))
    report = check_cases(subject, tmp_path / "both", twice, ring)
    assert report.findings[0].headline == "misses an inconsistency on 2 points with 2 constraints"
    assert "single_pairs" not in str(report)


def test_a_limit_is_not_suggested_if_a_smaller_case_fails_too(tmp_path):
    def misses_two_sizes(request):
        count = len(request["problem"]["constraints"])
        return {"consistent": count in (4, 18) or right(request)["consistent"]}

    def ring(size):
        return "\n".join(f"p{(k + 1) % size} - p{k} = 1" for k in range(size))

    subject = Implementation(misses_two_sizes, asks=["consistent"], features=["rational"])
    (finding,) = check_cases(subject, tmp_path / "alone", ring(18)).findings
    assert finding.limit == ("max_points", 17)
    report = check_cases(subject, tmp_path / "both", ring(18), ring(4))
    assert [one.limit for one in report.findings] == [None, None]


def test_a_time_out_on_many_labels_suggests_a_limit_and_blames_nothing_else(tmp_path):
    def slow_on_many_labels(request):
        while sum(len(one.get("labels", ())) for one in request["problem"]["constraints"]) > 13:
            pass
        return {"consistent": True}

    subject = Implementation(
        slow_on_many_labels, asks=["consistent"], features=FEATURES, timeout=0.01
    )
    choices = "\n".join(f"b - a in (0, {k}) | [{k}, 9]" for k in range(1, 8))
    (finding,) = check_cases(subject, tmp_path, choices).findings
    assert (finding.result.outcome, finding.causes) == ("timed out", set())
    assert (finding.limit.key, 0 < finding.limit.most <= 13) == ("max_labels", True)


def test_a_known_failure_excuses_only_what_an_experiment_shows_it_to_explain(tmp_path):
    loops = Faulty("ignores_self_loops")

    def with_a_new_fault(request):
        return {"consistent": True} if len(request["problem"]["points"]) == 5 else loops(request)

    def checked(answer, **options):
        subject = Implementation(answer, asks=["consistent"], **BOUNDS)
        return check(subject, examples=60, ladder=False, cases=tmp_path / "cases", **options)

    listing = tmp_path / "known.txt"
    listing.write_text(checked(loops).findings[0].saved.name)
    report = checked(loops, known=listing)
    assert report.passed, report
    assert report.findings[0].accounts_for == report.counts.outcomes["wrong"] > 1
    report = checked(with_a_new_fault, known=listing)
    new = [one.result.case for one in report.findings if not one.known]
    assert (report.status, {len(case.problem.points) for case in new}) == (1, {5})


@pytest.mark.parametrize("follows_paper", [False, True])
def test_a_finding_leads_with_the_first_wrong_update(follows_paper, tmp_path):
    def forgets_the_second(request):
        for constraint in request["problem"]["constraints"][1:2]:
            constraint["in"] = [{}]
        return right(request)

    subject = Implementation(
        forgets_the_second, asks=["consistent", "network"], follows_paper=follows_paper, **BOUNDS
    )
    (finding,) = check_cases(subject, tmp_path, "b - a = 0\nc - b = 0\na - c = 1").findings
    assert (finding.result.ask, finding.update.number) == ("consistent", 2)
    assert re.match(
        r"  update +Its network is first wrong after update 2 of 3, ", str(finding).split("\n")[1]
    )
    assert re.search(r"it gives .*\n +the truth", str(finding))
    words = finding.trace.split()
    assert words[3:] == ["--update", "2"] + (["--engine", "printed"] if follows_paper else [])
    assert run(*words[1:]).exit_code == 0
    assert json.dumps(finding.to_json()["first_wrong_update"]).startswith('{"number": 2')


def test_two_loops_on_one_point_stay_a_repeated_pair_without_the_loops():
    rewritten = without_trigger(verdict_case("a - a <= -1 or a - a <= 0"), "loop")
    assert triggers_in(rewritten) & {"loop", "repeated pair"} == {"repeated pair"}


def test_a_run_that_crashes_have_ended_goes_on_without_their_trigger():
    class SlowToStart(Implementation):
        startup_seconds = 30
        has_ended = property(lambda self: not self.last_line)

    wrong = Faulty("ignores_self_loops")

    def crashes_if_strict(request):
        return 1 / 0 if re.search("'[gl]t'", str(request)) else wrong(request)

    subject = SlowToStart(crashes_if_strict, asks=["consistent"], **BOUNDS)
    report = check(subject, examples=200, corpus=False)
    assert (report.counts.outcomes["crashed"], "Stopped early" in str(report)) == (2, True)
    needs = {(one.result.outcome, *(one.needs - {"unbounded"})) for one in report.findings}
    assert needs == {("crashed", "strict"), ("wrong", "loop")}


def test_shrinking_does_not_slide_into_another_fault():
    subject = implementation(
        "ignores_self_loops", "closes_upper_ends", asks=["consistent"], **BOUNDS
    )
    ring = Case(loads("b - a < 1\nc - b < 1\nd - c < 1\nd - a >= 3"), Question(["consistent"]))
    small = reduced(subject, try_case(subject, ring), 60).result.case
    assert (len(small.problem.constraints), triggers_in(small) & {"loop", "repeated pair"}) == (
        3,
        set(),
    )


@pytest.mark.parametrize("name", sorted(TRIGGERS.keys() - {"integer", "pairs", "retract", "push"}))
def test_taking_out_a_trigger_keeps_the_verdict(name):
    cases = (generated(0, index, VERDICTS) for index in range(400))
    having = (case for case in cases if name in triggers_in(case))
    pairs = ((case, without_trigger(case, name)) for case in having)
    avoided = list(islice((pair for pair in pairs if pair[1]), 3))
    assert avoided
    for case, other in avoided:
        assert name not in triggers_in(other)
        assert search.answer(*other).consistent == search.answer(*case).consistent


@pytest.mark.parametrize(
    ("name", "steps", "left"),
    [
        ("retract", [Add(0), Add(1), Retract(0), Add(2), Add(0)], [Add(1), Add(2), Add(0)]),
        ("push", [Add(0), Push(), Add(1), Push(), Pop(), Pop(), Push(), Add(2)], [Add(0), Add(2)]),
    ],
)
def test_a_history_does_without_what_it_would_undo(name, steps, left):
    case = Case(loads("b - a <= 1\nc - b <= 1\nd - c <= 1"), Question(["history"], history=steps))
    assert list(without_trigger(case, name).question.history) == left


def triage_after(subject, failure):
    triage = Triage(subject, on_progress=lambda _: None)
    triage.examine([failure])
    return triage


def test_a_fault_in_pop_explains_only_the_histories_that_pass_without_a_pop():
    def never_pops_and_rejects_sevens(request):
        steps = request["history"]
        idle = [{"push": True} if "pop" in step else step for step in steps]
        entries = right(request | {"history": idle})["history"]
        for k, step in enumerate(steps):
            if "add" in step and "7" in str(request["problem"]["constraints"][step["add"]]["in"]):
                entries[k] = False
        return {"history": entries}

    subject = Implementation(
        never_pops_and_rejects_sevens, asks=["history"], steps=["push"], **BOUNDS
    )

    def failure(text, *steps):
        return try_case(subject, Case(loads(text), Question(["history"], history=steps)))

    undone = (Push(), Add(0), Pop(), Add(1))
    triage = triage_after(subject, failure("b - a = 1\nb - a = 2", *undone))
    # The last pop comes after the wrong step, so it must not take that step away.
    assert triage.sets_aside(failure("b - a = 3\nb - a = 4", Push(), *undone, Pop()))
    assert not triage.sets_aside(failure("b - a = 3\nb - a = 7", *undone))
    assert not triage.sets_aside(failure("b - a = 3\nb - a = 7", Push(), *undone, Pop()))


def test_a_fault_of_state_explains_only_the_failures_that_pass_on_a_fresh_start():
    subject = implementation(
        "is_spoilt_by_a_name", "ignores_self_loops", asks=["consistent"], **BOUNDS
    )
    spoiling = Case(Problem(points=["__proto__"]), Question(["consistent"]))

    def failure(text):
        return afresh(subject, Case(loads(text), Question(["consistent"])), [spoiling])

    triage = triage_after(subject, failure("b - a = 1\nb - a = 2"))
    assert triage.sets_aside(failure("b - a = 1\nc - b = 1\nc - a = 1"))
    assert not triage.sets_aside(failure("a - a = 1"))


@pytest.mark.slow
def test_a_case_that_spoils_the_adapter_does_not_fail_the_rest():
    report = check(implementation("is_spoilt_by_a_name"), examples=100, corpus=False, ladder=False)
    finding = report.findings[0]
    cases = (*finding.result.earlier, finding.result.case)
    assert any("__proto__" in case.problem.points for case in cases)
    assert sum(len(case.problem.constraints) for case in cases) <= 3
    assert report.counts.outcomes["wrong"] < 15


def test_two_cases_that_a_cache_confuses_get_simple_names_together():
    subject = implementation("cache_omits_the_time", asks=["consistent"], features=FEATURES)
    dense = Case(loads("start - finish in (0, 1)"), Question(["consistent"]))
    whole = dense._replace(problem=replace(dense.problem, time="integer"))
    found = reduced(subject, afresh(subject, whole, [dense]), 60).result
    assert [case.problem.points for case in (*found.earlier, found.case)] == [("a", "b")] * 2


def test_two_cases_that_a_cache_confuses_lose_their_spare_points_and_asks_together():
    asks = ["consistent", "solution", "windows"]
    subject = implementation("cache_omits_the_time", asks=asks, features=FEATURES)
    dense = Case(loads("a - b in (0, 1)\nc - d <= 5"), Question(asks))
    whole = dense._replace(problem=replace(dense.problem, time="integer"))
    found = reduced(subject, afresh(subject, whole, [dense]), 60).result
    for case in (*found.earlier, found.case):
        assert (case.problem.points, case.question.asks) == (("a", "b"), ("consistent",))


@pytest.mark.slow
def test_each_cache_has_a_finding_that_says_what_its_key_leaves_out():
    caches = ("cache_omits_the_time", "cache_omits_the_origin", "cache_omits_strictness")
    features = ["rational", "integer", "strict", "unbounded", "fractions", "origin"]
    subject = implementation(*caches, asks=["consistent"], features=features, max_points=6)
    report = check(subject, examples=400, corpus=False, ladder=False)
    left_out = {one.headline.partition(" differs only in ")[2] for one in report.findings}
    assert left_out == {"strictness", "the kind of time", "the origin"}


def test_a_fault_in_numbers_explains_a_large_failure_only_if_that_passes_with_small_ones():
    subject = implementation(
        "wraps_at_32_bits", "one_word_of_points", asks=["consistent"], features=["rational"]
    )

    def failure(points, length):
        text = f"points {', '.join(f'p{k}' for k in range(points))}\n"
        text += f"p{points - 1} - p0 = {length}\np1 - p0 = 0\np{points - 1} - p1 = 0"
        return try_case(subject, verdict_case(text))

    triage = triage_after(subject, failure(3, 2**32))
    assert triage.sets_aside(failure(50, 2**32))
    assert not triage.sets_aside(failure(70, 2**32))


def test_a_fault_that_needs_only_a_missing_end_explains_those_that_pass_without_one():
    subject = implementation("infinity_is_a_billion", asks=["network"], **BOUNDS)
    first, later = (
        try_case(subject, Case(loads(text), Question(["network"])))
        for text in ("b - a >= 1", "b - a in [2, 3]\nc - b >= 4")
    )
    assert triage_after(subject, first).sets_aside(later)


def test_shrinking_that_fails_says_so():
    case = Case(loads("b - a in [0, 1]\nc - b in [0, 1]"), Question(["consistent"]))
    seen = Counter()

    def wrong_at_first_sight(request):
        """And always on the case itself, with which each round of shrinking starts anew."""
        text = str(request["problem"])
        if request["problem"] == request_to_json(*case)["problem"]:
            return {"consistent": False}
        seen[text] += 1
        return {"consistent": seen[text] % 2 == 0}

    subject = Implementation(
        wrong_at_first_sight, asks=["consistent"], reset=lambda: None, **BOUNDS
    )
    found = reduced(subject, try_case(subject, case), 60)
    assert (found.result.case, found.shortfall[:16]) == (case, "Shrinking failed")


def test_a_failure_that_never_comes_again_is_given_no_cause():
    failed = []

    def wrong_once(request):
        if failed or not re.search("'[gl]t'", str(request)):
            return right(request)
        failed.append(request)
        return {"consistent": not right(request)["consistent"]}

    (finding,) = findings(wrong_once, ["consistent"], 20)
    assert (finding.result.outcome, finding.needs, finding.limit) == ("flaky", set(), None)


def test_a_history_ends_at_its_first_wrong_step():
    def rejects_all(request):
        if any("retract" in step for step in request["history"]):
            raise KeyError("it is not there")
        return {"history": [False for _ in request["history"]]}

    subject = Implementation(rejects_all, asks=["history"], steps=["retract"], **BOUNDS)
    case = Case(loads("b - a <= 1"), Question(["history"], history=[Add(0), Retract(0), Add(0)]))
    result = reduced(subject, try_case(subject, case), 60).result
    assert (result.outcome, result.case.question.history) == ("wrong", (Add(0),))


def test_many_failures_of_one_type_do_not_hide_others():
    def three_faults(request):
        if len(request["problem"]["points"]) > 7:
            raise OverflowError
        reply = right(request)
        if reply.get("solution"):
            reply["solution"] = dict.fromkeys(reply["solution"], 0)
        return reply | {"network": []}

    found = findings(three_faults, ["network", "solution"], 60)
    asks = {one.result.ask or one.result.outcome for one in found[:3]}
    assert asks == {"crashed", "network", "solution"}


def test_two_exceptions_are_two_faults():
    def crashes(request):
        problem = request["problem"]
        if len(problem["points"]) == 3:
            raise IndexError
        if len(problem["points"]) == 4:
            raise KeyError
        return right(request)

    found = findings(crashes, ["consistent"])
    assert {one.result.exception for one in found[:2]} == {"IndexError", "KeyError"}


def test_a_crash_shrinks_as_far_as_it_can():
    def crashes(request):
        problem = request["problem"]
        if len(problem["points"]) >= 5 and len(problem["constraints"]) >= 5:
            raise IndexError
        return right(request)

    finding = findings(crashes, ["consistent"], 6)[0]
    problem = finding.result.case.problem
    assert (len(problem.points), len(problem.constraints), finding.stopped_early) == (5, 5, False)


def test_it_says_when_shrinking_stopped_early():
    subject = Implementation(closes_open_ends, asks=["consistent"], **BOUNDS)
    failure = try_case(subject, verdict_case("b - a < 1\nb - a >= 1"))
    assert reduced(subject, failure, 0).shortfall == STOPPED_EARLY


def test_a_long_list_whose_ends_both_matter_can_lose_its_middle():
    needed = {*range(70), *range(130, 200)}
    assert any(needed.issubset(kept) for kept in without_blocks(range(200)))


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

    finding = findings(pop_forgets_nothing, ["consistent", "history"], 6, steps=["push"])[0]
    kinds = [type(step).__name__ for step in finding.result.case.question.history]
    assert kinds == ["Push", "Add", "Pop", "Add"]


def test_state_that_a_function_keeps_is_reset():
    seen = []

    def tires(request):
        seen.append(request)
        return {"consistent": right(request)["consistent"] and len(seen) < 4}

    subject = Implementation(tires, asks=["consistent"], reset=seen.clear, **BOUNDS)
    finding = check(subject, examples=20, corpus=False, ladder=False).findings[0]
    assert (finding.result.outcome, len(finding.result.earlier)) == ("wrong", 3)


def test_the_report_can_be_followed_without_the_tool(tmp_path):
    finding = findings(closes_open_ends, ["network"], cases=tmp_path)[0]
    assert re.search(r"it gives .*\w - \w.*\n +the truth .*\w - \w", str(finding))
    text = Path(finding.report_path).read_text("utf-8")
    assert text == finding.markdown
    assert re.search(r"Constraints:\n  0: .*\w - \w < ", text)
    assert "which distances occur in solutions?" in text
    assert re.search(r"(?s)^# `closes_open_ends` allows .* when a bound is strict.*Add up:", text)
    assert ("{" in text, "R1" in text, "means" in text) == (False, False, False)


def test_a_report_explains_the_relations_that_it_uses_and_no_others():
    reply = {"consistent": True, "reproduction": "solve(A, B)"}
    subject = Implementation(lambda _: reply, asks=["consistent"], features=FEATURES, version="3.1")
    case = Case(loads("A {fi, si} B\nB {b} A"), Question(["consistent"]))
    limits = subject.capabilities
    text = markdown_report(with_truth(try_case(subject, case), limits), "mine", limits)
    assert text.startswith("# `mine 3.1` misses an inconsistency")
    assert re.findall(r"\(`(\w+)`\) means", text) == ["b", "si", "fi"]
    assert "`X finished-by Y` (`fi`) means `X.start < Y.start and X.end = Y.end`" in text
    assert (text.count("which leaves 0 < 0"), "R1" in text, "solve(A, B)" in text) == (
        2,
        False,
        True,
    )


def test_the_steps_check_each_constraint_of_a_solution():
    problem = loads("points a, b\nb - a in [2, 2] | [7, 7]\nb - a > 3")
    assert steps_for(problem, Dispute((0, 1), "W0")).split("\n") == [
        "Take a = 0, b = 7.",
        "Constraint 0 holds, since b - a = 7.",
        "Constraint 1 holds, since b - a = 7.",
    ]


def test_names_stay_text_in_a_report():
    name = "```\u202e<img src=x> [a](b)"
    problem = Problem(points=[name], constraints=[Constraint(Distance(name, name, [Range(1)]))])
    subject = Implementation(lambda _: {"consistent": True}, asks=["consistent"], **BOUNDS)
    result = try_case(subject, Case(problem, Question(["consistent"])))
    text = markdown_report(with_truth(result, subject.capabilities), "`<b>\n", subject.capabilities)
    outside_code = re.sub(r"(?ms)^(```+)\w+$.*?^\1$", "", text)
    assert ("<img" in text, "<img" in outside_code) == (True, False)
    assert text.startswith("# `` `<b> `` misses")


def test_junit_names_are_unique():
    entries = [Entry("network", "failure", "a"), Entry("network", "failure", "b\x00")]
    root = ElementTree.fromstring(junit_xml("mine", [*entries, Entry("core", "skipped")], 1))
    assert [one.get("name") for one in root.iter("testcase")] == ["network", "network (2)", "core"]
