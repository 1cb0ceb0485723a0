"""Chordal methods: a minimum-degree triangulation, DPC, P3C, and then all pairs as in Snowball."""

from itertools import combinations, pairwise, permutations

from faults.common import Grid, family, no_paths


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


def no_shorter(first, second):
    return first is not None and second is not None and first >= second


def without_dominated(dist):
    """The matrix without the edges that a path of two others implies."""
    kept = [row[:] for row in dist]
    for i, k, j in permutations(range(len(dist)), 3):
        if None not in (dist[i][k], dist[k][j]) and no_shorter(dist[i][j], dist[i][k] + dist[k][j]):
            kept[i][j] = None
    return kept


class Chordal:
    def __init__(self, faults):
        self.faults = faults
        self.triangulations = {}

    def triangulate(self, graph, wanted=()):
        """The points in order of elimination, each with its neighbours that go later."""
        given, graph = graph, [set(near) for near in graph]
        for u, v in wanted:
            if u != v:
                graph[u].add(v)
                graph[v].add(u)
        key = tuple(frozenset(near) for near in graph)
        if "cache-without-pairs" in self.faults:
            key = tuple(frozenset(near) for near in given)
        if "cache-by-degrees" in self.faults:
            key = tuple(len(near) for near in graph)
        if key in self.triangulations:
            return self.triangulations[key]
        left = {v: set(near) for v, near in enumerate(graph)}
        order, simplicial = [], []
        forest = "few-edges-is-forest" in self.faults and sum(map(len, graph)) < 2 * len(graph)
        while left:
            free = bool(simplicial)
            k = simplicial.pop() if free else min(left, key=lambda v: len(left[v]))
            later = sorted(left.pop(k))
            order.append((k, later))
            fill = combinations(later, 2)
            if "fill-as-chain" in self.faults:
                fill = pairwise(later)
            if "no-fill-from-fill" in self.faults:
                fill = [(i, j) for i, j in fill if i in graph[k] or j in graph[k]]
            if "mass-elimination-by-degree" in self.faults and not free:
                simplicial = [i for i in later if len(left[i]) == len(later)]
            if "simplicial-by-one-neighbour" in self.faults and later:
                first, *rest = later
                if left[first].issuperset(rest):
                    fill = []
            if "near-clique-is-clique" in self.faults and len(later) >= len(left) - 1:
                fill = []
            if free or forest:
                fill = []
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
            if "dpc-stops-at-first-root" in self.faults and not later:
                break
            if "checks-only-revised" not in self.faults and any(clash(dist, k, i) for i in later):
                return False
            for i, j in permutations(later, 2):
                if relax(dist, i, k, j) and clash(dist, i, j):
                    return False
        return True

    def p3c(self, dist, order, graph):
        before = [row[:] for row in dist]
        sweep = order if "p3c-forwards" in self.faults else reversed(order)
        for k, later in sweep:
            if "p3c-trusts-quiet-separator" in self.faults and len(later) > 2:
                inside = permutations(later, 2)
                if all(dist[i][j] == before[i][j] for i, j in inside):
                    continue
            if "p3c-half-triangles" in self.faults:
                for i, j in combinations(later, 2):
                    relax(dist, i, j, k)
                    relax(dist, k, i, j)
                    relax(dist, k, j, i)
                continue
            for i, j in permutations(later, 2):
                if "p3c-skips-rigid" in self.faults and self.rigid(dist, i, j):
                    continue
                quiet_fill = j not in graph[i] and dist[i][j] == before[i][j]
                if "p3c-skips-quiet-fill" in self.faults and quiet_fill:
                    continue
                relax(dist, i, j, k)
                relax(dist, k, i, j)

    @staticmethod
    def rigid(dist, i, j):
        return dist[i][j] is not None and dist[j][i] == -dist[i][j]

    def snowball(self, dist, order, graph):
        """Fill in the pairs that are no edge of the chordal graph."""
        done, rows = [], {}
        for k, later in reversed(order):
            twin = k
            if "twins-by-upper-bounds" in self.faults and later:
                twin = rows.setdefault(tuple((j, dist[k][j]) for j in later), k)
            if "snowball-restarts" in self.faults and not later:
                done = []
            ways = later
            if "snowball-without-fill" in self.faults:
                ways = [j for j in later if j in graph[k]]
            for i in done:
                if i in later:
                    continue
                if twin not in (k, i) and done.index(i) < done.index(twin):
                    dist[i][k], dist[k][i] = dist[i][twin], dist[twin][i]
                    continue
                for j in ways:
                    if "snowball-cutoff" in self.faults and no_shorter(dist[k][j], dist[k][i]):
                        relax(dist, i, j, k)
                        continue
                    relax(dist, i, j, k)
                    relax(dist, k, j, i)
            done.append(k)

    def assign(self, dist, order, graph):
        """A solution without backtracking, from a directionally path-consistent network."""
        times = [0] * len(dist)
        for k, later in reversed(order):
            if "assigns-without-fill" in self.faults:
                later = [j for j in later if j in graph[k]]
            lows = [times[j] - dist[k][j] for j in later if dist[k][j] is not None]
            highs = [times[j] + dist[j][k] for j in later if dist[j][k] is not None]
            if "zero-is-no-bound" in self.faults:
                lows = [times[j] - dist[k][j] for j in later if dist[k][j]]
            if lows:
                times[k] = max(lows)
            elif "unbounded-crash" in self.faults and later:
                times[k] = min(highs)
            else:
                times[k] = min(highs, default=0)
        return times

    def read(self, request):
        grid = Grid(request, 10 if "fixed-epsilon" in self.faults else None, self.faults)
        dist = no_paths(grid.size)
        graph = [set() for _ in range(grid.size)]
        edges = grid.origin_edges()
        pairs = [edge[:2] for edge in edges]
        if "origin-not-in-graph" in self.faults:
            pairs = []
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
        if "mutual-domination" in self.faults and not any(
            clash(dist, i, j) for i, j in combinations(range(grid.size), 2)
        ):
            dist = without_dominated(dist)
        return grid, dist, graph

    def answer(self, request):
        grid, dist, graph = self.read(request)
        order = self.triangulate(graph)
        if any(dist[v][v] < 0 for v in range(grid.size)) or not self.dpc(dist, order):
            return {"consistent": False, "solution": None, "network": grid.network(None)}
        found = {"consistent": True}
        if "solution" in request["ask"]:
            found["solution"] = grid.solution(self.assign(dist, order, graph))
        if "network" in request["ask"]:
            self.p3c(dist, order, graph)
            self.snowball(dist, order, graph)
            found["network"] = grid.network(dist)
        return found


