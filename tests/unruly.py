"""Adapters that misbehave in every way but their answers: `python unruly.py HOW [FILE]`."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

HOW = sys.argv[1]
GREETING = {
    "hello": 1,
    "name": "<unruly>\x1b[2J",
    "asks": ["consistent"],
    "features": ["rational"],
    "max_points": 1,
}


def say(message):
    print(json.dumps(message), flush=True)


if HOW == "parent":
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(120)"])
    with open(sys.argv[2], "a") as pids:
        print(os.getpid(), child.pid, file=pids)

remembered = {}
for line in sys.stdin:
    message = json.loads(line)
    if "hello" in message:
        say(GREETING | ({"asks": ["consistant"]} if HOW == "misspelt" else {}))
        continue
    constraints = message["problem"]["constraints"]
    reply = {
        "id": message["id"],
        "consistent": all(c["in"][0]["ge"] <= 0 <= c["in"][0]["le"] for c in constraints),
    }
    if HOW in ("mute", "parent"):
        time.sleep(120)
    elif HOW == "crash" and len(constraints) > 2:
        sys.exit("the stack of my solver overflowed")
    elif HOW == "chatty":
        print("thinking…")
    elif HOW == "endless":
        while True:
            sys.stdout.write("x" * 2**16)
    elif HOW == "noisy":
        print("warning " * 20_000, file=sys.stderr)
    elif HOW == "hang" and len(constraints) > 2:
        time.sleep(120)
    elif HOW == "once" and constraints and not os.path.exists("has failed"):
        Path("has failed").touch()
        reply["consistent"] = not reply["consistent"]
    elif HOW == "stale":
        reply["consistent"] = remembered.setdefault(len(constraints), reply["consistent"])
    elif HOW == "spaced":
        print(f'{{ "took" : 0.10, "consistent" : true, "id" : {message["id"]} }}', flush=True)
        continue
    elif HOW == "slow":
        Path(sys.argv[2], str(os.getppid())).touch()
        time.sleep(0.005)
    changes = {
        "id": {"id": "x"},
        "shape": {"consistent": "yes"},
        "error": {"error": "no"},
        "shy": {"unsupported": "no"},
    }
    say(reply | changes.get(HOW, {}))
