"""Queue-based Bellman-Ford: with closed bounds, with a symbolic epsilon, and in floating point.

There are also Yen's sweeps, a version that first contracts fixed distances, and one that takes a
strongly connected component at a time.

A weight is a pair (value, epsilons), ordered as tuples are. An edge (u, v, weight, k) says that
v - u <= weight, and comes from constraint k, or from the origin if k is None.
"""

from array import array
from collections import deque
from fractions import Fraction
from math import floor

from faults.common import family, number

ZERO = (0, 0)


class BellmanFord:
    def __init__(self, faults):
        self.faults = faults
        self.queued = set()

    def weight(self, value, strict, whole):
        if whole and "truncation" in self.faults:
            return (int(value), 0)
        if whole and "floor-through-float" in self.faults:
            return (floor(value.numerator / value.denominator), 0)
        if whole:
            return (floor(value), 0)
        return (value.numerator if value.denominator == 1 else value, -1 if strict else 0)

    def improves(self, new, old):
        return new < old

    def write(self, value):
        return number(value)

    def take(self, queue, dist):
        return queue.popleft()

    def read(self, problem, index):
        whole = problem.get("time") == "integer"
        edges = []
        constraints = problem["constraints"]
        if "numbers-after-filtering" in self.faults:
            constraints = [constraint for constraint in constraints if constraint["in"][0]]
        for k, constraint in enumerate(constraints):
            u, v = index[constraint["from"]], index[constraint["to"]]
            for key, text in constraint["in"][0].items():
                if key in ("le", "lt"):
                    edges.append((u, v, self.weight(Fraction(text), key == "lt", whole), k))
                else:
                    edges.append((v, u, self.weight(-Fraction(text), key == "gt", whole), k))
        if problem.get("origin") is not None:
            origin = index[problem["origin"]]
            exempt = {origin}
            if "origin-edge-as-default" in self.faults:
                exempt |= {u for u, v, _, _ in edges if v == origin}
            edges += [(v, origin, ZERO, None) for v in index.values() if v not in exempt]
        return edges

    def tightest(self, edges):
        """One edge for each ordered pair."""
        if "counts-to-twice-the-points" in self.faults:
            return edges
        best = {}
        for edge in edges:
            key = edge[:2]
            if "key-without-separator" in self.faults:
                key = f"{edge[0]}{edge[1]}"
            if "zero-loop-is-idle" in self.faults and edge[0] == edge[1] and edge[2][0] >= 0:
                continue
            old = best.setdefault(key, edge)
            if "tie-loses-strictness" in self.faults and edge[2][0] == old[2][0]:
                continue
            if edge[2] < old[2]:
                best[key] = edge
                if "stale-edge-owner" in self.faults:
                    best[key] = (*edge[:3], old[3])
        return list(best.values())

    def paths(self, size, edges, sources):
        """The distances from the sources, and the edges of a negative cycle if one is met."""
        out = [[] for _ in range(size)]
        for edge in edges:
            out[edge[0]].append(edge)
        dist, parent = [None] * size, [None] * size
        hops, relaxed = [0] * size, [0] * size
        least = min((edge[2][0] for edge in edges), default=0)
        if "stale-queue-flags" not in self.faults:
            self.queued = set()
        queue = deque()
        for v in sources:
            dist[v] = ZERO
            if v not in self.queued:
                self.queued.add(v)
                queue.append(v)
        while queue:
            u = self.take(queue, dist)
            if "late-unflag" not in self.faults:
                self.queued.discard(u)
            for edge in out[u]:
                _, v, weight, _ = edge
                if "skips-edge-to-parent" in self.faults and parent[u] and parent[u][0] == v:
                    continue
                new = (dist[u][0] + weight[0], dist[u][1] + weight[1])
                if dist[v] is not None and not self.improves(new, dist[v]):
                    continue
                moved = dist[v] is None or new[0] != dist[v][0]
                dist[v], parent[v], hops[v] = new, edge, hops[u] + 1
                relaxed[v] += 1
                if "counts-relaxations" in self.faults and relaxed[v] >= size:
                    return dist, self.walk_back(parent, v)[0]
                if "counts-to-twice-the-points" in self.faults and relaxed[v] > 2 * size:
                    return dist, self.walk_back(parent, v)[0]
                if hops[v] >= size:
                    walk, start = self.walk_back(parent, v)
                    if start is not None and "core-cut-at-wrong-end" in self.faults:
                        return dist, walk[: len(walk) - start]
                    if start is not None:
                        return dist, walk[start:]
                if "floor-reached-is-cycle" in self.faults and new[0] <= (size - 1) * least < 0:
                    return dist, edges
                if "ties-not-requeued" in self.faults and not moved:
                    continue
                if v not in self.queued:
                    self.queued.add(v)
                    if queue and new < dist[queue[0]]:  # smallest label first
                        queue.appendleft(v)
                    else:
                        queue.append(v)
            if "late-unflag" in self.faults:
                self.queued.discard(u)
        if "openness-from-last-edge" in self.faults and len(sources) == 1:
            dist = [(d[0], e[2][1]) if e else d for d, e in zip(dist, parent, strict=True)]
        return dist, None

    @staticmethod
    def walk_back(parent, v):
        """The parent edges from v, and where among them a cycle starts, if one does."""
        walk, seen = [], {}
        while v not in seen and parent[v] is not None:
            seen[v] = len(walk)
            walk.append(parent[v])
            v = parent[v][0]
        return walk, seen.get(v)

    def times(self, dist, edges):
        """Put in for epsilon a number that is small enough for every edge."""
        epsilon = Fraction(1)
        for u, v, weight, _ in edges:
            if "epsilon-from-strict-edges" in self.faults and not weight[1]:
                continue
            room = weight[0] - (dist[v][0] - dist[u][0])
            need = dist[v][1] - dist[u][1] - weight[1]
            if room > 0 and need > 0:
                if "epsilon-not-shared" in self.faults:
                    need = 2
                epsilon = min(epsilon, Fraction(room) / need)
        return [value + count * epsilon for value, count in dist]

    def windows(self, names, edges, root, consistent):
        others = [v for v in range(len(names)) if v != root]
        if not consistent or not others:
            return [{"from": names[root], "to": names[v], "in": []} for v in others]
        latest, _ = self.paths(len(names), edges, [root])
        earliest, _ = self.paths(len(names), [(v, u, w, k) for u, v, w, k in edges], [root])
        windows = []
        for v in others:
            bounds = {}
            if earliest[v] is not None:
                bounds["gt" if earliest[v][1] else "ge"] = self.write(-earliest[v][0])
            if latest[v] is not None:
                bounds["lt" if latest[v][1] else "le"] = self.write(latest[v][0])
            windows.append({"from": names[root], "to": names[v], "in": [bounds]})
        return windows

    def answer(self, request):
        problem = request["problem"]
        names = problem.get("points", [])
        index = {name: i for i, name in enumerate(names)}
        root = index.get(problem.get("origin"), 0)
        edges = self.tightest(self.read(problem, index))
        dist, cycle = self.paths(len(names), edges, range(len(names)))
        found = {"consistent": cycle is None, "solution": None, "core": None}
        if cycle is None:
            times = self.times(dist, edges)
            found["solution"] = {x: self.write(times[v] - times[root]) for x, v in index.items()}
        else:
            found["core"] = sorted({edge[3] for edge in cycle} - {None})
        if "windows" in request["ask"]:
            found["windows"] = self.windows(names, edges, root, cycle is None)
        return found


