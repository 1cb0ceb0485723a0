"""The point algebra, by van Beek's strongly connected components and forbidden subgraphs."""

from itertools import combinations, permutations, product

from flawed_solvers.base import solver

_GREETING = {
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


@solver(
    "no_diamonds diamonds_of_stated_edges strictness_goes_one_edge", asks=["network"], **_GREETING
)
@solver(
    "cycles_of_three_at_most unequal_only_if_adjacent",
    name="point_algebra_verdict",
    asks=["consistent"],
    **_GREETING,
)
def point_algebra(request, flaw):
    points, stated, unequal = request["problem"]["points"], set(), set()
    for one in request["problem"]["constraints"]:
        p, q, allowed = one["from"], one["to"], signs(one["in"])
        stated |= {pair for pair, sign in (((p, q), -1), ((q, p), 1)) if sign not in allowed}
        if 0 not in allowed:
            unequal |= {(p, q), (q, p)}
    stated |= {(p, p) for p in points}
    weak = set(stated)
    for k, p, q in product(points, repeat=3):
        steps = stated if flaw == "cycles_of_three_at_most" else weak
        if (p, k) in steps and (k, q) in steps:
            weak.add((p, q))
    clashes = {(p, q) for p, q in unequal if (p, q) in weak and (q, p) in weak}
    if flaw == "unequal_only_if_adjacent":
        clashes &= stated
    order = stated if flaw == "diamonds_of_stated_edges" else weak

    def is_apart(s, t):
        for v, w in unequal:
            is_on_a_path = {(s, v), (v, w), (w, t)} <= weak
            if flaw == "strictness_goes_one_edge" and s not in (v, w) and t not in (v, w):
                continue
            is_diamond = flaw != "no_diamonds" and {(s, v), (s, w), (v, t), (w, t)} <= order
            if is_on_a_path or is_diamond or {(s, v), (v, s), (t, w), (w, t)} <= weak:
                return True
        return False

    if "network" not in request["ask"]:
        return {"consistent": not clashes}
    apart = {pair for pair in permutations(points, 2) if is_apart(*pair)}
    network = []
    for p, q in combinations(points, 2):
        is_out = {-1: (p, q) in weak, 1: (q, p) in weak, 0: (p, q) in apart or (q, p) in apart}
        ranges = [_RANGES[sign] for sign in _RANGES if not is_out[sign] and not clashes]
        network.append({"from": p, "to": q, "in": ranges})
    return {"network": network}
