"""`ltcn verify` and the plug-in: what breaks a law, and what only leaves it undecided."""

import json
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import product
from pathlib import Path

import pytest

import ltcn_printed
from ltcn_examples.routes import answer_of
from ltcn_oracle.truth import Truth
from ltcn_printed.engine import answer_with
from ltcn_printed.figures import PrintedTCN
from ltcn_properties import LAWS, Case, Implementation
from ltcn_properties.capabilities.paper_promises import inherited_erratum, is_exact_as_printed
from ltcn_properties.running import campaign
from ltcn_properties.verifying.external import try_law
from ltcn_ref import Answer, Question, Undecided, loads, search
from ltcn_ref.algebra import ranges
from ltcn_ref.protocol import answer_to_json, request_from_json, request_to_json
from ltcn_tools.engines import METHODS
from support import EXAMPLES, ltcn, run

TOLERANCE = Fraction(1, 1000)


@pytest.mark.slow
def test_the_number_of_jobs_changes_nothing(tmp_path):
    options = ["verify", "--examples", 20, "--law", "verdict,rejection-changes-nothing"]
    alone, together = (ltcn(*options, "--jobs", jobs, cwd=tmp_path) for jobs in (1, 2))
    assert (alone.returncode, together.returncode) == (0, 0)
    assert alone.stdout == together.stdout


@pytest.mark.slow
def test_long_numbers_pass_in_a_worker_too(tmp_path):
    """Each is within the limit on input, and their sum has more digits than Python will print."""
    powers = (7**1100, 3**2000, 2**3100, 5**1400, 11**900)
    steps = (f"p{k + 1} - p{k} = 1/{power}" for k, power in enumerate(powers))
    (tmp_path / "long.ltcn").write_text("\n".join(steps))
    result = ltcn("verify", "long.ltcn", "long.ltcn", "--jobs", 2, "--ask", "network", cwd=tmp_path)
    assert result.returncode == 0, result.stdout
    assert list(tmp_path.iterdir()) == [tmp_path / "long.ltcn"]


def test_the_default_run_reaches_every_engine():
    result = run("verify", "--examples", 10, "--ask", "consistent", "--law", "verdict", "--jobs", 1)
    assert "closure 10, paths 3, sat 3, scenarios 3, search 4, witnesses 3." in result.stdout
    assert all(name in result.stdout for name in ("closure", "search", *METHODS))


def test_a_file_is_checked_in_each_context():
    files = (EXAMPLES / "example1.ltcn", EXAMPLES / "figure13.ltcn")
    result = run("verify", *files, "--jobs", 1, "--law", "minimality,windows,cores,pairs")
    assert "PASSED: no disagreement in 40 checks of a law, on 10 cases" in result.stdout


@pytest.mark.parametrize(
    ("stored", "status"),
    [
        ({"reply": {"consistent": False}}, 0),
        ({"reply": {"consistent": True}}, 1),
        ({"reply": {"network": []}}, 2),
        # A failure that `ltcn check` saved holds the wrong reply that it was given.
        ({"reply": {"consistent": True}, "outcome": "wrong"}, 0),
    ],
)
def test_a_stored_reply_is_judged(stored, status):
    request = request_to_json(loads("a < b\nb < a"), Question(["consistent"]))
    text = json.dumps({"name": "loop", "request": request} | stored)
    result = run("verify", "-", "--law", "verdict", stdin=text)
    assert result.exit_code == status
    assert ("stored-reply does not hold" in result.stdout) == (status == 1)


def test_the_table_is_shown_only_on_request():
    options = ["verify", "--examples", 3, "--law", "verdict,cores", "--engine", "closure"]
    assert "cores" not in run(*options).stdout
    assert ["cores", "3", "0", "0"] in map(str.split, run(*options, "--table").stdout.split("\n"))


def test_what_was_not_checked_does_not_pass():
    assert run("verify", "--examples", 0).exit_code == 3
    result = run("verify", EXAMPLES / "example1.ltcn", "--budget", 1e-9)
    assert (result.exit_code, "seconds ran out" in result.stdout) == (3, True)


def test_a_fault_in_the_reference_is_caught_and_saved(tmp_path, monkeypatch):
    def ignoring_open_ends(a, b):
        return b.upper is not None and (a.upper is None or a.upper > b.upper)

    monkeypatch.setattr(ranges, "ends_after", ignoring_open_ends)
    options = ["--law", "minimality", "--failures", tmp_path]
    text = "c - b = 7\nb - a in [0, 5]\nb - a in [0, 5)\nd - c = 1"
    result = run("verify", "-", *options, stdin=text)
    (saved,) = tmp_path.iterdir()
    assert (result.exit_code, "minimality does not hold" in result.stdout) == (1, True)
    assert len(json.loads(saved.read_text())["request"]["problem"]["constraints"]) <= 2
    assert run("verify", saved, *options).exit_code == 1
    monkeypatch.undo()
    assert run("verify", saved).exit_code == 0


