"""Allen networks: path consistency with a queue, and backtracking over convex subsets on top.

A set of relations is a mask of 13 bits.
"""

from collections import Counter, deque
from functools import cache
from itertools import combinations, product

from faults.common import family

NAMES = ("b", "bi", "m", "mi", "o", "oi", "s", "si", "d", "di", "f", "fi", "e")
BIT = {name: 1 << i for i, name in enumerate(NAMES)}
ALL = (1 << 13) - 1
EXAMPLES = {
    "b": ((0, 1), (2, 3)),
    "m": ((0, 1), (1, 2)),
    "o": ((0, 2), (1, 3)),
    "s": ((0, 1), (0, 2)),
    "d": ((1, 2), (0, 3)),
    "f": ((1, 2), (0, 2)),
    "e": ((0, 1), (0, 1)),
}
EXAMPLES |= {f"{name}i": pair[::-1] for name, pair in EXAMPLES.items() if name != "e"}


def end_orders(left, right):
    return tuple((x > y) - (x < y) for x in left for y in right)


ORDERS = {BIT[name]: end_orders(*EXAMPLES[name]) for name in NAMES}


@cache
def bits(mask):
    return tuple(bit for bit in BIT.values() if mask & bit)


def converse(mask):
    return (mask & 0x555) << 1 | (mask & 0xAAA) >> 1 | mask & BIT["e"]


@cache
def basic_table():
    spans = list(combinations(range(6), 2))
    by_orders = {orders: bit for bit, orders in ORDERS.items()}
    relation = {pair: by_orders[end_orders(*pair)] for pair in product(spans, repeat=2)}
    table = dict.fromkeys(product(ORDERS, repeat=2), 0)
    for x, y, z in product(spans, repeat=3):
        table[relation[x, y], relation[y, z]] |= relation[x, z]
    return table


@cache
def subclass(with_unequal):
    """The convex sets, or with `!=` on the ends the pointisable ones; the largest come first."""
    allowed = [{-1}, {0}, {1}, {-1, 0}, {0, 1}, {-1, 0, 1}]
    if with_unequal:
        allowed.append({-1, 1})
    masks = {ALL}
    for end in range(4):
        cuts = [sum(bit for bit in ORDERS if ORDERS[bit][end] in signs) for signs in allowed]
        masks = {mask & cut for mask in masks for cut in cuts}
    return sorted(masks - {0}, key=lambda mask: (-mask.bit_count(), mask))


def bucket(mask):
    """A coarse measure of how much a set allows."""
    return mask.bit_count() // 2


def universal(size):
    return [[BIT["e"] if i == j else ALL for j in range(size)] for i in range(size)]


def read(problem):
    names = problem.get("intervals", [])
    index = {name: i for i, name in enumerate(names)}
    return names, [
        (index[c["left"]], index[c["right"]], sum({BIT[name] for name in c["allen"]}))
        for c in problem["constraints"]
    ]


def write(names, net):
    return [
        {
            "left": names[i],
            "right": names[j],
            "allen": [name for name in NAMES if net and net[i][j] & BIT[name]],
        }
        for i, j in combinations(range(len(names)), 2)
    ]


