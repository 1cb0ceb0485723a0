"""Have z3 judge each method of the search on far larger cases than the soak: `make crosscheck`."""

import argparse
import sys
from collections import Counter
from pathlib import Path

from ltcn_oracle import judge
from ltcn_ref import Undecided, budget, dumps
from ltcn_tools.engines import engine_named

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from larger_cases import CASES

SIZES = {
    "paths": {8: 200, 16: 100, 40: 40, 100: 6},
    "sat": {8: 100, 16: 60, 30: 20, 40: 4},
    "witnesses": {8: 100, 16: 40, 30: 10},
    "scenarios": {16: 40, 80: 6},
}
"""For each method, the numbers of points and how many cases of each."""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="*", default=SIZES)
    parser.add_argument("--first-seed", type=int, default=0)
    options, total = parser.parse_args(), Counter()
    for method in options.methods:
        for points, cases in SIZES[method].items():
            seeds = range(options.first_seed, options.first_seed + cases)
            counts = Counter(outcome(method, points, seed) for seed in seeds)
            print(f"{method}, {points} points: {dict(sorted(counts.items()))}", flush=True)
            total += counts
    if total["wrong"]:
        return 1
    return 3 if total["undecided"] else 0


def outcome(method, points, seed):
    problem, question = CASES[method](seed, points)
    try:
        with budget(300):
            answer = engine_named(method)(problem, question)
            faults = judge(problem, question, answer)
    except Undecided:
        return "undecided"
    if faults:
        print(f"{method}, seed {seed}: {faults[0]}\n{dumps(problem)}")
        return "wrong"
    return "right, consistent" if answer.consistent else "right, inconsistent"


if __name__ == "__main__":
    sys.exit(main())
