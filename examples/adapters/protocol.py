"""The loop that the Python adapters in this folder share."""

import json
import sys


def serve(greeting, answer):
    """Greet, and then reply to each request with what `answer` gives for its problem."""
    for line in sys.stdin:
        message = json.loads(line)
        if "hello" in message:
            reply = {"hello": 1, **greeting}
        else:
            reply = {"id": message["id"], **answer(message["problem"])}
        print(json.dumps(reply), flush=True)
