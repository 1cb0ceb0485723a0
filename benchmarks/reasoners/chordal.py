"""Chordal methods: a minimum-degree triangulation, DPC, P3C, and then all pairs as in Snowball."""

from itertools import combinations, pairwise, permutations

from .common import Grid, family, no_paths


def relax(dist, i, k, j):
    """Shorten the path from i to j by way of k, and say whether that helped."""
    first, second = dist[i][k], dist[k][j]
    if first is None or second is None:
        return False
    if dist[i][j] is not None and dist[i][j] <= first + second:
        return False
    dist[i][j] = first + second
    return True


def clash(dist, i, j):
    return dist[i][j] is not None and dist[j][i] is not None and dist[i][j] + dist[j][i] < 0


class Chordal:
    def __init__(self, fault):
        self.fault = fault
        self.triangulations = {}

    def triangulate(self, graph):
        """The points in order of elimination, each with its neighbours that go later."""
        key = tuple(frozenset(near) for near in graph)
        if self.fault == "cache-by-degrees":
            key = tuple(len(near) for near in graph)
        if key in self.triangulations:
            return self.triangulations[key]
        left = {v: set(near) for v, near in enumerate(graph)}
        order = []
        while left:
            k = min(left, key=lambda v: len(left[v]))
            later = sorted(left.pop(k))
            order.append((k, later))
            fill = combinations(later, 2)
            if self.fault == "fill-as-chain":
                fill = pairwise(later)
            if self.fault == "no-fill-from-fill":
                fill = [(i, j) for i, j in fill if i in graph[k] or j in graph[k]]
            for i, j in fill:
                left[i].add(j)
                left[j].add(i)
            for i in later:
                left[i].discard(k)
        if len(self.triangulations) >= 1000:
            self.triangulations.clear()
        self.triangulations[key] = order
        return order

    def dpc(self, dist, order):
        for k, later in order:
            if self.fault != "checks-only-revised" and any(clash(dist, k, i) for i in later):
                return False
            for i, j in permutations(later, 2):
                if relax(dist, i, k, j) and clash(dist, i, j):
                    return False
        return True

    def p3c(self, dist, order):
        sweep = order if self.fault == "p3c-forwards" else reversed(order)
        for k, later in sweep:
            if self.fault == "p3c-half-triangles":
                for i, j in combinations(later, 2):
                    relax(dist, i, j, k)
                    relax(dist, k, i, j)
                    relax(dist, k, j, i)
                continue
            for i, j in permutations(later, 2):
                if self.fault == "p3c-skips-rigid" and self.rigid(dist, i, j):
                    continue
                relax(dist, i, j, k)
                relax(dist, k, i, j)

    @staticmethod
    def rigid(dist, i, j):
        return dist[i][j] is not None and dist[j][i] == -dist[i][j]

    def snowball(self, dist, order, graph):
        """Fill in the pairs that are no edge of the chordal graph."""
        done = []
        for k, later in reversed(order):
            ways = later
            if self.fault == "snowball-without-fill":
                ways = [j for j in later if j in graph[k]]
            for i in done:
                if i in later:
                    continue
                for j in ways:
                    relax(dist, i, j, k)
                    relax(dist, k, j, i)
            done.append(k)

    def assign(self, dist, order):
        """A solution without backtracking, from a directionally path-consistent network."""
        times = [0] * len(dist)
        for k, later in reversed(order):
            lows = [times[j] - dist[k][j] for j in later if dist[k][j] is not None]
            highs = [times[j] + dist[j][k] for j in later if dist[j][k] is not None]
            if self.fault == "zero-is-no-bound":
                lows = [times[j] - dist[k][j] for j in later if dist[k][j]]
            if lows:
                times[k] = max(lows)
            elif self.fault == "unbounded-crash" and later:
                times[k] = min(highs)
            else:
                times[k] = min(highs, default=0)
        return times

    def answer(self, request):
        grid = Grid(request, ticks=10 if self.fault == "fixed-epsilon" else None)
        dist = no_paths(grid.size)
        graph = [set() for _ in range(grid.size)]
        edges = grid.origin_edges()
        pairs = [edge[:2] for edge in edges]
        for constraint in request["problem"]["constraints"]:
            edges += grid.edges(constraint)
            pairs.append((grid.index[constraint["from"]], grid.index[constraint["to"]]))
        for u, v in pairs:
            if u != v:
                graph[u].add(v)
                graph[v].add(u)
        for u, v, weight in edges:
            if dist[u][v] is None or weight < dist[u][v]:
                dist[u][v] = weight
        order = self.triangulate(graph)
        if any(dist[v][v] < 0 for v in range(grid.size)) or not self.dpc(dist, order):
            return {"consistent": False, "solution": None, "network": grid.network(None)}
        found = {"consistent": True}
        if "solution" in request["ask"]:
            found["solution"] = grid.solution(self.assign(dist, order))
        if "network" in request["ask"]:
            self.p3c(dist, order)
            self.snowball(dist, order, graph)
            found["network"] = grid.network(dist)
        return found


SUBJECTS = family(
    "chordal",
    Chordal,
    {
        "asks": ["consistent", "solution", "network"],
        "features": ["integer", "rational", "strict", "unbounded", "fractions", "origin"],
    },
    "DPC along a minimum-degree order, then P3C, then Snowball.",
    {
        "cache-by-degrees": "Reuses the triangulation of an earlier graph with the same degrees.",
        "fill-as-chain": "Joins only consecutive neighbours of an eliminated point.",
        "no-fill-from-fill": "Adds no fill edge between two neighbours that both came by fill.",
        "checks-only-revised": "Looks for an empty range only on edges that DPC has tightened.",
        "p3c-forwards": "Runs the second sweep of P3C in the order of elimination.",
        "p3c-half-triangles": "Makes only three of the four updates of a triangle in P3C.",
        "p3c-skips-rigid": "P3C skips a triangle whose base is already a fixed distance.",
        "snowball-without-fill": "Snowball extends paths along original edges only.",
        "zero-is-no-bound": "Takes a lower bound of 0 for no bound when it places a point.",
        "unbounded-crash": "Crashes on placing a point whose placed neighbours do not bound it.",
        "fixed-epsilon": "Takes a tenth of the finest step as the margin of a strict bound.",
    },
)
