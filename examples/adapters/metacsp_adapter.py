"""metacsp's QualitativeAllenSolver, which runs path consistency.

That decides a network of single relations, so by default only those are declared, and the verdict
must be exact. On disjunctions it may miss an inconsistency, which is a limit and not a bug: with
--disjunctions they are declared, and so is `approximate`.
"""

import sys

from metacsp.time.qualitative.qualitative_allen_interval_constraint import (
    QualitativeAllenIntervalConstraint,
)
from metacsp.time.qualitative.qualitative_allen_solver import QualitativeAllenSolver
from protocol import serve

DISJUNCTIONS = "--disjunctions" in sys.argv
TYPES = {
    "b": "Before",
    "bi": "After",
    "m": "Meets",
    "mi": "MetBy",
    "o": "Overlaps",
    "oi": "OverlappedBy",
    "s": "Starts",
    "si": "StartedBy",
    "d": "During",
    "di": "Contains",
    "f": "Finishes",
    "fi": "FinishedBy",
    "e": "Equals",
}


def answer(problem):
    constraints = problem["constraints"]
    if any("allen" not in c or c["left"] == c["right"] for c in constraints):
        return {"unsupported": "only relations between two different intervals"}
    solver, names = QualitativeAllenSolver(), problem["intervals"]
    intervals = dict(zip(names, solver.create_variables(len(names)) or [], strict=True))
    for constraint in constraints:
        types = (QualitativeAllenIntervalConstraint.Type[TYPES[r]] for r in constraint["allen"])
        edge = QualitativeAllenIntervalConstraint(*types)
        edge.from_, edge.to = intervals[constraint["left"]], intervals[constraint["right"]]
        if not solver.add_constraint(edge):
            return {"consistent": False}
    return {"consistent": True}


serve(
    {
        "name": "metacsp",
        "asks": ["consistent"],
        "features": ["rational", "allen"] + ["disjunction"] * DISJUNCTIONS,
        "approximate": DISJUNCTIONS,
    },
    answer,
)
