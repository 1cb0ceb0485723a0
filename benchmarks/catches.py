"""How soon, and how often, generated cases alone catch each of the tests' wrong implementations.

The generator was tuned on these faults, so this guards against regressions and estimates nothing.
"""

import argparse
import sys
import time
from collections import Counter
from itertools import islice
from pathlib import Path

from ltcn_properties.conformance.checking import DEFAULT_EXAMPLES
from ltcn_properties.conformance.judging.comparing import try_case
from ltcn_properties.conformance.triage.reducing import reduced

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from catching import EVERY_FAULT, RARELY_SHOWN, catches, generated, implementation
from faulty import FAULTS, is_small
from flawed_solvers import SOLVERS

# A fault that one run catches this often is all but sure to be caught with any seed.
ENOUGH = 10
SHRINKING_SECONDS = 20


def is_caught(name, options):
    found = list(islice(catches(name, DEFAULT_EXAMPLES, options.seed), ENOUGH))
    if not found:
        print(f"{name:<64}{'missed':>7}", flush=True)
        return name in RARELY_SHOWN
    first, result = found[0]
    cases = found[-1][0] + 1 if len(found) == ENOUGH else DEFAULT_EXAMPLES
    line = f"{name:<64}{first + 1:>7}{len(found) * DEFAULT_EXAMPLES // cases:>10}"
    if name not in FAULTS or options.quick:
        print(line, flush=True)
        return True
    small = reduced(implementation(name), result, SHRINKING_SECONDS).result.case
    print(f"{line}{len(small.problem.constraints):>13}", flush=True)
    return is_small(name, small)


def raises_no_alarm(name, options):
    subject, outcomes, longest = implementation(name), Counter(), 0
    began = time.process_time()
    for index in range(DEFAULT_EXAMPLES):
        before = time.process_time()
        outcomes[
            try_case(subject, generated(options.seed, index, subject.capabilities)).outcome
        ] += 1
        longest = max(longest, time.process_time() - before)
    counts = ", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common())
    seconds = time.process_time() - began
    print(f"{name:<32}{counts}, in {seconds:.0f} s; the longest took {longest:.1f} s", flush=True)
    return not any(outcome.is_failure for outcome in outcomes)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only the faults whose names start with these")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--quick", action="store_true", help="shrink nothing, run no right solver")
    options = parser.parse_args()
    chosen = tuple(options.names or [""])
    print(f"{'fault':<64}{'first':>7}{'in a run':>10}{'constraints':>13}")
    held = [is_caught(name, options) for name in EVERY_FAULT if name.startswith(chosen)]
    if not options.quick:
        print("\nWithout a flaw:")
        held += [raises_no_alarm(name, options) for name in SOLVERS if name.startswith(chosen)]
    return not all(held)


if __name__ == "__main__":
    sys.exit(main())
