"""Checks a certificate of `ltcn explain --json`, with the standard library alone.

    python3 checker.py CERTIFICATE [--no-assumptions]

The problem inside it is read first, and anything malformed makes the certificate invalid. Then a
solution is substituted, or a refutation is checked. A refutation is a tree: each *split* has a
branch for every case of a disjunction that holds, and each leaf is a negative cycle of bounds.
"""

import json
import re
import sys
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import Any, NamedTuple, TypeAlias

Number: TypeAlias = int | Fraction
Source: TypeAlias = int | str | None
"""Where a fact comes from: a constraint's index, "interval", "origin", "partition" or "assumed"."""

# Reading JSON values strictly.

NAME = re.compile("[^\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")


class Invalid(Exception):
    """The certificate does not show what it claims."""


def need(condition: object, otherwise: str) -> None:
    """Raise `Invalid` with this message unless the condition holds."""
    if not condition:
        raise Invalid(otherwise)


def typed(value: Any, kind: type) -> Any:
    """Return a value, which must be of exactly this type."""
    need(type(value) is kind, f"a {type(value).__name__} stands where a {kind.__name__} belongs")
    return value


def record(value: Any, required: str, optional: str = "") -> Any:
    """Return an object, which must have the required keys and may have the optional ones."""
    keys, needed = set(typed(value, dict)), set(required.split())
    need(needed <= keys, f"the keys {sorted(needed - keys)} are missing")
    unknown = keys - needed - set(optional.split())
    need(not unknown, f"the keys {sorted(unknown)} do not belong")
    return value


def name(value: Any) -> str:
    """Return a value, which must be text without control characters."""
    need(NAME.fullmatch(typed(value, str)), f"{value!r} is not a name")
    return str(value)


def new_names(values: Any) -> list[str]:
    """Return a list of names, which must all differ."""
    names = [name(value) for value in typed(values, list)]
    need(len(set(names)) == len(names), "a name is declared twice")
    return names


def declared(value: Any, known: Collection[str], kind: str) -> str:
    """Return a name, which must be one of the known ones."""
    need(typed(value, str) in known, f"the {kind} {value!r} is not declared")
    return str(value)


def whole(digits: str) -> int:
    """Return the integer that some digits spell, however many there are."""
    return int(Decimal(digits))  # Python limits the digits that `int` alone will read.


def number(value: Any) -> Number:
    """Return the exact value of a JSON integer, or of a string such as "1/3"."""
    if type(value) is int:
        return value
    need(re.fullmatch("-?[0-9]+(/0*[1-9][0-9]*)?", typed(value, str)), f"{value!r} is no number")
    return Fraction(*map(whole, value.split("/")))


# What formulas mean: bounds, joined by "all" and "any".


class Bound(NamedTuple):
    """q - p <= limit, or q - p < limit if it is strict."""

    p: str
    q: str
    limit: Number
    strict: bool


@dataclass(frozen=True, eq=False)
class Group:
    """A conjunction ("all") or disjunction ("any"). Groups share parts, so compare by identity."""

    kind: str
    parts: "tuple[Bound | Group, ...]"
    source: Source = None
    """The source of the parts, or `None` if it is that of the enclosing group."""
    title: str = ""
    """A name for use in explanations. It plays no part in the check."""


Node: TypeAlias = Bound | Group


class Meaning(NamedTuple):
    """What holds if a formula is true, and what holds if it is false."""

    true: Node
    false: Node


def negated(meaning: Meaning) -> Meaning:
    return Meaning(meaning.false, meaning.true)


def all_of(parts: list[Meaning]) -> Meaning:
    true = Group("all", tuple(part.true for part in parts))
    return Meaning(true, Group("any", tuple(part.false for part in parts)))


def any_of(parts: list[Meaning]) -> Meaning:
    return negated(all_of([negated(part) for part in parts]))


def one_of(parts: list[Meaning]) -> Meaning:
    """Return the meaning of "exactly one of these parts holds"."""
    fails = [negated(part) for part in parts]
    return any_of([all_of([*fails[:k], part, *fails[k + 1 :]]) for k, part in enumerate(parts)])


