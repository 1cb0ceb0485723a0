"""A Python solver that never returns is stopped, and limits on processor time can be nested."""

import time

import pytest

from ltcn_properties import Case, Implementation, check
from ltcn_properties.running.time_limits import processor_limit
from ltcn_properties.subjects.judging.comparing import put
from ltcn_ref import Question, loads
from ltcn_ref.model import InputError, Undecided

pytestmark = pytest.mark.no_cover

GREETING = {"asks": ["consistent"], "features": ["integer"]}
CASE = Case(loads("b - a = 1"), Question(["consistent"]))


def never_returns(_=None):
    while True:
        try:
            sum(range(1000))
        except Exception:
            continue


def test_the_default_time_out_is_the_commands():
    assert Implementation(never_returns, **GREETING).timeout == 10
    with pytest.raises(InputError, match="more than 0"):
        Implementation(never_returns, timeout=0, **GREETING)


def test_an_outer_limit_goes_on_after_an_inner_time_out():
    subject = Implementation(never_returns, timeout=0.02, **GREETING)
    with pytest.raises(Undecided, match=r"0\.3 seconds"), processor_limit(0.3):
        outcome = put(subject, CASE)[0].outcome
        never_returns()
    assert outcome == "timed out"


def test_an_outer_limit_is_not_blamed_on_the_solver():
    subject = Implementation(never_returns, **GREETING)
    with pytest.raises(Undecided, match=r"0\.02 seconds"), processor_limit(0.02):
        put(subject, CASE)


@pytest.mark.slow
def test_a_solver_that_only_waits_times_out():
    subject = Implementation(lambda _: time.sleep(600), timeout=0.01, **GREETING)
    assert put(subject, CASE)[0].outcome == "timed out"


def test_a_solver_that_gives_up_by_itself_has_not_timed_out():
    def gives_up(_):
        raise Undecided("too hard")

    assert put(Implementation(gives_up, **GREETING), CASE)[0].outcome == "crashed"


def test_a_solver_that_loops_gives_a_time_out_that_is_shrunk():
    def loops_on_two_constraints(request):
        if len(request["problem"]["constraints"]) >= 2:
            never_returns()
        return {"unsupported": "it only loops"}

    subject = Implementation(loops_on_two_constraints, timeout=0.03, **GREETING)
    (finding,) = check(subject, examples=5, corpus=False, ladder=False).findings
    assert finding.result.outcome == "timed out"
    assert len(finding.result.case.problem.constraints) == 2
