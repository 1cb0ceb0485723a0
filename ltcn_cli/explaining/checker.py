"""Checks a certificate of `ltcn explain --json`, with the standard library alone.

    python3 checker.py CERTIFICATE

A solution is substituted. A refutation is replayed: each split goes through all the cases of a
disjunction that holds, and each case ends in a cycle of bounds that do not add up.
"""

import json
import sys
from fractions import Fraction
from math import ceil, floor
from typing import Any

# A formula becomes ("bound", p, q, limit, strict), which says q - p <= limit or q - p < limit;
# ("all", parts); ("any", parts); or ("from", source, part), which says where a part came from.
Node = tuple[Any, ...]

# The interval from a to b, against the one from x to y.
ALLEN = {"b": "b<x", "m": "b=x", "o": "a<x x<b b<y", "s": "a=x b<y", "d": "x<a b<y"}
ALLEN |= {"f": "x<a b=y", "e": "a=x b=y"}


def need(condition: object, otherwise: str) -> None:
    if not condition:
        raise ValueError(otherwise)


def number(value: Any) -> Fraction:
    need(type(value) in (int, str) and "e" not in str(value).lower(), f"{value!r} is not exact")
    return Fraction(value)


class Facts:
    """What a certificate's problem, context and assumptions say."""

    def __init__(self, certificate: Any) -> None:
        self.problem = problem = certificate["problem"]
        self.context, self.assumed = certificate["context"], certificate["assume"]
        self.integer = {"integer": True, "rational": False}[problem["time"]]
        self.ends = [(f"{name}.start", f"{name}.end") for name in problem["intervals"]]
        self.points = problem["points"] + [point for ends in self.ends for point in ends]
        self.labels: dict[str, tuple[Node, Node]] = {"R0": (("all", ()), ("any", ()))}
        for one in problem["constraints"]:
            for k, label in enumerate(one.get("labels", [])):
                (key,) = one.keys() & {"in", "allen", "any", "one"}
                said = one[key][k] if key in ("any", "one") else one | {key: [one[key][k]]}
                need(label not in self.labels, f"the label {label} is given twice")
                self.labels[label] = self.both(said)

    def bound(self, p: str, q: str, limit: Fraction, strict: bool) -> Node:
        need(p in self.points and q in self.points, f"{p} or {q} is not a point")
        if self.integer:
            limit, strict = Fraction(ceil(limit) - 1 if strict else floor(limit)), False
        return ("bound", p, q, limit, strict)

    def within(self, p: str, q: str, ends: Any) -> tuple[Node, Node]:
        sides = {"ge": (q, p, -1), "gt": (q, p, -1), "le": (p, q, 1), "lt": (p, q, 1)}
        each = [(*sides[k][:2], sides[k][2] * number(at), k[1] == "t") for k, at in ends.items()]
        fails = tuple(self.bound(b, a, -limit, not strict) for a, b, limit, strict in each)
        return ("all", tuple(self.bound(*one) for one in each)), ("any", fails)

    def relation(self, left: str, name: str, right: str) -> tuple[Node, Node]:
        if name not in ALLEN:
            left, name, right = right, {f"{r}i": r for r in "bmosdf"}[name], left
        at = {"a": f"{left}.start", "b": f"{left}.end", "x": f"{right}.start", "y": f"{right}.end"}
        gap = {"<": {"gt": 0}, "=": {"ge": 0, "le": 0}}
        return every([self.within(at[t[0]], at[t[2]], gap[t[1]]) for t in ALLEN[name].split()])

    def both(self, f: Any) -> tuple[Node, Node]:
        """What holds if a formula is true, and what holds if it is false."""
        (key,) = f.keys() - {"from", "to", "left", "right", "then", "labels", "context", "name"}
        if key == "in":
            return some([self.within(f["from"], f["to"], ends) for ends in f[key]])
        if key == "allen":
            return some([self.relation(f["left"], name, f["right"]) for name in f[key]])
        if key == "label":
            return self.labels[f[key]]
        if key == "forbid":
            return turned(every([self.labels[label] for label in f[key]]))
        if key == "not":
            return turned(self.both(f[key]))
        if key == "if":
            return some([turned(self.both(f[key])), self.both(f["then"])])
        parts = [self.both(part) for part in f[key]]
        if key in ("any", "all"):
            return some(parts) if key == "any" else every(parts)
        need(key == "one" or (key == "iff" and len(parts) == 2), f"{key} is not a formula")
        fails = [turned(part) for part in parts]
        exactly_one = some([every([*fails[:k], p, *fails[k + 1 :]]) for k, p in enumerate(parts)])
        return exactly_one if key == "one" else turned(exactly_one)

    def using(self, indexes: list[int]) -> Node:
        """All that holds in the context, if the problem has only these constraints."""
        problem, origin = self.problem, self.problem["origin"]
        parent = {c["name"]: c["parent"] for c in problem["contexts"] if c["name"] != "W0"}
        complete = {c["name"] for c in problem["contexts"] if c["complete"]}
        need(all(0 <= k < len(problem["constraints"]) for k in indexes), "no such constraint")

        def own(context: str) -> list[Node]:
            chosen = ((k, problem["constraints"][k]) for k in indexes)
            return [("from", k, self.both(c)[0]) for k, c in chosen if c["context"] == context]

        def below(context: str) -> list[Node]:
            children = [name for name in parent if parent[name] == context and context in complete]
            cases = tuple(("all", (*own(child), *below(child))) for child in children)
            return [("from", "partition", ("any", cases))] if cases else []

        path = [self.context]
        while path[-1] != "W0":
            need(len(path) <= len(parent), "the context is not in a tree")
            path.append(parent[path[-1]])
        found = [("from", "interval", self.within(*ends, {"gt": 0})[0]) for ends in self.ends]
        if origin is not None:
            found += [("from", "origin", self.within(origin, p, {"ge": 0})[0]) for p in self.points]
        found += [("from", "assumed", self.both(formula)[0]) for formula in self.assumed]
        return ("all", (*found, *(n for c in path for n in own(c)), *below(self.context)))

    def substitute(self, solution: Any, indexes: list[int]) -> None:
        at = {point: number(value) for point, value in solution.items()}
        need(at.keys() == set(self.points), "a solution must place exactly the points")
        need(not self.integer or all(v == int(v) for v in at.values()), "a time is not whole")
        need(is_true(self.using(indexes), at), "a solution breaks a constraint")


