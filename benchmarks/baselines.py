"""The short scripts that the engines are measured against. None of them calls an engine."""

from itertools import combinations, permutations, product

import networkx
from pysat.solvers import Glucose4

from ltcn_ref.encoding.end_orders import ORDERS
from ltcn_ref.model import RELATIONS

_RELATION = {orders: relation for relation, orders in ORDERS.items()}


def _ends(a, b):
    """The four pairs of ends of two intervals, where interval k has the points 2k and 2k + 1."""
    return product((2 * a, 2 * a + 1), (2 * b, 2 * b + 1))


def relations_by_direct_sat(problem, every=1):
    """One Boolean for each p < q, transitivity on all triples, and a call for each new relation."""
    number = {name: k for k, name in enumerate(problem.intervals)}
    size = 2 * len(number)
    before = [[p * size + q + 1 for q in range(size)] for p in range(size)]

    def literals(a, relation, b):
        found = []
        for (p, q), order in zip(_ends(a, b), ORDERS[relation], strict=True):
            if order == "=":
                found += [-before[p][q], -before[q][p]]
            else:
                found.append(before[p][q] if order == "<" else before[q][p])
        return found

    def relation_in(model, a, b):
        orders = (
            "<" if model[before[p][q] - 1] > 0 else ">" if model[before[q][p] - 1] > 0 else "="
            for p, q in _ends(a, b)
        )
        return _RELATION["".join(orders)]

    with Glucose4() as solver:
        for p, q in combinations(range(size), 2):
            solver.add_clause([-before[p][q], -before[q][p]])
        for p, q, r in permutations(range(size), 3):
            solver.add_clause([-before[p][r], before[p][q], before[q][r]])
        for start in range(0, size, 2):
            solver.add_clause([before[start][start + 1]])
        for formula in (constraint.formula for constraint in problem.constraints):
            a, b = number[formula.left], number[formula.right]
            for relation in RELATIONS:
                if relation not in formula.relations:
                    solver.add_clause([-literal for literal in literals(a, relation, b)])
        seen = {pair: set() for pair in list(combinations(number.values(), 2))[::every]}
        for (a, b), relation in product(seen, RELATIONS):
            if relation in seen[a, b]:
                continue
            if solver.solve(literals(a, relation, b)):
                model = solver.get_model()
                for pair, found in seen.items():
                    found.add(relation_in(model, *pair))
            else:
                solver.add_clause([-literal for literal in literals(a, relation, b)])
    return [tuple(r for r in RELATIONS if r in found) for found in seen.values()]


def relations_by_bit_sets(problem):
    """Warshall's closure of < and ≤ on the ends, for a consistent network of single relations."""
    number = {name: k for k, name in enumerate(problem.intervals)}
    size = 2 * len(number)
    weak, strict = [1 << p for p in range(size)], [0] * size
    orders = [(start, "<", start + 1) for start in range(0, size, 2)]
    for formula in (constraint.formula for constraint in problem.constraints):
        ends = _ends(number[formula.left], number[formula.right])
        orders += [(p, o, q) for (p, q), o in zip(ends, ORDERS[formula.relations[0]], strict=True)]
    for p, order, q in orders:
        early, late = (q, p) if order == ">" else (p, q)
        weak[early] |= 1 << late
        if order == "=":
            weak[late] |= 1 << early
        else:
            strict[early] |= 1 << late
    for via in range(size):
        bit = 1 << via
        for p in range(size):
            if weak[p] & bit:
                strict[p] |= weak[via] if strict[p] & bit else strict[via]
                weak[p] |= weak[via]

    def possible(p, q):
        if weak[p] >> q & 1:
            return "<" if strict[p] >> q & 1 else "=" if weak[q] >> p & 1 else "<="
        if weak[q] >> p & 1:
            return ">" if strict[q] >> p & 1 else "=>"
        return "<=>"

    known, found = {}, []
    for a, b in combinations(number.values(), 2):
        key = tuple(possible(p, q) for p, q in _ends(a, b))
        if key not in known:
            known[key] = tuple(r for r in RELATIONS if all(map(str.__contains__, key, ORDERS[r])))
        found.append(known[key])
    return found


def windows_by_networkx(problem):
    """Bellman and Ford's method from the origin and to it, for closed bounds that reach it all."""
    graph, origin = networkx.DiGraph(), problem.origin
    graph.add_weighted_edges_from((point, origin, 0) for point in problem.points)
    for formula in (constraint.formula for constraint in problem.constraints):
        p, q, (values,) = formula.source, formula.target, formula.ranges
        for tail, head, weight in ((p, q, values.upper), (q, p, -values.lower)):
            if not graph.has_edge(tail, head) or weight < graph[tail][head]["weight"]:
                graph.add_edge(tail, head, weight=weight)
    latest = networkx.single_source_bellman_ford_path_length(graph, origin)
    earliest = networkx.single_source_bellman_ford_path_length(graph.reverse(copy=False), origin)
    return [(-earliest[point], latest[point]) for point in problem.points if point != origin]
