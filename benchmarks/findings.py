"""How many findings one run gives, for a reasoner with one planted fault and with three.

A sample is drawn by its seed from the faults of `tests/faults`: first one fault of the stratum,
and for a triple two more that fit the same reasoner and greeting. A fault fits if the run's own
generated cases catch it alone, so that each of the three is there to be found.
"""

import argparse
import random
import sys
import time
from collections import Counter
from functools import cache, lru_cache
from pathlib import Path

from ltcn_properties import check
from ltcn_properties.conformance import shards
from ltcn_properties.conformance.judging import comparing
from ltcn_ref.model.questions import ASKS, FEATURES

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from faults import REASONERS, WRAPPERS, implementation, meanings
from faults.catching import catches, generated

EXAMPLES = 300
OF_MEANING = [
    name for name, (answer, _) in WRAPPERS.items() if answer.__module__ == meanings.__name__
]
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


@cache
def shows(fault, kind):
    """Whether the generated cases of a run catch the fault alone."""
    found = next(catches(fault, examples=EXAMPLES, **GREETINGS.get(kind, {})), None)
    return found is not None and found[1].outcome != "timed out"


def drawn(source, stratum, count):
    """A kind of greeting, or a reasoner, and so many of the faults that fit it."""
    while True:
        if stratum == "meaning":
            kind, pool = source.choice(list(GREETINGS)), OF_MEANING
        else:
            kind = source.choice(OF_ALGORITHM).partition(".")[0]
            pool = [name for name in OF_ALGORITHM if name.startswith(f"{kind}.")]
        chosen = []
        for fault in source.sample(pool, len(pool)):
            if len(chosen) < count and shows(fault, kind):
                chosen.append(fault)
        if len(chosen) == count:
            return kind, chosen


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the sample")
    parser.add_argument(
        "--runs", type=int, default=15, help="for each stratum and number of faults"
    )
    parser.add_argument("--strata", nargs="*", default=["meaning", "algorithm"])
    parser.add_argument("--faults", nargs="*", type=int, default=[1, 3])
    options = parser.parse_args()
    for stratum in options.strata:
        for count in options.faults:
            source, shown = random.Random(f"{options.seed}/{stratum}/{count}"), Counter()
            for _ in range(options.runs):
                kind, faults = drawn(source, stratum, count)
                began = time.process_time()
                subject = implementation(*faults, **GREETINGS.get(kind, {}))
                subject.timeout = 1  # Some faults send a reasoner round in circles.
                report = check(subject, examples=EXAMPLES, ladder=False)
                shown[len(report.findings)] += 1
                seconds = time.process_time() - began
                print(f"{len(report.findings)} for {' '.join(faults)} ({kind}), in {seconds:.0f} s")
                for finding in report.findings:
                    print(f"      {finding.headline} {sorted(finding.needs)}", flush=True)
            spread = ", ".join(
                f"{runs} showed {findings}" for findings, runs in sorted(shown.items())
            )
            print(f"== {count} of {stratum}: {shown[count]} of {options.runs} right ({spread})\n")


if __name__ == "__main__":
    main()