def turned(pair: tuple[Node, Node]) -> tuple[Node, Node]:
    return pair[1], pair[0]


def every(pairs: list[tuple[Node, Node]]) -> tuple[Node, Node]:
    return ("all", tuple(true for true, _ in pairs)), ("any", tuple(false for _, false in pairs))


def some(pairs: list[tuple[Node, Node]]) -> tuple[Node, Node]:
    return turned(every([turned(pair) for pair in pairs]))


def is_true(node: Node, at: dict[str, Fraction]) -> bool:
    if node[0] == "bound":
        _, p, q, limit, strict = node
        return bool(at[q] - at[p] < limit if strict else at[q] - at[p] <= limit)
    parts = (is_true(part, at) for part in (node[2:] if node[0] == "from" else node[1]))
    return any(parts) if node[0] == "any" else all(parts)


def unfolded(node: Node, source: Any) -> list[tuple[Any, Node]]:
    """The bounds and the disjunctions that a node asserts, each with its source."""
    if node[0] == "from":
        return unfolded(node[2], node[1])
    if node[0] == "all" or (node[0] == "any" and len(node[1]) == 1):
        return [fact for part in node[1] for fact in unfolded(part, source)]
    return [(source, node)]


def replay(proof: Any, facts: list[tuple[Any, Node]]) -> None:
    if "cycle" in proof:
        steps = proof["cycle"]
        cycle = [("bound", b["from"], b["to"], number(b["limit"]), b["strict"]) for b in steps]
        for bound, given, after in zip(cycle, steps, cycle[1:] + cycle[:1], strict=True):
            need((given["source"], bound) in facts, "a cycle uses a bound that does not hold")
            need(bound[2] == after[1], "a cycle does not close")
        total = sum(bound[3] for bound in cycle)
        need(total < 0 or (total == 0 and any(b[4] for b in cycle)), "a cycle does add up")
        return
    options = [node for source, node in facts if source == proof["source"] and node[0] == "any"]
    need(0 <= proof["split"] < len(options), "a split is on a disjunction that does not hold")
    for case, inner in zip(options[proof["split"]][1], proof["cases"], strict=True):
        replay(inner, facts + unfolded(case, proof["source"]))


def verdict_on(certificate: Any) -> tuple[bool, str]:
    """Whether a certificate holds, and what it shows or why it does not."""
    try:
        need(certificate["version"] == 1, "this checker reads version 1")
        facts, every_one = Facts(certificate), range(len(certificate["problem"]["constraints"]))
        claim = f"in {facts.context}" + f", given {json.dumps(facts.assumed)}" * bool(facts.assumed)
        if certificate["consistent"] is True:
            facts.substitute(certificate["solution"], list(every_one))
            return True, f"valid: there is a solution {claim}"
        conflict = certificate["conflict"]
        need(certificate["consistent"] is False, "there is no verdict")
        replay(certificate["proof"], unfolded(facts.using(conflict), None))
        for spare, solution in zip(conflict, certificate["without_each"], strict=True):
            facts.substitute(solution, [index for index in conflict if index != spare])
        return True, f"valid: constraints {conflict} leave no solution {claim}, and each is needed"
    except Exception as e:  # Whatever is malformed is invalid.
        return False, f"invalid: {e if type(e) is ValueError else repr(e)}"


if __name__ == "__main__":
    try:
        with open(sys.argv[1], "rb") as file:
            is_valid, message = verdict_on(json.load(file))
    except (IndexError, OSError, ValueError, RecursionError) as error:
        is_valid, message = False, f"give the path of a certificate in JSON ({error})"
    print(message)
    sys.exit(0 if is_valid else 1)
