"""How many faults the default check catches in reasoners written from the manual alone.

Each faulty reasoner of `reasoners` gets the cases of a default run until one fails. Each correct
one gets a whole default run, which must pass. Names on the command line choose some of them.
"""

import os
import sys
import time
from pathlib import Path

from ltcn_properties import check
from ltcn_properties.conformance.adapters import Command
from ltcn_properties.conformance.checking import CASES_FOR_ONE_START, DEFAULT_EXAMPLES
from ltcn_properties.conformance.generation.corpus import corpus_cases
from ltcn_properties.conformance.generation.seeded import seeded_case
from ltcn_properties.conformance.judging.comparing import try_case
from reasoners import SUBJECTS

SEED = int(os.environ.get("SEED", "0"))


def first_failure(command):
    """Generated cases come first here, to show what they catch without the corpus."""
    with Command(command) as adapter:
        adapter.greet()
        for index in range(DEFAULT_EXAMPLES):
            if index % CASES_FOR_ONE_START == 0:
                adapter.reset()
            result = try_case(adapter, seeded_case(SEED, index, adapter.capabilities))
            if result.outcome.is_failure:
                return f"case {index + 1}: {result.outcome} {result.ask}"
        adapter.reset()
        for case in corpus_cases(adapter.capabilities):
            if (result := try_case(adapter, case)).outcome.is_failure:
                return f"the corpus: {result.outcome} {result.ask}"
    return None


def main():
    os.chdir(Path(__file__).parent)
    faulty = caught = correct = passed = 0
    for name in sys.argv[1:] or SUBJECTS:
        command, started = [sys.executable, "-m", "reasoners", name], time.monotonic()
        if SUBJECTS[name].is_faulty:
            found = first_failure(command)
            faulty, caught = faulty + 1, caught + bool(found)
            print(f"{name:<48}{found or 'MISSED'}", flush=True)
        else:
            report = check(command, seed=SEED)
            correct, passed = correct + 1, passed + report.passed
            print(f"{name:<48}{report.summary()}, {time.monotonic() - started:.0f} s", flush=True)
    print(f"{caught} of {faulty} faults were caught; {passed} of {correct} correct ones passed.")
    return caught < faulty or passed < correct


if __name__ == "__main__":
    sys.exit(main())
