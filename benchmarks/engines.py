"""Compare the engines within one run, with their answers checked equal: `make bench`.

Give the names of sections to run only those. `../shared` is used where it is present.
"""

import json
import os
import subprocess
import sys
import tempfile
import tracemalloc
from contextlib import contextmanager
from math import log
from pathlib import Path
from statistics import geometric_mean, median
from time import perf_counter

from networks import hypotheses, planted, side_by_side

import ltcn_oracle
from ltcn_cli import engines
from ltcn_examples import printed
from ltcn_ref import Question, Undecided, budget, closure, search
from ltcn_ref.formats.json_messages import request_to_json
from ltcn_ref.formats.json_problems import problem_from_json
from ltcn_ref.model.effort import on_progress

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
LTCN = [sys.executable, "-m", "ltcn_cli"]
BOTH = Question(["network", "il_sets"])
SIZES = [(10, 14, 12), (10, 20, 16), (12, 18, 10), (14, 24, 16), (20, 60, 30)]

sys.path.insert(0, str(ROOT / "tests"))
from job_shops import job_shop  # noqa: E402


def timed(work, repeats=3):
    """The median time and the result. Work that takes over two seconds is done once."""
    times = []
    while len(times) < repeats and (not times or times[0] < 2):
        started = perf_counter()
        result = work()
        times.append(perf_counter() - started)
    return median(times), result


def row(*cells):
    shown = (
        f"{c:.3g}"
        if isinstance(c, float) and c < 1000
        else f"{c:,.0f}"
        if not isinstance(c, str)
        else c
        for c in cells
    )
    print(f"{next(shown):<50}" + "".join(f"{cell:>12}" for cell in shown), flush=True)


def shared(name):
    path = SHARED / "cases/benchmark.jsonl"
    if not path.exists():
        print(f"(the {name} set is skipped: ../shared is absent)")
        return {}
    records = map(json.loads, path.read_text().splitlines())
    return {r["name"]: problem_from_json(r["problem"]) for r in records if r["set"] == name}


