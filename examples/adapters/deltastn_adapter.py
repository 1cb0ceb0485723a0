"""unified-planning's DeltaSTN. It takes any number type: Fractions here, or floats with --floats.

With floats it rounds, which is the caller's choice and not a bug of the library. They are limited
to a million, so that what is found is rounding in everyday numbers and not their size.
"""

import sys
from fractions import Fraction

from protocol import serve
from unified_planning.model.delta_stn import DeltaSimpleTemporalNetwork

FLOATS = "--floats" in sys.argv


def number(text):
    return None if text is None else float(Fraction(text)) if FLOATS else Fraction(text)


def answer(problem):
    network = DeltaSimpleTemporalNetwork()
    for constraint in problem["constraints"]:
        (bounds,) = constraint["in"]
        network.insert_interval(
            constraint["from"],
            constraint["to"],
            left_bound=number(bounds.get("ge")),
            right_bound=number(bounds.get("le")),
        )
    return {"consistent": network.check_stn()}


serve(
    {
        "name": "DeltaSTN" + " with floats" * FLOATS,
        "asks": ["consistent"],
        "features": ["rational", "unbounded", "fractions"],
        "max_magnitude": 10**6 if FLOATS else None,
    },
    answer,
)
