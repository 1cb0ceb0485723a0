"""Writing constraints in integer difference logic, which is z3's quickest arithmetic.

Formulas are kept as a Boolean circuit over distances, so their size never multiplies. The same
circuit is written out for z3, and is evaluated to find the bounds that a solution relies on.
"""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple, assert_never

from ltcn_oracle.encoding import all_of, any_of
from ltcn_ref.algebra import RangeSet
from ltcn_ref.encoding.end_orders import agreed_bounds, is_convex
from ltcn_ref.encoding.lowering import as_written, defaults
from ltcn_ref.encoding.table1 import POSITIVE
from ltcn_ref.model import (
    Allen,
    AllOf,
    AnyOf,
    Constraint,
    Distance,
    Forbid,
    Formula,
    Holds,
    Iff,
    Implies,
    Not,
    OneOf,
    Problem,
    Range,
)
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.formulas import ALWAYS, labels_needed
from ltcn_ref.model.numbers import number_text
from ltcn_ref.search.grid import Grid
from ltcn_ref.search.hulls import hull_of
from ltcn_ref.search.paths.distances import Distances
from ltcn_ref.search.paths.graph import graph_on, hull_edges

Bounds = tuple[int, int, int, int]
"""Points p and q, the most that q - p can be, and the most that p - q can."""


class _Gate(NamedTuple):
    """A node that is true if any, all, exactly one or none of its parts (earlier nodes) are."""

    kind: Literal["any", "all", "one", "none"]
    parts: list[int]


class _Leaf(NamedTuple):
    """A node that is true if the distance from p to q is among `values`."""

    p: int
    q: int
    values: RangeSet


