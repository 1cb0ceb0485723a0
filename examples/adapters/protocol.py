"""What the Python adapters in this folder share: the loop, and the reading of plain bounds."""

import json
import sys
import traceback
from fractions import Fraction


def serve(greeting, answer):
    """Greet, and then reply to each request with what `answer` gives for it."""
    for line in sys.stdin:
        message = json.loads(line)
        if "hello" in message:
            reply = {"hello": 1, **greeting}
        else:
            reply = {"id": message["id"], **_guarded(answer, message)}
        print(json.dumps(reply, default=str), flush=True)


def _guarded(answer, request):
    try:
        return answer(request)
    except Exception as error:
        traceback.print_exc()
        return {"error": f"{type(error).__name__}: {error}"}


def edges(constraint):
    """A constraint with one closed range, as edges (p, q, w) that each say q - p <= w."""
    p, q, (bounds,) = constraint["from"], constraint["to"], constraint["in"]
    if "le" in bounds:
        yield p, q, Fraction(bounds["le"])
    if "ge" in bounds:
        yield q, p, -Fraction(bounds["ge"])


def distance(p, q, forwards, backwards):
    """One pair of a reply, from the lengths of the shortest paths between its points."""
    bounds = {"ge": -backwards, "le": forwards}
    finite = {key: end for key, end in bounds.items() if abs(end) != float("inf")}
    return {"from": p, "to": q, "in": [finite]}
