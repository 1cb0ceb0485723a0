"""What a greeting can promise, and what a pass then rests on."""

import pickle
from fractions import Fraction
from functools import partial
from itertools import combinations

import pytest

import ltcn_oracle
import ltcn_properties
from faults import right
from ltcn_oracle.allen_closure import fixed_point
from ltcn_properties import LAWS, Capabilities, Case, Implementation
from ltcn_properties.capabilities.relation_classes import convex_sets, ord_horn_sets
from ltcn_properties.capabilities.restrictions import RESTRICTIONS
from ltcn_properties.subjects.judging import agreement
from ltcn_properties.subjects.judging.comparing import try_case
from ltcn_properties.verifying.external import try_law
from ltcn_ref import InputError, Question, closure, loads, path_consistency, search
from ltcn_ref.model import ALL_ASKS, ASKS, RELATIONS, Add, Answer, Ask, Pop, Push, Retract
from ltcn_ref.protocol import answer_to_json, request_from_json
from support import generated

check = partial(ltcn_properties.check, ladder=False)

PLAIN = {"asks": ["consistent"], "features": ["rational", "unbounded"]}
ALLEN = {"features": ["rational", "allen", "disjunction"], "only": ["relations"]}


def outcome(text, reply, question=None, **greeting):
    """How one reply to one problem is judged."""
    question = question or Question(list(reply))
    declared = Capabilities(asks=ALL_ASKS).to_json() | greeting
    return try_case(Implementation(lambda _: reply, **declared), Case(loads(text), question))


def pair(*ranges, ends="ab"):
    return {"from": ends[0], "to": ends[1], "in": list(ranges)}


@pytest.mark.parametrize(
    ("entry", "keeps", "breaks"),
    [
        ("relations", "A {b, m} B", "A {b} B\nB.end - A.start <= 5"),
        ("orders", "b - a > 0", "b - a > 1"),
        ("convex", "A {b, m, o} B", "A {b, o} B"),
        ("ord_horn", "A {b, o} B", "A {b, bi} B"),
        ("distinct_ends", "b - a <= 1", "not (a - a <= 1)"),
        ("single_pairs", "b - a <= 1\nc - a <= 1", "b - a <= 1\na - b <= 1"),
        ("nonempty", "b - a in (0, 1)", "time integer\nb - a in (0, 1)"),
        ("connected", "A {b} B\np - A.end <= 1", "b - a <= 1\nd - c <= 1"),
        ("consistent", "b - a <= 1", "b - a < 1\nb - a > 1"),
    ],
)
def test_each_restriction(entry, keeps, breaks):
    limits, question = Capabilities(only=[entry]), Question(["consistent"])
    assert limits.allows(Case(loads(keeps), question))
    assert not limits.allows(Case(loads(breaks), question))


def test_the_classes_of_relations_have_their_published_sizes():
    assert (len(convex_sets()), len(ord_horn_sets())) == (83, 868)
    assert convex_sets() < ord_horn_sets()


def test_an_implementation_takes_every_key_of_the_greeting():
    greeting = {
        "asks": ["consistent", "history"],
        "features": ["rational", "allen"],
        "only": list(RESTRICTIONS),
        "steps": ["retract", "push"],
        "max_points": 9,
        "plain": True,
        "pairs": True,
        "follows_paper": True,
        "strength": "path_consistent",
        "tolerance": "1/1000",
        "vocabulary": ["b", "e"],
        "max_contexts": 2,
        "max_steps": 50,
        "version": "2.1",
    }
    limits = Implementation(right, hello=1, name="mine", **greeting).capabilities
    assert limits.to_json() == greeting
    assert Capabilities.from_json({"hello": 1} | greeting) == limits
    assert Capabilities(tolerance=1e-9).tolerance == Fraction(1, 10**9)
    assert Capabilities(approximate=True).strength == "sound"


@pytest.mark.parametrize(
    ("greeting", "says"),
    [
        ({"only": ["ordhorn"]}, "did you mean 'ord_horn'"),
        ({"strength": "path-consistent"}, "did you mean 'path_consistent'"),
        ({"vocabulary": ["before"]}, "not one of the values of 'vocabulary'"),
        ({"tolerance": -1}, "cannot be negative"),
        ({"steps": ["push"]}, "needs 'history'"),
        ({"only": ["relations"], "features": ["rational"]}, "needs 'allen'"),
    ],
)
def test_a_wrong_greeting_is_explained(greeting, says):
    with pytest.raises(InputError, match=says):
        Capabilities(**greeting)


