"""`auto` against the best method, in time and in memory, on a grid of problems: `make grid`.

Each family is tried at sizes that double, with each of its usual questions. Every run is a process
of its own that starts with the problem in memory, and pays for the libraries that it loads. The
exit status is 1 if `auto` anywhere takes over three times the best method's time or memory.
"""

import argparse
import os
import resource
import signal
import sys
import traceback
from collections import Counter
from dataclasses import replace
from math import inf
from time import process_time
from typing import NamedTuple

import networks
from ltcn_ref import AnyOf, Distance, Query, Question, Range, Undecided, Unsupported
from ltcn_tools.engines import engine_named
from measuring import row
from networks import with_a_gap

OTHERS = ("search", "z3", "witnesses", "scenarios", "sat", "closure")
"""What `auto` is compared with. `search` stands for `paths`, which it tries first."""
LIMIT = 3
LONGEST = 30
"""CPU seconds for one run."""
SHORTEST = 0.05
"""A run that takes fewer seconds counts as this, which is a small part of starting Python."""


def doubling(largest, count):
    return [largest >> halvings for halvings in reversed(range(count))]


def among(points, choices):
    return networks.planted(points, 2 * points, choices, 1)


FAMILIES = {
    "small": (lambda n: networks.planted(n, 3 * n // 2, n // 2 + 1, 1), [4, 8, 16], "network sets"),
    "plan": (lambda n: networks.sparse(n, 1, 20), doubling(100_000, 4), "windows pair query"),
    "cycle": (networks.ring, doubling(100_000, 4), "conflict"),
    "two_choices": (networks.two_choices, doubling(20_000, 5), "solution windows pair query sets"),
    "ten_choices": (lambda n: among(n, 10), doubling(4_000, 4), "windows pair"),
    "more_choices": (lambda n: among(2_000, n), doubling(320, 5), ""),
    "late": (lambda n: networks.stages(n, n - 1), doubling(20_000, 4), "windows sets conflict"),
    "late_in_order": (lambda n: networks.stages(n, n - 1), doubling(2_000, 4), "accepted"),
    "on_time": (lambda n: networks.stages(n, 2 * n), doubling(2_000, 5), "solution query"),
    "no_deadline": (networks.stages, doubling(4_000, 4), "sets"),
    "bad_choice": (lambda n: with_a_gap(networks.two_choices(n)), doubling(5_000, 3), "conflict"),
    "bad_stage": (lambda n: with_a_gap(networks.stages(n, 2 * n)), doubling(1_000, 4), "sets"),
    "bad_of_many": (lambda n: with_a_gap(among(n, 100)), doubling(4_000, 4), "windows"),
    "document": (lambda n: networks.single_relations(n, 1), doubling(1_000, 4), "relations"),
    "vague": (lambda n: networks.vague(n, 4), doubling(400, 4), "relations pair"),
    "long_vague": (lambda n: networks.vague(n, n // 25), doubling(4_000, 4), ""),
    "allen": (lambda n: networks.allen(n, 9.5, 6.5, 1), doubling(50, 4), "relations query"),
    "hard_allen": (lambda n: networks.allen(n, 9.5, 6.5, 1, False), doubling(80, 4), "conflict"),
    "labels": (lambda n: networks.planted(20, 28, n, 1), doubling(24, 3), "network sets pair"),
    "loose": (lambda n: networks.loose(1, n), doubling(60, 3), "network windows pair"),
    "dense": (lambda n: networks.planted(2 * n, 6 * n, 5 * n, 1), doubling(120, 4), "query"),
    "contexts": (networks.hypotheses, doubling(800, 3), "network"),
    "wide_one": (networks.one_value, doubling(2_400, 4), "solution network query"),
    "wide_points": (networks.one_point, doubling(2_400, 4), "solution pair"),
    "wide_orders": (networks.one_order, doubling(2_400, 4), "solution"),
    "wide_modes": (networks.modes, doubling(200, 4), "network query"),
    "nested": (networks.nested, doubling(2_400, 5), "solution"),
    "calendars": (networks.calendars, doubling(2_000, 4), "solution"),
}
"""How to make a problem of some size, the sizes, and the questions beside the verdict."""


def question_for(name, problem):
    points = problem.all_points
    first, middle, last = points[0], points[len(points) // 2], points[-1]
    far_apart = AnyOf([Distance(middle, last, [Range(0)]), Distance(last, first, [Range(0)])])
    pair = (problem.intervals[0], problem.intervals[-1]) if problem.intervals else (middle, last)
    question = {
        "sets": Question(["il_sets"]),
        "pair": Question(["relations" if problem.intervals else "network"], pairs=[pair]),
        "query": Question(["queries"], queries=[Query("must", far_apart)]),
    }.get(name) or Question([name])
    return replace(question, context=problem.contexts[-1].name) if problem.contexts else question


class Run(NamedTuple):
    seconds: float
    peak: float
    """MiB."""
    digest: str


def forked(work):
    """Call `work` in a child process, and return the exit status."""
    sys.stdout.flush()
    if (child := os.fork()) == 0:
        status = 2
        try:
            status = work()
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(status)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def run(engine, problem, question, seconds):
    """Return a run's cost, or `None` if the engine declines, is undecided or runs out of time."""
    reading, writing = os.pipe()

    def work():
        signal.setitimer(signal.ITIMER_PROF, seconds)
        try:
            answer = engine_named(engine)(problem, question)
        except (Undecided, Unsupported):
            return 3
        signal.setitimer(signal.ITIMER_PROF, 0)
        used, peak = process_time(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        os.write(writing, f"{used} {peak} {digest(answer)}".encode())
        return 0

    status = forked(work)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        report = pipe.read().split()
    assert status in (0, 3, -signal.SIGPROF), f"{engine} failed"
    return Run(max(float(report[0]), SHORTEST), float(report[1]), report[2]) if report else None


def digest(answer):
    """Return a hash of an answer. Of a solution or a conflict, only its existence counts."""
    fields = [getattr(answer, ask) for ask in answer.asks]
    if answer.asks in (("solution",), ("conflict",)):
        fields = [fields[0] is None]
    # Every run is a fork of one process, so equal answers hash alike.
    return hash(tuple(fields))


def best_other(problem, question, ours, losses):
    """Return the quickest other method and its run.

    Each is stopped once it is slower than another, or than auto. One that has lost at the last two
    sizes is tried only if none of the others finishes.
    """
    name, best = "none", None
    seconds = 1.5 * ours.seconds if ours else LONGEST / LIMIT
    for other in sorted(OTHERS, key=losses.__getitem__):
        if best and losses[other] >= 2:
            continue
        theirs = run(other, problem, question, best.seconds if best else seconds)
        losses[other] = 0 if theirs else losses[other] + 1
        if theirs:
            assert not ours or theirs.digest == ours.digest, f"auto and {other} disagree"
            if not best or theirs.seconds < best.seconds:
                name, best = other, theirs
    return name, best


def quickest_of_three(first, engine, problem, question):
    again = [run(engine, problem, question, first.seconds) for _ in range(2)]
    return min([first, *filter(None, again)])


def measure(family):
    """Print a family's rows, and return its worst ratios of time and of memory."""
    make, sizes, names = FAMILIES[family]
    losses = {name: Counter() for name in ("consistent", *names.split())}
    worst = (0.0, 0.0)
    for size in sizes:
        problem = make(size)
        for name in losses:
            question = question_for(name, problem)
            ours = run("auto", problem, question, LONGEST)
            other, best = best_other(problem, question, ours, losses[name])
            if ours and best and ours.seconds > 2 * best.seconds:
                # Single runs vary by half, which matters only here.
                ours = quickest_of_three(ours, "auto", problem, question)
                best = quickest_of_three(best, other, problem, question)
            title = f"{family} {size:,}: {name}"
            if ours is None:
                ratios = (inf, inf)
                row(title, "undecided", "", other)
            elif best is None:
                ratios = (1.0, 1.0)
                row(title, ours.seconds, ours.peak, other)
            else:
                ratios = (ours.seconds / best.seconds, ours.peak / best.peak)
                row(title, ours.seconds, ours.peak, other, *ratios)
            worst = tuple(map(max, worst, ratios))
    row(f"{family}: the worst", "", "", "", *worst)
    return worst


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", help=", ".join(FAMILIES))
    families = parser.parse_args().families or FAMILIES
    if unknown := [name for name in families if name not in FAMILIES]:
        parser.error(f"there is no family {unknown[0]}; they are {', '.join(FAMILIES)}")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the command does.
    row("", "seconds", "peak MiB", "best", "time ratio", "memory ratio")
    # A process's peak memory starts from its parent's, so each family has a parent of its own.
    failed = [one for one in families if forked(lambda f=one: int(max(measure(f)) > LIMIT))]
    print(f"over {LIMIT} times the best, or failed: {', '.join(failed) or 'none'}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
