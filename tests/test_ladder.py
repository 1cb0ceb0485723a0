"""The ladder finds the faults that need size, and never fails a reasoner that is right but slow."""

import sys
import time
from functools import partial
from itertools import islice

import pytest

import ltcn_oracle
from faults import Faulty, implementation, right
from greetings import some_capabilities
from ltcn_properties import Capabilities, Implementation, check
from ltcn_properties.conformance import climbing
from ltcn_properties.conformance.reporting.counts import Reach
from ltcn_properties.conformance.shards import may_be_sent
from ltcn_properties.generation.large import histories, networks
from ltcn_properties.generation.large.catalogue import ladders
from ltcn_properties.subjects.adapters import Command
from ltcn_properties.subjects.judging.agreement import search_answer
from ltcn_properties.subjects.judging.comparing import try_case
from ltcn_ref.model import ALL_ASKS

pytestmark = pytest.mark.no_cover

VERDICTS = {"asks": ["consistent"], "features": ["rational", "unbounded"]}
# On so few points, only the ladders that count constraints, names or requests grow.
FEW_POINTS = {**VERDICTS, "max_points": 3}
climb = partial(check, corpus=False)


def test_z3_confirms_that_each_ladder_has_both_verdicts():
    limits = Capabilities(asks=["consistent"], max_magnitude=10**6)
    for ladder in ladders(limits):
        cases = [ladder.case(ladder.sizes[0], variant, 0) for variant in (0, 1)]
        verdicts = [ltcn_oracle.answer(*case).consistent for case in cases]
        assert verdicts == [search_answer(case).consistent for case in cases]
        pads_a_random_case = ladder.build.__name__.startswith("padded")
        assert pads_a_random_case or verdicts == [True, False], ladder.build


def test_the_ladders_can_be_built_for_any_greeting():
    for seed in range(25):
        limits = some_capabilities(seed)
        for position, ladder in enumerate(ladders(limits)):
            case = ladder.case(4, seed + position, 0)
            case.question.check(case.problem)
            assert may_be_sent(case, limits) == limits.allows(case)


def test_each_ask_is_on_some_ladder():
    limits = Capabilities(asks=ALL_ASKS)
    assert {ask for ladder in ladders(limits) for ask in ladder.limits.asks} == set(ALL_ASKS)


@pytest.mark.slow
def test_a_fault_of_size_is_shrunk_to_its_threshold_and_can_be_declared():
    report = climb(implementation("one_word_of_points"), examples=18)
    finding = report.findings[0]
    assert (finding.headline, finding.limit) == (
        "misses an inconsistency on 65 points",
        ("max_points", 64),
    )
    assert len(finding.result.case.problem.constraints) <= 3
    report = climb(implementation("one_word_of_points", max_points=64), examples=18)
    assert report.passed, report
    assert "; up to 64 points, " in report.summary()


@pytest.mark.slow
def test_a_small_fault_does_not_hide_one_of_size():
    def two_faults(request):
        points = request["problem"]["points"]
        if len(points) > 100:
            raise IndexError
        verdict = right(request)["consistent"]
        return {"consistent": not verdict if len(points) > 5 else verdict}

    adapter = Implementation(two_faults, reset=lambda: None, **VERDICTS)
    # As in a run, the first wrong answer explains those that follow.
    found = []
    climber = climbing.Climber(adapter, 0, 140, None, Reach())
    for failure in climber.failures(lambda one: one.outcome in [f.outcome for f in found]):
        found.append(failure)
    assert [one.outcome for one in found] == ["wrong", "crashed"]
    assert (found[1].threshold.counts, found[1].threshold.size) == ("points", 101)


@pytest.mark.slow
def test_a_crash_far_above_a_wrong_answer_is_another_limit():
    def two_limits(request):
        count = len(request["problem"]["constraints"])
        if count > 133:
            raise IndexError
        return {"consistent": True} if count > 32 else right(request)

    report = climb(Implementation(two_limits, **FEW_POINTS), examples=35)
    assert {one.limit.most for one in report.findings} == {32, 133}


def test_the_numbers_that_many_labels_need_are_not_named_as_a_cause():
    findings = climb(implementation("two_words_of_labels", max_points=3), examples=35).findings
    assert findings
    assert all(finding.headline.endswith("on 129 labels") for finding in findings)


