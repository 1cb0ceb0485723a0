"""Serve one subject as an adapter: `python -m reasoners NAME`."""

import json
import sys

from . import SUBJECTS


def main():
    if len(sys.argv) != 2 or sys.argv[1] not in SUBJECTS:
        print("usage: python -m reasoners NAME, one of:", *SUBJECTS, sep="\n  ", file=sys.stderr)
        return 2
    subject = SUBJECTS[sys.argv[1]]
    answer = subject.start()
    for line in sys.stdin.buffer:
        if line.strip():
            request = json.loads(line)
            print(
                json.dumps(subject.greeting if "hello" in request else answer(request)), flush=True
            )
    return 0


if __name__ == "__main__":
    sys.exit(main())