@pytest.fixture(
    params=[RuntimeError("z3 broke"), AssertionError("z3 broke"), Undecided("z3 broke")]
)
def broken_oracle(request, monkeypatch):
    def broken(*_):
        raise request.param

    monkeypatch.setattr(Truth, "solution", broken)
    answer_of.cache_clear()


def test_a_broken_oracle_leaves_verify_and_paper_undecided(broken_oracle, tmp_path):
    for result in (
        run("verify", "-", "--law", "verdict", "--failures", tmp_path, stdin="a < b"),
        run("paper", "query-1"),
    ):
        assert (result.exit_code, "z3 broke" in result.stdout) == (3, True)
        assert "does not hold" not in result.stdout
        assert "FAILED" not in result.stdout


def test_losing_the_workers_gives_the_results_so_far(monkeypatch):
    def one_shard(work, shards, plan):
        yield work(next(shards))
        raise Undecided("every worker has left")

    monkeypatch.setattr(campaign, "run_shards", one_shard)
    result = run("verify", "--law", "verdict", "--engine", "search")
    assert result.exit_code == 3
    assert "every worker has left\nUNDECIDED: 8 checks held" in result.stdout


def replying(engine):
    return lambda request: answer_to_json(engine(*request_from_json(request)))


PLUG_IN_USER = """
    from faults import Faulty, right
    from ltcn_properties import Implementation
    STN = dict(asks=["consistent"], features=["rational"])

    def test_right(ltcn_law):
        ltcn_law(Implementation(right, **STN))

    def test_wrong(ltcn_law):
        ltcn_law(Implementation(Faulty("last_on_a_pair_wins"), **STN))
"""


@pytest.fixture
def user(pytester):
    pytester.syspathinsert(Path(__file__).parent)
    pytester.makepyfile(PLUG_IN_USER)
    return lambda *options: pytester.runpytest("--ltcn-examples", "5", *options)


@pytest.mark.slow
def test_the_plug_in_runs_the_laws_that_apply_and_skips_the_rest(user):
    result = user("-rsf")
    # Each of these needs an ask that no verdict can stand in for, or a feature.
    skipped = {
        "labeled-elements": "the ask 'labeled'",
        "queries": "the ask 'queries'",
        "histories": "the ask 'history'",
        "rejection-changes-nothing": "the ask 'accepted'",
        "pairs": "the ask 'network' or 'labeled' or 'relations' and pairs=True",
        "relations": "the feature 'allen'",
        "il-sets-are-sound": "the feature 'disjunction'",
        "il-sets-are-complete": "the feature 'disjunction'",
        "context-is-its-flat-problem": "the feature 'contexts'",
        "assertions-stay-in-their-context": "the feature 'contexts'",
    }
    assert result.parseoutcomes()["skipped"] == 2 * len(skipped)
    result.stdout.fnmatch_lines_random([f"*: {law} needs {what}" for law, what in skipped.items()])
    result.stdout.fnmatch_lines(["*test_wrong?verdict?*", "*These constraints clash*"])
    result.stdout.no_fnmatch_line("FAILED*test_right*")


def test_a_broken_oracle_neither_passes_nor_fails_the_plug_in(broken_oracle, user):
    result = user("-k", "right and verdict", "-W", "error", "-rs")
    result.assert_outcomes(skipped=1)
    result.stdout.fnmatch_lines(["*verdict is undecided*z3 broke*"])


def outcome(law, engine, **greeting):
    greeting = {"features": ["integer", "disjunction"], "max_points": 4, "max_labels": 8} | greeting
    return try_law(LAWS[law], Implementation(replying(engine), **greeting), examples=10, seed=0)


@pytest.mark.slow
def test_a_solver_that_loops_fails_with_a_small_case():
    def looping(request):
        while len(request["problem"]["constraints"]) >= 2:
            pass
        return replying(search.answer)(request)

    mine = Implementation(looping, asks=["consistent"], features=["integer"], timeout=0.1)
    failure = try_law(LAWS["verdict"], mine, examples=10, seed=0).failure
    assert "timed out" in failure
    assert len(loads(failure.partition("# asked")[0]).constraints) == 2


def test_a_law_asks_no_more_than_an_implementation_promises():
    def a_little_wide(problem, question):
        answer = search.answer(problem, question)
        slack = ranges.between(-TOLERANCE, TOLERANCE, False, False)
        widened = (
            replace(pair, ranges=[ranges.compose(one, slack) for one in pair.ranges])
            for pair in answer.network
        )
        return replace(answer, network=tuple(widened))

    greeting = {"asks": ["network"], "features": ["rational"]}
    assert outcome("minimality", a_little_wide, **greeting).failure
    for promise in ({"strength": "sound"}, {"tolerance": TOLERANCE}):
        assert outcome("minimality", a_little_wide, **greeting, **promise)[1:] == (None, None)
        assert outcome("scaling-changes-nothing", a_little_wide, **greeting, **promise) == (
            0,
            None,
            None,
        )


