"""How small Hypothesis makes the failure of a user's test, when open ends are read as closed."""

import sys
import time
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from strictness import CAPABILITIES, smallest_failure


def main():
    seeds = range(int(sys.argv[1]) if len(sys.argv) > 1 else 20)
    worst = 0
    print(f"{'capabilities':<16}{'strategy':<10}{'seconds':>8}  constraints left: in how many runs")
    for name, limits in CAPABILITIES.items():
        for strategy in ("problems", "cases"):
            began = time.process_time()
            found = [smallest_failure(strategy, limits, seed) for seed in seeds]
            sizes = Counter(len(problem.constraints) for problem in found if problem)
            counts = [f"{size}: {runs}" for size, runs in sorted(sizes.items())]
            if None in found:
                counts.append(f"not found: {found.count(None)}")
            seconds = (time.process_time() - began) / len(seeds)
            print(f"{name:<16}{strategy:<10}{seconds:>8.1f}  {', '.join(counts)}", flush=True)
            worst = max(worst, *sizes, 0)
    return worst > 2


if __name__ == "__main__":
    sys.exit(main())
