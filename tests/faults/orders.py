"""The point algebra, by van Beek's strongly connected components and forbidden subgraphs."""

from itertools import combinations, permutations, product

from faults.common import family

_GREETING = {
    "asks": ["consistent", "network"],
    "features": ["rational", "strict", "unbounded", "disjunction"],
    "only": ["orders"],
    "max_points": 14,
}
_RANGES = {-1: {"lt": 0}, 0: {"ge": 0, "le": 0}, 1: {"gt": 0}}


def signs(ranges):
    found = set()
    for one in ranges:
        holds = {-1: not {"ge", "gt"} & set(one), 1: not {"le", "lt"} & set(one)}
        holds[0] = not {"lt", "gt"} & set(one)
        found |= {sign for sign in holds if holds[sign]}
    return found


class PointAlgebra:
    def __init__(self, faults):
        self.answer = lambda request: point_algebra(request, faults)


def point_algebra(request, faults):
    points, stated, unequal = request["problem"]["points"], set(), set()
    for one in request["problem"]["constraints"]:
        p, q, allowed = one["from"], one["to"], signs(one["in"])
        stated |= {pair for pair, sign in (((p, q), -1), ((q, p), 1)) if sign not in allowed}
        if 0 not in allowed:
            unequal |= {(p, q), (q, p)}
    stated |= {(p, p) for p in points}
    weak = set(stated)
    for k, p, q in product(points, repeat=3):
        steps = stated if "cycles-of-three-at-most" in faults else weak
        if (p, k) in steps and (k, q) in steps:
            weak.add((p, q))
    clashes = {(p, q) for p, q in unequal if (p, q) in weak and (q, p) in weak}
    if "unequal-only-if-adjacent" in faults:
        clashes &= stated
    order = stated if "diamonds-of-stated-edges" in faults else weak

    def is_apart(s, t):
        for v, w in unequal:
            is_on_a_path = {(s, v), (v, w), (w, t)} <= weak
            if "strictness-goes-one-edge" in faults and s not in (v, w) and t not in (v, w):
                continue
            is_diamond = "no-diamonds" not in faults and {(s, v), (s, w), (v, t), (w, t)} <= order
            if is_on_a_path or is_diamond or {(s, v), (v, s), (t, w), (w, t)} <= weak:
                return True
        return False

    apart = {pair for pair in permutations(points, 2) if is_apart(*pair)}
    network = []
    for p, q in combinations(points, 2):
        is_out = {-1: (p, q) in weak, 1: (q, p) in weak, 0: (p, q) in apart or (q, p) in apart}
        ranges = [_RANGES[sign] for sign in _RANGES if not is_out[sign] and not clashes]
        network.append({"from": p, "to": q, "in": ranges})
    return {"consistent": not clashes, "network": network}


family(
    "orders",
    PointAlgebra,
    _GREETING,
    "The point algebra, by cycles of <= and van Beek's diamonds.",
    {
        "no-diamonds": "Does not look for diamonds.",
        "diamonds-of-stated-edges": "Looks for diamonds before it has closed the order.",
        "strictness-goes-one-edge": "Carries a strict order only to the next point.",
        "cycles-of-three-at-most": "Closes the order by one step only.",
        "unequal-only-if-adjacent": "Sees a clash with != only on a stated edge.",
    },
)