# For the intervals from a to b and from x to y: each relation's definition, and its consequences.
ALLEN = {
    "b": ("b<x", "a<x a<y b<y"),
    "m": ("b=x", "a<x a<y b<y"),
    "o": ("a<x x<b b<y", "a<y"),
    "s": ("a=x b<y", "a<y x<b"),
    "d": ("x<a b<y", "a<y x<b"),
    "f": ("x<a b=y", "a<y x<b"),
    "e": ("a=x b=y", "a<y x<b"),
}
INVERSES = {"bi": "b", "mi": "m", "oi": "o", "si": "s", "di": "d", "fi": "f"}
FORMS = {"in": "in from to", "allen": "allen left right", "if": "if then"}
CONNECTIVES = {"all": all_of, "any": any_of, "one": one_of}


class Claim:
    """A certificate's problem, context and assumptions. Raises `Invalid` if they are malformed."""

    def __init__(self, certificate: Any) -> None:
        keys = "time origin points intervals contexts constraints"
        problem = record(certificate["problem"], keys, "version")
        need(typed(problem.get("version", 1), int) == 1, "the problem is not of version 1")
        self.integer = declared(problem["time"], ("integer", "rational"), "time") == "integer"
        self.intervals = dict.fromkeys(new_names(problem["intervals"]))
        ends = [f"{interval}.{end}" for interval in self.intervals for end in ("start", "end")]
        self.points = dict.fromkeys(new_names(typed(problem["points"], list) + ends))
        self.origin = problem["origin"]
        if self.origin is not None:
            declared(self.origin, self.points, "origin")
        self.read_contexts(typed(problem["contexts"], list))
        self.labels = {"R0": ("W0", all_of([]))}
        self.constraints = [self.constraint(one) for one in typed(problem["constraints"], list)]
        self.context = declared(certificate["context"], self.children, "context")
        self.assumed = [self.formula(f, self.context) for f in typed(certificate["assume"], list)]

    def read_contexts(self, contexts: list[Any]) -> None:
        """Read the contexts, which must form a tree under W0."""
        names = new_names([record(c, "name complete", "parent")["name"] for c in contexts])
        self.complete = {c["name"] for c in contexts if typed(c["complete"], bool)}
        self.children: dict[str, list[str]] = {context: [] for context in ["W0", *names]}
        self.parent = {}
        for context in contexts:
            parent = declared(context.get("parent", "W0"), self.children, "context")
            if context["name"] == "W0":
                need(parent == "W0", "W0 has a parent")
            else:
                self.parent[context["name"]] = parent
                self.children[parent].append(context["name"])
        self.top_down = ["W0"]
        for context in self.top_down:
            self.top_down.extend(self.children[context])
        need(len(self.top_down) == len(self.children), "the contexts are not a tree")

    def path(self, context: str) -> list[str]:
        """Return a context and its ancestors."""
        path = [context]
        while path[-1] != "W0":
            path.append(self.parent[path[-1]])
        return path

    def constraint(self, given: Any) -> tuple[str, Node]:
        """Return a constraint's context and what it asserts, and declare its labels."""
        formula = dict(typed(given, dict))
        context = declared(formula.pop("context", None), self.children, "context")
        name(formula.pop("name", "unnamed"))
        labels = new_names(formula.pop("labels", []))
        meaning = self.formula(formula, context)
        if labels:
            key = next((key for key in ("in", "allen", "any", "one") if key in formula), None)
            need(key and len(formula[key]) == len(labels) > 1, "the labels miss the disjuncts")
            need(self.labels.keys().isdisjoint(labels), "a label is given twice")
            for label, disjunct in zip(labels, formula[key], strict=True):
                said = disjunct if key in ("any", "one") else formula | {key: [disjunct]}
                self.labels[label] = (context, self.formula(said, context))
        return context, meaning.true

    def formula(self, f: Any, context: str) -> Meaning:
        """Return the meaning of a formula in a context."""
        keys = typed(f, dict).keys() & {*FORMS, *CONNECTIVES, "not", "iff", "label", "forbid"}
        need(len(keys) == 1, f"the keys {sorted(f)} are not those of a formula")
        (key,) = keys
        record(f, FORMS.get(key, key))
        if key == "label":
            return self.label(f[key], context)
        if key == "not":
            return negated(self.formula(f[key], context))
        if key == "if":
            premise = self.formula(f["if"], context)
            return any_of([negated(premise), self.formula(f["then"], context)])
        items = typed(f[key], list)
        if key == "in":
            p, q = (declared(f[end], self.points, "point") for end in ("from", "to"))
            return any_of([self.within(p, q, ends) for ends in items])
        if key == "allen":
            left, right = (
                declared(f[end], self.intervals, "interval") for end in ("left", "right")
            )
            return any_of([self.relation(left, relation, right) for relation in items])
        if key == "forbid":
            return negated(all_of([self.label(label, context) for label in items]))
        parts = [self.formula(part, context) for part in items]
        if key == "iff":
            need(len(parts) == 2, "an iff has not two sides")
            return negated(one_of(parts))
        return CONNECTIVES[key](parts)

    def label(self, label: Any, context: str) -> Meaning:
        """Return the meaning of a label, which must be of this context or an ancestor."""
        home, meaning = self.labels[declared(label, self.labels, "label")]
        need(home in self.path(context), f"the label {label!r} belongs to another context")
        return meaning

    def relation(self, left: str, relation: Any, right: str) -> Meaning:
        """Return the meaning of one of Allen's relations between two intervals."""
        if declared(relation, [*ALLEN, *INVERSES], "relation") in INVERSES:
            left, relation, right = right, INVERSES[relation], left
        at = {"a": f"{left}.start", "b": f"{left}.end", "x": f"{right}.start", "y": f"{right}.end"}
        gap = {"<": {"gt": 0}, "=": {"ge": 0, "le": 0}}
        definition, consequences = (
            [self.within(at[term[0]], at[term[2]], gap[term[1]]) for term in terms.split()]
            for terms in ALLEN[relation]
        )
        return Meaning(all_of(definition + consequences).true, all_of(definition).false)

    def within(self, p: str, q: str, ends: Any) -> Meaning:
        """Return the meaning of "q - p lies in this range"."""
        record(ends, "", "ge gt le lt")
        lower = [number(ends[key]) for key in ("ge", "gt") if key in ends]
        upper = [number(ends[key]) for key in ("le", "lt") if key in ends]
        need(len(lower) <= 1 and len(upper) <= 1, "a range has two ends on one side")
        need(not (lower and upper) or lower[0] <= upper[0], "a range ends before it starts")
        sides = []
        for key in ends:
            if key in ("le", "lt"):
                sides.append(self.at_most(p, q, upper[0], key == "lt"))
            else:
                sides.append(self.at_most(q, p, -lower[0], key == "gt"))
        return all_of(sides)

    def at_most(self, p: str, q: str, limit: Number, strict: bool) -> Meaning:
        """Return the meaning of one bound on q - p. In integer time it is rounded."""
        if not self.integer:
            return Meaning(Bound(p, q, limit, strict), Bound(q, p, -limit, not strict))
        most = ceil(limit) - 1 if strict else floor(limit)
        return Meaning(Bound(p, q, most, False), Bound(q, p, -most - 1, False))

    def using(self, indexes: Iterable[int]) -> Group:
        """Return the conjunction of all that holds in the context, given only these constraints."""
        own: dict[str, list[Node]] = {context: [] for context in self.children}
        for index in indexes:
            context, node = self.constraints[index]
            own[context].append(Group("all", (node,), index))
        below: dict[str, list[Node]] = {context: [] for context in self.children}
        for context in reversed(self.top_down):
            if context in self.complete and (children := self.children[context]):
                cases = (Group("all", (*own[c], *below[c]), None, f"{c} holds") for c in children)
                below[context] = [Group("any", tuple(cases), "partition")]
        lasting = (self.within(f"{i}.start", f"{i}.end", {"gt": 0}).true for i in self.intervals)
        found: list[Node] = [Group("all", tuple(lasting), "interval")]
        if self.origin is not None:
            later = (self.within(self.origin, point, {"ge": 0}).true for point in self.points)
            found.append(Group("all", tuple(later), "origin"))
        found.append(Group("all", tuple(meaning.true for meaning in self.assumed), "assumed"))
        found += [node for context in self.path(self.context) for node in own[context]]
        return Group("all", (*found, *below[self.context]))


