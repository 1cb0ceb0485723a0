"""Allen's algorithm with a queue, alone and inside a backtracker."""

from collections import deque
from functools import cache
from itertools import combinations, product

from flawed_solvers.base import solver
from ltcn_properties.capabilities.relation_classes import convex_sets, ord_horn_sets
from ltcn_ref.encoding.allen_algebra import compose, inverse
from ltcn_ref.model import RELATIONS

ANY = frozenset(RELATIONS)
_GREETING = {"features": ["rational", "allen", "disjunction"], "only": ["relations"]}
_WEAK_PROPAGATION = """one_pass requeues_one_way composes_one_way queues_an_edge_twice
skips_wide_edges chordal_triangles_only requeues_only_what_shrank_much two_sweeps
three_sweeps work_is_capped"""

composed, inverse = cache(compose), cache(inverse)


class Network:
    def __init__(self, problem, flaw, constraints=None):
        self.names, self.flaw = problem["intervals"], flaw
        self.size = len(self.names)
        self.sets = dict.fromkeys(product(range(self.size), repeat=2), ANY)
        self.sets |= {(i, i): frozenset("e") for i in range(self.size)}
        self.failed = set()
        for one in problem["constraints"] if constraints is None else constraints:
            self.narrow(*self.edge(one), frozenset(one["allen"]))

    def edge(self, constraint):
        return self.names.index(constraint["left"]), self.names.index(constraint["right"])

    def narrow(self, i, j, relations):
        self.sets[i, j] &= relations
        self.sets[j, i] &= inverse(relations)

    def composed(self, first, second):
        found = composed(first, second)
        if self.flaw == "table_lacks_an_entry" and "fi" in found:
            # What is missing is that `o` and then `oi` allows `fi`.
            others = composed(first - {"o"}, second) | composed(first, second - {"oi"})
            return found if "fi" in others else found - {"fi"}
        return found

    def chordal_edges(self):
        edges = {edge for edge, relations in self.sets.items() if relations != ANY}
        for k in range(self.size):
            edges |= set(product([i for i in range(k, self.size) if (i, k) in edges], repeat=2))
        return edges

    def propagate(self, changed=None):
        flaw, sets = self.flaw, self.sets
        if not all(sets.values()):
            return False
        if flaw in ("two_sweeps", "three_sweeps"):
            for _ in range(2 if flaw == "two_sweeps" else 3):
                for k, i, j in product(range(self.size), repeat=3):
                    self.narrow(i, j, composed(sets[i, k], sets[k, j]))
            return all(sets.values())
        queue = deque(changed or combinations(range(self.size), 2))
        allowed = self.chordal_edges() if flaw == "chordal_triangles_only" else sets
        times_queued, work = dict.fromkeys(sets, 0), 0
        while queue and not (flaw == "work_is_capped" and work > self.size**2):
            a, b = queue.popleft()
            work += 1
            if flaw == "skips_wide_edges" and len(sets[a, b]) > 7:
                continue
            ways = [(a, b)] if flaw == "composes_one_way" else [(a, b), (b, a)]
            for (i, j), k in product(ways, range(self.size)):
                if k in (i, j) or (i, k) not in allowed:
                    continue
                before = sets[i, k]
                kept = before & self.composed(sets[i, j], sets[j, k])
                if kept == before:
                    continue
                self.narrow(i, k, kept)
                if not kept:
                    return False
                edge = (min(i, k), max(i, k))
                is_lost = {
                    "one_pass": True,
                    "requeues_one_way": i > k,
                    "queues_an_edge_twice": times_queued[edge] > 0,
                    "requeues_only_what_shrank_much": len(before) - len(kept) == 1 < len(kept),
                }
                if not is_lost.get(flaw) and edge not in queue:
                    queue.append(edge)
                    times_queued[edge] += 1
        return True

    def pieces(self, relations):
        """Sets that path consistency decides, which together make up these relations."""
        found, left = [], relations
        while left:
            found.append(largest_convex_subset(left))
            left -= found[-1]
        if self.flaw == "split_loses_its_third_piece":
            return found[:2]
        return found

    def is_tractable(self, relations):
        if self.flaw == "any_two_relations_are_tractable" and len(relations) == 2:
            return True
        return relations in ord_horn_sets()

    def search(self, depth=0):
        """Whether the network, which is path-consistent, has a solution. It is left as it was."""
        flaw = self.flaw
        hard = [edge for edge, relations in self.sets.items() if not self.is_tractable(relations)]
        if not hard or flaw == "does_no_search" or (flaw == "searches_one_deep" and depth):
            return True
        edge = min(hard, key=lambda edge: len(self.sets[edge]))
        for piece in self.pieces(self.sets[edge]):
            if (
                flaw == "failures_are_remembered_without_their_cause"
                and (edge, piece) in self.failed
            ):
                continue
            saved = dict(self.sets)
            self.narrow(*edge, piece)
            is_closed = self.propagate([edge])
            is_solved = is_closed and self.search(depth + 1)
            if flaw == "undoes_one_direction" and not is_solved:
                saved = {(i, j): s for (i, j), s in saved.items() if i < j or (j, i) == edge}
            if flaw == "undo_skips_a_failed_subtree" and is_closed and not is_solved:
                saved = {pair: saved[pair] for pair in (edge, edge[::-1])}
            self.sets.update(saved)
            if is_solved or (flaw == "gives_up_after_a_failed_subtree" and is_closed):
                return is_solved
            self.failed.add((edge, piece))
        return False

    def allows(self, edge, relation):
        saved = dict(self.sets)
        self.narrow(*edge, frozenset([relation]))
        found = self.propagate([edge]) and self.search()
        self.sets.update(saved)
        return found

    def reply(self, asks, is_consistent, keeps=lambda edge, relation: True):
        relations = [
            {
                "left": self.names[i],
                "right": self.names[j],
                "allen": [r for r in sorted(self.sets[i, j]) if is_consistent and keeps((i, j), r)],
            }
            for i, j in combinations(range(self.size if "relations" in asks else 0), 2)
        ]
        known = {"consistent": is_consistent, "relations": relations}
        return {ask: known[ask] for ask in asks}