class Differences:
    """Some constraints, as a Boolean circuit whose leaves test distances.

    `grid` scales all bounds to whole numbers. For z3, the time of point k is the integer `xk`.
    """

    def __init__(self, problem: Problem, constraints: Sequence[Constraint]) -> None:
        self.place = {point: k for k, point in enumerate(problem.all_points)}
        self._integer = problem.time == "integer"
        self._formulas = [one.formula for one in (*defaults(problem), *constraints)]
        self.nodes: list[_Gate | _Leaf] = []
        self._labels = {ALWAYS: self._gate("all", [])}
        statements = problem.statements()
        for label in labels_needed(self._formulas, statements):
            self._labels[label] = self._add(statements[label])
        self._root = self._gate("all", map(self._add, self._formulas))

        leaves = {k: node for k, node in enumerate(self.nodes) if isinstance(node, _Leaf)}
        pieces = {k: (*leaf.values, *~leaf.values) for k, leaf in leaves.items()}
        ranges = [one for each in pieces.values() for one in each]
        # Callers add strict bounds to exclude values already found, so the scale must allow them.
        self.grid = Grid.of(ranges if self._integer else [*ranges, POSITIVE], len(self.place))
        self._pieces = {k: self._on_grid(leaves[k], pieces[k]) for k in leaves}
        """For each leaf, the ranges in which it is true, and then those in which it is false."""

    def _add(self, formula: Formula) -> int:
        """Add the nodes of a formula, and return the number of the one that stands for it."""
        check_budget()
        match formula:
            case Distance(source, target, ranges):
                values = RangeSet(ranges, integer=self._integer)
                self.nodes.append(_Leaf(self.place[source], self.place[target], values))
                return len(self.nodes) - 1
            case Allen(_, _, relations) if relations and is_convex(relations):
                return self._gate("all", map(self._add, agreed_bounds(formula)))
            case Allen(left, right, relations):
                return self._gate("any", (self._add(Allen(left, right, (r,))) for r in relations))
            case AnyOf(parts):
                return self._gate("any", map(self._add, parts))
            case AllOf(parts):
                return self._gate("all", map(self._add, parts))
            case OneOf(parts):
                return self._gate("one", map(self._add, parts))
            case Not(part):
                return self._gate("none", [self._add(part)])
            case Implies(premise, conclusion):
                return self._add(AnyOf((Not(premise), conclusion)))
            case Iff(first, second):
                return self._add(Not(OneOf((first, second))))
            case Holds(label):
                return self._labels[label]
            case Forbid(labels):
                return self._add(Not(AllOf(tuple(map(Holds, labels)))))
        assert_never(formula)

    def _gate(self, kind: Literal["any", "all", "one", "none"], parts: Iterable[int]) -> int:
        gate = _Gate(kind, list(parts))
        self.nodes.append(gate)
        return len(self.nodes) - 1

    def script(self) -> str:
        """Return the declarations and the constraints in SMT-LIB."""
        lines = [f"(declare-const x{k} Int)" for k in self.place.values()]
        for k, node in enumerate(self.nodes):
            if isinstance(node, _Leaf):
                term = self.any_of(self._pieces[k][: len(node.values)])
            else:
                term = _gate_term(node)
            lines.append(f"(define-fun n{k} () Bool {term})")
        return "\n".join([*lines, f"(assert n{self._root})"])

    def any_of(self, options: Iterable[Bounds]) -> str:
        """Return a term that is true if one of these bounds holds."""
        each = (self._edges([option]) for option in options)
        return any_of(all_of(_at_most(*edge) for edge in edges) for edges in each)

    def related(self, left: str, right: str, relation: str) -> str:
        """Return a term that is true if two intervals stand in a relation."""
        terms = []
        for bound in agreed_bounds(Allen(left, right, (relation,))):
            values = RangeSet(bound.ranges, integer=self._integer)
            leaf = _Leaf(self.place[bound.source], self.place[bound.target], values)
            terms.append(self.any_of(self._on_grid(leaf, values)))
        return all_of(terms)

    def hulls(self) -> Distances:
        """Return the network with each disjunction widened to one range. It loses no solution."""
        bounds = [b for f in self._formulas for b in hull_of(f, self._integer).bounds or ()]
        inputs = (as_written(bound, (), self._integer) for bound in bounds)
        edges = hull_edges(self.grid, self.place, inputs)
        assert edges is not None, "there was said to be a solution"
        return self._network(edges)

    def scenario_of(self, times: Sequence[int]) -> Distances:
        """Return the network of the bounds that make the constraints true at these times.

        Every solution of that network satisfies the constraints too.
        """
        truths: list[bool] = []
        holding: dict[int, Bounds] = {}
        for k, node in enumerate(self.nodes):
            if isinstance(node, _Leaf):
                position = self._position(times[node.q] - times[node.p], self._pieces[k])
                holding[k] = self._pieces[k][position]
                truths.append(position < len(node.values))
            else:
                truths.append(_is_true(node, truths))
        needed = {self._root}
        for k in reversed(range(len(self.nodes))):
            if k in needed and isinstance(node := self.nodes[k], _Gate):
                needed.update(_deciding_parts(node, truths))
        return self._network(self._edges(holding[k] for k in holding if k in needed))

    def _position(self, distance: int, pieces: Sequence[Bounds]) -> int:
        """Return the index of the range that contains a distance. One of them always does."""
        reach = self.grid.reach
        return next(
            position
            for position, (_, _, forward, back) in enumerate(pieces)
            if (forward > reach or distance <= forward) and (back > reach or -distance <= back)
        )

    def _on_grid(self, leaf: _Leaf, ranges: Iterable[Range]) -> list[Bounds]:
        return [(leaf.p, leaf.q, *self.grid.bounds(one)) for one in ranges]

    def _network(self, edges: Sequence[tuple[int, int, int]]) -> Distances:
        return Distances(graph_on(self.grid, self.place, edges, self._integer))

    def _edges(self, bounds: Iterable[Bounds]) -> list[tuple[int, int, int]]:
        both_ways = (
            edge for p, q, forward, back in bounds for edge in ((p, q, forward), (q, p, back))
        )
        return [edge for edge in both_ways if edge[2] < self.grid.infinite]


def _is_true(gate: _Gate, truths: Sequence[bool]) -> bool:
    count = sum(truths[part] for part in gate.parts)
    if gate.kind == "any":
        return count > 0
    return count == {"all": len(gate.parts), "one": 1, "none": 0}[gate.kind]


def _deciding_parts(gate: _Gate, truths: Sequence[bool]) -> list[int]:
    """Return some parts whose values alone fix the gate's value."""
    true = [part for part in gate.parts if truths[part]]
    if gate.kind in ("any", "none") and true:
        return true[:1]
    if gate.kind == "one" and len(true) > 1:
        return true[:2]
    if gate.kind == "all" and len(true) < len(gate.parts):
        return [next(part for part in gate.parts if not truths[part])]
    return gate.parts


def _gate_term(gate: _Gate) -> str:
    names = [f"n{part}" for part in gate.parts]
    if gate.kind == "all":
        return all_of(names)
    if gate.kind == "none":
        return f"(not {any_of(names)})"
    if gate.kind == "one" and len(names) == 2:
        return f"(xor {' '.join(names)})"
    if gate.kind == "one" and names:
        return f"((_ pbeq 1 {'1 ' * len(names)}) {' '.join(names)})"
    return any_of(names)


def _at_most(tail: int, head: int, weight: int) -> str:
    if tail == head:
        return "true" if weight >= 0 else "false"
    limit = number_text(weight) if weight >= 0 else f"(- {number_text(-weight)})"
    return f"(<= (- x{head} x{tail}) {limit})"
