"""Networks that are updated one constraint at a time, with rejection, retraction, push and pop."""

from collections import deque
from heapq import heappop, heappush
from itertools import permutations

from faults import allen
from faults.common import Grid, family, no_paths


class Player:
    """Plays a request on a live network, which a subclass sets up in `load`."""

    def __init__(self, faults):
        self.faults = faults

    def play(self, step):
        if "add" in step:
            return self.add(step["add"])
        if "ask" in step:
            found = self.report(True, step["ask"])
            return {ask: found[ask] for ask in step["ask"]}
        if "retract" in step:
            self.retract(step["retract"])
        elif "push" in step:
            self.push()
        else:
            self.pop()
        return None

    def answer(self, request):
        found = {}
        if set(request["ask"]) != {"history"}:
            self.load(request)
            consistent = all(self.add(k) for k in range(len(request["problem"]["constraints"])))
            found = self.report(consistent, request["ask"])
        if "history" in request["ask"]:
            self.load(request)
            found["history"] = [self.play(step) for step in request.get("history", [])]
        return found


class AllPairs(Player):
    """A matrix of distances, whose cells are saved on a trail once for each level."""

    def load(self, request):
        self.grid = Grid(request)
        self.edges = [self.grid.edges(c) for c in request["problem"]["constraints"]]
        self.dist = no_paths(self.grid.size)
        self.active, self.trail, self.marks = [], [], []
        self.stamps, self.epoch = {}, 0
        self.rejected, self.latest = set(), None
        self.idle, self.networks = set(), {}

    def store(self, i, j, weight):
        stamp = len(self.marks) if "stamp-is-depth" in self.faults else self.epoch
        if self.stamps.get((i, j)) != stamp:
            self.stamps[i, j] = stamp
            self.trail.append((i, j, self.dist[i][j]))
        self.dist[i][j] = weight

    def insert(self, u, v, weight):
        tails = [(j, tail) for j, tail in enumerate(self.dist[v]) if tail is not None]
        changed = False
        for i, row in enumerate(self.dist):
            if row[u] is None or (row[v] is not None and row[v] <= row[u] + weight):
                continue
            head, changed = row[u] + weight, True
            for j, tail in tails:
                if row[j] is None or head + tail < row[j]:
                    self.store(i, j, head + tail)
        return changed

    def add(self, k):
        edges = self.edges[k]
        if "rejections-survive-pop" in self.faults and k in self.rejected:
            return False
        if len(edges) == 2 and edges[0][2] + edges[1][2] < 0:
            return False
        if any(self.dist[v][u] is not None and self.dist[v][u] + w < 0 for u, v, w in edges):
            self.rejected.add(k)
            return False
        if "stale-undo-of-latest" in self.faults:
            self.latest = (k, [row[:] for row in self.dist])
        changes = [self.insert(*edge) for edge in edges]
        if any(changes):
            self.idle.discard(k)
        else:
            self.idle.add(k)
        if any(changes) or "drops-redundant" not in self.faults:
            self.active.append(k)
        return True

    def retract(self, k):
        self.active = [other for other in self.active if other != k]
        self.rejected.clear()
        if self.latest and self.latest[0] == k:
            for i, row in enumerate(self.latest[1]):
                for j, weight in enumerate(row):
                    self.store(i, j, weight)
            return
        if "one-twin-edge-will-do" in self.faults and any(
            edge in self.edges[other] for other in self.active for edge in self.edges[k]
        ):
            return
        if "idle-stays-idle" in self.faults and k in self.idle:
            return
        if "detour-through-itself" in self.faults and all(map(self.has_detour, self.edges[k])):
            return
        tight = [self.dist[u][v] == weight for u, v, weight in self.edges[k]]
        if not any(tight) or ("retract-needs-both-tight" in self.faults and not all(tight)):
            return
        if "repairs-in-one-sweep" in self.faults:
            self.repair(k)
            return
        for i, row in enumerate(self.dist):
            for j, weight in enumerate(row):
                if i == j or weight is None:
                    continue
                if "reset-off-trail" in self.faults:
                    row[j] = None
                else:
                    self.store(i, j, None)
        for other in self.active:
            for edge in self.edges[other]:
                self.insert(*edge)

    def through(self, i, edge, j):
        """The length of the shortest path from i to j by way of the edge, or None."""
        u, v, weight = edge
        head, tail = self.dist[i][u], self.dist[v][j]
        return None if head is None or tail is None else head + weight + tail

    def has_detour(self, edge):
        """Whether a path by way of a third point is as short as the edge."""
        u, v, weight = edge
        return any(
            x not in (u, v) and None not in (head, row[v]) and head + row[v] <= weight
            for x, (head, row) in enumerate(zip(self.dist[u], self.dist, strict=True))
        )

    def repair(self, k):
        """Work out again only the cells whose paths may have used constraint k."""
        stale = [
            (i, j)
            for i, j in permutations(range(self.grid.size), 2)
            if any(self.through(i, edge, j) == self.dist[i][j] for edge in self.edges[k])
        ]
        for i, j in stale:
            self.store(i, j, None)
        edges = [edge for other in self.active for edge in self.edges[other]]
        for i, j in stale:
            lengths = {self.through(i, edge, j) for edge in edges} - {None}
            self.store(i, j, min(lengths, default=None))

    def push(self):
        mark = (len(self.trail), list(self.active))
        if "mark-shares-list" in self.faults:
            mark = (len(self.trail), self.active)
        if "merges-empty-levels" in self.faults and self.marks and self.marks[-1] == mark:
            return
        self.marks.append(mark)
        self.epoch += 1

    def pop(self):
        length, self.active = self.marks.pop()
        self.latest = None
        while len(self.trail) > length:
            i, j, weight = self.trail.pop()
            self.dist[i][j] = weight
        self.epoch += 1

    def report(self, consistent, asks):
        found = {"consistent": consistent}
        if "network" in asks:
            found["network"] = self.grid.network(self.dist if consistent else None)
            if "version-goes-back" in self.faults:
                version = (len(self.trail), len(self.active))
                found["network"] = self.networks.setdefault(version, found["network"])
        return found


