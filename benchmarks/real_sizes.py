"""The sections of `make bench` on Allen networks, annotated documents and large plans."""

import re
import tempfile
from pathlib import Path
from statistics import geometric_mean

import baselines
import ltcn_oracle
import networks
from ltcn_oracle.meaning import Assignment
from ltcn_ref import Network, Question, dumps, load, loads
from ltcn_tools.engines import answer as auto
from ltcn_tools.engines import engine_named
from ltcn_tools.explaining import explain
from measuring import LTCN, row, timed, whole_process

DAY = Path(__file__).parent.parent / "examples/day.ltcn"
VERDICT = Question(["consistent"])
CONFLICT = Question(["conflict"])
RELATIONS = Question(["relations"])
NETWORK = Question(["network"])
WINDOWS = Question(["consistent", "windows"])
NETWORK_AND_SETS = Question(["network", "il_sets"])


def _relations(problem):
    return auto(problem, RELATIONS).relations


def _names(relations):
    return [one.relations for one in relations]


def allen_10():
    """The relations of planted A(10, 9, 6.5), against the engine z3."""
    row("", "auto", "z3", "ratio")
    ratios = []
    for seed in range(1, 6):
        problem = networks.allen(10, 9, 6.5, seed)
        quick, ours = timed(auto, problem, RELATIONS)
        slow, theirs = timed(ltcn_oracle.answer, problem, RELATIONS, repeats=1)
        assert ours == theirs
        ratios.append(slow / quick)
        row(f"seed {seed}", quick, slow, ratios[-1])
    row("geometric mean", "", "", geometric_mean(ratios))


def allen_30():
    """The relations of larger planted networks, against a direct use of a SAT solver."""
    row("", "auto", "direct SAT", "ratio")
    for intervals, degree in ((20, 9.5), (30, 10)):
        ratios = []
        for seed in (1, 2, 3):
            problem = networks.allen(intervals, degree, 6.5, seed)
            quick, ours = timed(_relations, problem, repeats=1)
            slow, theirs = timed(baselines.relations_by_direct_sat, problem, repeats=1)
            assert _names(ours) == theirs
            ratios.append(slow / quick)
            row(f"A({intervals}, {degree}, 6.5), seed {seed}", quick, slow, ratios[-1])
        row("geometric mean", "", "", geometric_mean(ratios))


def allen_50():
    """The relations of planted A(50, 10, 6.5). The direct use of SAT checks every 100th pair."""
    problem = networks.allen(50, 10, 6.5, 1)
    seconds, ours = timed(_relations, problem)
    assert _names(ours[::100]) == baselines.relations_by_direct_sat(problem, every=100)
    row("auto", seconds)


def document():
    """The relations of intervals with single relations, against a closure in bit sets."""
    row("", "auto", "bit sets", "ratio")
    for intervals in (300, 1_000):
        problem = networks.single_relations(intervals, 1)
        quick, ours = timed(_relations, problem, repeats=5)
        ours = _names(ours)
        slow, theirs = timed(baselines.relations_by_bit_sets, problem, repeats=5)
        assert ours == theirs
        row(f"{intervals:,} intervals", quick, slow, slow / quick)


def large_plan():
    """The verdict and windows of plans without disjunctions, with three constraints a point."""
    row("", "reading", "verdict", "windows", "networkx", "peak MiB")
    _plan("100,000 points, short paths", networks.sparse(100_000, 1))
    _plan("5,000 points, long paths", networks.sparse(5_000, 1, reach=20))
    # networkx takes quadratic time on long paths: many minutes for so many points.
    _plan("100,000 points, long paths", networks.sparse(100_000, 1, reach=20), by_networkx=False)


def _plan(title, problem, by_networkx=True):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "plan.ltcn"
        path.write_text(dumps(problem), encoding="utf-8")
        del problem  # The garbage collector would go through it while the next is read.
        _, peak = whole_process(*LTCN, "solve", path, "--ask", "consistent,windows", "--json")
        reading, problem = timed(load, path)
    verdict, _ = timed(auto, problem, VERDICT, repeats=1)
    windows, answer = timed(auto, problem, WINDOWS, repeats=1)
    ours = [(one.ranges[0].lower, one.ranges[0].upper) for one in answer.windows]
    baseline = "not run"
    if by_networkx:
        baseline, theirs = timed(baselines.windows_by_networkx, problem)
        assert ours == theirs
    else:
        for times in zip((0, 0), *ours, strict=True):
            at = dict(zip(problem.points, times, strict=True))
            assert Assignment(problem, at).flaw() is None
    row(title, reading, verdict, windows, baseline, peak)


def cycle():
    """One contradictory cycle of 2,000 points: from its file, and then from the problem."""
    problem = networks.ring(2_000)
    everything = tuple(range(len(problem.constraints)))
    text = dumps(problem)
    row("", "verdict", "conflict", "ratio", "explanation", "ratio")
    for title, source in (("with reading", lambda: loads(text)), ("alone", lambda: problem)):
        verdict, found = timed(lambda s: auto(s(), VERDICT), source, repeats=9)
        conflict, clash = timed(lambda s: auto(s(), CONFLICT), source, repeats=9)
        explained, _ = timed(lambda s: str(explain(s())), source, repeats=9)
        assert not found.consistent and clash.conflict == everything
        row(title, verdict, conflict, conflict / verdict, explained, explained / verdict)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "ring.ltcn"
        path.write_text(text, encoding="utf-8")
        commands = (["solve", "--ask", "consistent"], ["solve", "--ask", "conflict"], ["explain"])
        verdict, conflict, explained = (
            whole_process(*LTCN, *command, path, status=1)[0] for command in commands
        )
    row("whole process", verdict, conflict, conflict / verdict, explained, explained / verdict)


def day():
    """A day's plan with {before, meets}, against the same plan written with <=."""
    text = DAY.read_text(encoding="utf-8")
    with_relations = loads(text)
    with_bounds = loads(re.sub(r"(\w+) \{before, meets\} (\w+)", r"\1.end <= \2.start", text))
    assert with_relations != with_bounds
    row("", "relations", "bounds", "ratio")
    (first, one), (second, other) = (timed(Network.of, p) for p in (with_relations, with_bounds))
    assert one.windows() == other.windows()
    row("Network.of", first, second, first / second)
    for name in ("search", "z3"):
        engine = engine_named(name)
        (first, one), (second, other) = (
            timed(engine, problem, NETWORK) for problem in (with_relations, with_bounds)
        )
        assert one == other
        row(f"the network, by {name}", first, second, first / second)


SECTIONS = (allen_10, allen_30, allen_50, document, large_plan, cycle, day)
