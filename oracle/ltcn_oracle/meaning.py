"""Deciding whether an assignment is a solution, from the definitions alone and without z3."""

import operator
from collections.abc import Collection, Iterator, Mapping
from typing import assert_never

from ltcn_oracle.wording import constraint_in_words, in_words, shown
from ltcn_ref.model import (
    ROOT,
    Allen,
    AllOf,
    AnyOf,
    Distance,
    Forbid,
    Formula,
    Holds,
    Iff,
    Implies,
    Not,
    Number,
    OneOf,
    Problem,
    Range,
)

# Allen's definitions, for the interval from a to b and the one from x to y.
_DEFINITIONS = {
    "b": "b<x",
    "bi": "y<a",
    "m": "b=x",
    "mi": "y=a",
    "o": "a<x x<b b<y",
    "oi": "x<a a<y y<b",
    "s": "a=x b<y",
    "si": "a=x y<b",
    "d": "x<a b<y",
    "di": "a<x y<b",
    "f": "x<a b=y",
    "fi": "a<x b=y",
    "e": "a=x b=y",
}


def orderings(left: str, relation: str, right: str) -> Iterator[tuple[str, str, str]]:
    """Yield a relation's definition, as (point, "<" or "=", point) triples that must all hold."""
    point = {"a": f"{left}.start", "b": f"{left}.end", "x": f"{right}.start", "y": f"{right}.end"}
    for term in _DEFINITIONS[relation].split():
        yield point[term[0]], term[1], point[term[2]]


def unsaid(problem: Problem) -> list[Distance]:
    """Return the implicit constraints: intervals start before they end, and the origin is first."""
    found = [Distance(f"{i}.start", f"{i}.end", (Range(0, None, True),)) for i in problem.intervals]
    if problem.origin is not None:
        found += [Distance(problem.origin, point, (Range(0),)) for point in problem.all_points]
    return found


def lineage(problem: Problem, context: str) -> list[str]:
    """Return a context and its ancestors."""
    parent = {c.name: c.parent for c in problem.contexts}
    found = [context]
    while found[-1] != ROOT:
        found.append(parent[found[-1]])
    return found


def partitions(problem: Problem) -> dict[str, list[str]]:
    """Return the children of each context that is complete and has any."""
    complete = {c.name for c in problem.contexts if c.complete}
    found: dict[str, list[str]] = {}
    for child in problem.contexts:
        if child.name != ROOT and child.parent in complete:
            found.setdefault(child.parent, []).append(child.name)
    return found


def contains(values: Range, value: Number) -> bool:
    """Return whether a number lies in a range."""
    above = operator.gt if values.lower_open else operator.ge
    below = operator.lt if values.upper_open else operator.le
    return (values.lower is None or above(value, values.lower)) and (
        values.upper is None or below(value, values.upper)
    )


class Assignment:
    """A number for every point of a problem."""

    def __init__(self, problem: Problem, at: Mapping[str, Number]) -> None:
        self.problem = problem
        self.at = at
        self.labels = {"R0": True}
        for label, statement in problem.statements().items():
            self.labels[label] = self.satisfies(statement)

    def satisfies(self, formula: Formula) -> bool:
        """Return whether a formula is true here."""
        at, holds = self.at, self.satisfies
        match formula:
            case Distance(source, target, ranges):
                return any(contains(one, at[target] - at[source]) for one in ranges)
            case Allen(left, right, relations):
                test = {"<": operator.lt, "=": operator.eq}
                each = (orderings(left, relation, right) for relation in relations)
                return any(all(test[op](at[p], at[q]) for p, op, q in one) for one in each)
            case AnyOf(parts):
                return any(map(holds, parts))
            case AllOf(parts):
                return all(map(holds, parts))
            case OneOf(parts):
                return sum(map(holds, parts)) == 1
            case Not(part):
                return not holds(part)
            case Implies(premise, conclusion):
                return holds(conclusion) or not holds(premise)
            case Iff(first, second):
                return holds(first) == holds(second)
            case Holds(label):
                return self.labels[label]
            case Forbid(labels):
                return not all(self.labels[label] for label in labels)
        assert_never(formula)

    def flaw(self, context: str = ROOT, asserted: Collection[int] | None = None) -> str | None:
        """Return why this is not a solution of a context, or `None` if it is one.

        With `asserted`, only the constraints at those indexes apply.
        """
        if self.problem.time == "integer":
            for point, value in self.at.items():
                if value.denominator != 1:
                    return f"{shown({point: value})} is not a whole number"
        for formula in unsaid(self.problem):
            if not self.satisfies(formula):
                return f"it breaks {in_words(formula)}, which is always required"
        path, broken = lineage(self.problem, context), set()
        constraints = self.problem.constraints
        for index in range(len(constraints)) if asserted is None else asserted:
            constraint = constraints[index]
            if not self.satisfies(constraint.formula):
                if constraint.context in path:
                    return f"it breaks constraint {index}, {constraint_in_words(constraint)}"
                broken.add(constraint.context)
        children, pending = partitions(self.problem), [context]
        while pending:
            if (current := pending.pop()) not in children:
                return None
            pending += [child for child in children[current] if child not in broken]
        return f"{context} is complete, and it is a solution of none of its children"