class Potentials(Player):
    """One solution is kept and repaired. It also lets Dijkstra's algorithm find the windows."""

    def load(self, request):
        self.grid = Grid(request)
        self.edges = [self.grid.edges(c) for c in request["problem"]["constraints"]]
        self.out = [[] for _ in range(self.grid.size)]
        for u, v, weight in self.grid.origin_edges():
            self.out[u].append((v, weight, None))
        self.times = [0] * self.grid.size
        self.active, self.marks = set(), []
        self.windows = None
        self.stamp, self.stamps = 0, [0] * self.grid.size

    def repair(self, u, v, weight, saved):
        """Lower times until the new edge holds. If u has to move, there is a negative cycle."""
        queue = deque([(v, u, weight)])
        while queue:
            x, source, step = queue.popleft()
            if self.times[x] <= self.times[source] + step:
                continue
            if x == u:
                return False
            again = x in saved
            if "stamp-wraps" in self.faults and not again and self.stamps[x] == self.stamp:
                continue
            self.stamps[x] = self.stamp
            if not again or "saves-latest-time" in self.faults:
                saved[x] = self.times[x]
            self.times[x] = self.times[source] + step
            if again and "repair-expands-once" in self.faults:
                continue
            queue.extend((y, x, w) for y, w, _ in self.out[x])
        return True

    def unlink(self, k):
        for u, v, weight in self.edges[k]:
            if "unlinks-equal-edges" in self.faults:
                self.out[u] = [edge for edge in self.out[u] if edge[:2] != (v, weight)]
            else:
                self.out[u] = [edge for edge in self.out[u] if edge[2] != k]

    def add(self, k):
        saved, self.stamp = {}, (self.stamp + 1) % 256
        for u, v, weight in self.edges[k]:
            if "raises-point-without-edges" in self.faults and not self.out[u] and u != v:
                saved.setdefault(u, self.times[u])
                self.times[u] = max(self.times[u], self.times[v] - weight)
            if not self.repair(u, v, weight, saved):
                for x, time in saved.items():
                    self.times[x] = time
                if "rejection-keeps-half" not in self.faults:
                    for tail, _, _ in self.edges[k]:
                        self.out[tail] = [edge for edge in self.out[tail] if edge[2] != k]
                return False
            self.out[u].append((v, weight, k))
        self.active.add(k)
        if saved or "windows-kept-if-unmoved" not in self.faults:
            self.windows = None
        return True

    def retract(self, k):
        self.unlink(k)
        self.active.discard(k)
        slack = all(self.times[v] - self.times[u] < weight for u, v, weight in self.edges[k])
        if "slack-retraction-keeps-windows" not in self.faults or not slack:
            self.windows = None

    def push(self):
        self.marks.append(set(self.active))

    def pop(self):
        wanted, windows = self.marks.pop(), self.windows
        if "pop-compares-counts" in self.faults and len(wanted) == len(self.active):
            return
        if "pop-adds-first" in self.faults:
            for k in sorted(wanted - self.active):
                self.add(k)
            wanted &= self.active
        for k in sorted(self.active - wanted):
            self.retract(k)
        if "windows-survive-pop" in self.faults:
            self.windows = windows
        for k in sorted(wanted - self.active):
            if "pop-skips-repair" in self.faults:
                for u, v, weight in self.edges[k]:
                    self.out[u].append((v, weight, k))
                self.active.add(k)
                self.windows = None
            else:
                self.add(k)

    def dijkstra(self, root, sign):
        """The shortest paths from the root, or to it if `sign` is -1."""
        near = [[] for _ in self.out]
        for u, edges in enumerate(self.out):
            for v, weight, _ in edges:
                tail, head = (u, v) if sign > 0 else (v, u)
                near[tail].append((head, weight + self.times[u] - self.times[v]))
        dist, heap = [None] * len(near), [(0, root)]
        while heap:
            reduced, u = heappop(heap)
            if dist[u] is None:
                dist[u] = reduced + sign * (self.times[u] - self.times[root])
                for v, weight in near[u]:
                    heappush(heap, (reduced + weight, v))
        return dist

    def report(self, consistent, asks):
        grid, root = self.grid, self.grid.origin or 0
        others = [v for v in range(grid.size) if v != root]
        if not consistent or not others:
            self.windows = [
                {"from": grid.names[root], "to": grid.names[v], "in": []} for v in others
            ]
        elif "windows" in asks and self.windows is None:
            forward, backward = self.dijkstra(root, 1), self.dijkstra(root, -1)
            self.windows = [grid.entry(root, v, forward[v], backward[v]) for v in others]
        return {
            "consistent": consistent,
            "solution": grid.solution(self.times) if consistent else None,
            "windows": self.windows,
        }


