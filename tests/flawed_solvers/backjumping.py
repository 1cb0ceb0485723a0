"""Disjunctions of bounds, by forward checking, backjumping, no-goods and semantic branching."""

from itertools import product

from flawed_solvers.base import BOUNDS, INF, Graph, solver

_OF_ANY_SEARCH = """forgets_why_values_were_pruned keeps_only_the_last_conflict jumps_one_too_far
reason_omits_the_far_half no_goods_keep_two_choices no_goods_drop_the_oldest
pruned_values_stay_pruned subsumed_clauses_stay_gone prunes_what_just_fits
failed_disjunct_is_half_undone"""
_OF_SEMANTIC_BRANCHING = (
    "undoes_oldest_first negation_outlives_its_branch negation_has_no_reason negation_is_a_step_off"
)


class Declined(Exception):
    pass


def disjuncts(graph, formula):
    if "in" in formula:
        return graph.disjuncts(formula)
    if "any" in formula:
        return [one for part in formula["any"] for one in disjuncts(graph, part)]
    if "all" in formula:
        each = product(*(disjuncts(graph, part) for part in formula["all"]))
        return [[edge for one in chosen for edge in one] for chosen in each]
    raise Declined


@solver(
    f"{_OF_ANY_SEARCH} {_OF_SEMANTIC_BRANCHING}",
    asks=["consistent"],
    features=[*BOUNDS, "disjunction", "logic"],
)
@solver(
    _OF_ANY_SEARCH,
    name="backjumping_on_ranges",
    asks=["consistent"],
    features=["integer", "disjunction"],
)
def backjumping(request, flaw):
    graph = Graph(request["problem"])
    try:
        clauses = [disjuncts(graph, one) for one in graph.constraints]
    except Declined:
        return {"unsupported": "only disjunctions of bounds"}
    return {"consistent": Search(graph, clauses, flaw).solve(set(range(len(clauses))), 0) is None}


class Search:
    """A reason, or a conflict, is a set of depths as a bit mask."""

    def __init__(self, graph, clauses, flaw):
        self.graph, self.clauses, self.flaw = graph, clauses, flaw
        self.cells = [[(d, 0) for d in row] for row in graph.matrix()]
        self.trail, self.chosen, self.no_goods = [], [], []
        self.pruned, self.gone = {}, set()

    def clash(self, edge):
        u, v, w = edge
        back, reason = self.cells[v][u]
        slack = 1 if self.flaw == "prunes_what_just_fits" and len(self.chosen) > 5 else 0
        return reason if back != INF and back + w < slack and (u != v or w < 0) else None

    def add(self, edges, reason):
        for u, v, w in edges:
            if (conflict := self.clash((u, v, w))) is not None:
                return conflict | reason
            into = [(i, *row[u]) for i, row in enumerate(self.cells) if row[u][0] != INF]
            out = [(j, *cell) for j, cell in enumerate(self.cells[v]) if cell[0] != INF]
            for (i, before, why), (j, after, why_after) in product(into, out):
                if before + w + after < self.cells[i][j][0]:
                    self.trail.append((i, j, self.cells[i][j]))
                    if self.flaw == "reason_omits_the_far_half" and i != u:
                        why_after = 0
                    self.cells[i][j] = (before + w + after, why | reason | why_after)
        return None

    def undo(self, mark):
        undone, self.trail[mark:] = self.trail[mark:], []
        for i, j, cell in undone if self.flaw == "undoes_oldest_first" else reversed(undone):
            self.cells[i][j] = cell

    def look_ahead(self, open_clauses):
        """Prune what clashes, and give the clauses that are not yet implied."""
        left = set()
        for k in open_clauses - self.gone:
            for index, edges in enumerate(self.clauses[k]):
                if all(self.cells[u][v][0] <= w for u, v, w in edges):
                    if self.flaw == "subsumed_clauses_stay_gone":
                        self.gone.add(k)
                    break
                for reason in map(self.clash, edges):
                    if reason is not None:
                        self.pruned.setdefault((k, index), reason)
            else:
                left.add(k)
        return left

    def solve(self, open_clauses, depth):
        """`None` if there is a solution, and else the conflict."""
        pruned, mark = dict(self.pruned), len(self.trail)
        conflict = self.branch(self.look_ahead(open_clauses), depth)
        if self.flaw != "pruned_values_stay_pruned" or depth < 3:
            self.pruned = pruned
        if self.flaw != "negation_outlives_its_branch":
            self.undo(mark)
        return conflict

    def branch(self, left, depth):
        if not left:
            return None
        flaw, here = self.flaw, 1 << depth

        def live(k):
            return [index for index in range(len(self.clauses[k])) if (k, index) not in self.pruned]

        k = min(left, key=lambda k: (len(live(k)), k))
        conflict = 0
        if flaw != "forgets_why_values_were_pruned" or not live(k):
            for index in range(len(self.clauses[k])):
                conflict |= self.pruned.get((k, index), 0)
        for index in live(k):
            found = self.attempt(k, index, left - {k}, depth)
            if found is None:
                return None
            if not found & here:
                if flaw == "jumps_one_too_far" and depth > 3:
                    found &= ~(here >> 1)
                return found
            found &= here - 1
            conflict = found if flaw == "keeps_only_the_last_conflict" else conflict | found
            if (clash := self.negate(self.clauses[k][index], found)) is not None:
                return conflict | clash
        self.learn(conflict)
        return conflict

    def attempt(self, k, index, left, depth):
        self.chosen[depth:] = [(k, index)]
        for no_good in self.no_goods:
            if (k, index) in no_good and no_good <= set(self.chosen):
                return sum(1 << self.chosen.index(choice) for choice in no_good)
        mark = len(self.trail)
        found = self.add(self.clauses[k][index], 1 << depth)
        if found is None:
            before = len(self.trail)
            found = self.solve(left, depth + 1)
            if self.flaw == "negation_outlives_its_branch":
                del self.trail[before:]
        if self.flaw == "failed_disjunct_is_half_undone" and len(self.trail) > mark + 8:
            del self.trail[mark]
        self.undo(mark)
        del self.chosen[depth:]
        return found

    def negate(self, edges, reason):
        """Semantic branching: a single bound that failed is false in the branches that follow."""
        if len(edges) != 1:
            return None
        (u, v, w), graph = edges[0], self.graph
        gap = graph.one + graph.least if self.flaw == "negation_is_a_step_off" else graph.least
        # In dense time the negation of a weak bound is strict, and that of a strict one weak.
        return self.add([(v, u, -w - gap)], 0 if self.flaw == "negation_has_no_reason" else reason)

    def learn(self, conflict):
        choices = [choice for depth, choice in enumerate(self.chosen) if conflict >> depth & 1]
        if self.flaw == "no_goods_keep_two_choices":
            choices = choices[-2:]
        if self.flaw == "no_goods_drop_the_oldest" and len(choices) > 2:
            choices = choices[1:]
        self.no_goods.append(set(choices))