def test_an_old_adapter_is_sent_nothing_new():
    requests = []

    def listening(request):
        requests.append(request)
        return {"unsupported": "only listening"}

    check(Implementation(listening, **Capabilities().to_json()), examples=40)
    assert {key for one in requests for key in one} == {
        "id",
        "problem",
        "context",
        "ask",
        "queries",
    }
    assert {ask for one in requests for ask in one["ask"]} == set(ASKS)


def test_a_sound_reasoner_that_does_no_reasoning_is_undecided():
    optimist = Implementation(lambda _: {"consistent": True}, approximate=True, **PLAIN)
    report = check(optimist, examples=20)
    assert (report.status, "never ruled anything out" in str(report)) == (3, True)
    pessimist = Implementation(lambda _: {"consistent": False}, strength="sound", **PLAIN)
    assert check(pessimist, examples=0).status == 1


def test_a_sound_reasoner_is_told_how_tight_it_was():
    def small_ones_only(request):
        return right(request) if len(request["problem"]["points"]) < 3 else {"consistent": True}

    report = check(Implementation(small_ones_only, strength="sound", **PLAIN), examples=40)
    tightness = report.to_json()["tightness"]
    assert report.passed, report
    assert 0 < tightness["inconsistencies_found"] < tightness["inconsistencies"]
    assert f"sound; {report.compared} compared, 0 declined" in str(report).splitlines()[-1]


def test_minimal_pairs_are_counted():
    loose = [pair({"le": 1}), pair({"le": 1}, ends="bc"), pair({}, ends="ac")]
    result = outcome("points a, b, c\nb - a <= 1\nc - b <= 1", {"network": loose}, strength="sound")
    assert (result.tightness["pairs_minimal"], result.tightness["pairs"]) == (2, 3)


def test_declining_nearly_everything_is_undecided():
    def shy(request):
        return right(request) if not request["problem"]["points"] else {"unsupported": "no"}

    report = check(Implementation(shy, **PLAIN), examples=40)
    assert (report.status, "too few to tell" in str(report)) == (3, True)


def test_declines_are_tallied_with_the_entry_that_avoids_them():
    def without_loops(request):
        for index, one in enumerate(request["problem"]["constraints"]):
            if one["from"] == one["to"]:
                return {"unsupported": f"constraint {index} is a loop"}
        return right(request)

    report = check(Implementation(without_loops, **PLAIN), examples=100)
    (reason,) = report.declines()
    assert (report.passed, reason.cases) == (True, report.declined)
    assert 'To avoid them, add "distinct_ends" to "only".' in str(report)
    assert (
        check(Implementation(without_loops, only=reason.only, **PLAIN), examples=40).declined == 0
    )


def test_z3_confirms_a_share_of_what_the_search_passes(monkeypatch):
    report = check(Implementation(right, **PLAIN), examples=80, corpus=False)
    assert 0 < report.counts.confirmed < report.compared / 4

    # The search and the subject now share a fault, which only z3 can see. It is ours.
    monkeypatch.setattr(
        agreement.search, "answer", lambda _, q: Answer(asks=q.asks, consistent=True)
    )
    report = check(
        Implementation(lambda _: {"consistent": True}, **PLAIN), examples=99, ladder=False
    )
    assert (report.status, "the search and z3 disagree" in str(report)) == (3, True)


def allens_algorithm(request):
    problem, _ = request_from_json(request)
    closed = path_consistency(problem)["W0"]
    if closed is None:
        pairs = combinations(problem.intervals, 2)
        return {"consistent": False, "relations": [relation(a, [], b) for a, b in pairs]}
    return {"consistent": True} | answer_to_json(Answer(asks=("relations",), relations=closed))


def relation(left, relations, right):
    return {"left": left, "right": right, "allen": list(relations)}


def test_the_floor_is_the_reference_s_path_consistency():
    subject = Implementation(
        allens_algorithm, asks=["consistent", "relations"], strength="path_consistent", **ALLEN
    )
    assert check(subject, examples=25, corpus=False).passed
    for problem, _ in generated(25, large=True, **ALLEN):
        ours = fixed_point(problem.intervals, (one.formula for one in problem.constraints))
        theirs = path_consistency(problem)["W0"]
        assert (ours is None) == (theirs is None)
        assert all(ours[one.left, one.right] == set(one.relations) for one in theirs or ())


