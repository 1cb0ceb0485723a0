"""A problem in SMT-LIB, formula by formula as the user wrote it."""

from collections.abc import Iterable
from typing import NamedTuple, assert_never

from ltcn_oracle.meaning import lineage, orderings, partitions, unsaid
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
from ltcn_ref.model.numbers import number_text


class AtMost(NamedTuple):
    """The comparison x[to] - x[start] ≤ limit, or < limit if it is strict."""

    start: int
    to: int
    limit: Number
    strict: bool

    def negated(self) -> "AtMost":
        """Return the comparison that holds exactly when this one does not."""
        return AtMost(self.to, self.start, -self.limit, not self.strict)

    def term(self) -> str:
        """Return it in SMT-LIB. A fraction is multiplied out, so that it suits integers too."""
        difference = f"(- x{self.to} x{self.start})"
        if self.limit.denominator != 1:
            difference = f"(* {number_text(self.limit.denominator)} {difference})"
        whole = self.limit.numerator
        limit = f"(- {number_text(-whole)})" if whole < 0 else number_text(whole)
        return f"({'<' if self.strict else '<='} {difference} {limit})"


def all_of(terms: Iterable[str]) -> str:
    """Return a conjunction of any number of terms."""
    return f"(and true {' '.join(terms)})"


def any_of(terms: Iterable[str]) -> str:
    """Return a disjunction of any number of terms."""
    return f"(or false {' '.join(terms)})"


class Encoding:
    """A problem as an SMT-LIB script.

    Point k is `xk`, label k is `lk`, and constraint k applies when its guard `gk` is true.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.place = {point: k for k, point in enumerate(problem.all_points)}
        self.guards = [f"g{k}" for k in range(len(problem.constraints))]
        statements = problem.statements()
        self.label = {name: f"l{k}" for k, name in enumerate(statements)} | {"R0": "true"}
        names = dict.fromkeys([ROOT, *(context.name for context in problem.contexts)])
        self._context = {name: k for k, name in enumerate(names)}
        self._seen: dict[AtMost, None] = {}

        sort = "Int" if problem.time == "integer" else "Real"
        lines = [f"(declare-const x{k} {sort})" for k in self.place.values()]
        lines += [f"(declare-const {guard} Bool)" for guard in self.guards]
        lines += [f"(assert {self.term(formula)})" for formula in unsaid(problem)]
        lines += [_define(self.label[name], self.term(said)) for name, said in statements.items()]
        self.script = "\n".join(lines + self._contexts())
        self.comparisons = tuple(self._seen)
        """Every comparison in the problem. Their truth alone decides what is a solution."""

    def solutions_of(self, context: str) -> str:
        """Return a term that is true of just the solutions of a context."""
        above = (f"own{self._context[name]}" for name in lineage(self.problem, context))
        return all_of([*above, f"some{self._context[context]}"])

    def _contexts(self) -> list[str]:
        """Define `ownK` (context K's constraints hold), `someK` (if K is complete, a child's)."""
        own: dict[str, list[str]] = {name: [] for name in self._context}
        for guard, constraint in zip(self.guards, self.problem.constraints, strict=True):
            own[constraint.context].append(f"(=> {guard} {self.term(constraint.formula)})")
        lines = [_define(f"own{k}", all_of(own[name])) for name, k in self._context.items()]
        children = partitions(self.problem)
        for name in sorted(own, key=lambda name: -len(lineage(self.problem, name))):
            below = [self._context[child] for child in children.get(name, [])]
            some = any_of(f"(and own{k} some{k})" for k in below) if below else "true"
            lines.append(_define(f"some{self._context[name]}", some))
        return lines

    def bounds(self, source: str, target: str, values: Range) -> list[AtMost]:
        """Return the comparisons that put `target - source` in a range."""
        p, q = self.place[source], self.place[target]
        found = [] if values.upper is None else [AtMost(p, q, values.upper, values.upper_open)]
        if values.lower is not None:
            found.append(AtMost(q, p, -values.lower, values.lower_open))
        return found

    def term(self, formula: Formula) -> str:
        """Return a term that is true exactly when the formula is."""
        match formula:
            case Distance(source, target, ranges):
                return any_of(self._all(self.bounds(source, target, one)) for one in ranges)
            case Allen(left, right, relations):
                return any_of(self._relation(left, relation, right) for relation in relations)
            case AnyOf(parts):
                return any_of(map(self.term, parts))
            case AllOf(parts):
                return all_of(map(self.term, parts))
            case OneOf(parts):
                terms = " ".join(map(self.term, parts))
                return f"((_ pbeq 1 {'1 ' * len(parts)}) {terms})" if parts else "false"
            case Not(part):
                return f"(not {self.term(part)})"
            case Implies(premise, conclusion):
                return f"(=> {self.term(premise)} {self.term(conclusion)})"
            case Iff(first, second):
                return f"(= {self.term(first)} {self.term(second)})"
            case Holds(label):
                return self.label[label]
            case Forbid(labels):
                return f"(not {all_of(self.label[label] for label in labels)})"
        assert_never(formula)

    def _relation(self, left: str, relation: str, right: str) -> str:
        gap = {"<": Range(0, None, lower_open=True), "=": Range(0, 0)}
        each = (self.bounds(p, q, gap[op]) for p, op, q in orderings(left, relation, right))
        return all_of(map(self._all, each))

    def _all(self, comparisons: list[AtMost]) -> str:
        self._seen.update(dict.fromkeys(comparisons))
        return all_of(comparison.term() for comparison in comparisons)


def _define(name: str, term: str) -> str:
    return f"(define-fun {name} () Bool {term})"