class FloatBellmanFord(BellmanFord):
    SLACK = 1e-8

    def weight(self, value, strict, whole):
        if "single-precision" in self.faults:
            return (array("f", [float(value)])[0], 0)
        return (float(value), 0)

    def improves(self, new, old):
        if "relative-tolerance" in self.faults:
            return new[0] < old[0] - 1e-5 * max(1.0, abs(old[0]))
        return new[0] < old[0] - self.SLACK

    def write(self, value):
        if "writes-six-digits" in self.faults:
            return float(f"{float(value):g}")
        return float(value)

    def take(self, queue, dist):
        """Large label last: pass over the points whose label is above the mean."""
        mean = sum(dist[v][0] for v in queue) / len(queue)
        turns = 0
        while dist[queue[0]][0] > mean:
            queue.rotate(-1)
            turns += 1
            if turns == len(queue) and "endless-rotation" not in self.faults:
                break
        return queue.popleft()


class Yen(BellmanFord):
    """Each pass sweeps up the rising edges and down the falling ones, so half as many will do."""

    def sweep(self, dist, edges):
        changed = False
        recent, self.fresh = self.fresh, set()
        for u, v, weight, _ in edges:
            if dist[u] is None:
                continue
            if "marks-last-one-sweep" in self.faults and u not in recent | self.fresh | self.starts:
                continue
            new = (dist[u][0] + weight[0], dist[u][1] + weight[1])
            if dist[v] is None or new < dist[v]:
                dist[v], changed = new, True
                self.fresh.add(v)
        return changed

    def paths(self, size, edges, sources):
        """The distances from the sources, and all the edges if there is a negative cycle."""
        rising = sorted(edge for edge in edges if edge[0] <= edge[1])
        falling = sorted((edge for edge in edges if edge[0] > edge[1]), reverse=True)
        dist = [ZERO if v in sources else None for v in range(size)]
        self.fresh, self.starts = set(), set(sources)
        passes = (size + 1) // 2
        if "passes-rounded-down" in self.faults:
            passes = size // 2
        for _ in range(passes + 1):
            up, down = self.sweep(dist, rising), self.sweep(dist, falling)
            self.starts = set()
            if "stops-on-quiet-sweep" in self.faults and not down:
                return dist, None
            if not up and not down:
                return dist, None
        return dist, edges