CHAIN = "A {b} B\nB {b} C"
UNCLOSED = [relation("A", "b", "B"), relation("B", "b", "C"), relation("A", RELATIONS, "C")]
TWO_WAYS = "points a, b, c\nb - a in [0, 1] | [9, 10]\nc - b = 0\nc - a in [4, 5]"


@pytest.mark.parametrize(
    ("text", "reply", "only", "passes"),
    [
        (CHAIN, {"relations": UNCLOSED}, ["relations"], False),
        (CHAIN, {"relations": UNCLOSED}, [], False),
        (CHAIN + "\nC {b, m} A", {"consistent": True}, ["relations"], False),
        (CHAIN + "\nC {b, m} A", {"accepted": [True, True, True]}, ["relations"], False),
        ("A {b, bi} B\nA {m, mi} B", {"consistent": True}, ["relations"], False),
        ("A {b, bi} B\nA {m, mi} B", {"consistent": True}, [], True),
        (TWO_WAYS, {"consistent": True}, [], True),
        (TWO_WAYS + "\nc - a > 10", {"core": None}, [], False),
        (
            "points a, b\nb - a in [0, 1] | [9, 10]",
            {"network": [pair({"ge": 0, "le": 10})]},
            [],
            True,
        ),
        (
            "points a, b\nb - a in [0, 1] | [9, 10)",
            {"windows": [pair({"ge": 0, "le": 10})]},
            [],
            False,
        ),
        ("points a, b\nnot (b - a > 1)", {"network": [pair({})]}, [], True),
    ],
)
def test_path_consistency_lies_between_sound_and_exact(text, reply, only, passes):
    assert outcome(text, reply).outcome == "wrong"
    assert outcome(text, reply, strength="sound").outcome == "passed"
    result = outcome(text, reply, strength="path_consistent", only=only)
    assert result.outcome == ("passed" if passes else "wrong")


@pytest.mark.parametrize(
    ("entries", "says"),
    [
        ([True, True, {"relations": UNCLOSED}, False], "at step 2, asked for relations, it allows"),
        ([True, True, {"relations": [*UNCLOSED[:2], relation("C", ["bi"], "A")]}, True], "step 3"),
        ([True, True, {"relations": [*UNCLOSED[:2], relation("C", ["bi"], "A")]}, False], ""),
    ],
)
def test_a_history_is_held_to_the_floor_at_each_step(entries, says):
    question = Question(["history"], history=[Add(0), Add(1), Ask(["relations"]), Add(2)])
    text, reply = CHAIN + "\nC {b, m} A", {"history": entries}
    assert outcome(text, reply, question, strength="sound").outcome == "passed"
    result = outcome(text, reply, question, strength="path_consistent", only=["relations"])
    assert (result.outcome, says in result.summary) == ("wrong" if says else "passed", True)


LINKED = [relation("A", "b", "B"), relation("B", "b", "C")]


@pytest.mark.parametrize(
    ("text", "relations", "greeting", "expected"),
    [
        (CHAIN, LINKED, {"strength": "sound"}, "passed"),
        (CHAIN, LINKED, {"strength": "definite"}, "wrong"),
        (CHAIN, LINKED, {"strength": "path_consistent"}, "wrong"),
        (CHAIN, LINKED, {}, "wrong"),
        (CHAIN, [*LINKED, relation("C", ["bi"], "A")], {"strength": "definite"}, "passed"),
        (CHAIN, [*LINKED, relation("A", "bm", "C")], {"strength": "definite"}, "wrong"),
        (CHAIN, [*LINKED, relation("A", "m", "C")], {"strength": "definite"}, "wrong"),
        (
            "A {b} B\nA {b} C",
            [LINKED[0], relation("A", "b", "C")],
            {"strength": "definite"},
            "passed",
        ),
        ("A {m} B\nB {m} C", [], {"strength": "definite", "vocabulary": ["d"]}, "passed"),
        (CHAIN + "\nC {b} A", [], {"strength": "definite"}, "passed"),
    ],
)
def test_pairs_left_out_and_definite_relations(text, relations, greeting, expected):
    assert outcome(text, {"relations": relations}, **greeting).outcome == expected


