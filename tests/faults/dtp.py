"""A DTP solver with forward checking, backjumping, no-goods and semantic branching.

Formulas become clauses. A literal is a signed number, and stands for an edge or for a definition.
A *reason* is a set of decision levels, held as a bit mask.
"""

from fractions import Fraction
from itertools import combinations, count, pairwise, permutations
from math import inf

from faults.common import Grid, family, no_paths

NO_GOOD_SIZE = 3


def disjuncts(formula):
    if "in" in formula:
        return [{**formula, "in": [bounds]} for bounds in formula["in"]]
    return formula.get("any", formula.get("one", []))


def label_table(constraints):
    table = {"R0": {"all": []}}
    given = {name for constraint in constraints for name in constraint.get("labels") or []}
    fresh = (f"R{i}" for i in count(1) if f"R{i}" not in given)
    for constraint in constraints:
        parts = disjuncts(constraint)
        names = constraint.get("labels") or [next(fresh) for _ in parts if len(parts) > 1]
        table.update(zip(names, parts, strict=False))
    return table


def low(bounds):
    """Where a range starts, in a form that sorts."""
    starts = [(Fraction(bounds[key]), key == "gt") for key in ("ge", "gt") if key in bounds]
    return max(starts, default=(-inf, True))


def high(bounds):
    ends = [(Fraction(bounds[key]), key == "le") for key in ("le", "lt") if key in bounds]
    return min(ends, default=(inf, False))


def span(first, last):
    """The range from the start of the first to the end of the last."""
    start = {key: first[key] for key in ("ge", "gt") if key in first}
    return start | {key: last[key] for key in ("le", "lt") if key in last}


class Encoder:
    """Clauses in the manner of Plaisted and Greenbaum: a definition implies what it stands for."""

    def __init__(self, grid, constraints, faults):
        self.grid, self.faults = grid, faults
        self.labels = label_table(constraints)
        self.numbers = count(1)
        self.atoms, self.edges, self.known = {}, {}, {}
        self.encoded, self.definitions = {}, {}
        self.clauses = [[self.atom(edge)] for edge in grid.origin_edges()]
        for constraint in constraints:
            self.require(constraint, True)

    def require(self, formula, sign):
        clause = self.clause(formula, sign)
        if "keeps-tightest-literal" in self.faults:
            clause = self.one_for_each_pair(clause)
        if "touching-is-tautology" in self.faults and self.covers_line(clause):
            return
        self.clauses.append(clause)
        if "hull-ignores-direction" in self.faults and sign:
            self.add_hull(disjuncts(formula))

    def covers_line(self, clause):
        """Whether two opposite bounds of the clause meet."""
        edges = [self.edges[literal] for literal in clause if literal in self.edges]
        return any(
            (u, v) == (y, x) and first + second >= -2
            for (u, v, first), (x, y, second) in combinations(edges, 2)
        )

    def add_horizon(self):
        """Keep the points within a finite distance of each other."""
        longest = max((abs(edge[2]) for edge in self.edges.values()), default=0)
        for u, v in permutations(range(self.grid.size), 2):
            self.clauses.append([self.atom((u, v, 2 * (longest + self.grid.unit)))])

    def one_for_each_pair(self, clause):
        kept = {}
        for literal in clause:
            edge = self.edges.get(literal)
            key = edge[:2] if edge else literal
            if key not in kept or (edge and edge < self.edges[kept[key]]):
                kept[key] = literal
        return list(kept.values())

    def add_hull(self, parts):
        """Alternatives that are all on one pair bound it before any is chosen."""
        if not all(part.get("in") for part in parts):
            return
        if len({frozenset((part["from"], part["to"])) for part in parts}) == 1:
            ranges = [bounds for part in parts for bounds in part["in"]]
            hull = span(min(ranges, key=low), max(ranges, key=high))
            self.clauses += [[self.atom(edge)] for edge in self.grid.range_edges(parts[0], hull)]

    def ranges(self, formula):
        if "nested-range-shortens" not in self.faults:
            return formula["in"]
        merged = []
        for bounds in sorted(formula["in"], key=low):
            if merged and low(bounds) <= high(merged[-1]):
                merged[-1] = span(merged[-1], bounds)
            else:
                merged.append(bounds)
        return merged

    def atom(self, edge):
        if edge not in self.atoms:
            u, v, weight = edge
            literal = next(self.numbers)
            for signed, meaning in ((literal, edge), (-literal, (v, u, -weight - 1))):
                self.atoms[meaning] = signed
                self.edges[signed] = meaning
        return self.atoms[edge]

    def both(self, clauses):
        """A clause that implies all of these."""
        return clauses[0] if len(clauses) == 1 else [self.define(clauses)]

    def define(self, clauses):
        key = frozenset(literal for clause in clauses for literal in clause)
        if "definitions-by-literals" in self.faults and key in self.definitions:
            return self.definitions[key]
        if "empty-clause-dropped" in self.faults:
            clauses = [clause for clause in clauses if clause]
        literal = self.definitions[key] = next(self.numbers)
        self.clauses += [[-literal, *clause] for clause in clauses]
        return literal

    def join(self, clauses, is_or):
        if is_or and clauses and "join-in-place" in self.faults:
            clauses[0].extend([literal for clause in clauses[1:] for literal in clause])
            return clauses[0]
        if is_or:
            return list(dict.fromkeys(literal for clause in clauses for literal in clause))
        return self.both(clauses)

    def label(self, name, sign):
        if "label-polarity" in self.faults and (name, not sign) in self.known:
            return [-self.known[name, not sign]]
        if (name, sign) not in self.known:
            clause = self.clause(self.labels[name], sign)
            self.known[name, sign] = clause[0] if len(clause) == 1 else self.define([clause])
        return [self.known[name, sign]]

    def clause(self, formula, sign):
        """A clause that implies the formula, or its negation if `sign` is false."""
        key = (id(formula), sign)
        if key not in self.encoded:
            self.encoded[key] = self.encode(formula, sign)
        return self.encoded[key]

    def encode(self, formula, sign):
        if "in" in formula:
            ranges = []
            for bounds in self.ranges(formula):
                atoms = [self.atom(edge) for edge in self.grid.range_edges(formula, bounds)]
                ranges.append(self.join([[a if sign else -a] for a in atoms], not sign))
            return self.join(ranges, sign)
        if "not" in formula:
            return self.clause(formula["not"], not sign)
        if "any" in formula:
            return self.join([self.clause(part, sign) for part in formula["any"]], sign)
        if "all" in formula:
            return self.join([self.clause(part, sign) for part in formula["all"]], not sign)
        if "label" in formula:
            return self.label(formula["label"], sign)
        if "forbid" in formula:
            if "forbids-each-pair" in self.faults and len(formula["forbid"]) > 2:
                absent = [self.label(name, not sign) for name in formula["forbid"]]
                twos = [self.join(two, sign) for two in combinations(absent, 2)]
                return self.join(twos, not sign)
            return self.join([self.label(name, not sign) for name in formula["forbid"]], sign)
        if "if" in formula:
            parts = [self.clause(formula["if"], not sign), self.clause(formula["then"], sign)]
            return self.join(parts, sign)
        if "iff" in formula:
            left, right = formula["iff"]
            return self.both(
                [
                    self.clause(left, False) + self.clause(right, sign),
                    self.clause(left, True) + self.clause(right, not sign),
                ]
            )
        parts = formula["one"]
        if "one-merges-equal-parts" in self.faults:
            parts = [part for i, part in enumerate(parts) if part not in parts[:i]]
        some = self.join([self.clause(part, sign) for part in parts], sign)
        if "negated-one-is-none" in self.faults and not sign:
            return some
        others = [self.clause(part, not sign) for part in parts]
        pairs = pairwise(others) if "one-adjacent" in self.faults else combinations(others, 2)
        return self.join([some, *(self.join(pair, sign) for pair in pairs)], not sign)


