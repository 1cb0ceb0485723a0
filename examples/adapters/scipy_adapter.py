"""scipy's `csgraph.floyd_warshall`, or another of its methods: `scipy_adapter.py johnson`.

It computes in floats, so the greeting has a tolerance. A matrix has one cell for each ordered
pair, so it takes each pair once.
"""

import sys
from itertools import combinations

import numpy
from protocol import distance, edges, serve
from scipy.sparse import csgraph

METHOD = sys.argv[1] if sys.argv[1:] else "floyd_warshall"


def answer(request):
    points = request["problem"]["points"]
    matrix = numpy.full((len(points), len(points)), numpy.inf)
    for constraint in request["problem"]["constraints"]:
        for p, q, weight in edges(constraint):
            cell = points.index(p), points.index(q)
            # Both ends of a range from a point to itself fall on the same cell.
            matrix[cell] = min(matrix[cell], float(weight))
    pairs = list(combinations(enumerate(points), 2))
    try:
        lengths = getattr(csgraph, METHOD)(csgraph.csgraph_from_dense(matrix, numpy.inf))
    except csgraph.NegativeCycleError:
        network = [{"from": p, "to": q, "in": []} for (_, p), (_, q) in pairs]
        return {"consistent": False, "network": network}
    network = [distance(p, q, lengths[i, j], lengths[j, i]) for (i, p), (j, q) in pairs]
    return {"consistent": True, "network": network}


serve(
    {
        "name": f"scipy {METHOD}",
        "asks": ["consistent", "network"],
        "features": ["rational", "unbounded", "fractions"],
        "only": ["single_pairs"],
        "tolerance": 1e-6,
    },
    answer,
)
