"""metacsp's QualitativeAllenSolver, which runs path consistency on a live network.

That decides a network of single relations, so by default only those are declared, and the verdict
must be exact. With --disjunctions it is held to path consistency, on its relations too. Adding
--single-pairs spares it a second constraint on a pair.
"""

import sys
from itertools import combinations

from metacsp.time.qualitative.qualitative_allen_interval_constraint import (
    QualitativeAllenIntervalConstraint,
)
from metacsp.time.qualitative.qualitative_allen_solver import QualitativeAllenSolver
from protocol import serve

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


class Live:
    """One solver, and the constraints that it can be given."""

    def __init__(self, problem):
        self.solver, names = QualitativeAllenSolver(), problem["intervals"]
        variables = self.solver.create_variables(len(names)) or []
        self.intervals = dict(zip(names, variables, strict=True))
        self.edges = [self.edge(constraint) for constraint in problem["constraints"]]

    def edge(self, constraint):
        types = (QualitativeAllenIntervalConstraint.Type[TYPES[r]] for r in constraint["allen"])
        edge = QualitativeAllenIntervalConstraint(*types)
        edge.from_, edge.to = (self.intervals[constraint[side]] for side in ("left", "right"))
        return edge

    def relations(self, left, right):
        network = self.solver.constraint_network
        edge = network.get_constraint(self.intervals[left], self.intervals[right])
        names = TYPES.values() if edge is None else [one.name for one in edge.types]
        return [relation for relation in TYPES if TYPES[relation] in names]

    def asked(self, is_consistent):
        relations = [
            {"left": a, "right": b, "allen": self.relations(a, b) if is_consistent else []}
            for a, b in combinations(self.intervals, 2)
        ]
        return {"consistent": is_consistent, "relations": relations}

    def step(self, step):
        if "add" in step:
            return self.solver.add_constraint(self.edges[step["add"]])
        if "retract" in step:
            self.solver.remove_constraint(self.edges[step["retract"]])
            return None
        return self.asked(self.solver.propagate())


def answer(request):
    reply = {}
    if request["ask"] != ["history"]:
        live = Live(request["problem"])
        reply = live.asked(live.solver.add_constraints(*live.edges))
    if "history" in request["ask"]:
        live = Live(request["problem"])
        reply["history"] = [live.step(step) for step in request["history"]]
    return reply


greeting = {
    "name": "metacsp",
    "asks": ["consistent", "history"],
    "steps": ["retract"],
    "features": ["rational", "allen"],
    "only": ["relations", "distinct_ends", "nonempty"],
    # Its propagation is slow, and a history runs it at every step.
    "max_points": 12,
}
if "--disjunctions" in sys.argv:
    greeting["asks"].append("relations")
    greeting["features"].append("disjunction")
    greeting["strength"] = "path_consistent"
if "--single-pairs" in sys.argv:
    greeting["only"].append("single_pairs")
serve(greeting, answer)