class Intervals(Player):
    """A path-consistent Allen network, which is copied on each change."""

    def __init__(self, faults):
        super().__init__(faults)
        self.closure = allen.PathConsistency(faults)

    def load(self, request):
        self.names, self.constraints = allen.read(request["problem"])
        self.net = self.closure.close(len(self.names), [])
        self.active, self.marks = [], []
        self.lemmas, self.before = [], {}

    def add(self, k):
        i, j, mask = self.constraints[k]
        mask &= self.net[i][j]
        self.before[k] = self.net
        if not mask:
            return False
        if mask != self.net[i][j]:
            net = [row[:] for row in self.net]
            net[i][j], net[j][i] = mask, allen.converse(mask)
            if not self.closure.propagate(net, [(min(i, j), max(i, j))]):
                if "lemmas-survive-retraction" in self.faults:
                    self.lemmas.append((i, j, allen.ALL & ~mask))
                return False
            self.net = net
        if "records-narrowed-set" in self.faults:
            self.constraints[k] = (i, j, mask)
        self.active.append(k)
        return True

    def retract(self, k):
        i, j, mask = self.constraints[k]
        if "replay-keeps-old-snapshots" in self.faults:
            self.replay_without(k)
            return
        self.active = [other for other in self.active if other != k]
        if "retract-skips-narrowed" in self.faults and self.net[i][j] != mask:
            return
        kept = [self.constraints[other] for other in self.active]
        if "rebuild-keeps-last-of-pair" in self.faults:
            kept = list({constraint[:2]: constraint for constraint in kept}.values())
        size = len(self.names)
        if "retract-is-local" in self.faults:
            far = [x for x in range(size) if x not in (i, j)]
            kept += [(x, y, self.net[x][y]) for x in far for y in far if x < y]
        self.net = self.closure.close(size, kept)
        if self.lemmas:
            self.net = self.closure.close(size, kept + self.lemmas) or self.net

    def replay_without(self, k):
        """Go back to the network from before constraint k, and add the later ones again."""
        place, before = self.active.index(k), dict(self.before)
        later = self.active[place + 1 :]
        self.net, self.active = before[k], self.active[:place]
        for other in later:
            self.add(other)
        self.before = before

    def push(self):
        self.marks.append((self.net, list(self.active)))

    def pop(self):
        self.net, active = self.marks.pop()
        self.lemmas = []
        if "pop-truncates" in self.faults:
            del self.active[len(active) :]
        else:
            self.active = active

    def report(self, consistent, asks):
        relations = allen.write(self.names, self.net if consistent else None)
        return {"consistent": consistent, "relations": relations}


