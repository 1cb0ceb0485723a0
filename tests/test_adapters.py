"""The example adapters, briefly. `make adapters` runs them in full."""

import shutil
import sys

import pytest

from ltcn_properties import Case, check
from ltcn_properties.subjects.adapters import Command
from ltcn_properties.subjects.judging.comparing import try_case
from ltcn_ref import Question, loads
from support import EXAMPLES

pytestmark = pytest.mark.no_cover

ADAPTERS = EXAMPLES / "adapters"


@pytest.mark.parametrize(
    ("needs", "arguments"),
    [
        ("cvc5", ["cvc5_adapter.py"]),
        ("clingodl", ["clingo_dl_adapter.py"]),
        ("unified_planning", ["deltastn_adapter.py"]),
        ("scipy", ["scipy_adapter.py", "bellman_ford"]),
    ],
)
def test_a_right_reasoner_passes_and_declines_nothing(needs, arguments):
    pytest.importorskip(needs)
    command = [sys.executable, str(ADAPTERS / arguments[0]), *arguments[1:]]
    report = check(command, examples=30, corpus=False, ladder=False)
    assert (report.passed, report.declined) == (True, 0), report


def test_rustworkx_is_right_but_for_loops():
    pytest.importorskip("rustworkx")
    command = [sys.executable, str(ADAPTERS / "rustworkx_adapter.py")]
    report = check(command, examples=20, ladder=False)
    # The bug may be mended any day.
    assert report.declined == 0
    assert all("loop" in finding.needs for finding in report.findings), report
    assert all("rustworkx.PyDiGraph()" in finding.markdown for finding in report.findings)


def test_tieval_finds_each_definite_relation_and_declines_nothing():
    pytest.importorskip("tieval", reason="the extra `tieval` is large, and so is no part of `dev`")
    report = check([sys.executable, str(ADAPTERS / "tieval_adapter.py")], examples=30, ladder=False)
    assert (report.passed, report.declined) == (True, 0), report


@pytest.mark.skipif(not shutil.which("node"), reason="Node is not installed")
def test_the_javascript_adapter():
    assert check(["node", str(ADAPTERS / "floyd_warshall.js")], examples=10).passed


@pytest.mark.parametrize("library", ["networkx", "timegraph", "metacsp"])
def test_the_others_answer_a_plain_problem(library):
    """The README runs scipy's Floyd-Warshall. These have bugs that may be mended any day."""
    pytest.importorskip(library)
    adapter = Command([sys.executable, str(ADAPTERS / f"{library}_adapter.py")])
    with adapter:
        adapter.greet()
        text = "A {b} B\nB {m} C" if library == "metacsp" else "b - a >= 0\nc - b >= 0"
        case = Case(loads(text), Question(adapter.capabilities.asks))
        assert try_case(adapter, case).outcome == "passed"