@pytest.mark.parametrize("strength", ["exact", "path_consistent", "sound"])
def test_null_stands_only_beside_a_verdict_of_false(strength):
    nulls = dict.fromkeys(["network", "windows", "relations"])
    clash, asked = CHAIN + "\nC {b} A", Question(list(nulls))
    assert outcome(clash, {"consistent": False} | nulls, strength=strength).outcome == "passed"
    assert (
        outcome(CHAIN, {"consistent": False} | nulls, asked, strength=strength).outcome == "wrong"
    )
    assert outcome(clash, nulls, strength=strength).outcome == "broke the protocol"
    step = Question(["history"], history=[Ask(["consistent", "network"])])
    entries = [{"consistent": False, "network": None}]
    assert outcome(clash, {"history": entries}, step, strength=strength).outcome == "wrong"


@pytest.mark.parametrize("text", ["points a, b\nb - a = 1", "points a, b\nb - a = 1\nb - a = 2"])
def test_an_inverted_range_is_a_wrong_answer(text):
    result = outcome(text, {"network": [pair({"ge": 2, "le": 1})]}, strength="sound")
    assert (result.outcome, result.ask) == ("wrong", "network")
    assert result.summary == "it gives the inverted range 2 to 1 for b - a"


TIGHT = "points a, b, c\nb - a = 0.1\nc - b = 0.7\nc - a = 0.8"
ROOMY = "points a, b\nb - a in (1, 2]"


@pytest.mark.parametrize(
    ("text", "reply", "expected"),
    [
        (ROOMY, {"network": [pair({"ge": 1, "le": 2.0009})]}, "passed"),
        (ROOMY, {"network": [pair({"ge": 1, "le": 2.0011})]}, "wrong"),
        (ROOMY, {"network": [pair({"ge": 1.0011, "le": 2})]}, "wrong"),
        ("points a, b\nb - a = 1", {"windows": [pair({"ge": 1.0004, "le": 0.9996})]}, "passed"),
        ("points a, b\nb - a = 1", {"windows": [pair({"ge": 2, "le": 1})]}, "wrong"),
        (ROOMY, {"solution": {"a": 0.001, "b": 0.9995}}, "passed"),
        (ROOMY, {"solution": {"a": 0, "b": 0.99}}, "wrong"),
        ("time integer\n" + ROOMY, {"solution": {"a": 0.5, "b": 2.5}}, "wrong"),
        (TIGHT, {"consistent": False, "core": [0, 1, 2]}, "too close to call"),
        (TIGHT, {"accepted": [True, True, False]}, "too close to call"),
        (ROOMY, {"consistent": False}, "wrong"),
        (ROOMY + "\nb - a <= 1", {"consistent": True}, "too close to call"),
        (ROOMY + "\nnot (b - a > 1)", {"consistent": True}, "too close to call"),
        (ROOMY + "\nb - a <= 0.99", {"consistent": True}, "wrong"),
        (ROOMY + "\n(b - a > 3) iff (b - a > 0)", {"consistent": True}, "wrong"),
        ("b - a in [1, 2] as x | [5, 6] as y\nforbid {x}", {"consistent": False}, "wrong"),
        (ROOMY + "\none(b - a > 0, b - a > 1.0005)", {"consistent": False}, "too close to call"),
        (ROOMY + "\none(b - a > 0, b - a > 1.5)", {"consistent": False}, "wrong"),
        ("A {m} B", {"consistent": False}, "wrong"),
    ],
)
def test_a_tolerance_excuses_rounding_and_no_more(text, reply, expected):
    assert outcome(text, reply, tolerance=0.001).outcome == expected
    assert outcome(text, reply).outcome == "wrong"


UPDATES = loads("points a, b\nb - a in [0, 1] as x | [5, 6] as y\nb - a >= 7\nforbid {x}")
STEPS = [Add(0), Add(1), Push(), Retract(0), Add(2), Ask(["windows"]), Pop(), Ask(["windows"])]
ENTRIES = [True, False, None, None, True, {"windows": [pair({"lt": 0}, {"gt": 1})]}, None]
ENTRIES.append({"windows": [pair({"ge": 0, "le": 1}, {"ge": 5, "le": 6})]})
HISTORY = Question(["history"], history=STEPS)


@pytest.mark.parametrize("engine", [closure, search, ltcn_oracle])
def test_every_engine_plays_a_history(engine):
    assert answer_to_json(engine.answer(UPDATES, HISTORY)) == {"history": ENTRIES}
    for steps in ([Add(0), Add(0)], [Retract(0)], [Pop()], [Add(3)]):
        with pytest.raises(InputError, match=r"history\[\d\]"):
            engine.answer(UPDATES, Question(["history"], history=steps))


