"""Translating formulas into clauses.

A literal is a whole number, and its negative is its negation. `TRUE` comes first, then "p is before
q" for each pair of points, and then a *name* for each inner formula (Tseitin's encoding).
"""

from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate, product
from typing import TypeAlias, assert_never

from ltcn_ref.encoding.end_orders import agreed_orders
from ltcn_ref.model import (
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
    OneOf,
    Problem,
)
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.formulas import ALWAYS, end, labels_needed, start
from ltcn_ref.search.method import bits_of
from ltcn_ref.search.pure_orders import convex_sets, orders_in

Clause: TypeAlias = list[int]

TRUE = 1
FIRST_ORDER = 2
"""The first literal for an order: "p is before q" is `FIRST_ORDER + p * size + q`."""


class Clauses:
    """Translates formulas that only compare the points of one problem."""

    def __init__(self, problem: Problem) -> None:
        self.place = {point: k for k, point in enumerate(problem.all_points)}
        self.size = len(self.place)
        self.first_name = FIRST_ORDER + self.size**2
        self.definitions: list[Clause] = []
        """What the names mean. These clauses hold whichever constraints do."""
        self._problem = problem
        self._statements = problem.statements()
        self._labels = {ALWAYS: TRUE}
        self._next_name = self.first_name

    def before(self, p: int, q: int) -> int:
        """Return the literal for p < q. Its negation is q ≤ p."""
        return FIRST_ORDER + p * self.size + q

    def in_order(self, p: int, orders: str, q: int) -> list[int]:
        """Return literals that together put two points in one of some orders, such as "<="."""
        if orders in ("<", ">"):
            return [self.before(p, q) if orders == "<" else self.before(q, p)]
        denied = (("<", self.before(p, q)), (">", self.before(q, p)))
        return [-literal for order, literal in denied if order not in orders]

    def related(self, left: str, relations: tuple[str, ...], right: str) -> list[int]:
        """Return literals that together put two intervals in a convex set of relations."""
        first, second = self.place[start(left)], self.place[start(right)]
        ends = product((first, first + 1), (second, second + 1))
        return [
            literal
            for (p, q), orders in zip(ends, agreed_orders(relations), strict=True)
            if orders != "<=>"
            for literal in self.in_order(p, orders, q)
        ]

    def implicit(self) -> list[Clause]:
        """Return the implicit clauses: an interval starts before it ends; the origin is first."""
        place, problem = self.place, self._problem
        found = [[self.before(place[start(i)], place[end(i)])] for i in problem.intervals]
        if problem.origin is not None:
            found += [[-self.before(p, place[problem.origin])] for p in place.values()]
        return found

    def asserting(self, formula: Formula) -> list[Clause]:
        """Return clauses that hold exactly when a formula does."""
        check_budget()
        if not isinstance(formula, Allen | Distance):
            self._define_labels(formula)
        return self._clauses(formula)

    def new_name(self) -> int:
        """Return an unused literal."""
        self._next_name += 1
        return self._next_name - 1

    def name_of(self, formula: Formula) -> int:
        """Return a literal that is true exactly when a formula is."""
        self._define_labels(formula)
        return self._name(formula)

    def _clauses(self, formula: Formula) -> list[Clause]:
        match formula:
            case Distance(source, target, ranges):
                p, q = self.place[source], self.place[target]
                allowed = orders_in(ranges, self._problem.time == "integer")
                assert allowed is not None, "a distance was taken for an order"
                return [_denial(self.in_order(p, one, q)) for one in "<=>" if one not in allowed]
            case Allen(left, right, relations):
                return [_denial(self.related(left, one, right)) for one in _ruled_out(relations)]
            case AllOf(parts):
                return [clause for part in parts for clause in self._clauses(part)]
            case AnyOf(parts):
                return [[self._name(part) for part in parts]]
            case OneOf(parts):
                names = [self._name(part) for part in parts]
                # No part holds together with an earlier one. A clause for each pair would be n².
                any_so_far = accumulate(names[:-1], lambda a, b: self._any([a, b]))
                return [names, *map(_denial, zip(any_so_far, names[1:], strict=True))]
            case Not(part):
                return [[-self._name(part)]]
            case Implies(premise, conclusion):
                return [[-self._name(premise), self._name(conclusion)]]
            case Iff(left_part, right_part):
                first, second = self._name(left_part), self._name(right_part)
                return [[-first, second], [first, -second]]
            case Holds(label):
                return [[self._labels[label]]]
            case Forbid(labels):
                return [_denial(self._labels[label] for label in labels)]
        assert_never(formula)

    def _name(self, formula: Formula) -> int:
        return -self._any([-self._any(clause) for clause in self._clauses(formula)])

    def _any(self, literals: Sequence[int]) -> int:
        if len(literals) == 1:
            return literals[0]
        name = self.new_name()
        self.definitions += [[-name, *literals], *([name, -literal] for literal in literals)]
        return name

    def _define_labels(self, formula: Formula) -> None:
        """Give a literal to each label that the formula needs and that has none yet."""
        for label in labels_needed([formula], self._statements, known=self._labels):
            self._labels[label] = self._name(self._statements[label])


def ordered_pairs(literals: Iterable[int], size: int) -> list[tuple[int, int]]:
    """Return the pairs of points whose order some literals are about."""
    orders = {abs(literal) - FIRST_ORDER for literal in literals}
    return [divmod(order, size) for order in sorted(orders) if 0 <= order < size**2]


def _denial(literals: Iterable[int]) -> Clause:
    return [-literal for literal in literals]


@cache
def _ruled_out(relations: tuple[str, ...]) -> list[tuple[str, ...]]:
    """Return the largest convex sets with none of these relations. Each gives a short clause."""
    allowed, found, found_bits = bits_of(relations), [], list[int]()
    for convex, bits in _convex_bits():
        if not bits & allowed and all(bits & ~larger for larger in found_bits):
            found.append(convex)
            found_bits.append(bits)
    return found


@cache
def _convex_bits() -> list[tuple[tuple[str, ...], int]]:
    return [(convex, bits_of(convex)) for convex in sorted(convex_sets(), key=len, reverse=True)]