@pytest.mark.parametrize(
    ("fault", "builder", "size"),
    [
        ("searches_by_recursion", networks.ring, 1030),
        ("counts_neighbours_in_a_byte", networks.hub, 262),
        ("room_for_five_hundred_constraints", networks.many_constraints, 518),
        ("loses_strictness_above_fifty_points", networks.strict_ring, 70),
        ("joins_names_for_a_key", networks.odd_names, 1),
        ("one_word_of_intervals", networks.ring, 38),
        ("two_words_of_labels", networks.many_alternatives, 134),
        ("inherits_from_a_hundred_levels", networks.deep_contexts, 134),
        ("live-potentials.stamp-wraps", histories.timestamp_wraparound, 280),
    ],
)
def test_one_size_of_a_ladder_catches(fault, builder, size):
    subject = implementation(fault)
    ladder = next(one for one in ladders(subject.capabilities) if one.build is builder)
    assert size in ladder.sizes
    cases = (ladder.case(size, ladder.variant(size, kind), 0) for kind in range(ladder.kinds))
    assert any(try_case(subject, case).outcome.is_failure for case in cases)


def test_one_process_is_sent_a_long_series():
    faulty, seen = Faulty("right"), []

    def tires(request):
        seen.append(request)
        return faulty(request) if len(seen) <= 14 else 1 / 0

    (finding,) = climb(Implementation(tires, reset=seen.clear, **VERDICTS), examples=5).findings
    assert finding.headline == "raises ZeroDivisionError after 14 earlier requests"


def test_a_wrong_answer_does_not_end_the_series():
    seen = []

    def two_faults(request):
        seen.append(request)
        return {"consistent": True} if len(seen) <= 14 else 1 / 0

    adapter = Implementation(two_faults, reset=seen.clear, **VERDICTS)
    failures = climbing.Climber(adapter, 0, 20, None, Reach()).failures(lambda _: False)
    assert [one.outcome for one in islice(failures, 2)] == ["wrong", "crashed"]


@pytest.mark.slow
def test_a_case_stops_growing_after_a_slow_reply_even_if_every_reply_is_wrong():
    sizes = []

    def wrong_and_slow(request):
        sizes.append(len(request["problem"]["constraints"]))
        time.sleep(1 if sizes[-1] > 30 else 0)
        return {"consistent": right(request)["consistent"] == (sizes[-1] < 15)}

    adapter = Implementation(wrong_and_slow, reset=lambda: None, **FEW_POINTS)
    assert not list(climbing.Climber(adapter, 0, 300, None, Reach()).failures(lambda _: True))
    assert 30 < max(sizes) < 70


def never_ends(request):
    while True:
        time.process_time()


def runs_out_of_memory(request):
    raise MemoryError


@pytest.mark.parametrize(
    "when_large",
    [
        never_ends,
        runs_out_of_memory,
        lambda _: {"error": "z3 says unknown"},
        lambda _: {"error": "the time limit was reached"},
        lambda _: {"unsupported": "too large"},
    ],
)
def test_slowness_on_the_ladder_is_never_a_failure(when_large):
    def answer(request):
        is_large = len(request["problem"]["constraints"]) > 110
        return when_large(request) if is_large else right(request)

    report = climb(Implementation(answer, timeout=0.3, **FEW_POINTS), examples=35)
    assert (report.passed, report.compared, report.declined) == (True, 35, 0), report
    assert report.to_json()["sizes"]["consistent"]["constraints"] <= 110


@pytest.mark.slow
def test_a_command_that_hangs_on_the_ladder_is_restarted(tmp_path):
    script = tmp_path / "slow.py"
    script.write_text(
        "import json, sys, time\n"
        "for message in map(json.loads, sys.stdin):\n"
        "    if len(message.get('problem', {}).get('constraints', ())) > 19:\n"
        "        time.sleep(60)\n"
        "    reply = {'hello': 1, 'asks': ['consistent'], 'features': ['rational'],\n"
        "             'max_points': 3,\n"
        "             'only': ['consistent'], 'id': message.get('id'), 'consistent': True}\n"
        "    print(json.dumps(reply), flush=True)\n"
    )
    adapter, reach = Command([sys.executable, str(script)], timeout=1), Reach()
    with adapter:
        adapter.greet()
        assert not list(climbing.Climber(adapter, 0, 38, None, reach).failures(lambda _: False))
    assert (reach.is_held_back, reach.requests) == (True, 37)
    # The ladder ends with a short series, which only a restarted command can answer.
    assert reach.cases >= 37 + 12
