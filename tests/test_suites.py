"""The four suites as a user runs them: what they cover, and what a failure shows."""

import inspect
import re
import subprocess
import sys
from collections import defaultdict
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given

from ltcn_properties import LAWS, Capabilities, Case, strategies
from ltcn_properties.cases.case import as_python
from ltcn_properties.catalogue import turn_of
from ltcn_properties.generation.examples import examples
from ltcn_properties.laws import draws
from ltcn_properties.running.campaign import Plan
from ltcn_properties.subjects.engines import EVERYTHING, EXACT_ENGINES, REFERENCE
from ltcn_properties.verifying.loop import Loop
from ltcn_properties.verifying.shards import generated_shards, given_shards
from ltcn_properties.verifying.summary import record_of, summary
from ltcn_ref import Network, Question, RangeSet, loads
from ltcn_ref.algebra import Algebra, ILSets, LabeledConstraint
from ltcn_ref.model import ALL_ASKS
from support import run

RELEASED = """
verdict minimality windows il-sets-are-sound il-sets-are-complete labeled-elements solutions queries
relations pairs conflicts cores acceptance histories order-changes-nothing renaming-changes-nothing
reversing-changes-nothing scaling-changes-nothing rejection-changes-nothing
context-is-its-flat-problem assertions-stay-in-their-context distances-form-a-boolean-algebra
operations-associate-and-commute inverse-distributes labels-do-not-change-values
index-finds-every-match union-keeps-the-strongest composition-distributes supersets-are-inconsistent
label-sets-decide no-element-is-inconsistent closure-is-path-consistent batch-closure-agrees
networks-never-change contexts-alone-stay-small inclusion union composition intersection inverse
consistency-test encoding composition-associates-and-commutes intersection-associates-and-commutes
"""
OPERATORS = ("__add__", "__and__", "__or__", "__le__", "__neg__", "__invert__", "__contains__")


def test_every_released_law_is_there_and_names_its_place_in_the_paper():
    assert set(RELEASED.split()) <= LAWS.keys()
    place = re.compile(r"(sections?|Theorem|Figures?|Table|Definitions?) \d|\(e\d")
    assert [name for name, law in LAWS.items() if not place.search(law.statement)] == []


MAIN = ["minimality", "il-sets-are-sound", "il-sets-are-complete"]


def test_the_cheap_laws_come_first_and_the_main_claims_last():
    ordered = sorted(LAWS.values(), key=turn_of)
    assert not isinstance(ordered[0].draws, draws.Networks)
    assert [law.name for law in ordered[-4:]] == [*MAIN, "every-context-is-minimal"]


def test_a_law_gets_the_number_of_cases_that_is_asked_for():
    for law, wanted in product(LAWS.values(), (0, 1, 7, 100, 5000)):
        assert sum(law.case_counts(wanted).values()) == wanted
    assert all(sum(LAWS[name].case_counts().values()) > 1000 for name in MAIN)


def cases_of_the_reference(subjects):
    shards = generated_shards(["verdict"], subjects, Plan(examples=8), by_hypothesis=False)
    return [task.case for shard in shards for task in shard() if REFERENCE in task.subjects]


def test_the_faster_engines_do_not_narrow_the_cases_of_the_reference():
    alone = cases_of_the_reference([REFERENCE])
    assert (len(alone), cases_of_the_reference(EXACT_ENGINES)) == (8, alone)


@pytest.mark.slow
def test_the_hard_networks_pass_the_sizes_that_they_are_named_for():
    def first(name):
        (kind,) = (one for one in draws.HARD_NETWORKS if one.name == name)
        return examples(kind.strategy(EVERYTHING), 1, "0")[0]

    problem = first("constraints of 500 elements").problem
    assert len(Network.of(problem).labeled(problem.points[0], problem.points[-2])) > 256
    uncut = Network.of(replace(problem, constraints=problem.constraints[:-1]))
    assert len(uncut.labeled(problem.points[0], problem.points[-1])) >= 500
    assert len(Network.of(first("over 256 I-L-Sets").problem).il_sets()) > 256
    assert first("over 64 labels").sizes()["labels"] > 64
    assert first("over 100 constraints").sizes()["constraints"] > 100


