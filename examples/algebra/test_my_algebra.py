"""A small labeled algebra with one bug to find: `pytest examples/algebra`."""

from itertools import product

from ltcn_properties import Operations

# An element is (low, high, labels), with closed whole-number ends. A constraint is a list of them.


def is_within(x, y):
    return y[0] <= x[0] and x[1] <= y[1] and x[2] <= y[2]


def union(left, right, il_sets):
    for x in left:
        is_inconsistent = any(set(labels) <= x[2] for labels in il_sets)
        if not is_inconsistent and not any(is_within(y, x) for y in right):
            right = [y for y in right if not is_within(x, y)] + [x]
    return right


def compose(a, b, il_sets):
    return union([(x[0] + y[0], x[1] + y[1], x[2] | y[2]) for x in a for y in b], [], il_sets)


def intersect(a, b, il_sets):
    meets = [(max(x[0], y[0]), min(x[1], y[1]), x[2] | y[2]) for x in a for y in b]
    return union([(low, high, labels) for low, high, labels in meets if low <= high], [], il_sets)


def inverse(a):
    return [(-high, -low, labels) for low, high, labels in a]


def consistency_test(existing, new, il_sets):
    clashes = [x[2] | y[2] for x in existing for y in new if x[1] <= y[0] or y[1] < x[0]]
    return {"consistent": bool(intersect(existing, new, il_sets)), "il_sets": clashes}


# Table 1, by the sign of J.start - I.start, J.end - I.end, J.start - I.end and J.end - I.start.
PAIRS = [("I.start", "J.start"), ("I.end", "J.end"), ("I.end", "J.start"), ("I.start", "J.end")]
SIGNS = {"+": {"gt": 0}, "0": {"ge": 0, "le": 0}, "-": {"lt": 0}}
TABLE = {"b": "++++", "m": "++0+", "o": "++-+", "s": "0+-+", "d": "-+-+", "f": "-0-+", "e": "00-+"}
TABLE |= {"bi": "----", "mi": "---0", "oi": "---+", "si": "0--+", "di": "+--+", "fi": "+0-+"}


def encode(relations):
    constraints = []
    for k, (p, q) in enumerate(PAIRS):
        elements = [{"range": SIGNS[sign], "labels": [f"R{k}{sign}"]} for sign in SIGNS]
        constraints.append({"from": p, "to": q, "elements": elements})
    allowed = [tuple(TABLE[relation]) for relation in relations]
    others = [signs for signs in product(SIGNS, repeat=4) if signs not in allowed]
    il_sets = [[f"R{k}{sign}" for k, sign in enumerate(signs)] for signs in others]
    return {"constraints": constraints, "il_sets": il_sets}


def read(elements):
    return [(e["range"]["ge"], e["range"]["le"], set(e["labels"])) for e in elements]


def write(elements):
    return [{"range": {"ge": low, "le": high}, "labels": labels} for low, high, labels in elements]


mine = Operations(
    inclusion=lambda r: is_within(*read([r["a"], r["b"]])),
    union=lambda r: write(union(read(r["a"]), read(r["b"]), r["il_sets"])),
    composition=lambda r: write(compose(read(r["a"]), read(r["b"]), r["il_sets"])),
    intersection=lambda r: write(intersect(read(r["a"]), read(r["b"]), r["il_sets"])),
    inverse=lambda r: write(inverse(read(r["a"]))),
    consistency_test=lambda r: consistency_test(read(r["a"]), read(r["b"]), r["il_sets"]),
    encoding=lambda r: encode(r["relations"]),
    features=[],  # No open or infinite ends, and no fractions.
)


def test_my_algebra(ltcn_algebra_law):
    ltcn_algebra_law(mine)
