"""How soon generated cases alone catch each of the test suite's wrong implementations."""

import sys
from pathlib import Path

from ltcn_properties import Implementation
from ltcn_properties.generation.whole import seeded_case
from ltcn_properties.harness.checking import DEFAULT_EXAMPLES
from ltcn_properties.harness.comparing import try_case
from ltcn_properties.harness.findings import shrunk
from ltcn_properties.harness.outcomes import Outcome

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from faulty import FAULTS, is_small


def main():
    failed = 0
    print(f"{'fault':<36}{'cases':>6}{'constraints':>13}")
    for name in sys.argv[1:] or FAULTS:
        answer, greeting = FAULTS[name]
        subject = Implementation(answer, **greeting)
        for index in range(DEFAULT_EXAMPLES):
            result = try_case(subject, seeded_case(0, index, subject.capabilities))
            if result.outcome.is_failure:
                small = shrunk(subject, result, 20)
                size = len(small.case.problem.constraints)
                failed += small.outcome is not Outcome.WRONG or not is_small(name, small.case)
                print(
                    f"{name:<36}{index + 1:>6}{size:>13}  {small.outcome} {small.ask}", flush=True
                )
                break
        else:
            failed += 1
            print(f"{name:<36}{'missed':>6}", flush=True)
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