@pytest.mark.parametrize(
    ("law", "greeting", "spoil"),
    [
        ("windows", {"asks": ["windows"]}, lambda a: replace(a, windows=a.windows[1:])),
        ("cores", {"asks": ["core"]}, lambda a: replace(a, core=a.core and a.core[1:])),
        (
            "pairs",
            {"asks": ["network"], "pairs": True},
            lambda a: replace(a, network=a.network[1:]),
        ),
        (
            "histories",
            {"asks": ["consistent", "history"]},
            lambda a: replace(a, history=tuple(entry is False or entry for entry in a.history)),
        ),
    ],
)
def test_each_new_law_can_fail_and_is_sent_only_to_those_who_ask(law, greeting, spoil):
    completed, *trouble = outcome(law, search.answer, **greeting)
    assert (completed > 0, trouble) == (True, [None, None])
    assert outcome(law, lambda *case: spoil(search.answer(*case)), **greeting).failure
    assert outcome(law, lambda *case: 1 / 0, asks=["network"]) == (0, None, None)


@pytest.mark.parametrize(
    "law",
    [
        *("minimality", "windows", "solutions", "conflicts", "cores", "acceptance", "relations"),
        *("il-sets-are-sound", "il-sets-are-complete"),
    ],
)
def test_a_solver_of_verdicts_is_probed_at_the_edges_of_each_answer(law):
    def always(verdict):
        return lambda problem, question: Answer(asks=question.asks, consistent=verdict)

    greeting = {"asks": ["consistent"], "features": ["integer", "disjunction", "allen"]}
    completed, *trouble = outcome(law, search.answer, **greeting, max_constraints=3)
    assert (completed > 0, trouble) == (True, [None, None])
    # The probes of a core have no solution, and some of the others' have one.
    assert outcome(law, always(law == "cores"), **greeting).failure


FOLLOWER = {"asks": ["consistent", "network", "il_sets"], "plain": True, "only": ["distinct_ends"]}


def test_a_fault_that_is_inherited_names_its_erratum_unless_it_is_declared():
    law = "il-sets-are-complete"
    assert "erratum theorem-8" in outcome(law, ltcn_printed.answer, **FOLLOWER).failure
    assert outcome(law, ltcn_printed.answer, **FOLLOWER, follows_paper=True)[1:] == (None, None)


class OldOperands(PrintedTCN):
    """Figure 5 with every loop on the constraints as they were, so elements gather fewer labels."""

    def closure(self, i, j):
        lc, before_i, after_j = dict(self.lc), self.connected(i, j), self.connected(j, i)
        for n, k in product([i, *before_i], [j, *after_j]):
            if n != k:
                through = lc[i, j] if n == i else self.compose(lc[n, i], lc[i, j])
                self.narrow(n, k, through if k == j else self.compose(through, lc[j, k]))


@pytest.mark.parametrize("law", ["minimality", "il-sets-are-complete"])
def test_a_follower_may_read_the_figures_otherwise(law):
    engine = partial(answer_with, lambda problem: OldOperands(problem.all_points))
    greeting = FOLLOWER | {"features": ["integer", "disjunction", "logic"], "follows_paper": True}
    assert outcome(law, engine, **greeting)[1:] == (None, None)


def test_a_follower_is_held_to_all_that_the_paper_achieves():
    def with_pairs_only(problem, question):
        answer = ltcn_printed.answer(problem, question)
        return replace(answer, il_sets=tuple(one for one in answer.il_sets if len(one) < 3))

    def without_the_last_update(problem, question):
        shorter = replace(problem, constraints=problem.constraints[:-1])
        return ltcn_printed.answer(shorter, question)

    greeting = FOLLOWER | {"follows_paper": True}
    assert outcome("il-sets-are-complete", with_pairs_only, **greeting).failure
    assert "erratum" not in outcome("verdict", without_the_last_update, **FOLLOWER).failure
    assert outcome("verdict", without_the_last_update, **greeting).failure


TWO_CHOICES = "b - a in [0, 0] | [10, 10]\nc - b in [0, 0] | [1, 1]\n"


@pytest.mark.parametrize(
    ("text", "ask", "is_unsound", "erratum"),
    [
        (TWO_CHOICES, "il_sets", False, None),
        (TWO_CHOICES + "forbid {R2, R4}", "network", False, None),
        (TWO_CHOICES + "c - a in [0, 1] | [10, 11]", "il_sets", False, "theorem-8"),
        (TWO_CHOICES + "forbid {R2, R4}\nforbid {R2, R3}", "windows", False, "theorem-7"),
        (
            "context W1\nb - a in [0, 0] | [1, 1]\nin W1: b - a = 0",
            "network",
            True,
            "fig14-test-sets",
        ),
    ],
)
def test_where_the_papers_algorithm_is_exact(text, ask, is_unsound, erratum):
    case = Case(loads(text), Question([ask]))
    assert is_exact_as_printed(case, ask) == (erratum is None)
    assert inherited_erratum(case, ask, is_unsound=not is_unsound) is None
    sentence = inherited_erratum(case, ask, is_unsound=is_unsound)
    assert sentence is None if erratum is None else f"erratum {erratum};" in sentence
