"""Compare the engines within one run, with their answers checked equal: `make bench`.

Give the names of sections to run only those. `jobs` and `plot` run only if they are named. Times
are CPU seconds, except in `jobs`.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from math import log
from pathlib import Path
from statistics import geometric_mean, median
from time import monotonic

import ltcn_oracle
import ltcn_printed
import real_sizes
from ltcn_ref import Network, Question, Undecided, budget, closure, dumps, search
from ltcn_ref.model.effort import on_progress
from ltcn_tools import engines
from measuring import LTCN, row, timed, whole_process
from networks import allen, hypotheses, planted, side_by_side
from real_sizes import NETWORK, NETWORK_AND_SETS, VERDICT

ROOT = Path(__file__).parent.parent
JOB_SHOPS = Path(os.environ.get("LTCN_DATA") or ROOT.parent / "shared" / "data") / "jsplib"
SIZES = [(10, 14, 12), (10, 20, 16), (12, 18, 10), (14, 24, 16), (20, 60, 30)]
"""Points, constraints, and the two-way choices among them."""

sys.path.insert(0, str(ROOT / "tests"))
from job_shops import job_shop  # noqa: E402


def search_against_z3(title, problem):
    quick, ours = timed(search.answer, problem, NETWORK_AND_SETS, repeats=9)
    slow, theirs = timed(ltcn_oracle.answer, problem, NETWORK_AND_SETS)
    assert ours == theirs, title
    row(title, quick, slow, slow / quick)
    return slow / quick


def ratio():
    """The minimal network and all I-L-Sets, by the search and by z3."""
    row("points, constraints, choices", "search", "z3", "ratio")
    ratios = [
        search_against_z3(f"{size}, seed {seed}", planted(*size, seed))
        for size in SIZES
        for seed in (1, 2)
    ]
    row("geometric mean", "", "", geometric_mean(ratios))


def reach():
    """The search alone on many scenarios. z3 confirms the network; it cannot list the I-L-Sets."""
    problem, reports = planted(24, 36, 30, 2), []
    with on_progress(reports.append):
        ours = search.answer(problem, NETWORK)
    assert ours == ltcn_oracle.answer(problem, NETWORK)
    scenarios = max(int(text.split()[1].replace(",", "")) for text in reports)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "reach.ltcn"
        path.write_text(dumps(problem), encoding="utf-8")
        options = ["--engine", "search", "--ask", "network,il_sets", "--budget", "0", "--json"]
        seconds, peak = whole_process(*LTCN, "solve", path, *options)
    row("", "scenarios", "seconds", "peak MiB")
    row("(24, 36, 30), seed 2", scenarios, seconds, peak)


def parts():
    """Thirty independent networks of four points."""
    small = [planted(4, 6, 4, seed, prefix=f"n{seed}_") for seed in range(30)]
    whole = side_by_side(small)
    row("", "one by one", "together", "ratio")
    for title, question in (
        ("I-L-Sets", Question(["il_sets"])),
        ("and the network, all 7,140 pairs", NETWORK_AND_SETS),
    ):
        apart, each = timed(lambda q: [search.answer(one, q) for one in small], question, repeats=9)
        together, answer = timed(search.answer, whole, question, repeats=9)
        assert len(answer.il_sets) == sum(len(one.il_sets) for one in each)
        assert {pair for one in each for pair in one.network} <= set(answer.network)
        row(title, apart, together, together / apart)


def simple():
    """The whole minimal network without disjunctions, by paths and by the search's scenarios."""
    row("", "auto", "scenarios", "ratio")
    for size in (50, 500):
        problem = planted(size, 3 * size, 0, 1)
        quick, ours = timed(engines.answer, problem, NETWORK)
        slow, theirs = timed(engines.engine_named("scenarios"), problem, NETWORK)
        assert ours == theirs
        row(f"{size} points", quick, slow, slow / quick)


def as_printed():
    """The closure against the algorithm as printed, which is stopped at 100 times as long."""
    problem = planted(10, 14, 12, 1)
    quick, ours = timed(closure.answer, problem, NETWORK_AND_SETS)
    assert ours == search.answer(problem, NETWORK_AND_SETS)
    row("", "closure", "printed", "ratio")
    try:
        with budget(100 * quick):
            slow, theirs = timed(ltcn_printed.answer, problem, NETWORK_AND_SETS)
    except Undecided:
        row("(10, 14, 12), seed 1", quick, "stopped")
    else:
        assert theirs.network == ours.network
        row("(10, 14, 12), seed 1", quick, slow, slow / quick)