class Search:
    def __init__(self, encoder, no_goods, faults):
        self.faults, self.grid, self.edges = faults, encoder.grid, encoder.edges
        self.clauses = [list(dict.fromkeys(clause)) for clause in encoder.clauses]
        self.no_goods = no_goods
        if "subsumes-ignoring-sign" in faults:
            self.clauses = self.without_subsumed(self.clauses)
        self.dead = set()
        self.dist = no_paths(self.grid.size)
        self.why = [[0] * self.grid.size for _ in self.dist]
        self.true = {}  # from a literal to its reason
        self.trail, self.assigned, self.decisions = [], [], []

    @staticmethod
    def without_subsumed(clauses):
        variables = [{abs(literal) for literal in clause} for clause in clauses]
        short = [own for own in variables if len(own) == 2]
        return [
            clause
            for clause, own in zip(clauses, variables, strict=True)
            if not any(other < own for other in short)
        ]

    def undo(self, mark):
        cells = self.trail[mark[0] :]
        if "undo-oldest-first" not in self.faults:
            cells.reverse()
        for i, j, weight, reason in cells:
            self.dist[i][j] = weight
            if "reasons-not-restored" not in self.faults:
                self.why[i][j] = reason
        for literal in self.assigned[mark[1] :]:
            del self.true[literal]
        del self.trail[mark[0] :], self.assigned[mark[1] :]

    def holds(self, literal):
        if literal in self.true:
            return True
        if literal not in self.edges:
            return False
        u, v, weight = self.edges[literal]
        return self.dist[u][v] is not None and self.dist[u][v] <= weight

    def against(self, literal):
        """The reason why the literal cannot hold, or None if it can."""
        if -literal in self.true:
            return self.true[-literal]
        if literal in self.edges:
            u, v, weight = self.edges[literal]
            if self.dist[v][u] is not None and self.dist[v][u] + weight < 0:
                return self.why[v][u]
        return None

    def assume(self, literal, reason, margin=0):
        """Make the literal true, or give the reason for a conflict."""
        blocked = self.against(literal)
        if blocked is not None:
            return blocked | reason
        if self.holds(literal):
            return None
        self.true[literal] = reason
        self.assigned.append(literal)
        if literal not in self.edges:
            return None
        u, v, weight = self.edges[literal]
        weight -= margin
        dist, why = self.dist, self.why
        if dist[v][u] is not None and dist[v][u] + weight < 0:
            return why[v][u] | reason
        tails = [(j, tail, why[v][j]) for j, tail in enumerate(dist[v]) if tail is not None]
        for i, row in enumerate(dist):
            if row[u] is None or (row[v] is not None and row[v] <= row[u] + weight):
                continue
            head, because = row[u] + weight, why[i][u] | reason
            for j, tail, tail_reason in tails:
                if row[j] is None or head + tail < row[j]:
                    self.trail.append((i, j, row[j], why[i][j]))
                    row[j] = head + tail
                    why[i][j] = because | tail_reason
                    if "reason-without-tail" in self.faults:
                        why[i][j] = because
        return None

    def forward_check(self, clauses):
        """The reason for a wipe-out, or else the open clauses with their domains."""
        while True:
            pending, changed = [], False
            for clause in clauses:
                if any(self.holds(literal) for literal in clause):
                    continue
                domain, pruned = [], 0
                for literal in clause:
                    reason = self.against(literal)
                    if reason is None:
                        domain.append(literal)
                    else:
                        pruned |= reason
                if not domain:
                    return pruned, []
                if len(domain) == 1:
                    self.assume(domain[0], pruned)
                    changed = True
                else:
                    pending.append((clause, domain, pruned))
            if not changed or "single-pass" in self.faults:
                return None, pending
            clauses = [entry[0] for entry in pending]

    def learn(self, conflict):
        culprits = [-x for level, x in enumerate(self.decisions) if conflict >> level & 1]
        if "first-level-is-root" in self.faults and conflict & 1 and len(culprits) > 1:
            del culprits[0]
        if "no-good-truncated" in self.faults:
            culprits = culprits[-NO_GOOD_SIZE:]
        if len(culprits) <= NO_GOOD_SIZE:
            self.no_goods.append(culprits)

    def lone(self, domain, pending):
        """The edges of the domain with an end that no other open literal mentions."""
        ends = [v for _, rest, _ in pending for x in rest for v in self.edges.get(x, ())[:2]]
        return [x for x in domain if any(ends.count(v) == 1 for v in self.edges.get(x, ())[:2])]

    def solve(self, clauses, seen=0):
        """None if there is a solution, which is left in place; or else the reason for none."""
        clauses, seen = clauses + self.no_goods[seen:], len(self.no_goods)
        conflict, pending = self.forward_check(clauses)
        # A definition that nothing needs can be false, so its clauses call for no choice.
        choices = [entry for entry in pending if all(x > 0 or x in self.edges for x in entry[1])]
        if not choices:
            return conflict
        clauses = [entry[0] for entry in pending]
        state = None
        if "dead-ends-by-open-clauses" in self.faults:
            state = frozenset(tuple(clause) for clause in clauses if clause in self.clauses)
            if state in self.dead:
                return (1 << len(self.decisions)) - 1
        _, domain, blame = min(choices, key=lambda entry: len(entry[1]))
        if "forgets-pruned" in self.faults:
            blame = 0
        if "commits-on-lone-point" in self.faults:
            domain = self.lone(domain, pending)[:1] or domain
        level = 1 << len(self.decisions)
        for literal in domain:
            mark = (len(self.trail), len(self.assigned))
            self.decisions.append(literal)
            conflict = self.assume(literal, level)
            if conflict is None:
                conflict = self.solve(clauses, seen)
            if conflict is None:
                return None
            self.learn(conflict)
            self.decisions.pop()
            self.undo(mark)
            if not conflict & level:
                return conflict
            conflict &= ~level
            blame |= conflict
            margin = 0
            if "integer-negation" in self.faults:
                margin = self.grid.unit - 1
            if "negation-without-reason" in self.faults:
                conflict = 0
            clash = self.assume(-literal, conflict, margin)
            if clash is not None:
                self.dead.add(state)
                return clash
            if "last-conflict-only" in self.faults:
                blame = conflict
        self.dead.add(state)
        return blame

    def times(self):
        return [min(w for w in column if w is not None) for column in zip(*self.dist, strict=True)]


