"""networkx's shortest paths, in Fractions. A multigraph takes repeated pairs as they come.

The verdict is `negative_edge_cycle`'s, the network `floyd_warshall`'s, and the core is the cycle
that `find_negative_cycle` gives.
"""

from itertools import combinations, pairwise

import networkx
from protocol import distance, edges, serve

SOURCE = ("not a point",)


def core(graph):
    # The search needs a node that reaches all the others.
    reaching = graph.copy()
    reaching.add_node(SOURCE)
    reaching.add_edges_from(((SOURCE, point) for point in graph), weight=0)
    try:
        cycle = networkx.find_negative_cycle(reaching, SOURCE)
    except networkx.NetworkXError as error:
        if "No negative cycles" in str(error):
            return None
        raise
    # A cycle is a list of nodes, so every constraint along it is named.
    return sorted({edge["index"] for p, q in pairwise(cycle) for edge in graph[p][q].values()})


def network(graph, is_consistent):
    if not is_consistent:
        return [{"from": p, "to": q, "in": []} for p, q in combinations(graph, 2)]
    lengths = networkx.floyd_warshall(graph)
    return [distance(p, q, lengths[p][q], lengths[q][p]) for p, q in combinations(graph, 2)]


def answer(request):
    graph = networkx.MultiDiGraph()
    graph.add_nodes_from(request["problem"]["points"])
    for index, constraint in enumerate(request["problem"]["constraints"]):
        for p, q, weight in edges(constraint):
            graph.add_edge(p, q, weight=weight, index=index)
    reply = {"consistent": not networkx.negative_edge_cycle(graph)}
    if "network" in request["ask"]:
        reply["network"] = network(graph, reply["consistent"])
    if "core" in request["ask"]:
        reply["core"] = core(graph)
    return reply


serve(
    {
        "name": "networkx",
        "asks": ["consistent", "network", "core"],
        "features": ["rational", "unbounded", "fractions"],
        # It adds a float infinity to each length, which overflows past the range of floats.
        "max_magnitude": 10**300,
    },
    answer,
)
