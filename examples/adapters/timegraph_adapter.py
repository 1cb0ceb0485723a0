"""timegraph, which orders points and gives no verdict.

So it is sent only orders that have a solution, and is held to soundness: whatever relation it
reports must hold in every solution.
"""

from itertools import combinations

from protocol import serve
from timegraph.timegraph import TimeGraph

# Each of its predicates, with what "p PREDICATE q" says of q - p.
RANGES = {
    "before": {"ge": 0},
    "before-1": {"gt": 0},
    "after": {"le": 0},
    "after-1": {"lt": 0},
    "equal": {"ge": 0, "le": 0},
    "same-time": {"ge": 0, "le": 0},
    "before-0": {"ge": 0, "le": 0},
    "after-0": {"ge": 0, "le": 0},
    "unknown": {},
}


def answer(request):
    points, graph = request["problem"]["points"], TimeGraph()
    for constraint in request["problem"]["constraints"]:
        predicate = next(name for name in RANGES if [RANGES[name]] == constraint["in"])
        if predicate != "unknown":
            graph.enter(constraint["from"], predicate, constraint["to"])
    for point in points:
        if graph.time_point(point) is None:
            graph.add_single(point)
    pairs = combinations(points, 2)
    return {
        "network": [{"from": p, "to": q, "in": [RANGES[graph.relation(p, q)]]} for p, q in pairs]
    }


serve(
    {
        "name": "timegraph",
        "asks": ["network"],
        "features": ["rational", "strict", "unbounded"],
        "only": ["orders", "consistent", "distinct_ends"],
        "strength": "sound",
    },
    answer,
)