class Partial(Chordal):
    """The pairs that are asked for become edges, so that P3C alone makes them minimal."""

    @staticmethod
    def ancestors(order, wanted):
        """The ends of the pairs, and the later neighbours of each point that is found."""
        found = {v for pair in wanted for v in pair}
        for k, later in order:
            if k in found:
                found.update(later)
        return found

    def answer(self, request):
        grid, dist, graph = self.read(request)
        named = request.get("pairs")
        if named is None:
            named = combinations(grid.names, 2)
        index = grid.index
        wanted = [(index[a], index[b]) for a, b in named if a in index and b in index]
        order = self.triangulate(graph, wanted)
        if "checks-asked-parts-only" in self.faults and wanted:
            asked = self.ancestors(order, wanted)
            for k, later in reversed(order):
                if asked.intersection(later):
                    asked.add(k)
            order = [(k, later) for k, later in order if k in asked]
        if any(dist[v][v] < 0 for v in range(grid.size)) or not self.dpc(dist, order):
            empty = [{"from": grid.names[u], "to": grid.names[v], "in": []} for u, v in wanted]
            return {"consistent": False, "network": empty}
        # An edge is final once the sweep has come back to the end that was eliminated first.
        place = {k: position for position, (k, _) in enumerate(order)}
        ends = [place[v] for pair in wanted for v in pair]
        if "sweep-ends-early" in self.faults:
            ends = [place[min(pair)] for pair in wanted]
        sweep = order[min(ends, default=grid.size) :]
        if "sweeps-parents-only" in self.faults:
            needed = self.ancestors(order[::-1], wanted)
            sweep = [(k, later) for k, later in sweep if k in needed]
        self.p3c(dist, sweep, graph)
        network = [grid.entry(u, v, dist[u][v], dist[v][u]) for u, v in wanted]
        return {"consistent": True, "network": network}


FEATURES = ["integer", "rational", "strict", "unbounded", "fractions", "origin"]

family(
    "chordal",
    Chordal,
    {
        "asks": ["consistent", "solution", "network"],
        "features": FEATURES,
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
        "largest-denominator": "Scales by the largest denominator, not by a common multiple.",
        "rounds-before-strictness": "Rounds a strict bound down, and takes off a step too.",
        "few-edges-is-forest": "Adds no fill to a graph with fewer edges than points.",
        "mass-elimination-by-degree": "Takes neighbours of equal degree to need no fill.",
        "p3c-skips-quiet-fill": "P3C skips a fill edge as a base, unless it has tightened it.",
        "snowball-restarts": "Snowball forgets the finished points at each new component.",
        "snowball-cutoff": "Snowball prunes by a path's first edge, as if none were negative.",
        "mutual-domination": "Removes implied edges at once, even if they imply each other.",
        "simplicial-by-one-neighbour": "Adds no fill if the first neighbour sees all the others.",
        "near-clique-is-clique": "The test that the points left are a clique is off by one.",
        "dpc-stops-at-first-root": "DPC ends at the first point that has no later neighbour.",
        "p3c-trusts-quiet-separator": "P3C skips a large clique whose base it has not tightened.",
        "twins-by-upper-bounds": "Snowball copies from a like point, compared one way only.",
        "assigns-without-fill": "Places a point by its original neighbours alone.",
        "origin-not-in-graph": "The origin's own edges are in the matrix, but not in the graph.",
    },
)
family(
    "chordal-pairs",
    Partial,
    {"asks": ["consistent", "network"], "features": FEATURES, "pairs": True},
    "DPC, and as much of P3C as the pairs that are asked for need.",
    {
        "cache-without-pairs": "The key of a triangulation omits the pairs that are asked for.",
        "sweep-ends-early": "Ends P3C at a pair's first declared point, not its first eliminated.",
        "checks-asked-parts-only": "Does not check components that hold no pair asked for.",
        "sweeps-parents-only": "Collects the points that P3C needs in the wrong order, so too few.",
    },
)