class Dtp:
    def __init__(self, faults):
        self.faults = faults

    def satisfy(self, grid, constraints, no_goods, extra=None):
        encoder = Encoder(grid, constraints, self.faults)
        if extra is not None:
            encoder.require(*extra)
        if "horizon-too-short" in self.faults:
            encoder.add_horizon()
        search = Search(encoder, no_goods, self.faults)
        return search.times() if search.solve(search.clauses) is None else None

    @staticmethod
    def witnessed(grid, times, formula):
        """Whether the solution at hand already lies in one of a formula's ranges."""
        if "in" not in formula:
            return False
        ticks = times[grid.index[formula["to"]]] - times[grid.index[formula["from"]]]
        distance = Fraction(ticks, grid.unit)
        return any(low(bounds)[0] <= distance <= high(bounds)[0] for bounds in formula["in"])

    def answer(self, request):
        grid = Grid(request, faults=self.faults)
        constraints = request["problem"]["constraints"]
        no_goods = []
        times = self.satisfy(grid, constraints, no_goods)
        replies, answered = [], {}
        for query in request.get("queries", []):
            can = "can" in query
            known = no_goods if "no-goods-outlive-query" in self.faults else list(no_goods)
            extra = (query["can" if can else "must"], can)
            possible = (
                times is not None and self.satisfy(grid, constraints, known, extra) is not None
            )
            if "keeps-can-as-lemma" in self.faults and possible == can:
                constraints = [*constraints, extra[0]]
            if "model-check-closes-ends" in self.faults and can and times is not None:
                possible = possible or self.witnessed(grid, times, extra[0])
            if "query-cache-without-mode" in self.faults:
                possible = answered.setdefault(repr(extra[0]), possible)
            replies.append(possible == can)
        return {
            "consistent": times is not None,
            "solution": None if times is None else grid.solution(times),
            "queries": replies,
        }


