"""Failures that can be acted on: small, shown once, and readable without this tool."""

import re
from collections import Counter
from dataclasses import replace
from itertools import islice, permutations
from pathlib import Path
from xml.etree import ElementTree

import pytest

from faults import Faulty, implementation, right
from faults.catching import generated
from ltcn_oracle import judge
from ltcn_oracle.evidence import Dispute
from ltcn_properties import Capabilities, Case, Implementation, check
from ltcn_properties.conformance.reporting.by_hand import steps_for
from ltcn_properties.conformance.reporting.findings import with_truth
from ltcn_properties.conformance.reporting.junit import Entry, junit_xml
from ltcn_properties.conformance.reporting.markdown import markdown_report
from ltcn_properties.conformance.triage import sorting
from ltcn_properties.conformance.triage.changes import CHANGES
from ltcn_properties.conformance.triage.experiments import Experiments
from ltcn_properties.conformance.triage.grouping import Group, Kind, Specimen
from ltcn_properties.conformance.triage.likeness import likeness
from ltcn_properties.conformance.triage.profiles import profile_of
from ltcn_properties.conformance.triage.reducing import STOPPED_EARLY, Reduced, afresh, reduced
from ltcn_properties.conformance.triage.triggers import TRIGGERS, avoiding, triggers_in
from ltcn_properties.conformance.triage.waiting import Candidate, Waiting
from ltcn_properties.shrinking.removals import without_blocks
from ltcn_properties.subjects.judging.comparing import try_case
from ltcn_properties.subjects.outcomes import Threshold
from ltcn_ref import Answer, Constraint, Distance, Problem, Question, Range, loads, search
from ltcn_ref.model import RELATIONS, Add, Pop, Push, Retract
from ltcn_ref.model.questions import FEATURES
from ltcn_ref.protocol import request_to_json

pytestmark = pytest.mark.no_cover

VERDICTS = Capabilities(asks=["consistent"], max_points=6, max_constraints=8)
ENDS = ("start", "end")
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


def test_one_fault_is_shown_once():
    (finding,) = findings(closes_open_ends, ["consistent", "network", "windows", "accepted"], 60)
    assert finding.result.ask == "consistent"
    assert "network" in {other.result.ask for other in finding.related}


def test_one_misreading_is_shown_once_whatever_it_does_to_each_answer():
    subject = implementation("forgets_the_origin", "bellman")
    (finding,) = check(subject, examples=60, corpus=False, ladder=False).findings
    assert "ill-formed" in str([one.headline for one in finding.related])


def test_three_faults_are_shown_in_one_run():
    faults = ("ignores_self_loops", "last_on_a_pair_wins", "closes_upper_ends")
    subject = implementation(*faults, asks=["consistent"], **BOUNDS)
    report = check(subject, examples=150, ladder=False)
    assert sorted(sorted(one.needs - {"unbounded"}) for one in report.findings) == [
        ["loop"],
        ["repeated pair"],
        ["strict"],
    ]
    assert sum(one.accounts_for for one in report.findings) == report.counts.outcomes["wrong"]
    for finding in report.findings:
        alone = [implementation(fault, asks=["consistent"], **BOUNDS) for fault in faults]
        outcomes = [try_case(one, finding.result.case).outcome for one in alone]
        assert sorted(outcomes) == ["passed", "passed", "wrong"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("reasoner", "faults"),
    [
        ("live-matrix", ["drops-redundant", "detour-through-itself", "merges-empty-levels"]),
        ("allen-pc", ["queued-once"]),
        ("orders", ["cycles-of-three-at-most"]),
    ],
)
def test_each_fault_of_one_algorithm_has_a_finding_of_its_own(reasoner, faults):
    names = [f"{reasoner}.{fault}" for fault in faults]
    report = check(implementation(*names), examples=60, corpus=False, ladder=False)
    behind = [
        [name for name in names if try_case(implementation(name), case).outcome.is_failure]
        for case in (finding.result.case for finding in report.findings)
    ]
    assert sorted(behind) == sorted([name] for name in names)