@contextmanager
def served(engine):
    """A way to ask a running `ltcn serve`, and its process."""
    command = [*LTCN, "serve", "--engine", engine, "--budget", "0"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as process:

        def ask(problem):
            line = json.dumps(request_to_json(problem, BOTH))
            return timed(
                lambda: print(line, file=process.stdin, flush=True) or process.stdout.readline()
            )

        ask(planted(4, 5, 3, 0))
        yield ask, process


def ratio():
    """The minimal network and all I-L-Sets, through `ltcn serve`: seconds."""
    own = {f"{size}, seed {seed}": planted(*size, seed) for size in SIZES for seed in (1, 2)}
    with served("search") as (by_search, _), served("z3") as (by_z3, _):
        for title, problems in (
            ("own", own),
            ("ratio", shared("ratio")),
            ("job shop", shared("job shop")),
        ):
            row(f"the {title} set", "search", "z3", "ratio")
            ratios = []
            for name, problem in problems.items():
                (quick, ours), (slow, theirs) = by_search(problem), by_z3(problem)
                assert ours == theirs and "il_sets" in json.loads(ours), name
                ratios.append(slow / quick)
                row(f"  {name}", quick, slow, ratios[-1])
            if ratios:
                row("  geometric mean", "", "", geometric_mean(ratios))


def reach():
    """The search alone on many scenarios. z3 confirms the network; it cannot list the I-L-Sets."""
    row("", "scenarios", "seconds", "peak MiB")
    for name, problem in (shared("reach") | {"own (24, 36, 30)": planted(24, 36, 30, 2)}).items():
        reports = []
        with on_progress(reports.append):
            ours = search.answer(problem, Question(["network"]))
        assert ours == ltcn_oracle.answer(problem, Question(["network"])), name
        with served("search") as (ask, process):
            seconds, _ = ask(problem)
            process.stdin.close()
            peak = os.wait4(process.pid, 0)[2].ru_maxrss / 1024
        row(name, max(int(text.split()[1].replace(",", "")) for text in reports), seconds, peak)


def parts():
    """Thirty independent networks of four points: seconds."""
    small = [planted(4, 6, 4, seed, prefix=f"n{seed}_") for seed in range(30)]
    whole = side_by_side(small)
    row("", "one by one", "together", "ratio")
    for title, question in (
        ("I-L-Sets", Question(["il_sets"])),
        ("and the network, all 7,140 pairs", BOTH),
    ):
        apart, each = timed(lambda q=question: [search.answer(one, q) for one in small], 9)
        together, answer = timed(lambda q=question: search.answer(whole, q), 9)
        assert len(answer.il_sets) == sum(len(one.il_sets) for one in each)
        assert {pair for one in each for pair in one.network} <= set(answer.network)
        row(title, apart, together, together / apart)


def simple():
    """No disjunctions, 50 against 500 points. The last column is the exponent of the growth."""
    times, peaks = [], []
    for size in (50, 500):
        problem = planted(size, 3 * size, 0, 1)
        times.append(timed(lambda p=problem: search.answer(p, BOTH))[0])
        tracemalloc.start()
        search.answer(problem, BOTH)
        peaks.append(tracemalloc.get_traced_memory()[1] / 2**20)
        tracemalloc.stop()
    row("seconds", *times, log(times[1] / times[0], 10))
    row("peak MiB", *peaks, log(peaks[1] / peaks[0], 10))


def as_printed():
    """The closure against the algorithm as printed, which is stopped at 100 times as long."""
    problems = dict(list(shared("ratio").items())[:2]) or {"own": planted(10, 14, 12, 1)}
    row("", "closure", "printed", "ratio")
    for name, problem in problems.items():
        quick, ours = timed(lambda p=problem: closure.answer(p, BOTH))
        assert ours == search.answer(problem, BOTH)
        try:
            with budget(100 * quick):
                slow, theirs = timed(lambda p=problem: printed.answer(p, BOTH))
        except Undecided:
            row(name, quick, "stopped", "over 100")
        else:
            assert theirs.network == ours.network
            row(name, quick, slow, slow / quick)


def contexts():
    """Theorem 13: the closure on 10 and 100 contexts. The last column is the exponent."""
    times = []
    for count in (10, 100):
        problem, question = hypotheses(count), Question(["network"], context=f"W{count - 1}")
        seconds, answer = timed(lambda p=problem, q=question: closure.answer(p, q))
        assert answer == ltcn_oracle.answer(problem, question)
        times.append(seconds)
    row("seconds", *times, log(times[1] / times[0], 10))


def job_shops():
    """Consistency alone, by the engine auto, at the published optimum and one below: seconds."""
    folder = SHARED / "data/jsplib"
    if not folder.exists():
        return print("(skipped: ../shared is absent)")
    for name, optimum in (("ft06", 55), ("la01", 666), ("la03", 597), ("la04", 590)):
        shops = (job_shop((folder / name).read_text(), optimum - less) for less in (0, 1))
        runs = [
            timed(lambda p=shop: engines.answer(p, Question(["consistent"])), 1) for shop in shops
        ]
        assert [answer.consistent for _, answer in runs] == [True, False]
        row(name, *(seconds for seconds, _ in runs))
    return None


def process(*command, repeats=1):
    with tempfile.TemporaryDirectory() as folder:
        return timed(
            lambda: subprocess.run(command, cwd=folder, capture_output=True, check=True), repeats
        )[0]


def start():
    """A bare Python start, and `ltcn solve` on Example 1: seconds, and their ratio."""
    bare = process(sys.executable, "-c", "pass", repeats=15)
    solve = process(*LTCN, "solve", ROOT / "examples/example1.ltcn", repeats=15)
    row("whole process", bare, solve, solve / bare)


def jobs():
    """One job against two: seconds, and their ratio."""
    adapter = ["--", *LTCN, "serve", "--engine", "search"]
    for name, options, rest in (("verify", ["--examples", "200"], []), ("check", [], adapter)):
        one, two = (process(*LTCN, name, *options, "--jobs", count, *rest) for count in "12")
        row(name, one, two, one / two)


def plot():
    """Seconds against the number of choices, for docs/images/cost.svg: the median of 3 networks."""
    import matplotlib.pyplot as plt

    answers = {
        "printed": printed.answer,
        "closure": closure.answer,
        "z3": ltcn_oracle.answer,
        "search": search.answer,
    }
    figure, axes = plt.subplots(figsize=(6.4, 3.8), layout="constrained")
    expected = {}
    for name, answer in answers.items():
        points = []
        for choices in range(0, 25, 2):
            times = []
            for seed in (1, 2, 3):
                seconds, found = timed(
                    lambda a=answer, c=choices, s=seed: a(planted(16, 24, c, s), BOTH), 1
                )
                assert expected.setdefault((choices, seed), found.network) == found.network
                times.append(seconds)
            points.append((choices, median(times)))
            if points[-1][1] > 1:
                break
        row(name, *(seconds for _, seconds in points))
        axes.semilogy(*zip(*points, strict=True), marker="o", markersize=4, label=name)
    axes.set(xlabel="two-way choices, among 24 constraints on 16 points", ylabel="seconds")
    axes.set(title="The minimal network and all I-L-Sets", xticks=range(0, 25, 4))
    axes.grid(alpha=0.3)
    axes.legend()
    with plt.rc_context({"svg.fonttype": "none", "svg.hashsalt": "ltcn"}):
        figure.savefig(ROOT / "docs/images/cost.svg", metadata={"Date": None, "Creator": None})


SECTIONS = {
    section.__name__: section
    for section in (ratio, reach, parts, simple, as_printed, contexts, job_shops, start, jobs, plot)
}

if __name__ == "__main__":
    for chosen in sys.argv[1:] or SECTIONS:
        print(f"\n== {chosen}: {SECTIONS[chosen].__doc__}")
        SECTIONS[chosen]()