STEPS = ["retract", "push"]

family(
    "live-matrix",
    AllPairs,
    {
        "asks": ["consistent", "network", "history"],
        "features": ["integer", "rational", "strict", "unbounded"],
        "steps": STEPS,
    },
    "Incremental all-pairs distances with a trail.",
    {
        "stamp-is-depth": "Stamps saved cells with the depth, which later levels use again.",
        "drops-redundant": "Does not record a constraint that is implied when it is added.",
        "retract-needs-both-tight": "Recomputes on retraction only if both bounds are tight.",
        "reset-off-trail": "Retraction clears the matrix without saving it on the trail.",
        "merges-empty-levels": "Skips a push if nothing has changed, so a later pop crashes.",
        "rejections-survive-pop": "A retraction clears the cached rejections, a pop does not.",
        "stale-undo-of-latest": "Undoes the latest addition by a copy that is out of date.",
        "one-twin-edge-will-do": "Skips recomputing if either bound is in another constraint.",
        "mark-shares-list": "A push keeps the list of constraints itself, and not a copy.",
        "idle-stays-idle": "A constraint that was implied when added is retracted for free.",
        "detour-through-itself": "Skips recomputing for a detour that uses the edge itself.",
        "repairs-in-one-sweep": "Retraction works out each stale cell once, in a fixed order.",
        "version-goes-back": "Caches networks by the lengths of two lists, which can recur.",
    },
)
family(
    "live-potentials",
    Potentials,
    {
        "asks": ["consistent", "solution", "windows", "history"],
        "features": ["integer", "unbounded", "origin"],
        "steps": STEPS,
    },
    "An incrementally repaired solution, with Dijkstra's algorithm for the windows.",
    {
        "stamp-wraps": "Marks the points that an update has moved with a stamp of 8 bits.",
        "saves-latest-time": "A rejection puts a point that moved twice back by one move.",
        "unlinks-equal-edges": "Retraction also removes equal edges of other constraints.",
        "rejection-keeps-half": "Keeps the upper bound when the lower one is rejected.",
        "windows-survive-pop": "A pop that only removes constraints keeps the cached windows.",
        "pop-skips-repair": "A pop brings back retracted edges without repairing the times.",
        "repair-expands-once": "A point that moves a second time does not pass the move on.",
        "windows-kept-if-unmoved": "An addition that moves no point keeps the cached windows.",
        "pop-adds-first": "A pop restores old constraints before it removes the new ones.",
        "pop-compares-counts": "A pop does nothing if the number of constraints is the same.",
        "raises-point-without-edges": "Moves a point freely if no edge leaves it.",
        "slack-retraction-keeps-windows": "Keeps the windows if the solution had slack.",
    },
)
family(
    "live-allen",
    Intervals,
    {
        **allen.GREETING,
        "asks": ["consistent", "relations", "history"],
        "strength": "path_consistent",
        "steps": STEPS,
    },
    "Incremental path consistency on an Allen network, with snapshots.",
    {
        "flags-survive-failure": "In-queue flags stay set after a rejected update.",
        "retract-skips-narrowed": "Takes a constraint on a further narrowed pair to be idle.",
        "retract-is-local": "Retraction relaxes only pairs that touch its two intervals.",
        "pop-truncates": "A pop cuts the list of constraints to length, despite retractions.",
        "records-narrowed-set": "Records a constraint as cut down by the current network.",
        "rebuild-keeps-last-of-pair": "A rebuild keeps only a pair's last constraint.",
        "lemmas-survive-retraction": "What a rejection ruled out stays so after a retraction.",
        "replay-keeps-old-snapshots": "Replaying after a retraction leaves snapshots stale.",
    },
)
