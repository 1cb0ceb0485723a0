"""Count how many planted faults head a printed finding, when a reasoner has several at once.

The faults are drawn from `tests/faults` by a seed. Each must be caught alone by the run's first
generated cases, or by the ladder for a fault of size, so that it is there to be found. A finding
shows a fault if the reasoner with only that fault fails the finding's case. The check was tuned on
these faults, so the result is no estimate for others.
"""

import argparse
import gc
import random
import sys
import time
from functools import cache
from itertools import permutations
from pathlib import Path

from ltcn_properties import check
from ltcn_properties.conformance.checking import DEFAULT_EXAMPLES
from ltcn_properties.conformance.reporting.report import FINDINGS_SHOWN
from ltcn_properties.conformance.triage.reducing import afresh
from ltcn_ref.model.questions import ASKS, FEATURES

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from faults import REASONERS, WRAPPERS, implementation, limits, meanings
from faults.catching import catches, ladder_catches

CAUGHT_WITHIN = 300
OF_MEANING, OF_SIZE = (
    [name for name, (answer, _) in WRAPPERS.items() if answer.__module__ == module.__name__]
    for module in (meanings, limits)
)
OF_MEANING.remove("rounds_decimals")  # It is the same fault as `floats`, under another greeting.
OF_ALGORITHM = [f"{name}.{fault}" for name, one in REASONERS.items() for fault in one.faults]
BOUNDS = ["rational", "integer", "strict", "unbounded", "fractions", "origin"]
SMALL = {"max_points": 10, "max_constraints": 30, "max_labels": 12}
GREETINGS = {
    "verdicts": {"asks": ["consistent"], "features": BOUNDS},
    "bounds": {"asks": ["consistent", "solution", "network", "conflict"], "features": BOUNDS},
    "everything": {"asks": ASKS, "features": FEATURES, **SMALL},
}


def named(kind, *faults):
    """Return the names that make a reasoner of some kind with these faults."""
    return faults if kind in GREETINGS else (*faults, kind)


@cache
def is_caught_alone(fault, kind):
    """Return whether the first generated cases of a run, or else the ladder, catch the fault."""
    greeting, subject = GREETINGS.get(kind, {}), subject_with(kind, fault)
    for _, result in catches(*named(kind, fault), examples=CAUGHT_WITHIN, **greeting):
        return result.outcome != "timed out"
    # A climb is slow, so it is spared where the reasoner lacks what the fault is about.
    needed = set(WRAPPERS[fault][1]["features"]) if fault in OF_SIZE else None
    if needed is None or not needed - {"rational", "integer"} <= set(subject.capabilities.features):
        return False
    return any(ladder_catches(subject))


def drawn(source, stratum, count):
    """Return the name of a greeting or of a reasoner, and `count` of the faults that fit it."""
    while True:
        if stratum == "meaning":
            kind, pool = source.choice(list(GREETINGS)), OF_MEANING
        else:
            kind = source.choice(OF_ALGORITHM).partition(".")[0]
            pool = [name for name in OF_ALGORITHM if name.startswith(f"{kind}.")]
            pool += [] if stratum == "algorithm" else OF_MEANING + OF_SIZE
        chosen = [source.choice(OF_SIZE)] if stratum == "size" else []
        if chosen and not is_caught_alone(chosen[0], kind):
            continue
        for fault in source.sample(pool, len(pool)):
            if len(chosen) < count and fault not in chosen and is_caught_alone(fault, kind):
                chosen.append(fault)
        if len(chosen) == count:
            return kind, chosen


def subject_with(kind, *faults):
    subject = implementation(*named(kind, *faults), **GREETINGS.get(kind, {}))
    subject.timeout = 1  # Some faults send a reasoner round in circles.
    return subject


def faults_in(result, kind, faults):
    """Return the faults that fail a finding's case alone."""
    if result.threshold and result.exception == "RecursionError":
        # The least size that overflows the stack depends on how deep the caller is.
        larger = result.threshold.larger
        return [
            f for f in faults if afresh(subject_with(kind, f), larger).of_type(result.failure_type)
        ]
    alone = {f: afresh(subject_with(kind, f), result.case, result.earlier) for f in faults}
    return [fault for fault in faults if alone[fault].outcome.is_failure]


def how_many_shown(faults, behind):
    """Return the most faults that can each be matched with a different finding."""
    return max(
        sum(fault in found for fault, found in zip(faults, order, strict=False))
        for order in permutations([*behind, *[()] * len(faults)], len(faults))
    )


def measure(kind, faults, examples):
    """Print one run. Return how many of its faults head a printed finding, and any finding."""
    # A collection among all that is cached would take long enough to pass for a time-out.
    gc.collect()
    gc.freeze()
    began = time.process_time()
    report = check(subject_with(kind, *faults), examples=examples)
    seconds = time.process_time() - began
    behind = [faults_in(finding.result, kind, faults) for finding in report.findings]
    printed, kept = how_many_shown(faults, behind[:FINDINGS_SHOWN]), how_many_shown(faults, behind)
    print(f"{len(behind)} findings show {printed} of {' '.join(faults)} ({kind}), {seconds:.0f} s")
    for finding, causes in zip(report.findings[:FINDINGS_SHOWN], behind, strict=False):
        print(f"    {finding.headline}: {' '.join(causes) or 'several together'}", flush=True)
    return printed, kept


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the sample")
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--faults", type=int, default=3, help="in one reasoner")
    parser.add_argument("--examples", type=int, default=DEFAULT_EXAMPLES)
    parser.add_argument("--stratum", choices=["any", "meaning", "algorithm", "size"], default="any")
    options = parser.parse_args()
    runs = []
    for index in range(options.runs):
        source = random.Random(f"{options.seed}-{options.stratum}-{options.faults}-{index}")
        runs.append(measure(*drawn(source, options.stratum, options.faults), options.examples))
    printed, kept = map(sum, zip(*runs, strict=True))
    total = options.runs * options.faults
    print(f"Of {total} faults, {printed} head a printed finding, and {kept} any finding.")


if __name__ == "__main__":
    main()