class Contracting(BellmanFord):
    """Points at fixed distances are merged by union-find, each with an offset from its leader."""

    def find(self, v):
        above = self.leader[v]
        if above != v:
            stale = self.offset[above]
            self.leader[v] = self.find(above)
            self.offset[v] += stale if "stale-offset" in self.faults else self.offset[above]
        return self.leader[v]

    def merge(self, u, v, distance):
        big, small = self.find(u), self.find(v)
        if big == small:
            return
        gap = self.offset[u] + distance - self.offset[v]
        if self.members[big] < self.members[small]:
            big, small = small, big
            gap = -gap
            if "swap-negates-distance-only" in self.faults:
                gap = self.offset[u] - distance - self.offset[v]
        self.leader[small], self.offset[small] = big, gap
        self.members[big] += self.members[small]

    def paths(self, size, edges, sources):
        self.leader, self.offset, self.members = list(range(size)), [0] * size, [1] * size
        weights = {(u, v): weight[0] for u, v, weight, _ in edges}
        fixed = [(u, v) for (u, v), weight in weights.items() if weights.get((v, u)) == -weight]
        for u, v in fixed:
            if u < v:
                self.merge(u, v, weights[u, v])
        leaders, offset = [self.find(v) for v in range(size)], self.offset
        outer = [
            (leaders[u], leaders[v], (weight[0] + offset[u] - offset[v], 0), k)
            for u, v, weight, k in edges
            if "drops-every-equation" not in self.faults or (u, v) not in fixed
        ]
        dist, cycle = super().paths(size, outer, sorted({leaders[v] for v in sources}))
        base = offset[sources[0]] if sources else 0
        return [
            None if dist[top] is None else (dist[top][0] + offset[v] - base, 0)
            for v, top in enumerate(leaders)
        ], cycle


class Components(BellmanFord):
    """Tarjan's strongly connected components, each settled before those that it leads to."""

    def components(self, out):
        found, stack, rank, low = [], [], {}, {}

        def visit(u):
            rank[u] = low[u] = len(rank)
            stack.append(u)
            for _, v, _, _ in out[u]:
                if v not in rank:
                    visit(v)
                    low[u] = min(low[u], low[v])
                elif v in stack and "back-edge-overwrites-link" in self.faults:
                    low[u] = min(rank[u], rank[v])
                elif v in stack:
                    low[u] = min(low[u], rank[v])
            if low[u] == rank[u]:
                start = stack.index(u)
                found.append(stack[start:])
                del stack[start:]

        for u in range(len(out)):
            if u not in rank:
                visit(u)
        return found[::-1]

    def relax(self, dist, edges):
        changed = False
        for u, v, weight, _ in edges:
            if dist[u] is not None and (dist[v] is None or dist[u][0] + weight[0] < dist[v][0]):
                dist[v], changed = (dist[u][0] + weight[0], 0), True
        return changed

    def paths(self, size, edges, sources):
        """The distances from the sources, and a component's edges if it has a negative cycle."""
        out = [[edge for edge in edges if edge[0] == u] for u in range(size)]
        dist = [ZERO if v in sources else None for v in range(size)]
        for members in self.components(out):
            inner = [edge for u in members for edge in out[u] if edge[1] in members]
            leaving = [edge for u in members for edge in out[u] if edge[1] not in members]
            if "one-edge-into-each-point" in self.faults:
                cheapest_last = sorted(leaving, key=lambda edge: edge[2], reverse=True)
                leaving = list({edge[1]: edge for edge in cheapest_last}.values())
            if all(self.relax(dist, inner) for _ in members):
                return dist, inner
            self.relax(dist, leaving)
        return dist, None


