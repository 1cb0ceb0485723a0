"""unified-planning's DeltaSTN. It takes any number type: Fractions here, or floats with --floats.

With floats it rounds, which is the caller's choice and not a bug of the library. They are limited
to a million, so that what is found is rounding in everyday numbers and not their size. Adding
--tolerance declares that rounding, and gives the network the same epsilon.

A planner backtracks by keeping copies of the network, and so does a history here. It has no way
to retract a constraint.
"""

import sys
from fractions import Fraction

from protocol import serve
from unified_planning.model.delta_stn import DeltaSimpleTemporalNetwork

FLOATS = "--floats" in sys.argv
TOLERANCE = 1e-6 if "--tolerance" in sys.argv else 0


def number(text):
    if text is None:
        return None
    return float(Fraction(text)) if FLOATS else Fraction(text)


def with_constraint(network, constraint):
    (bounds,) = constraint["in"]
    copy = network.copy_stn()
    copy.insert_interval(
        constraint["from"],
        constraint["to"],
        left_bound=number(bounds.get("ge")),
        right_bound=number(bounds.get("le")),
    )
    return copy


def asked(network, points):
    if not network.check_stn():
        return {"consistent": False, "solution": None}
    # It knows only the points that a constraint has named.
    times = {point: network.get_stn_model(point) if point in network else 0 for point in points}
    return {"consistent": True, "solution": times}


def history(network, request):
    problem, pushed = request["problem"], []
    for step in request["history"]:
        entry = None
        if "add" in step:
            tried = with_constraint(network, problem["constraints"][step["add"]])
            entry = tried.check_stn()
            if entry:
                network = tried
        elif "push" in step:
            pushed.append(network)
        elif "pop" in step:
            network = pushed.pop()
        else:
            entry = asked(network, problem["points"])
        yield entry


def answer(request):
    network = empty = DeltaSimpleTemporalNetwork(epsilon=TOLERANCE)
    for constraint in request["problem"]["constraints"]:
        network = with_constraint(network, constraint)
    reply = asked(network, request["problem"]["points"])
    if "history" in request["ask"]:
        reply["history"] = list(history(empty, request))
    return reply


serve(
    {
        "name": "DeltaSTN with floats" if FLOATS else "DeltaSTN",
        "asks": ["consistent", "solution", "history"],
        "steps": ["push"],
        "features": ["rational", "unbounded", "fractions"],
        "max_magnitude": 10**6 if FLOATS else None,
        "tolerance": TOLERANCE,
    },
    answer,
)