@cache
def largest_convex_subset(relations):
    return max(
        (one for one in convex_sets() if one <= relations), key=lambda s: (len(s), sorted(s))
    )


@solver(
    f"{_WEAK_PROPAGATION} table_lacks_an_entry",
    asks=["consistent", "relations"],
    strength="path_consistent",
    **_GREETING,
)
@solver(
    "one_pass composes_one_way requeues_one_way two_sweeps",
    name="allen_propagation_verdict",
    asks=["consistent"],
    strength="path_consistent",
    **_GREETING,
)
@solver(
    "one_pass composes_one_way",
    name="convex_propagation",
    asks=["consistent", "relations"],
    **_GREETING | {"only": ["relations", "convex"]},
)
@solver(
    "composes_one_way",
    name="ord_horn_propagation",
    asks=["consistent"],
    **_GREETING | {"only": ["relations", "ord_horn", "single_pairs"]},
)
def allen_propagation(request, flaw):
    network = Network(request["problem"], flaw)
    return network.reply(request["ask"], network.propagate())


@solver(
    """does_no_search searches_one_deep any_two_relations_are_tractable undoes_one_direction
    undo_skips_a_failed_subtree gives_up_after_a_failed_subtree
    failures_are_remembered_without_their_cause split_loses_its_third_piece
    one_pass table_lacks_an_entry""",
    asks=["consistent"],
    **_GREETING,
)
@solver(
    "does_no_search trusts_propagation",
    name="allen_minimal_labels",
    asks=["relations"],
    max_points=12,
    **_GREETING,
)
@solver(
    "trusts_propagation",
    name="ord_horn_minimal_labels",
    asks=["relations"],
    max_points=12,
    **_GREETING | {"only": ["relations", "ord_horn"]},
)
@solver(
    "does_no_search",
    name="allen_that_declines_distances",
    asks=["consistent"],
    features=_GREETING["features"],
)
def allen_backtracking(request, flaw):
    if not all("allen" in one for one in request["problem"]["constraints"]):
        return {"unsupported": "only relations"}
    network = Network(request["problem"], flaw)
    is_consistent = network.propagate() and network.search()
    if flaw == "trusts_propagation":
        return network.reply(request["ask"], is_consistent)
    return network.reply(request["ask"], is_consistent, network.allows)
