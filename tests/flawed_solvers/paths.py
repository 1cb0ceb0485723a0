"""Solvers for plain bounds: Bellman-Ford, Johnson, elimination and path consistency."""

import heapq
from collections import deque
from itertools import combinations, permutations, product

from flawed_solvers.base import BOUNDS, INF, Graph, plus, solver


def successors(size, edges):
    found = [[] for _ in range(size)]
    for u, v, w in edges:
        found[u].append((v, w))
    return found


@solver(
    """counts_relaxations counts_relaxations_to_twice_the_points one_visit_too_few
    small_labels_first_with_a_counter stack_with_a_counter
    path_length_one_too_short total_work_is_linear starts_from_the_first_point""",
    asks=["consistent"],
    features=BOUNDS,
)
def queued_bellman_ford(request, flaw):
    graph = Graph(request["problem"])
    n, edges = graph.size, graph.edges()
    after, distance = successors(n, edges), [0] * n
    queue, relaxed, visits, length = deque(range(n)), [0] * n, [0] * n, [0] * n
    if flaw == "starts_from_the_first_point":
        queue, distance = deque(range(n)[:1]), [0] + [INF] * (n - 1)
    while queue:
        u = queue.pop() if flaw == "stack_with_a_counter" else queue.popleft()
        visits[u] += 1
        for v, w in after[u]:
            if distance[u] + w >= distance[v]:
                continue
            distance[v], length[v] = distance[u] + w, length[u] + 1
            relaxed[v] += 1
            alarms = {
                "counts_relaxations": relaxed[v] > n,
                "counts_relaxations_to_twice_the_points": relaxed[v] > 2 * n,
                "one_visit_too_few": visits[v] >= n - 1 and v not in queue,
                "small_labels_first_with_a_counter": visits[v] > n,
                "stack_with_a_counter": visits[v] > n,
                "path_length_one_too_short": length[v] >= n - 1 > 3,
                "total_work_is_linear": sum(visits) > 4 * n,
            }
            if length[v] >= n or alarms.get(flaw):
                return {"consistent": False}
            if v in queue:
                continue
            is_small = queue and distance[v] < distance[queue[0]]
            if is_small and flaw == "small_labels_first_with_a_counter":
                queue.appendleft(v)
            else:
                queue.append(v)
    return {"consistent": True}


@solver(
    "any_tight_cycle first_edge_on_a_pair walks_six_edges",
    asks=["core"],
    features=BOUNDS,
)
def negative_cycle(request, flaw):
    graph = Graph(request["problem"])
    edges = [(*e, k) for k, one in enumerate(graph.constraints) for e in graph.disjuncts(one)[0]]
    distance, parent, last = [0] * graph.size, {}, None
    for _ in range(graph.size):
        last = None
        for u, v, w, k in edges:
            if distance[u] + w < distance[v]:
                distance[v], parent[v], last = distance[u] + w, (u, k), v
            elif flaw == "any_tight_cycle" and distance[u] + w == distance[v] and u != v:
                parent[v] = (u, k)
    if last is None:
        return {"core": None}
    core, seen = [], set()
    while last not in seen and last in parent:
        seen.add(last)
        u, k = parent[last]
        if flaw == "first_edge_on_a_pair":
            k = next(k for a, b, _, k in edges if (a, b) == (u, last))
        core.append(k)
        last = u
    return {"core": sorted(set(core[:6] if flaw == "walks_six_edges" else core))}


def floyd_warshall(distances, triples=None):
    size = len(distances)
    for k, i, j in triples or product(range(size), repeat=3):
        distances[i][j] = min(distances[i][j], plus(distances[i][k], distances[k][j]))
        if distances[i][i] < 0:
            return None
    return distances


