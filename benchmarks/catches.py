"""Shows whether a default run of the check catches each fault of `tests/faults`, and how soon.

The generator and the ladder were tuned on these faults, so this guards against regressions and
estimates nothing. Then each reasoner, without a fault, must pass a whole default run.
"""

import argparse
import sys
import time
from pathlib import Path

from ltcn_properties import check
from ltcn_properties.conformance.checking import DEFAULT_EXAMPLES
from ltcn_properties.generation.corpus import corpus_cases
from ltcn_properties.subjects.judging.comparing import try_case

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from faults import FAULTS, REASONERS, implementation
from faults.catching import catches, ladder_catches

# These seldom change an answer, so one run may miss them.
RARELY_SHOWN = {
    "allen-search.probes-split-later-pairs",
    "bellman-float.endless-rotation",
    "dtp.negation-without-reason",
}


def first_catch(fault, seed):
    """Return what first catches a fault, trying the generated cases before the corpus."""
    for index, _ in catches(fault, examples=DEFAULT_EXAMPLES, seed=seed):
        return f"case {index + 1}"
    subject = implementation(fault)
    if any(
        try_case(subject, case).outcome.is_failure for case in corpus_cases(subject.capabilities)
    ):
        return "the corpus"
    for failure in ladder_catches(subject, seed):
        threshold = failure.threshold
        return (
            f"the ladder, at {threshold.size:,} {threshold.counts}" if threshold else "the ladder"
        )
    return None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only the faults whose names start with these")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--quick", action="store_true", help="run no reasoner without a fault")
    options = parser.parse_args()
    chosen = tuple(options.names or [""])
    faults, missed, alarms = [name for name in FAULTS if name.startswith(chosen)], set(), 0
    for fault in faults:
        found = first_catch(fault, options.seed)
        if not found:
            missed.add(fault)
        print(f"{fault:<56}{found or 'MISSED'}", flush=True)
    print(f"{len(faults) - len(missed)} of {len(faults)} faults were caught.")
    reasoners = [] if options.quick else [one for one in REASONERS if one.startswith(chosen)]
    for name in reasoners:
        began = time.process_time()
        report = check(implementation(name), seed=options.seed)
        if not report.passed:
            alarms += 1
        print(f"{report.summary()}, in {time.process_time() - began:.0f} s", flush=True)
    return bool(alarms or missed - RARELY_SHOWN)


if __name__ == "__main__":
    sys.exit(main())