# Substituting a solution.


def substitute(solution: Any, claim: Claim, indexes: Iterable[int]) -> None:
    """Raise `Invalid` unless the solution satisfies these constraints and the assumptions."""
    at = {point: number(value) for point, value in typed(solution, dict).items()}
    need(at.keys() == claim.points.keys(), "a solution must place exactly the points")
    if claim.integer:
        need(all(time.denominator == 1 for time in at.values()), "a time is not whole")
    root = claim.using(indexes)
    truth: dict[Node, bool] = {}
    pending: list[Node] = [root]
    while pending:
        node = pending.pop()
        if isinstance(node, Bound):
            distance = at[node.q] - at[node.p]
            truth[node] = distance < node.limit if node.strict else distance <= node.limit
        elif unknown := [part for part in node.parts if part not in truth]:
            pending += [node, *unknown]
        else:
            truths = [truth[part] for part in node.parts]
            truth[node] = all(truths) if node.kind == "all" else any(truths)
    need(truth[root], "a solution breaks a constraint")


# Replaying a refutation.

Fact: TypeAlias = tuple[Source, Node]


def unfolded(root: Node, source: Source, repeats: bool = False) -> list[Fact]:
    """Return the bounds and the disjunctions that a node asserts, in order, with their sources."""
    facts, seen, pending = [], set(), [(source, root)]
    while pending:
        source, node = pending.pop()
        if isinstance(node, Group) and node.source is not None:
            source = node.source
        if (source, node) in seen and not repeats:
            continue
        seen.add((source, node))
        if isinstance(node, Group) and (node.kind == "all" or len(node.parts) == 1):
            pending += [(source, part) for part in reversed(node.parts)]
        else:
            facts.append((source, node))
    return facts