@solver(
    """no_reweighting half_the_passes settles_when_first_seen loops_in_the_wrong_order_twice
    one_pass_too_few""",
    asks=["consistent", "network"],
    features=BOUNDS,
    max_points=16,
)
def johnson(request, flaw):
    graph = Graph(request["problem"])
    n, edges = graph.size, graph.edges()
    if flaw == "loops_in_the_wrong_order_twice":
        triples = [(k, i, j) for i, j, k in product(range(n), repeat=3)]
        return graph.reply(request["ask"], floyd_warshall(graph.matrix(edges), 2 * triples))
    height = [0] * n
    passes = {"half_the_passes": n // 2 + 2, "one_pass_too_few": max(n - 2, 3)}.get(flaw, n)
    for _, (u, v, w) in product(range(passes), edges):
        height[v] = min(height[v], height[u] + w)
    if any(height[u] + w < height[v] for u, v, w in edges):
        return graph.reply(request["ask"], None)
    if flaw == "no_reweighting":
        height = [0] * n
    after, distances = successors(n, edges), graph.matrix()
    for source in range(n):
        heap, settled = [(0, source)], set()
        while heap:
            d, u = heapq.heappop(heap)
            if u in settled:
                continue
            settled.add(u)
            distances[source][u] = d - height[source] + height[u]
            for v, w in after[u]:
                if flaw != "settles_when_first_seen" or all(v != seen for _, seen in heap):
                    heapq.heappush(heap, (d + w + height[u] - height[v], v))
    return graph.reply(request["ask"], distances)


@solver(
    """no_fill_edges fill_edges_make_no_more_fill fill_only_consecutive_neighbours
    backward_sweep_one_way backward_sweep_forwards at_most_four_neighbours""",
    asks=["consistent", "windows"],
    features=BOUNDS,
)
@solver(
    "no_fill_edges fill_edges_make_no_more_fill at_most_four_neighbours",
    name="elimination_verdict",
    asks=["consistent"],
    features=BOUNDS,
    only=["distinct_ends", "single_pairs", "connected"],
)
def elimination(request, flaw):
    """Directional path consistency in the order of least degree, and then P3C's backward sweep."""
    graph = Graph(request["problem"])
    n, edges = graph.size, graph.edges()
    d, near = graph.matrix(edges), [set() for _ in range(n)]
    star = [(0, v, INF) for v in range(n) if "windows" in request["ask"]]
    for u, v, _ in edges + star:
        near[u].add(v)
        near[v].add(u)
    stated, left, order = [set(one) for one in near], set(range(n)), []
    while left:
        k = min(left, key=lambda u: (len(near[u] & left), u))
        left.remove(k)
        later = sorted(near[k] & left)[: 4 if flaw == "at_most_four_neighbours" else None]
        order.append((k, later))
        for i, j in permutations(later, 2):
            is_skipped = {
                "no_fill_edges": j not in near[i],
                "fill_edges_make_no_more_fill": not ({i, j} & stated[k]) and j not in near[i],
                "fill_only_consecutive_neighbours": j not in near[i]
                and abs(later.index(i) - later.index(j)) > 2,
            }
            if not is_skipped.get(flaw):
                near[i].add(j)
                d[i][j] = min(d[i][j], plus(d[i][k], d[k][j]))
    if any(plus(d[u][v], d[v][u]) < 0 for u, v in product(range(n), repeat=2)):
        return graph.reply(request["ask"], None)
    for k, later in order if flaw == "backward_sweep_forwards" else reversed(order):
        for i, j in (combinations if flaw == "backward_sweep_one_way" else permutations)(later, 2):
            d[i][k] = min(d[i][k], plus(d[i][j], d[j][k]))
            d[k][j] = min(d[k][j], plus(d[k][i], d[i][j]))
    return graph.reply(request["ask"], d)


@solver(
    "one_pass two_passes requeues_one_way stated_edges_only",
    asks=["consistent", "network"],
    features=[*BOUNDS, "disjunction"],
    strength="path_consistent",
    only=["nonempty"],
    max_points=12,
)
def hull_propagation(request, flaw):
    """Path consistency with a queue of edges, on the hull of each constraint."""
    graph = Graph(request["problem"])
    n, edges = graph.size, []
    for one in graph.constraints:
        each = [graph.matrix(disjunct) for disjunct in graph.disjuncts(one)]
        u, v = graph.names.index(one["from"]), graph.names.index(one["to"])
        edges += [(p, q, max(m[p][q] for m in each)) for p, q in ((u, v), (v, u))]
    d, stated = graph.matrix(edges), {edge[:2] for edge in edges}
    queue = deque(list(combinations(range(n), 2)) * (2 if flaw == "two_passes" else 1))
    if flaw not in ("one_pass", "two_passes"):
        queue = deque(sorted({(min(edge), max(edge)) for edge in stated}))
    stated |= {(u, u) for u in range(n)}
    # With only the stated edges, a negative cycle without a chord would be gone round for ever.
    revisions_left = n**4
    while queue and revisions_left and all(d[u][u] >= 0 for u in range(n)):
        revisions_left -= 1
        a, b = queue.popleft()
        for k, (i, j) in product(range(n), ((a, b), (b, a))):
            for p, middle, q in ((i, j, k), (k, i, j)):
                through = plus(d[p][middle], d[middle][q])
                if flaw in ("one_pass", "two_passes"):
                    p, q, through = i, j, plus(d[i][k], d[k][j])
                if through >= d[p][q] or (flaw == "stated_edges_only" and (p, q) not in stated):
                    continue
                d[p][q], edge = through, (min(p, q), max(p, q))
                is_lost = {
                    "one_pass": True,
                    "two_passes": True,
                    "requeues_one_way": p > q,
                }
                if not is_lost.get(flaw) and edge not in queue:
                    queue.append(edge)
    is_empty = any(plus(d[u][v], d[v][u]) < 0 for u, v in product(range(n), repeat=2))
    return graph.reply(request["ask"], None if is_empty else d)
