"""The findings of docs/results.md, each by calling its library with no adapter in between.

Every line gives what is right, and then what the installed version does.
"""

import multiprocessing
from importlib.metadata import version

import networkx
import numpy
import rustworkx
from metacsp.time.qualitative.qualitative_allen_interval_constraint import (
    QualitativeAllenIntervalConstraint as Relation,
)
from metacsp.time.qualitative.qualitative_allen_solver import QualitativeAllenSolver
from scipy.sparse import csgraph
from tieval.closure import temporal_closure
from tieval.links import TLink
from timegraph.timegraph import TimeGraph
from unified_planning.model.delta_stn import DeltaSimpleTemporalNetwork


def negative_cycle(edges):
    graph = networkx.DiGraph()
    graph.add_weighted_edges_from(edges)
    return networkx.find_negative_cycle(graph, edges[0][0])


def networkx_zero_cycle():
    """networkx: the one negative cycle is a, b, a; the loop at a weighs 0"""
    return negative_cycle([("a", "b", -1), ("b", "a", 0), ("a", "a", 0)])


def networkx_not_found():
    """networkx: there is a negative cycle, through a, b and c"""
    return negative_cycle(
        [("b", "z", 3), ("b", "c", 2), ("c", "z", 0), ("a", "b", -3), ("c", "a", -2)]
    )


def scipy_self_loop():
    """scipy: a loop of weight -1 raises NegativeCycleError, as it does in johnson"""
    return csgraph.floyd_warshall(numpy.array([[-1.0]])).tolist()


def scipy_johnson_hangs():
    """scipy: johnson ends on a cycle of weight 0, given in floats"""
    matrix = [[numpy.inf, -0.029, 0], [1, numpy.inf, 0.018], [0.011, 0, numpy.inf]]
    graph = csgraph.csgraph_from_dense(numpy.array(matrix), numpy.inf)
    with multiprocessing.Pool(1) as pool:
        return pool.apply_async(csgraph.johnson, (graph,)).get(timeout=3).tolist()


def rustworkx_self_loop():
    """rustworkx: a loop of weight -1 gives a negative distance, as in digraph_floyd_warshall"""
    graph = rustworkx.PyDiGraph()
    graph.add_edge(graph.add_node("a"), 0, -1.0)
    return rustworkx.digraph_floyd_warshall_numpy(graph, weight_fn=float).tolist()


def tieval_joined_names():
    """tieval: a before b_c, and a_b before c, are two links"""
    return temporal_closure({TLink("a", "b_c", "BEFORE"), TLink("a_b", "c", "BEFORE")})


def timegraph_unrelated():
    """timegraph: if a and b are only both before c, their relation is unknown"""
    graph = TimeGraph()
    graph.enter("a", "before", "c")
    graph.enter("b", "before", "c")
    return graph.relation("a", "b")


def timegraph_equal():
    """timegraph: b at or after a, and then a equal to b, is accepted"""
    graph = TimeGraph()
    graph.enter("b", "after", "a")
    return graph.enter("a", "equal", "b")


def before(first, second):
    relation = Relation(Relation.Type.Before)
    relation.from_, relation.to = first, second
    return relation


def metacsp_two_on_a_pair():
    """metacsp: A before B with B before A is rejected"""
    solver = QualitativeAllenSolver()
    a, b = solver.create_variables(2)
    return solver.add_constraints(before(a, b), before(b, a))


def metacsp_last_retraction():
    """metacsp: once its only constraint is removed, no relation is left on the pair"""
    solver = QualitativeAllenSolver()
    a, b = solver.create_variables(2)
    solver.add_constraint(only := before(a, b))
    solver.remove_constraint(only)
    left = solver.constraint_network.get_constraint(a, b)
    return left and [relation.name for relation in left.types]


def deltastn_floats():
    """unified-planning: 0.1 + 0.7 = 0.8 is consistent, though not in floats"""
    network = DeltaSimpleTemporalNetwork()
    for p, q, distance in (("a", "b", 0.1), ("b", "c", 0.7), ("a", "c", 0.8)):
        network.insert_interval(p, q, left_bound=distance, right_bound=distance)
    return network.check_stn()


CALLS = (
    networkx_zero_cycle,
    networkx_not_found,
    scipy_self_loop,
    scipy_johnson_hangs,
    rustworkx_self_loop,
    tieval_joined_names,
    timegraph_unrelated,
    timegraph_equal,
    metacsp_two_on_a_pair,
    metacsp_last_retraction,
    deltastn_floats,
)

if __name__ == "__main__":
    for call in CALLS:
        library, _, right = call.__doc__.partition(": ")
        try:
            seen = f"returns {call()!r}"
        except Exception as error:
            seen = f"raises {error!r}"
        print(f"{library} {version(library)}: {right}. It {seen}.")
