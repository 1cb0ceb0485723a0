"""Path consistency on distances: on the hull of each constraint, and on whole sets of ranges."""

from collections import deque
from itertools import combinations, permutations, product

from faults.chordal import clash, relax
from faults.common import Grid, family, no_paths, right
from ltcn_ref import RangeSet
from ltcn_ref.model import Answer, Distance, Range
from ltcn_ref.protocol import answer_to_json, request_from_json


class Hulls:
    """A queue of the pairs that have changed."""

    def __init__(self, faults):
        self.faults = faults

    def read(self, grid, constraints):
        dist = no_paths(grid.size)
        for one in constraints:
            each = [grid.range_edges(one, bounds) for bounds in one["in"]]
            for u, v in {edge[:2] for edges in each for edge in edges}:
                weights = [[w for p, q, w in edges if (p, q) == (u, v)] for edges in each]
                if all(weights):
                    widest = max(map(min, weights))
                    dist[u][v] = widest if dist[u][v] is None else min(dist[u][v], widest)
        return dist

    def answer(self, request):
        grid = Grid(request)
        dist, points = self.read(grid, request["problem"]["constraints"]), range(grid.size)
        queue = deque(combinations(points, 2))
        if "one-pass" not in self.faults:
            queue = deque((u, v) for u, v in queue if (dist[u][v], dist[v][u]) != (None, None))
        while queue and all(dist[u][u] >= 0 for u in points):
            a, b = queue.popleft()
            for k, (i, j) in product(points, ((a, b), (b, a))):
                steps = [(i, k, j)] if "one-pass" in self.faults else [(i, j, k), (k, i, j)]
                for p, via, q in steps:
                    if "stated-pairs-only" in self.faults and dist[p][q] is None:
                        continue
                    is_lost = "requeues-one-way" in self.faults and p > q
                    is_lost |= not self.faults.isdisjoint({"one-pass", "stated-pairs-only"})
                    pair = (min(p, q), max(p, q))
                    if relax(dist, p, via, q) and not is_lost and pair not in queue:
                        queue.append(pair)
        is_empty = any(clash(dist, u, v) for u, v in product(points, repeat=2))
        return {"consistent": not is_empty, "network": grid.network(None if is_empty else dist)}


class Ranges:
    """Dechter, Meiri and Pearl's PC-2, which is not exact. Without its fault, it is the search."""

    ROUNDS = 8

    def __init__(self, faults):
        self.answer = self.propagate if faults else right

    def propagate(self, request):
        problem, question = request_from_json(request)
        points = problem.points
        known = {pair: RangeSet([Range()], integer=True) for pair in permutations(points, 2)}
        known |= {(p, p): RangeSet([Range(0, 0)], integer=True) for p in points}

        def narrow(p, q, values):
            before = known[p, q]
            known[p, q] &= values
            known[q, p] &= -values
            return known[p, q] != before

        for one in (constraint.formula for constraint in problem.constraints):
            narrow(one.source, one.target, RangeSet(one.ranges, integer=True))
        pairs = list(combinations(points, 2))
        triples = [(p, k, q) for k in points for p, q in pairs if k not in (p, q)]
        for _ in range(self.ROUNDS):
            if not sum(narrow(p, q, known[p, k] + known[k, q]) for p, k, q in triples):
                break
        holds = all(known.values())
        network = tuple(Distance(*pair, known[pair].ranges if holds else ()) for pair in pairs)
        return answer_to_json(Answer(asks=question.asks, consistent=holds, network=network))


family(
    "hulls",
    Hulls,
    {
        "asks": ["consistent", "network"],
        "features": ["rational", "integer", "strict", "unbounded", "fractions", "disjunction"],
        "strength": "path_consistent",
        "only": ["nonempty", "distinct_ends"],
        "max_points": 12,
    },
    "Path consistency on the hull of each constraint.",
    {
        "one-pass": "Revises each pair once.",
        "requeues-one-way": "Queues a changed pair only if its indices are in order.",
        "stated-pairs-only": "Revises only the pairs that have a bound, and each once.",
    },
)
family(
    "ranges",
    Ranges,
    {"asks": ["consistent"], "features": ["integer", "unbounded", "disjunction"], "max_points": 7},
    "A solver for sets of ranges.",
    {"no-search": "Passes path consistency off as exact."},
)