def test_the_failure_least_like_those_looked_into_comes_next():
    subject = Implementation(lambda _: {"consistent": True}, asks=["consistent"], **BOUNDS)

    def candidate(text):
        failure = try_case(subject, Case(loads(text), Question(["consistent"])))
        return Candidate(failure, failure.case, Kind(failure.sort, triggers_in(failure.case)))

    seen, alike = candidate("b - a = 1\nb - a = 2"), candidate("b - a = 1\nb - a = 3")
    unlike = candidate("b - a > 0\nc - b > 0\na - c > 0")
    assert Waiting([unlike, alike], []).take() == alike
    specimen = Specimen(seen.kind, [Reduced(seen.failure)], None, set())
    assert Waiting([unlike, alike], [Group([], [specimen])]).take() == unlike


@pytest.mark.parametrize(("shortfall", "is_one_fault"), [(STOPPED_EARLY, True), ("", False)])
def test_a_large_failure_is_a_limit_only_once_it_is_known_to_stay_large(shortfall, is_one_fault):
    subject = Implementation(lambda _: {"consistent": True}, asks=["consistent"], features=FEATURES)

    def profile(size, shortfall, *needs):
        ring = "\n".join(f"p{(k + 1) % size} - p{k} > 0" for k in range(size))
        case = Case(loads(ring), Question(["consistent"]))
        failure = replace(try_case(subject, case), threshold=Threshold("points", size, case))
        return profile_of(Reduced(failure, shortfall, needs=frozenset(needs)), Experiments(subject))

    small, large = profile(3, "", "strict"), profile(42, shortfall, "strict", "many points")
    assert (likeness(small, large) > 0) == is_one_fault


def test_two_loops_on_one_point_stay_a_repeated_pair_without_the_loops():
    case = Case(loads("a - a <= -1 or a - a <= 0"), Question(["consistent"]))
    assert triggers_in(avoiding(case, ["loop"])) & {"loop", "repeated pair"} == {"repeated pair"}


@pytest.mark.parametrize("name", CHANGES)
def test_a_change_of_the_profile_keeps_the_verdict(name):
    features = ["rational", "strict", "unbounded", "disjunction", "allen"]
    limits = replace(VERDICTS, features=features)
    cases = [generated(0, index, limits) for index in range(60)]
    changed = [(case, other) for case in cases for other in islice(CHANGES[name](case), 2)]
    assert sum(case != other for case, other in changed) > 10
    for case, other in changed:
        assert search.answer(*other).consistent == search.answer(*case).consistent


def test_time_runs_backwards_in_each_relation_as_on_its_ends():
    for relation in RELATIONS:
        case = Case(loads(f"A {{{relation}}} B"), Question(["solution"]))
        (mirrored,) = CHANGES["direction of time"](case)
        at = dict(search.answer(*case).solution)
        turned = {f"{i}.{a}": -at[f"{i}.{b}"] for i in "AB" for a, b in permutations(ENDS)}
        claimed = Answer(asks=("solution",), solution=tuple(turned.items()))
        assert not judge(*mirrored, claimed)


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
    assert [one.needs - {"unbounded"} for one in report.findings] == [{"strict"}, {"loop"}]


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


AVOIDABLE = {name for name, trigger in TRIGGERS.items() if trigger.avoided}


@pytest.mark.parametrize("name", sorted(AVOIDABLE - {"integer", "names", "retract", "push"}))
def test_avoiding_a_trigger_keeps_the_verdict(name):
    cases = (generated(0, index, VERDICTS) for index in range(400))
    having = (case for case in cases if name in triggers_in(case))
    avoided = list(islice(((one, other) for one in having if (other := avoiding(one, [name]))), 3))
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
    assert list(avoiding(case, [name]).question.history) == left


def triage_after(subject, failure):
    triage = sorting.Triage(subject, known_as=lambda _: None, on_progress=lambda _: None)
    triage.sort_out([failure])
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
    assert triage.explains(failure("b - a = 3\nb - a = 4", Push(), *undone, Pop()))
    assert not triage.explains(failure("b - a = 3\nb - a = 7", *undone))
    assert not triage.explains(failure("b - a = 3\nb - a = 7", Push(), *undone, Pop()))


