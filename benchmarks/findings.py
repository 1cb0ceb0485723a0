"""How many findings one run gives, for a reasoner with one planted fault and with three.

A sample is drawn by its seed from the faults of `tests/faults`: first one fault of the stratum,
and for a triple two more that fit the same reasoner and greeting. A fault fits if the run's first
generated cases catch it alone, or the ladder for one of size, so that each of the three is there
to be found. The run is a default one. A finding shows a fault if the reasoner with only that
fault fails the finding's case.
"""

import argparse
import gc
import random
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import cache, lru_cache, partial
from itertools import permutations, product
from pathlib import Path

from ltcn_properties import check
from ltcn_properties.conformance import shards
from ltcn_properties.conformance.triage.reducing import afresh
from ltcn_properties.subjects.judging import comparing
from ltcn_ref.model.questions import ASKS, FEATURES

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from faults import REASONERS, WRAPPERS, implementation, limits, meanings
from faults.catching import catches, generated, ladder_catches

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
# Most runs have one of a few greetings, and so the same cases and the same truths.
shards.seeded_case = generated
comparing.search_answer = lru_cache(maxsize=20_000)(comparing.search_answer)


def named(kind, *faults):
    """The names that make a reasoner of some kind with these faults."""
    return faults if kind in GREETINGS else (*faults, kind)


@cache
def shows(fault, kind):
    """Whether the first generated cases of a run catch the fault alone, or else the ladder."""
    greeting, subject = GREETINGS.get(kind, {}), subject_with(kind, fault)
    for _, result in catches(*named(kind, fault), examples=CAUGHT_WITHIN, **greeting):
        return result.outcome != "timed out"
    # A climb is slow, so it is spared where the reasoner lacks what the fault is about.
    needed = set(WRAPPERS[fault][1]["features"]) if fault in OF_SIZE else None
    if needed is None or not needed - {"rational", "integer"} <= set(subject.capabilities.features):
        return False
    return any(ladder_catches(subject))


def drawn(source, stratum, count):
    """A kind of greeting, or a reasoner, and so many of the faults that fit it."""
    while True:
        if stratum == "meaning":
            kind, pool = source.choice(list(GREETINGS)), OF_MEANING
        else:
            kind = source.choice(OF_ALGORITHM).partition(".")[0]
            pool = [name for name in OF_ALGORITHM if name.startswith(f"{kind}.")]
            pool += [] if stratum == "algorithm" else OF_MEANING + OF_SIZE
        chosen = [source.choice(OF_SIZE)] if stratum == "size" else []
        if chosen and not shows(chosen[0], kind):
            continue
        for fault in source.sample(pool, len(pool)):
            if len(chosen) < count and fault not in chosen and shows(fault, kind):
                chosen.append(fault)
        if len(chosen) == count:
            return kind, chosen


def sample(seed, stratum, count, index):
    """Each has its own seed, so that it is the same with any number of runs and jobs."""
    return drawn(random.Random(f"{seed}-{stratum}-{count}-{index}"), stratum, count)


def subject_with(kind, *faults):
    subject = implementation(*named(kind, *faults), **GREETINGS.get(kind, {}))
    subject.timeout = 1  # Some faults send a reasoner round in circles.
    return subject


def faults_in(result, kind, faults):
    """Those that fail a finding's case alone. If none does, it takes several together."""
    if result.threshold and result.exception == "RecursionError":
        # The least size that overflows the stack depends on how deep the caller is.
        larger = result.threshold.larger
        return [f for f in faults if afresh(subject_with(kind, f), larger).of_sort(result.sort)]
    alone = {f: afresh(subject_with(kind, f), result.case, result.earlier) for f in faults}
    return [fault for fault in faults if alone[fault].outcome.is_failure]


def how_many_shown(faults, behind):
    """The most faults that can each have a finding of its own."""
    return max(
        sum(fault in found for fault, found in zip(faults, order, strict=False))
        for order in permutations([*behind, *[()] * len(faults)], len(faults))
    )


def measure(seed, stratum, count, index):
    """Print a run, and give its numbers of findings and of faults shown."""
    kind, faults = sample(seed, stratum, count, index)
    # A collection among all that is cached would take long enough to pass for a time-out.
    gc.collect()
    gc.freeze()
    began = time.process_time()
    report = check(subject_with(kind, *faults))
    seconds = time.process_time() - began
    behind = [faults_in(finding.result, kind, faults) for finding in report.findings]
    shown = how_many_shown(faults, behind)
    lines = [f"{len(behind)} findings show {shown} of {' '.join(faults)} ({kind}), {seconds:.0f} s"]
    for finding, causes in zip(report.findings, behind, strict=True):
        lines.append(f"      {finding.headline}: {' '.join(causes) or 'several together'}")
    print("\n".join(lines), flush=True)
    return len(behind), shown


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the sample")
    parser.add_argument(
        "--runs", type=int, default=20, help="for each stratum and number of faults"
    )
    parser.add_argument("--strata", nargs="*", default=["any", "meaning", "algorithm", "size"])
    parser.add_argument("--faults", nargs="*", type=int, default=[1, 3])
    parser.add_argument("--jobs", type=int, help="runs at once; one for each processor by default")
    options = parser.parse_args()
    with ProcessPoolExecutor(options.jobs) as pool:
        for stratum, count in product(options.strata, options.faults):
            measure_one = partial(measure, options.seed, stratum, count)
            runs = list(pool.map(measure_one, range(options.runs)))
            findings = Counter(found for found, _ in runs)
            spread = ", ".join(f"{found} in {findings[found]}" for found in sorted(findings))
            print(
                f"== {count} of {stratum}, {len(runs)} runs: findings {spread}; every fault shown "
                f"in {sum(shown == count for _, shown in runs)}, "
                f"and each just once in {runs.count((count, count))}\n",
                flush=True,
            )


if __name__ == "__main__":
    main()