ASKS = ["consistent", "solution", "windows", "core"]
WITHOUT_CORE = {
    "asks": ["consistent", "solution", "windows"],
    "features": ["integer", "rational", "unbounded", "fractions", "origin"],
}

family(
    "bellman",
    BellmanFord,
    {"asks": ASKS, "features": ["integer", "rational", "unbounded", "fractions", "origin"]},
    "Queue-based Bellman-Ford with smallest label first, on closed bounds.",
    {
        "counts-relaxations": "Takes n relaxations of one point as proof of a negative cycle.",
        "counts-to-twice-the-points": "The same with 2n, and it keeps parallel edges.",
        "late-unflag": "Clears a point's in-queue flag only after scanning its edges.",
        "stale-edge-owner": "A tighter parallel edge keeps the older edge's constraint number.",
        "stale-queue-flags": "In-queue flags left by a negative cycle outlive the request.",
        "truncation": "Rounds bounds towards zero in integer time, instead of down.",
        "floor-through-float": "Rounds a bound in integer time by way of a float division.",
        "origin-edge-as-default": "A point's own lower bound replaces that of the origin.",
        "core-cut-at-wrong-end": "Trims the lead-in to a cycle from the wrong end of the walk.",
        "numbers-after-filtering": "Numbers the constraints after dropping the unbounded.",
        "key-without-separator": "Keys an edge by the digits of its two ends, run together.",
        "skips-edge-to-parent": "Never relaxes the edge back to a point's parent.",
        "floor-reached-is-cycle": "Takes a label at the least possible length for a cycle.",
    },
)
family(
    "bellman-strict",
    BellmanFord,
    {"asks": ASKS, "features": ["rational", "strict", "unbounded", "fractions", "origin"]},
    "Queue-based Bellman-Ford with a symbolic epsilon for strict bounds.",
    {
        "tie-loses-strictness": "Of parallel edges with equal values, keeps the first.",
        "epsilon-from-strict-edges": "Chooses epsilon by the slack of strict edges alone.",
        "epsilon-not-shared": "Takes half the least slack as epsilon, however many add up.",
        "ties-not-requeued": "Does not queue a point whose label gains only in strictness.",
        "openness-from-last-edge": "A window is open only if its path ends in a strict edge.",
        "zero-loop-is-idle": "Drops a loop of length 0, even if it is strict.",
    },
)
family(
    "bellman-float",
    FloatBellmanFord,
    {
        "asks": ["consistent", "solution", "windows"],
        "features": ["rational", "unbounded", "fractions"],
        "tolerance": 1e-6,
        "max_points": 40,
        "max_magnitude": 1_000_000,
    },
    "Queue-based Bellman-Ford in floats, with smallest label first and large label last.",
    {
        "single-precision": "Stores the weights as 32-bit floats.",
        "relative-tolerance": "Ignores improvements that are small relative to the label.",
        "endless-rotation": "Rotates the queue for ever if the mean rounds below every label.",
        "writes-six-digits": "Writes six significant digits, not six decimal places.",
    },
)
family(
    "bellman-yen",
    Yen,
    WITHOUT_CORE,
    "Bellman-Ford in Yen's alternating sweeps.",
    {
        "passes-rounded-down": "Allows one pass too few for an odd number of points.",
        "stops-on-quiet-sweep": "Stops as soon as the second sweep of a pass changes nothing.",
        "marks-last-one-sweep": "A moved point stays marked for one sweep, and not for two.",
    },
)
family(
    "bellman-rigid",
    Contracting,
    WITHOUT_CORE,
    "Queue-based Bellman-Ford, after points at fixed distances have been merged.",
    {
        "stale-offset": "Path compression reads the parent's offset before it is updated.",
        "swap-negates-distance-only": "Union by size swaps the leaders, but not the offsets.",
        "drops-every-equation": "Drops a fixed distance even if its ends were merged before.",
    },
)
family(
    "bellman-scc",
    Components,
    WITHOUT_CORE | {"max_points": 500},  # Its search is recursive.
    "Bellman-Ford on one strongly connected component at a time.",
    {
        "back-edge-overwrites-link": "A back edge overwrites a lower link found earlier.",
        "one-edge-into-each-point": "Of a component's edges to a point, keeps the lightest.",
    },
)
