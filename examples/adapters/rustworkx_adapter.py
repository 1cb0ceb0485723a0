"""rustworkx's `digraph_floyd_warshall_numpy`, or another method: `rustworkx_adapter.py dicts`.

It computes in floats, so the greeting has a tolerance. Floyd and Warshall's method shows a negative
cycle as a negative distance from a point to itself. Each reply carries the same call as a script,
which a report quotes.
"""

import math
import sys
from itertools import combinations

import rustworkx
from protocol import distance, edges, serve

METHODS = {"numpy": "digraph_floyd_warshall_numpy", "dicts": "digraph_floyd_warshall"}
METHOD = METHODS[sys.argv[1] if sys.argv[1:] else "numpy"]


def answer(request):
    points = request["problem"]["points"]
    place = {point: k for k, point in enumerate(points)}
    weighted = [
        (place[p], place[q], float(weight))
        for constraint in request["problem"]["constraints"]
        for p, q, weight in edges(constraint)
    ]
    graph = rustworkx.PyDiGraph()
    graph.add_nodes_from(points)
    graph.add_edges_from(weighted)
    found = getattr(rustworkx, METHOD)(graph, weight_fn=float)

    def length(p, q):
        row = found[place[p]]
        return row[place[q]] if METHOD.endswith("numpy") or place[q] in row else math.inf

    holds = all(length(point, point) >= 0 for point in points)
    reply = {"consistent": holds, "network": None, "reproduction": script(points, weighted)}
    if holds and "network" in request["ask"]:
        pairs = combinations(points, 2)
        reply["network"] = [distance(p, q, length(p, q), length(q, p)) for p, q in pairs]
    return reply


def script(points, weighted):
    return (
        "import rustworkx\n"
        "graph = rustworkx.PyDiGraph()\n"
        f"graph.add_nodes_from({points!r})\n"
        f"graph.add_edges_from({weighted!r})\n"
        f"print(rustworkx.{METHOD}(graph, weight_fn=float))"
    )


serve(
    {
        "name": f"rustworkx {METHOD}",
        "version": rustworkx.__version__,
        "asks": ["consistent", "network"],
        "features": ["rational", "unbounded", "fractions"],
        "tolerance": 1e-6,
    },
    answer,
)