def bounds_of(node: Node) -> list[Bound]:
    """Return the bounds that follow from a bound or a disjunction, whichever of its cases holds.

    For a disjunction, that is the loosest of its cases' bounds on each pair that they all bound.
    """
    if isinstance(node, Bound):
        return [node]
    cases = []
    for case in node.parts:
        bounds = [fact for _, fact in unfolded(case, None) if isinstance(fact, Bound)]
        loosest_first = sorted(bounds, key=looseness, reverse=True)
        cases.append({(bound.p, bound.q): bound for bound in loosest_first})
    shared = [pair for pair in cases[0] if all(pair in case for case in cases)] if cases else []
    return [max((case[pair] for case in cases), key=looseness) for pair in shared]


def looseness(bound: Bound) -> tuple[Number, bool]:
    """Return a sort key by which the tighter of two bounds on one pair comes first."""
    return bound.limit, not bound.strict


def replay(proof: Any, new: list[Fact], known: set[Fact], splits: list[Fact], version: int) -> None:
    """Raise `Invalid` unless the proof refutes the `new` facts together with the earlier ones.

    The earlier bounds are in `known`, and the earlier disjunctions in `splits`.
    """
    known = known | {(source, bound) for source, node in new for bound in bounds_of(node)}
    splits = splits + [(source, node) for source, node in new if isinstance(node, Group)]
    if "cycle" in typed(proof, dict):
        check_cycle(typed(record(proof, "cycle")["cycle"], list), known)
        return
    source = source_of(record(proof, "source split cases"))
    options = [node for origin, node in splits if origin == source and isinstance(node, Group)]
    need(0 <= typed(proof["split"], int) < len(options), "a split's disjunction does not hold")
    cases = options[proof["split"]].parts
    need(len(typed(proof["cases"], list)) == len(cases), "a split has not a proof for each case")
    for case, inner in zip(cases, proof["cases"], strict=True):
        # Version 1 counts a disjunction as often as it is asserted.
        replay(inner, unfolded(case, source, version == 1), known, splits, version)


def source_of(step: Any) -> Source:
    """Return the source that a split, or a bound in a cycle, cites."""
    source: Source = step["source"]
    need(type(source) in (int, str), "a source is neither an index nor a word")
    return source


def check_cycle(steps: list[Any], known: set[Fact]) -> None:
    """Raise `Invalid` unless the steps are known bounds that form an impossible cycle."""
    cycle = []
    for step in steps:
        record(step, "source from to limit strict")
        p, q = name(step["from"]), name(step["to"])
        cycle.append(Bound(p, q, number(step["limit"]), typed(step["strict"], bool)))
        need((source_of(step), cycle[-1]) in known, "a cycle uses a bound that does not hold")
    for bound, following in zip(cycle, cycle[1:] + cycle[:1], strict=True):
        need(bound.q == following.p, "a cycle does not close")
    total = sum(bound.limit for bound in cycle)
    need(total < 0 or (total == 0 and any(bound.strict for bound in cycle)), "a cycle does add up")


