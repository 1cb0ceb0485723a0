"""Networks that are updated in place, with a trail for undoing."""

from collections import Counter, deque
from itertools import product

from flawed_solvers.allen import Network
from flawed_solvers.backjumping import Search
from flawed_solvers.base import BOUNDS, INF, Graph, plus, solver

_OF_ADDING = "rejection_stays_listed update_skips_far_pairs"
_OF_RETRACTING = """retraction_resets_one_pair retraction_drops_the_whole_pair
retraction_drops_equal_constraints retraction_resets_rows_of_its_ends
implied_constraints_are_not_kept rejections_are_remembered retraction_skipped_if_not_tight"""
_OF_POPPING = """pop_undoes_oldest_first pop_does_not_restore_a_retraction
empty_levels_are_merged third_level_shares_its_memory pop_keeps_the_list"""
# Potentials that a flaw has spoilt might fall for ever.
_GIVE_UP = 10_000
_STEPS = {"features": BOUNDS, "steps": ["retract", "push"], "max_points": 12}


def play(request, live):
    entries = []
    for step in request["history"]:
        ((kind, argument),) = step.items()
        entries.append(getattr(live, kind)(argument))
    return {"history": entries}


@solver(
    f"{_OF_ADDING} {_OF_RETRACTING} {_OF_POPPING}",
    asks=["consistent", "history"],
    **_STEPS,
)
@solver(
    "answer_outlives_a_pop answer_outlives_a_retraction answer_is_kept_by_count",
    name="incremental_network",
    asks=["network", "history"],
    **_STEPS,
)
@solver(
    "update_skips_far_pairs",
    name="incremental_adding",
    asks=["history"],
    features=["integer"],
)
@solver(
    "retraction_resets_one_pair retraction_resets_rows_of_its_ends pop_undoes_oldest_first",
    name="incremental_single_pairs",
    asks=["consistent", "history"],
    only=["single_pairs", "distinct_ends", "nonempty"],
    **_STEPS,
)
def incremental_distances(request, flaw):
    live = Distances(Graph(request["problem"]), flaw)
    if "history" in request["ask"]:
        return play(request, live)
    is_consistent = all(map(live.add, range(len(live.edges))))
    return live.graph.reply(request["ask"], live.d if is_consistent else None)


class Distances:
    def __init__(self, graph, flaw):
        self.graph, self.flaw, self.d = graph, flaw, graph.matrix()
        self.edges = [graph.disjuncts(one)[0] for one in graph.constraints]
        self.listed, self.trail, self.levels, self.refused = [], [], [], set()
        self.answer = None

    def set(self, i, j, value):
        self.trail.append((i, j, self.d[i][j]))
        self.d[i][j] = value

    def undo(self, mark, oldest_first=False):
        undone, self.trail[mark:] = self.trail[mark:], []
        for i, j, value in undone if oldest_first else reversed(undone):
            self.d[i][j] = value

    def tighten(self, u, v, w):
        d, points = self.d, range(self.graph.size)
        if plus(d[v][u], w) < 0:
            return False
        for i, j in product(points, points) if w < d[u][v] else ():
            through = plus(plus(d[i][u], w), d[v][j])
            is_far = i != u and j != v and d[i][j] != INF
            if through < d[i][j] and not (is_far and self.flaw == "update_skips_far_pairs"):
                self.set(i, j, through)
        return True

    def add(self, k):
        flaw, mark = self.flaw, len(self.trail)
        if flaw == "rejections_are_remembered" and k in self.refused:
            return False
        if not all(self.tighten(*edge) for edge in self.edges[k]):
            self.undo(mark)
            if flaw == "rejection_stays_listed":
                self.listed.append(k)
            self.refused.add(k)
            return False
        if flaw != "implied_constraints_are_not_kept" or len(self.trail) > mark:
            self.listed.append(k)
        if flaw != "answer_is_kept_by_count":
            self.answer = None
        return True

    def retract(self, k):
        flaw, gone, d = self.flaw, self.edges[k], self.d
        ends = {end for edge in gone for end in edge[:2]}
        is_dropped = {
            "retraction_drops_the_whole_pair": lambda edges: (
                {e[:2] for e in edges} == {e[:2] for e in gone}
            ),
            "retraction_drops_equal_constraints": lambda edges: edges == gone,
        }.get(flaw, lambda edges: False)
        self.listed = [n for n in self.listed if n != k and not is_dropped(self.edges[n])]
        if flaw not in ("answer_outlives_a_retraction", "answer_is_kept_by_count"):
            self.answer = None
        if flaw == "retraction_skipped_if_not_tight" and any(d[u][v] < w for u, v, w in gone):
            return
        fresh = Distances(self.graph, None)
        for n in self.listed:
            fresh.add(n)
        for i, j in product(range(self.graph.size), repeat=2):
            is_stale = {
                "retraction_resets_one_pair": not {i, j} <= ends,
                "retraction_resets_rows_of_its_ends": not {i, j} & ends,
            }
            if not is_stale.get(flaw):
                self.set(i, j, fresh.d[i][j])

    def push(self, _):
        level = (len(self.trail), list(self.listed))
        if self.flaw == "third_level_shares_its_memory" and len(self.levels) >= 2:
            level = self.levels[-1]
        if self.flaw == "empty_levels_are_merged" and self.levels[-1:] == [level]:
            return
        self.levels.append(level)

    def pop(self, _):
        mark, listed = self.levels.pop() if self.levels else (len(self.trail), self.listed)
        self.undo(mark, self.flaw == "pop_undoes_oldest_first")
        if self.flaw == "pop_does_not_restore_a_retraction":
            listed = [k for k in listed if k in self.listed]
        if self.flaw != "pop_keeps_the_list":
            self.listed = list(listed)
        if self.flaw not in ("answer_outlives_a_pop", "answer_is_kept_by_count"):
            self.answer = None

    def ask(self, asks):
        key = (asks, len(self.listed))
        if not self.answer or (self.flaw == "answer_is_kept_by_count" and self.answer[0] != key):
            self.answer = (key, self.graph.reply(asks, self.d))
        return self.answer[1]