class PathConsistency:
    def __init__(self, faults):
        self.faults = faults
        self.table = dict(basic_table())
        if "table-entry" in faults:
            self.table[BIT["di"], BIT["oi"]] &= ~BIT["si"]
        self.rows, self.composed = {}, {}
        self.queued = set()

    def compose(self, first, second, target=ALL):
        key = first << 13 | second
        if "cache-key-overlap" in self.faults:
            key = first << 12 | second
        if key not in self.composed:
            result = 0
            for x in bits(first):
                if (x, second) not in self.rows:
                    row = 0
                    for y in bits(second):
                        row |= self.table[x, y]
                    self.rows[x, second] = row
                result |= self.rows[x, second]
                if "caches-partial-composition" in self.faults and result & target == target:
                    break
            if "both-extremes-is-all" in self.faults and result & BIT["b"] and result & BIT["bi"]:
                result = ALL
            if "identity-handled-apart" in self.faults:
                result = self.compose_apart(first, second)
            if len(self.composed) >= 500_000:
                self.composed.clear()
            self.composed[key] = result
        return self.composed[key]

    def compose_apart(self, first, second):
        """Composition by the table for twelve relations, and by the identity law for `e`."""
        left, right = first & ~BIT["e"], second & ~BIT["e"]
        result = (right if first != left else 0) | (left if second != right else 0)
        for pair in product(bits(left), bits(right)):
            result |= self.table[pair]
        return result or BIT["e"]

    def says_nothing(self, first, second):
        """Whether a glance shows that the composition is every relation."""
        if second == ALL:
            return True
        if "skips-contains-during" in self.faults and first & BIT["di"] and second & BIT["d"]:
            return True
        if "large-sets-say-nothing" in self.faults and first.bit_count() + second.bit_count() > 13:
            return True
        return (first & BIT["b"] and second & BIT["bi"]) or (
            first & BIT["d"] and second & BIT["di"]
        )

    def propagate(self, net, pairs):
        """Close the network after a change to these pairs; false if a pair is left empty."""
        if "flags-survive-failure" not in self.faults:
            self.queued = set()
        queue = deque(pair for pair in dict.fromkeys(pairs) if pair not in self.queued)
        if "ring-overflows" in self.faults:
            queue = deque(queue, maxlen=len(queue) + len(net))
        self.queued.update(queue)
        near = None
        if "stale-neighbour-lists" in self.faults:
            near = [{k for k, mask in enumerate(row) if mask != ALL} for row in net]
        while queue:
            i, j = queue.popleft()
            if "queued-once" not in self.faults:
                self.queued.discard((i, j))
            sides = [(i, j), (j, i)]
            if "one-side" in self.faults:
                sides.pop()
            for x, y in sides:
                first, row = net[x][y], net[x]
                for k, second in enumerate(net[y]):
                    if k in (x, y) or self.says_nothing(first, second):
                        continue
                    if "skips-basic-targets" in self.faults and row[k].bit_count() == 1:
                        continue
                    if near and k not in near[y]:
                        continue
                    waiting = "skips-queued-targets" in self.faults and row[k] != ALL
                    if waiting and (min(x, k), max(x, k)) in self.queued:
                        continue
                    old = row[k]
                    new = row[k] & self.compose(first, second, row[k])
                    if new == row[k]:
                        continue
                    if not new:
                        return False
                    row[k], net[k][x] = new, converse(new)
                    pair = (x, k) if x < k else (k, x)
                    if "requeues-upper-half" in self.faults and x > k:
                        continue
                    if "requeues-on-new-bucket" in self.faults and bucket(new) == bucket(old):
                        continue
                    if pair not in self.queued:
                        self.queued.add(pair)
                        queue.append(pair)
        return True

    def close(self, size, constraints):
        """The path-consistent network, or None."""
        self.queued = set()
        net = universal(size)
        for i, j, mask in constraints:
            if "diagonal-not-read" in self.faults and i == j:
                continue
            net[i][j] &= mask
            net[j][i] &= converse(mask)
            if "converse-overwritten" in self.faults and i != j:
                net[j][i] = converse(mask)
            if not net[i][j]:
                return None
        pairs = [(i, j) for i, j in combinations(range(size), 2) if net[i][j] != ALL]
        if "weak-pairs-not-queued" in self.faults:
            pairs = [(i, j) for i, j in pairs if net[i][j].bit_count() <= len(NAMES) // 2]
        return net if self.propagate(net, pairs) else None

    def answer(self, request):
        names, constraints = read(request["problem"])
        net = self.close(len(names), constraints)
        return {"consistent": net is not None, "relations": write(names, net)}


class Backtracking(PathConsistency):
    """A path-consistent convex network is minimal, so each leaf proves all that it holds."""

    def __init__(self, faults):
        super().__init__(faults)
        self.pieces = {}
        self.failed = set()
        self.blame = Counter()

    def split(self, mask):
        if mask not in self.pieces:
            pieces, rest = [], mask
            for piece in subclass("pointisable-leaves" in self.faults):
                if piece & rest == piece:
                    pieces.append(piece)
                    rest &= ~piece
            if "split-drops-equals" in self.faults and len(pieces) > 1 and BIT["e"] in pieces:
                pieces.remove(BIT["e"])
            self.pieces[mask] = pieces
        return self.pieces[mask]

    def narrowed(self, net, i, j, mask):
        child = [row[:] for row in net]
        child[i][j], child[j][i] = mask, converse(mask)
        return child if self.propagate(child, [(i, j)]) else None

    def search(self, net, pairs):
        """A path-consistent refinement in which these pairs are convex, or None."""
        hard = [(i, j) for i, j in pairs if self.split(net[i][j]) != [net[i][j]]]
        if "two-is-tractable" in self.faults:
            hard = [(i, j) for i, j in hard if net[i][j].bit_count() > 2]
        if not hard:
            return net
        i, j = min(hard, key=lambda p: len(self.split(net[p[0]][p[1]])) / (1 + self.blame[p]))
        for piece in self.split(net[i][j]):
            if "failures-without-context" in self.faults and (i, j, piece) in self.failed:
                continue
            child = self.narrowed(net, i, j, piece)
            if child is None:
                self.failed.add((i, j, piece))
                self.blame[i, j] += 1
                continue
            leaf = self.search(child, pairs)
            if leaf is not None or "commits-to-first" in self.faults:
                return leaf
        return None

    def minimal(self, net, leaf, pairs):
        proved = [row[:] for row in leaf]
        for i, j in pairs:
            if "convex-is-minimal" in self.faults and self.split(net[i][j]) == [net[i][j]]:
                proved[i][j] |= net[i][j]
            candidates = list(bits(net[i][j]))
            for bit in candidates:
                if proved[i][j] & bit or not net[i][j] & bit:
                    continue
                child = self.narrowed(net, i, j, bit)
                scope = pairs
                if "probes-split-later-pairs" in self.faults:
                    scope = pairs[pairs.index((i, j)) :]
                leaf = child and self.search(child, scope)
                if leaf and "proves-from-the-probe" in self.faults:
                    leaf = child
                if not leaf and "removes-while-iterating" in self.faults:
                    candidates.remove(bit)
                if leaf:
                    for x, y in pairs:
                        proved[x][y] |= leaf[x][y]
                elif "refutes-converse-too" in self.faults:
                    net = self.narrowed(net, i, j, net[i][j] & ~bit & ~converse(bit)) or net
                else:
                    net = self.narrowed(net, i, j, net[i][j] & ~bit) or net
        return proved

    def order_twins(self, net, pairs):
        """Of two interchangeable intervals, let the first start no later than the second."""
        no_later = sum(bit for bit, orders in ORDERS.items() if orders[0] <= 0)
        for i, j in pairs:
            others = [k for k in range(len(net)) if k not in (i, j)]
            alike = net[i][j] == net[j][i] and all(net[i][k] == net[j][k] for k in others)
            if alike and len(self.split(net[i][j])) > 1:
                return self.narrowed(net, i, j, net[i][j] & no_later)
        return net

    def answer(self, request):
        names, constraints = read(request["problem"])
        pairs = list(combinations(range(len(names)), 2))
        self.failed, self.blame = set(), Counter()
        net = self.close(len(names), constraints)
        if net and "twins-not-mirrored" in self.faults:
            net = self.order_twins(net, pairs)
        if "four-need-no-search" in self.faults and len(names) <= 4:
            return {"consistent": net is not None, "relations": write(names, net)}
        leaf = None if net is None else self.search(net, pairs)
        if leaf is not None and "relations" in request["ask"]:
            leaf = self.minimal(net, leaf, pairs)
        return {"consistent": leaf is not None, "relations": write(names, leaf)}


GREETING = {
    "asks": ["consistent", "relations"],
    "features": ["rational", "allen", "disjunction"],
    "only": ["relations"],
}

family(
    "allen-pc",
    PathConsistency,
    {**GREETING, "strength": "path_consistent"},
    "Allen's path consistency with a queue of pairs.",
    {
        "table-entry": "One entry of the composition table lacks one relation.",
        "cache-key-overlap": "The two masks in a key of the composition cache share a bit.",
        "skips-contains-during": "Skips `di` composed with `d`, as it does `d` with `di`.",
        "queued-once": "Never clears a pair's in-queue flag.",
        "one-side": "Revises the triangles on only one end of a changed pair.",
        "requeues-upper-half": "Queues a changed pair only if its indices are in order.",
        "caches-partial-composition": "Caches a composition cut short for one target.",
        "ring-overflows": "The queue is a ring that is too small, and loses its oldest pairs.",
        "skips-basic-targets": "Does not revise a pair that is down to one relation.",
        "converse-overwritten": "A pair's second constraint overwrites the first's converse.",
        "large-sets-say-nothing": "Skips composing sets with over 13 relations between them.",
        "weak-pairs-not-queued": "Starts only from pairs that rule out most of the relations.",
        "both-extremes-is-all": "Takes a composition with `b` and `bi` to hold everything.",
        "identity-handled-apart": "Composing two larger sets that both hold `e` can lose it.",
        "stale-neighbour-lists": "Lists of neighbours do not gain the pairs that are derived.",
        "skips-queued-targets": "Does not revise a constrained pair that waits in the queue.",
        "requeues-on-new-bucket": "Queues a changed pair only if its class of size changes.",
        "diagonal-not-read": "Ignores a constraint between an interval and itself.",
    },
)
family(
    "allen-search",
    Backtracking,
    {**GREETING, "max_points": 16},
    "Backtracking over convex subsets, with path consistency at each node.",
    {
        "pointisable-leaves": "Takes path-consistent pointisable networks to be minimal.",
        "split-drops-equals": "Splitting loses `e` where it is left over by itself.",
        "two-is-tractable": "Does not split a set of two relations.",
        "failures-without-context": "Never retries a subset that failed in another branch.",
        "commits-to-first": "Tries no further subset once one has survived propagation.",
        "proves-from-the-probe": "Marks as feasible all that a probe leaves, not its leaf.",
        "refutes-converse-too": "Strikes a refuted relation's converse from the same pair.",
        "convex-is-minimal": "Takes a convex pair to be minimal, though others are not convex.",
        "twins-not-mirrored": "Orders two like intervals, and omits the mirror image.",
        "removes-while-iterating": "Removes a refuted relation mid-loop, and skips the next.",
        "probes-split-later-pairs": "A probe does not split pairs that are already minimal.",
        "four-need-no-search": "Takes path consistency to be exact on four intervals.",
    },
)