def test_a_fault_of_state_explains_only_the_failures_that_pass_on_a_fresh_start():
    subject = implementation(
        "is_spoilt_by_a_name", "ignores_self_loops", asks=["consistent"], **BOUNDS
    )
    spoiling = Case(Problem(points=["__proto__"]), Question(["consistent"]))

    def failure(text):
        return afresh(subject, Case(loads(text), Question(["consistent"])), [spoiling])

    triage = triage_after(subject, failure("b - a = 1\nb - a = 2"))
    assert triage.explains(failure("b - a = 1\nc - b = 1\nc - a = 1"))
    assert not triage.explains(failure("a - a = 1"))


def test_a_case_that_spoils_the_adapter_does_not_fail_the_rest():
    report = check(implementation("is_spoilt_by_a_name"), examples=100, corpus=False, ladder=False)
    (finding,) = report.findings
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


def test_each_cache_has_one_finding_that_says_what_its_key_leaves_out():
    caches = ("cache_omits_the_time", "cache_omits_the_origin", "cache_omits_strictness")
    features = ["rational", "integer", "strict", "unbounded", "fractions", "origin"]
    subject = implementation(*caches, asks=["consistent"], features=features, max_points=6)
    report = check(subject, examples=400, corpus=False, ladder=False)
    assert sorted(one.headline.partition(" differs only in ")[2] for one in report.findings) == [
        "strictness",
        "the kind of time",
        "the origin",
    ]


def test_a_crash_after_many_requests_is_not_taken_for_a_stale_cache():
    faults = ("cache_omits_the_time", "tires_after_a_thousand_requests")
    subject = implementation(*faults, asks=["consistent"], features=FEATURES)
    dense = Case(loads("points a, b\nb - a in (0, 1)"), Question(["consistent"]))
    whole = dense._replace(problem=replace(dense.problem, time="integer"))
    experiments = Experiments(subject)
    stale, tired = (
        profile_of(experiments.with_needs(Reduced(failure)), experiments)
        for failure in (afresh(subject, whole, [dense]), afresh(subject, dense, [dense] * 1000))
    )
    assert (stale.sort.outcome, tired.sort.outcome) == ("wrong", "crashed")
    assert likeness(stale, tired) < 0


def test_a_fault_that_needs_only_a_missing_end_explains_those_that_pass_without_one():
    subject = implementation("infinity_is_a_billion", asks=["network"], **BOUNDS)
    first, later = (
        try_case(subject, Case(loads(text), Question(["network"])))
        for text in ("b - a >= 1", "b - a in [2, 3]\nc - b >= 4")
    )
    assert triage_after(subject, first).explains(later)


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


def test_two_exceptions_are_two_faults():
    def crashes(request):
        problem = request["problem"]
        if len(problem["points"]) == 3:
            raise IndexError
        if len(problem["points"]) == 4:
            raise KeyError
        return right(request)

    found = findings(crashes, ["consistent"])
    assert sorted(one.result.exception for one in found) == ["IndexError", "KeyError"]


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
    monkeypatch.setattr(sorting, "_SECONDS_FOR_ONE", 0)
    assert "Shrinking stopped" in str(findings(closes_open_ends, ["network"], 20)[0])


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

    (finding,) = findings(pop_forgets_nothing, ["consistent", "history"], 20, steps=["push"])
    kinds = [type(step).__name__ for step in finding.result.case.question.history]
    assert kinds == ["Push", "Add", "Pop", "Add"]


def test_state_that_a_function_keeps_is_reset():
    seen = []

    def tires(request):
        seen.append(request)
        return {"consistent": right(request)["consistent"] and len(seen) < 4}

    subject = Implementation(tires, asks=["consistent"], reset=seen.clear, **BOUNDS)
    (finding,) = check(subject, examples=20, corpus=False, ladder=False).findings
    assert (finding.result.outcome, len(finding.result.earlier)) == ("wrong", 3)


def test_the_report_can_be_followed_without_the_tool(tmp_path):
    (finding,) = findings(closes_open_ends, ["network"], cases=tmp_path)
    assert re.search(r"differs +it gives .*\w - \w.*\n +the truth .*\w - \w", str(finding))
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
    root = ElementTree.fromstring(junit_xml("mine", [*entries, Entry("core", "skipped")]))
    assert [one.get("name") for one in root.iter("testcase")] == ["network", "network (2)", "core"]