@solver(
    """rejection_leaves_potentials rejection_restores_only_the_last_change rejection_loses_an_edge
    counts_relaxations pop_keeps_potentials_of_a_retraction""",
    asks=["history"],
    **_STEPS,
)
def incremental_potentials(request, flaw):
    return play(request, Potentials(Graph(request["problem"]), flaw))


class Potentials:
    """One solution, which each new edge pushes down until it fits or comes round to itself."""

    def __init__(self, graph, flaw):
        self.graph, self.flaw, self.times = graph, flaw, [0] * graph.size
        self.edges, self.levels = {}, []

    def add(self, k):
        before, self.trail = (dict(self.edges), list(self.times)), {}
        new, self.edges[k] = self.graph.disjuncts(self.graph.constraints[k])[0], []
        for edge in new:
            self.edges[k].append(edge)
            if self.settle(*edge):
                continue
            self.edges = before[0]
            if self.flaw == "rejection_loses_an_edge":
                self.edges = {
                    n: [e for e in edges if e[:2] != edge[:2]] for n, edges in self.edges.items()
                }
            if self.flaw == "rejection_restores_only_the_last_change":
                self.times = [self.trail.get(u, time) for u, time in enumerate(self.times)]
            elif self.flaw != "rejection_leaves_potentials":
                self.times = before[1]
            return False
        return True

    def settle(self, first, second, weight):
        queue, times, relaxed = deque([(first, second, weight)]), self.times, Counter()
        while queue:
            u, v, w = queue.popleft()
            if times[u] + w < times[v]:
                relaxed[v] += 1
                most = self.graph.size if self.flaw == "counts_relaxations" else _GIVE_UP
                if v == first or relaxed[v] > most:
                    return False
                self.trail[v], times[v] = times[v], times[u] + w
                queue += [e for edges in self.edges.values() for e in edges if e[0] == v]
        return True

    def retract(self, k):
        self.edges.pop(k, None)

    def push(self, _):
        self.levels.append((dict(self.edges), list(self.times)))

    def pop(self, _):
        self.edges, times = self.levels.pop()
        if self.flaw != "pop_keeps_potentials_of_a_retraction":
            self.times = times


@solver(
    "no_goods_outlive_their_constraints",
    asks=["consistent", "history"],
    features=["integer", "disjunction"],
    steps=["retract", "push"],
)
def incremental_search(request, flaw):
    live = Choices(Graph(request["problem"]), flaw)
    if "history" in request["ask"]:
        return play(request, live)
    return {"consistent": live.is_consistent(set(range(len(live.clauses))))}


class Listed:
    """The bookkeeping of a solver that keeps a list of what is asserted."""

    def __init__(self):
        self.listed, self.levels = [], []

    def retract(self, k):
        self.listed = [n for n in self.listed if n != k]

    def push(self, _):
        self.levels.append(list(self.listed))

    def pop(self, _):
        self.listed = self.levels.pop()

    def ask(self, _):
        return {"consistent": True}


class Choices(Listed):
    def __init__(self, graph, flaw):
        super().__init__()
        self.graph, self.flaw, self.no_goods = graph, flaw, []
        self.clauses = [graph.disjuncts(one) for one in graph.constraints]

    def is_consistent(self, indexes):
        search = Search(self.graph, self.clauses, None)
        search.no_goods = list(self.no_goods)
        is_consistent = search.solve(indexes, 0) is None
        if is_consistent and self.flaw:
            self.no_goods = search.no_goods
        return is_consistent

    def add(self, k):
        is_accepted = self.is_consistent({*self.listed, k})
        if is_accepted:
            self.listed.append(k)
        return is_accepted


@solver(
    "retraction_widens_one_edge pop_keeps_a_retraction",
    asks=["consistent", "history"],
    features=["rational", "allen", "disjunction"],
    only=["relations", "convex"],
    steps=["retract", "push"],
)
def incremental_relations(request, flaw):
    if "history" in request["ask"]:
        return play(request, Relations(request["problem"], flaw))
    return {"consistent": Network(request["problem"], None).propagate()}


class Relations(Listed):
    def __init__(self, problem, flaw):
        super().__init__()
        self.problem, self.flaw = problem, flaw
        self.network = self.closed()

    def closed(self):
        network = Network(self.problem, None, [self.problem["constraints"][k] for k in self.listed])
        network.propagate()
        return network

    def add(self, k):
        network, constraint = self.network, self.problem["constraints"][k]
        saved, edge = dict(network.sets), network.edge(constraint)
        network.narrow(*edge, frozenset(constraint["allen"]))
        if network.propagate([edge]):
            self.listed.append(k)
            return True
        network.sets.update(saved)
        return False

    def retract(self, k):
        super().retract(k)
        fresh = self.closed()
        if self.flaw == "retraction_widens_one_edge":
            i, j = fresh.edge(self.problem["constraints"][k])
            fresh.sets = self.network.sets | {edge: fresh.sets[edge] for edge in ((i, j), (j, i))}
        self.network = fresh

    def pop(self, _):
        listed = self.levels.pop()
        if self.flaw == "pop_keeps_a_retraction":
            listed = [k for k in listed if k in self.listed]
        self.listed = listed
        self.network = self.closed()