def test_every_operation_and_query_is_under_a_law_in_both_kinds_of_time(monkeypatch):
    methods = [
        (kind, name)
        for kind in (Network, RangeSet, Algebra, ILSets, LabeledConstraint)
        for name, value in vars(kind).items()
        if inspect.isfunction(value) and (name in OPERATORS or not name.startswith("_"))
    ]
    times, now = defaultdict(set), []

    def noting(key, method):
        def noted(*arguments, **keywords):
            times[key].update(now)
            return method(*arguments, **keywords)

        return noted

    def with_its_time(test):
        def tried(*arguments):
            now[:] = [getattr(getattr(arguments[-1], "problem", arguments[-1]), "time", None)]
            test(*arguments)
            now.clear()

        return tried

    for kind, name in methods:
        monkeypatch.setattr(kind, name, noting((kind, name), getattr(kind, name)))
    laws = [law for law in LAWS.values() if law.on_reference]
    for law in laws:
        monkeypatch.setitem(vars(law), "test", with_its_time(law.test))
    for seed, law in product(range(5), sorted(laws, key=turn_of)):
        plan = Plan(examples=4, seed=seed)
        Loop().run_until_it_fails(
            generated_shards([law.name], [REFERENCE], plan, by_hypothesis=True)
        )
        if not (left := [key for key in methods if not times[key] >= {"integer", "rational"}]):
            break
    assert left == []


def suites(pytester, conftest, *options):
    """Run them in a process of its own, on a reference that `conftest` has changed."""
    pytester.makepyfile(planted=conftest)
    arguments = ["-p", "planted", "--pyargs", "ltcn_properties", "-q", "--ltcn-seed", "0"]
    return pytester.runpytest_subprocess(*arguments, *options)


WRONG_OPEN_ENDS = """
    from ltcn_ref.algebra import ranges
    ranges.ends_after = lambda a, b: b.upper is not None and (a.upper is None or a.upper > b.upper)
"""


def test_a_failure_shows_the_law_the_case_the_evidence_and_a_replay(pytester):
    result = suites(pytester, WRONG_OPEN_ENDS, "-k", "minimality or boolean")
    result.assert_outcomes(failed=2, deselected=result.parseoutcomes()["deselected"])
    result.stdout.fnmatch_lines(
        [
            "distances-form-a-boolean-algebra does not hold.",
            "  a = *",
            "To replay it: ltcn verify --hypothesis --law distances-form-a-boolean-algebra *",
            "minimality *",
            "After every update, each constraint holds exactly*",
            "  time *",
            "To replay it: ltcn verify .ltcn/failures/*",
        ]
    )
    result.stderr.fnmatch_lines(["minimality failed. Shrinking the case*"])
    assert not re.search(r"Sketch|Law\(|Explanation|verifying", result.stdout.str())

    script = "import planted, ltcn_cli.main as command; command.main()"
    for line in set(re.findall("To replay it: ltcn (verify .*)", result.stdout.str())):
        replay = [*line.split(), "--jobs", "1"]
        assert subprocess.run([sys.executable, "-c", script, *replay], check=False).returncode == 1
        assert run(*replay).exit_code == 0


def test_an_error_in_the_reference_fails_and_a_run_ends_with_what_was_tested(pytester):
    crashing = "from ltcn_ref.closure import queries\nqueries.relations = lambda *_: 1 / 0"
    options = [
        "-k",
        "(relations and not the-relations and not metric and not proofs) or il-sets-are-sound",
    ]
    options += ["--ltcn-examples", "4", "-n", "1", "--hypothesis-show-statistics"]
    result = suites(pytester, crashing, *options)
    result.stdout.fnmatch_lines(
        [
            "relations could not be checked: *ZeroDivisionError*",
            "*what was tested*",
            "il-sets-are-sound: *disjunction *",
            "main claim  *",
            "il-sets-are-sound  *  4  *",
            "1 failed, 1 passed*",
        ]
    )