def contexts():
    """Theorem 13: the closure without disjunctions, on a tree of contexts and on one at a time."""
    times = []
    for count in (10, 100):
        problem, question = hypotheses(count), Question(["network"], context=f"W{count - 1}")
        seconds, answer = timed(closure.answer, problem, question)
        assert answer == ltcn_oracle.answer(problem, question)
        times.append(seconds)
    row("", "few", "ten times", "exponent")
    row("10 contexts at once", *times, log(times[1] / times[0], 10))
    for shape, children in (("chain", 1), ("tree", 2), ("star", 400)):
        few, many = (timed(_one_by_one, count, children)[0] for count in (40, 400))
        row(f"40 one by one, as a {shape}", few, many, log(many / few, 10))


def _one_by_one(count, children):
    network = Network()
    for k in range(1, count + 1):
        network = network.add_context(f"W{k}", f"W{(k - 1) // children}")
        network = network.add(f"b - a <= {count - k}", context=f"W{k}")


def job_shops():
    """Published job shops, if LTCN_DATA holds them."""
    if not JOB_SHOPS.exists():
        print(f"skipped: there is no folder {JOB_SHOPS}")
        return
    row("the verdict, by auto", "optimum", "one below")
    for name, optimum in (("ft06", 55), ("la01", 666), ("la03", 597), ("la04", 590)):
        shops = (job_shop((JOB_SHOPS / name).read_text(), optimum - less) for less in (0, 1))
        runs = [timed(engines.answer, shop, VERDICT) for shop in shops]
        assert [answer.consistent for _, answer in runs] == [True, False]
        row(name, *(seconds for seconds, _ in runs))
    row("the network and all I-L-Sets", "search", "z3", "ratio")
    search_against_z3("ft06 at its optimum", job_shop((JOB_SHOPS / "ft06").read_text(), 55))


def start():
    """`ltcn solve` on Example 1, the whole process."""
    commands = ([sys.executable, "-c", "pass"], [*LTCN, "solve", ROOT / "examples/example1.ltcn"])
    bare, solve = (median(whole_process(*one)[0] for _ in range(7)) for one in commands)
    row("", "bare Python", "ltcn solve", "ratio")
    row("Example 1", bare, solve, solve / bare)


def jobs():
    """One job against two, by the clock. It needs two cores that are otherwise idle."""

    def seconds(*arguments):
        with tempfile.TemporaryDirectory() as folder:
            started = monotonic()
            subprocess.run([*LTCN, *arguments], cwd=folder, capture_output=True, check=True)
            return monotonic() - started

    adapter = ["--", *LTCN, "serve", "--engine", "search"]
    row("", "one job", "two jobs", "ratio")
    for name, options, rest in (("verify", ["--examples", "200"], []), ("check", [], adapter)):
        one, two = (seconds(name, *options, "--jobs", count, *rest) for count in "12")
        row(name, one, two, one / two)


def plot():
    """Seconds against the number of choices, for docs/images/cost.svg: the median of 3 networks."""
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(figsize=(6.4, 3.8), layout="constrained")
    expected = {}
    for name in ("printed", "closure", "z3", "search"):
        engine, points = engines.engine_named(name), []
        for choices in range(0, 25, 2):
            times = []
            for seed in (1, 2, 3):
                problem = planted(16, 24, choices, seed)
                seconds, found = timed(engine, problem, NETWORK_AND_SETS, repeats=1)
                assert expected.setdefault((choices, seed), found.network) == found.network
                times.append(seconds)
            points.append((choices, median(times)))
            if median(times) > 1:
                break
        row(name, *(seconds for _, seconds in points))
        axes.semilogy(*zip(*points, strict=True), marker="o", markersize=4, label=name)
    axes.set(xlabel="two-way choices, among 24 constraints on 16 points", ylabel="CPU seconds")
    axes.set(title="The minimal network and all I-L-Sets", xticks=range(0, 25, 4))
    axes.grid(alpha=0.3)
    axes.legend()
    with plt.rc_context({"svg.fonttype": "none", "svg.hashsalt": "ltcn"}):
        figure.savefig(ROOT / "docs/images/cost.svg", metadata={"Date": None, "Creator": None})


USUAL = (ratio, *real_sizes.SECTIONS, reach, parts, simple, as_printed, contexts, job_shops, start)
SECTIONS = {section.__name__: section for section in (*USUAL, jobs, plot)}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=", ".join(SECTIONS))
    names = parser.parse_args().sections or [section.__name__ for section in USUAL]
    if unknown := [name for name in names if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]}; they are {', '.join(SECTIONS)}")
    # No row should pay for loading NumPy or a solver.
    for method in ("scenarios", "witnesses"):
        engines.engine_named(method)(planted(4, 5, 3, 0), NETWORK)
    engines.answer(allen(5, 4, 6.5, 0), real_sizes.RELATIONS)
    for name in names:
        print(f"\n== {name}: {SECTIONS[name].__doc__}")
        SECTIONS[name]()


if __name__ == "__main__":
    main()
