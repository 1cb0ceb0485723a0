"""The four suites as a user runs them: what they cover, and what a failure shows."""

import inspect
import re
import subprocess
import sys
from collections import defaultdict
from itertools import product

import pytest
from hypothesis import given
from ltcn_properties.laws.bounded import processor_limit

from ltcn_properties import LAWS, Capabilities, Case, strategies
from ltcn_properties.cases.case import as_python
from ltcn_properties.catalogue import _FIRST_ON_NETWORKS, turn_of
from ltcn_properties.laws.draws import Networks
from ltcn_properties.subjects.engines import REFERENCE
from ltcn_properties.verifying.loop import Verification
from ltcn_properties.verifying.shards import NetworkRun, ValueRun
from ltcn_ref import Network, RangeSet, Undecided, loads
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


def test_the_cheap_laws_come_first():
    costs = [law.draws.is_costly for law in sorted(LAWS.values(), key=turn_of)]
    assert costs == sorted(costs)
    assert LAWS.keys() >= set(_FIRST_ON_NETWORKS)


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
        if isinstance(law.draws, Networks):
            NetworkRun(law, 4, seed, Verification([REFERENCE])).finished()
        else:
            ValueRun(law, 6, seed).finished()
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
            "To replay it: pytest *boolean-algebra*--ltcn-seed=0",
            "minimality *",
            "After every update, each constraint holds exactly*",
            "  time *",
            "To replay it: ltcn verify .ltcn/failures/*",
        ]
    )
    result.stderr.fnmatch_lines(["minimality failed. Shrinking the case*"])
    assert not re.search(r"Sketch|Law\(|Explanation|hypothesis_runs", result.stdout.str())

    replay = re.search("ltcn (verify .*)", result.stdout.str())[1].split()
    script = "import planted, ltcn_cli.main as command; command.main()"
    assert subprocess.run([sys.executable, "-c", script, *replay], check=False).returncode == 1
    assert run(*replay).exit_code == 0


def test_an_error_in_the_reference_fails_and_a_run_ends_with_what_was_compared(pytester):
    crashing = "from ltcn_ref.closure import queries\nqueries.relations = lambda *_: 1 / 0"
    options = ["-k", "test_law[relations] or test_law[verdict]", "--ltcn-examples", "4", "-n", "1"]
    result = suites(pytester, crashing, *options)
    result.stdout.fnmatch_lines(
        [
            "relations could not be checked: *ZeroDivisionError*",
            "*what was compared*",
            "Laws that were tried: 1 of * on the closure*",
            "z3 judged * of the networks*",
            "1 failed, 1 passed*",
        ]
    )


def test_a_loop_that_never_ends_is_stopped():
    with pytest.raises(Undecided, match="processor time"), processor_limit(0.05):
        while True:
            pass


def test_the_command_runs_the_same_laws_on_what_hypothesis_draws(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    options = ["verify", "--hypothesis", "--law", "verdict,union", "--examples", 8, "--jobs", 1]
    result = run(*options)
    assert (result.exit_code, "Hypothesis drew" in result.stdout) == (0, True)
    monkeypatch.setattr(Algebra, "union", lambda self, a, *others: LabeledConstraint(a))
    result = run(*options)
    assert (result.exit_code, "union does not hold" in result.stdout) == (1, True)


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
    assert not re.search("Sketch|Explanation|OutOfTime|own_tests", printed)


@given(strategies.cases(Capabilities(asks=ALL_ASKS, steps=["retract", "push"], pairs=True)))
def test_what_is_printed_gives_the_case_again(case):
    names = {"Case": Case, "loads": loads}
    assert eval(as_python(case.problem), names) == case.problem
    assert str(eval(as_python(case), names)) == str(case)