@pytest.mark.parametrize(
    ("position", "entry", "says"),
    [
        (0, False, "at step 0 it rejects constraint 0"),
        (1, True, "at step 1 it accepts constraint 1"),
        (1, None, "true or false"),
        (2, True, "is null"),
        (5, None, "is an object"),
        (5, {}, "is not answered"),
        (7, ENTRIES[5], "at step 7, asked for windows, it leaves out b - a = 0"),
    ],
)
def test_a_wrong_entry_of_a_history_is_found(position, entry, says):
    entries = [*ENTRIES[:position], entry, *ENTRIES[position + 1 :]]
    subject = Implementation(lambda _: {"history": entries}, **PLAIN)
    assert says in try_case(subject, Case(UPDATES, HISTORY)).summary


@pytest.mark.parametrize(
    ("reply", "pairs", "expected"),
    [
        ({"core": [2, 0, 1]}, None, "passed"),
        ({"core": [0, 1]}, None, "wrong"),
        ({"conflict": [2, 0, 1]}, None, "wrong"),
        ({"network": [pair()]}, [("b", "a")], "passed"),
        ({"network": [pair()]}, [("b", "a"), ("a", "c")], "wrong"),
        ({"network": [pair(), pair(ends="ac")]}, [("b", "a")], "wrong"),
    ],
)
def test_cores_and_pairs_are_judged(reply, pairs, expected):
    text = "points a, b, c\nb - a <= 1\nc - a <= 1\nb - a >= 2"
    assert outcome(text, reply, Question(list(reply), pairs=pairs)).outcome == expected


@pytest.mark.parametrize(
    ("more", "says"),
    [
        ({"history": [{"add": 0, "pop": True}]}, "history[0]: a step has one key"),
        ({"history": [{"push": False}]}, "history[0].push: 'push' takes only true"),
        ({"history": [{"ask": ["history"]}]}, "history[0]: a history cannot ask for one"),
        ({"pairs": [["a"]]}, "pairs[0]: a pair is two names"),
        ({"pairs": [["a", "z"]]}, "pairs[0]: 'z' is neither a point nor an interval"),
        ({"pairs": [["a", "I"]]}, "not two points or two intervals"),
    ],
)
def test_a_bad_step_or_pair_is_refused_with_its_place(more, says):
    problem = {"points": ["a"], "intervals": ["I"], "constraints": []}
    with pytest.raises(InputError) as refusal:
        search.answer(*request_from_json({"problem": problem, "ask": ["history"]} | more))
    assert says in str(refusal.value)


def test_a_question_that_was_pickled_before_it_had_pairs_opens():
    old = b"\x80\x02cltcn_ref.model.questions\nQuestion\n)\x81](X\x07\x00\x00\x00network\x85X\x02"
    assert pickle.loads(old + b"\x00\x00\x00W0)eb.") == Question(["network"])


TIMEML = {
    "asks": ["relations"],
    "features": ["rational", "allen"],
    "only": ["relations", "consistent"],
    "vocabulary": ["b", "m", "d", "di", "e"],
    "strength": "definite",
    "version": "1.0",
}


def closure_of_links(request, keeps=lambda pair: True):
    """It lists only the definite relations, and knows no relation outside its vocabulary."""
    stated = {relation for one in request["problem"]["constraints"] for relation in one["allen"]}
    assert stated <= set(TIMEML["vocabulary"])
    pairs = right(request)["relations"]
    return {"relations": [pair for pair in pairs if len(pair["allen"]) == 1 and keeps(pair)]}


def test_a_closure_of_links_is_sent_only_its_vocabulary_and_held_to_definite():
    report = check(Implementation(closure_of_links, **TIMEML), examples=30)
    assert (report.passed, report.declined) == (True, 0), report
    forgetful = partial(closure_of_links, keeps=lambda pair: pair["allen"] != ["e"])
    finding = check(Implementation(forgetful, **TIMEML), examples=30).findings[0]
    assert finding.result.summary.startswith("it does not find that")


def test_the_plug_in_keeps_to_the_new_keys():
    subject = Implementation(closure_of_links, **TIMEML)
    outcomes = [try_law(law, subject, 2, 0) for law in LAWS.values() if not law.on_reference]
    assert [outcome.failure for outcome in outcomes if outcome.failure] == []
    assert any(outcome.completed for outcome in outcomes)