family(
    "dtp",
    Dtp,
    {
        "asks": ["consistent", "solution", "queries"],
        "features": [
            "integer",
            "rational",
            "strict",
            "unbounded",
            "fractions",
            "origin",
            "disjunction",
            "logic",
        ],
        "max_points": 12,
        "max_constraints": 40,
    },
    "A DTP solver with forward checking, backjumping, no-goods and semantic branching.",
    {
        "label-polarity": "Negates a label's one-way definition when it meets the other polarity.",
        "one-adjacent": "In `one`, excludes only neighbouring parts from holding together.",
        "undo-oldest-first": "Replays the trail from its oldest entry when it backtracks.",
        "reasons-not-restored": "Backtracking restores distances, but not their reasons.",
        "reason-without-tail": "The reason for a new path omits the part after the new edge.",
        "no-good-truncated": "Cuts a long no-good down to size, instead of dropping it.",
        "forgets-pruned": "A conflict set omits the reasons for values pruned beforehand.",
        "integer-negation": "Semantic branching negates by a whole unit in rational time too.",
        "negation-without-reason": "Semantic branching asserts its negation as unconditional.",
        "last-conflict-only": "Each failed value replaces the conflict set, and does not add.",
        "no-goods-outlive-query": "No-goods learnt under one query are kept for the next.",
        "queries-off-grid": "Chooses the scale without looking at the numbers in the queries.",
        "query-cache-without-mode": "Remembers a query by its formula, whether `can` or `must`.",
        "one-merges-equal-parts": "Removes repeated parts from `one`, as it may from `any`.",
        "nested-range-shortens": "Merging a range with one inside it keeps the inner one's end.",
        "keeps-tightest-literal": "Of two alternatives on one edge, keeps the tighter.",
        "hull-ignores-direction": "The hull of alternatives on a pair ignores which way each runs.",
        "definitions-by-literals": "Shares definitions with the same literals, however grouped.",
        "empty-clause-dropped": "A definition leaves out an empty clause, which is false.",
        "join-in-place": "A disjunction extends the cached clause of its first part.",
        "single-pass": "Forward checking does not go round again after it has asserted a unit.",
        "commits-on-lone-point": "Tries only an edge whose point is in no other open clause.",
        "touching-is-tautology": "Drops a clause whose two bounds leave out just one value.",
        "horizon-too-short": "Bounds every distance by about twice the largest number.",
        "forbids-each-pair": "Forbids every two of a set of labels, and not just all together.",
        "negated-one-is-none": "The negation of `one` forgets that two parts may hold.",
        "subsumes-ignoring-sign": "Subsumption by binary clauses compares variables, not literals.",
        "first-level-is-root": "A no-good omits the first decision, as if level 0 were the root.",
        "dead-ends-by-open-clauses": "Remembers a dead end by its open clauses, not its distances.",
        "keeps-can-as-lemma": "Keeps each query that is answered yes as a lemma, even a `can`.",
        "model-check-closes-ends": "Answers `can` from the solution, reading open ends as closed.",
    },
)