# The whole certificate.

GROUNDS = {
    (1, True): "solution",
    (1, False): "conflict proof without_each",
    (2, False): "conflict proof minimality",
}
"""The keys that hold the evidence, by version and verdict."""


def what_it_shows(certificate: Any) -> str:
    """Check a certificate, and return a sentence that says what it proves."""
    version = typed(typed(certificate, dict).get("version"), int)
    is_consistent = typed(certificate.get("consistent"), bool)
    need((version, is_consistent) in GROUNDS, "this checker does not read that version")
    keys = "version problem context assume consistent " + GROUNDS[version, is_consistent]
    record(certificate, keys, "" if is_consistent else "without_each")
    claim = Claim(certificate)
    indexes = range(len(claim.constraints))
    if is_consistent:
        substitute(certificate["solution"], claim, indexes)
        return f"there is a solution in {claim.context}"
    conflict = [typed(index, int) for index in typed(certificate["conflict"], list)]
    need(all(index in indexes for index in conflict), "there is no such constraint")
    need(len(set(conflict)) == len(conflict), "a constraint is listed twice")
    facts = unfolded(claim.using(conflict), None, version == 1)
    replay(certificate["proof"], facts, set(), [], version)
    listed = conflict if len(conflict) <= 20 else f"({len(conflict)} of them)"
    shown = f"constraints {listed} leave no solution in {claim.context}"
    # Version 1 has `without_each`. Version 2 has `minimality`, which may be null, and in stored
    # certificates may have the old name too.
    keys_given = certificate.keys() & {"minimality", "without_each"}
    if version == 2:
        keys_given = {key for key in keys_given if certificate[key] is not None}
    if not keys_given:
        return shown
    for key in sorted(keys_given):
        solutions = typed(certificate[key], list)
        need(len(solutions) == len(conflict), "a constraint is not shown to be needed")
        for omitted, solution in zip(conflict, solutions, strict=True):
            substitute(solution, claim, [index for index in conflict if index != omitted])
    return f"{shown}, and each is needed"


def verdict_on(
    certificate: Any, no_assumptions: bool = False, context: str | None = None
) -> tuple[bool, str]:
    """Return whether a certificate is valid, and a message with what it proves or why it is not."""
    if no_assumptions and context is None:
        context = "W0"  # To be in another context is an assumption too.
    try:
        shown = what_it_shows(certificate)
        count = len(certificate["assume"])
        need(count == 0 or not no_assumptions, "it holds only under assumptions")
        need(context in (None, certificate["context"]), f"it is not about the context {context}")
    except Invalid as error:
        return False, f"invalid: {error}"
    except RecursionError:
        return False, "invalid: it is nested too deeply to be checked"
    if count:
        return True, f"valid ONLY UNDER ASSUMPTIONS ({count}, in its key 'assume'): {shown}"
    return True, f"valid: {shown}"


def without_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return a JSON object's pairs as a dict. Raise `Invalid` if a key is repeated."""
    need(len(dict(pairs)) == len(pairs), "a key is given twice")
    return dict(pairs)


def parsed(text: str | bytes) -> Any:
    """Return the value of JSON text. Integers may have any length, and no key may be repeated."""
    return json.loads(text, parse_int=whole, object_pairs_hook=without_repeated_keys)


def main(arguments: list[str]) -> int:
    """Print the verdict on a file. Return 0 if it is valid, 1 if not, and 2 for bad usage."""
    if not arguments or arguments[1:] not in ([], ["--no-assumptions"]):
        print("usage: python3 checker.py CERTIFICATE [--no-assumptions]", file=sys.stderr)
        return 2
    try:
        with open(arguments[0], "rb") as file:
            is_valid, message = verdict_on(parsed(file.read()), len(arguments) > 1)
    except (Invalid, OSError, ValueError, RecursionError) as error:
        is_valid, message = False, f"invalid: it cannot be read as JSON ({error})"
    print(message.encode("ascii", "backslashreplace").decode())
    return 0 if is_valid else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
