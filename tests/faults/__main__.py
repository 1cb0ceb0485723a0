"""An adapter with the faults that are named on the command line; `right` has none."""

import json
import sys
from pathlib import Path

sys.path[0] = str(Path(__file__).parent.parent)

from faults import Faulty  # noqa: E402

faulty = Faulty(*sys.argv[1:])
for line in sys.stdin:
    message = json.loads(line)
    if "hello" in message:
        reply = {"hello": 1, "name": " ".join(sys.argv[1:])} | faulty.greeting
    else:
        reply = {"id": message["id"]} | faulty(message)
    print(json.dumps(reply), flush=True)