@pytest.mark.slow
def test_a_long_run_draws_other_cases_each_time_even_in_ci(pytester, monkeypatch):
    monkeypatch.setenv("CI", "true")
    pytester.makepyfile(planted="from ltcn_ref import RangeSet\nRangeSet.__or__ = lambda a, b: a")

    def replay(*options):
        arguments = ["-p", "planted", "--pyargs", "ltcn_properties.test_algebra", "-k", "boolean-a"]
        result = pytester.runpytest_subprocess(*arguments, "--ltcn-shrink-seconds=0", *options)
        return re.search(r"To replay it: .* --seed (\d+)", result.stdout.str())[1]

    assert replay("--hypothesis-profile=ltcn-long") != replay("--hypothesis-profile=ltcn-long")


def test_the_command_runs_the_same_laws_on_what_hypothesis_draws(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    options = ["verify", "--hypothesis", "--law", "verdict,union", "--examples", 8, "--jobs", 1]
    result = run(*options)
    assert (result.exit_code, "Laws that held: 2" in result.stdout) == (0, True)
    monkeypatch.setattr(Algebra, "union", lambda self, a, *others: LabeledConstraint(a))
    result = run(*options)
    assert (result.exit_code, "union does not hold" in result.stdout) == (1, True)


def test_the_summary_counts_a_claims_own_distinct_networks():
    texts = [
        "b - a in [0, 0] | [1, 1] | [2, 2] | [3, 3]",
        "b - a in [0, 0] | [5, 5]\nb - a in [0, 1] | [5, 6]",
        "b - a in [0, 0] | [1, 1]\nc - b in [0, 0] | [1, 1]\nc - a in [0, 1] | [2, 2]",
        "a < b\nb < a",
    ]
    cases = [Case(loads(text), Question(())) for text in (*texts, texts[0])]
    shards = given_shards(["minimality", "verdict"], [REFERENCE], cases)
    tally = Loop(measures_hardness=True).run_until_it_fails(shards)
    lines = summary({name: record_of(name, tally) for name in LAWS}).split("\n")
    # The third has {R2 R4 R5}: two long ways, and the short total.
    assert lines[2].split() == ["minimality", "4", "2/3", "1/3", "2", "1", "1", "1"]
    assert any(line.startswith("Other laws that held: 1. The cases for each: 5 ") for line in lines)


OWN_TEST = """
    import time
    from hypothesis import given, settings
    from ltcn_properties import strategies

    @settings(deadline=None, derandomize=True)
    @given(strategies.{strategy}())
    def test_mine(drawn):
        time.sleep({pause})
        assert len(getattr(drawn, "problem", drawn).constraints) < 2
"""


@pytest.mark.parametrize(
    ("strategy", "pause", "shown"),
    [("cases", 0, 'drawn=Case.of("""'), ("problems", 0.2, 'drawn=loads("""')],
)
def test_a_users_own_test_shows_its_case_as_text(pytester, strategy, pause, shown):
    pytester.makepyfile(OWN_TEST.format(strategy=strategy, pause=pause))
    result = pytester.runpytest("--ltcn-shrink-seconds", "1")
    printed = result.stdout.str()
    result.assert_outcomes(failed=1)
    assert shown in printed
    assert not pause or "Shrinking stopped after 1 s" in printed
    assert not re.search("Sketch|OutOfTime", printed)


@given(strategies.cases(Capabilities(asks=ALL_ASKS, steps=["retract", "push"], pairs=True)))
def test_what_is_printed_gives_the_case_again(case):
    names = {"Case": Case, "loads": loads}
    assert eval(as_python(case.problem), names) == case.problem
    assert str(eval(as_python(case), names)) == str(case)
