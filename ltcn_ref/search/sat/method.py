"""The method `sat`, for constraints that only compare points, and answers that list no labels.

For `relations`, the solver is asked for a *witness* of each relation that has not been seen yet: a
solution in which it holds. Each is generalised to its *cell*, a partial order of the points whose
every arrangement is a solution (see `cells`), which shows many more relations.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import chain

from ltcn_ref.algebra import RangeSet
from ltcn_ref.algebra.index import positions
from ltcn_ref.model import RELATIONS, Allen, Constraint, Formula, Number, Problem, Range
from ltcn_ref.model.effort import report_progress
from ltcn_ref.model.formulas import CONVERSE, start
from ltcn_ref.model.questions import Pair
from ltcn_ref.search.matrices import Array
from ltcn_ref.search.method import Method, bits_of
from ltcn_ref.search.paths.distances import Distances
from ltcn_ref.search.paths.graph import graph_of_hulls
from ltcn_ref.search.paths.order import Order, closed, order_of
from ltcn_ref.search.pure_orders import GAPS
from ltcn_ref.search.sat import possible
from ltcn_ref.search.sat.cells import Cells
from ltcn_ref.search.sat.clauses import Clauses, ordered_pairs
from ltcn_ref.search.sat.minisat import OrderSolver
from ltcn_ref.search.sat.triangles import elimination_order

_MOST_FOR_PATH_CONSISTENCY = 200
"""The most intervals on which path consistency is run. It takes about a second for so many."""
_PAIRS_PER_CONSTRAINT = 50
"""With more pairs of intervals than this to a constraint, path consistency does not pay."""


class SatMethod(Method):
    """A `Method` that uses a SAT solver, for constraints that only compare points."""

    def __init__(self, problem: Problem, constraints: Sequence[Constraint]) -> None:
        super().__init__(problem, constraints)
        self._clauses = Clauses(problem)
        self._clauses_by_constraint = [
            self._clauses.asserting(constraint.formula) for constraint in constraints
        ]
        self._always = [*self._clauses.implicit(), *self._clauses.definitions]
        self._all_clauses = [*self._always, *chain.from_iterable(self._clauses_by_constraint)]
        size = self._clauses.size
        pairs = ordered_pairs(chain.from_iterable(self._all_clauses), size)
        self._elimination = elimination_order(size, pairs)
        self._intervals = {name: k for k, name in enumerate(problem.intervals)}

    def is_small_enough(self) -> bool:
        """Return whether few enough clauses state transitivity. If not, the method is unusable."""
        return self._elimination is not None

    def is_consistent(self) -> bool:
        return self._first_cell is not None

    def solution(self) -> dict[str, Number]:
        """Return a solution: the more points must lie at or after a point, the earlier it is."""
        assert self._first_cell is not None
        counts = [bits.bit_count() for bits in self._first_cell.at_or_after]
        time = {count: k for k, count in enumerate(sorted(set(counts), reverse=True))}
        return {point: time[counts[k]] for point, k in self._clauses.place.items()}

    def can(self, formula: Formula) -> bool:
        known = len(self._clauses.definitions)
        name = self._clauses.name_of(formula)
        self._solver.add(self._clauses.definitions[known:])
        return self._solver.solve([name])

    def distances(self, pairs: Sequence[Pair]) -> list[tuple[Range, ...]]:
        """Return which of negative, zero and positive each distance can be.

        Only the sign matters, because the gaps in a solution can be scaled to any size.
        """
        assert self._possible is not None
        place = self._clauses.place
        found = self._bits_in_some_solution(
            [(place[p], place[q]) for p, q in pairs],
            self._possible[0],
            possible.orders_allowed_by,
            lambda p, bit, q: self._clauses.in_order(p, "<=>"[bit], q),
            lambda point: point,
        )
        gaps = list(GAPS.values())
        ranges = {bits: RangeSet(gaps[k] for k in positions(bits)).ranges for bits in set(found)}
        return [ranges[bits] for bits in found]

    def relations(self, pairs: Sequence[Pair]) -> list[int]:
        assert self._possible is not None
        names = self.problem.intervals
        return self._bits_in_some_solution(
            [(self._intervals[left], self._intervals[right]) for left, right in pairs],
            self._possible[1],
            lambda cell: possible.relations_allowed_by(
                possible.orders_allowed_by(cell), len(names)
            ),
            lambda a, bit, b: self._clauses.related(names[a], (RELATIONS[bit],), names[b]),
            lambda interval: self._clauses.place[start(names[interval])],
        )

    def _bits_in_some_solution(
        self,
        pairs: Sequence[tuple[int, int]],
        at_most: Array,
        allowed_in: Callable[[Order], Array],
        literals_of: Callable[[int, int, int], list[int]],
        point_of: Callable[[int], int],
    ) -> list[int]:
        """Return, for each pair, the bits of `at_most` that hold in some solution.

        A bit stands for an order or a relation. `allowed_in` gives the bits that a cell allows,
        `literals_of` states one bit for a pair, and `point_of` gives a point of one of the pair.
        """
        assert self._first_cell is not None
        seen = allowed_in(self._first_cell)

        def cost(pair: tuple[int, int]) -> tuple[bool, int]:
            """Sort first the pairs that need no new clause, and then those with few bits."""
            return not self._solver.is_joined(*map(point_of, pair)), at_most.item(pair).bit_count()

        unsettled = [pair for pair in pairs if at_most.item(pair) != seen.item(pair)]
        for done, (p, q) in enumerate(sorted(unsettled, key=cost)):
            for bit in positions(at_most.item(p, q) & ~seen.item(p, q)):
                if seen.item(p, q) >> bit & 1:
                    continue
                report_progress(f"search: {done:,} of {len(unsettled):,} pairs")
                literals = literals_of(p, bit, q)
                if self._solver.solve(literals):
                    seen |= allowed_in(self._cells.of_last_model())
                else:
                    self._solver.add([[-literal for literal in literals]])
        return [seen.item(pair) for pair in pairs]

    @cached_property
    def _possible(self) -> tuple[Array, Array] | None:
        """Tables that include every order and relation of a solution; `None` if there is none."""
        graph = graph_of_hulls(self.problem, self.constraints)
        if not Distances(graph).has_solution():
            return None
        orders = possible.orders_allowed_by(order_of(graph))
        relations = possible.relations_allowed_by(orders, len(self._intervals))
        for formula in (constraint.formula for constraint in self.constraints):
            if isinstance(formula, Allen):
                left, right = self._intervals[formula.left], self._intervals[formula.right]
                relations[left, right] &= bits_of(formula.relations)
                relations[right, left] &= bits_of(tuple(CONVERSE[r] for r in formula.relations))
        is_dense = relations.size <= _PAIRS_PER_CONSTRAINT * len(self.constraints)
        if is_dense and len(relations) <= _MOST_FOR_PATH_CONSISTENCY:
            relations = possible.path_consistent(relations)
        return (possible.narrowed_to(orders, relations), relations) if relations.all() else None

    @cached_property
    def _solver(self) -> OrderSolver:
        assert self._possible is not None and self._elimination is not None
        return OrderSolver(self._possible[0], self._elimination, self._all_clauses)

    @cached_property
    def _first_cell(self) -> Order | None:
        if self._possible is None or not self._solver.solve():
            return None
        return self._cells.of_last_model()

    @cached_property
    def _cells(self) -> Cells:
        return Cells(self._solver, self._all_clauses, self._clauses.size)

    @cached_property
    def _solver_with_selectors(self) -> tuple[OrderSolver, list[int]]:
        """A solver in which a constraint holds only if its *selector* literal is assumed, and the
        selectors.
        """
        selectors = [self._clauses.new_name() for _ in self.constraints]
        clauses = [
            [-selector, *clause]
            for selector, own in zip(selectors, self._clauses_by_constraint, strict=True)
            for clause in own
        ]
        nothing_known = possible.orders_allowed_by(closed(self._clauses.size, ()))
        assert self._elimination is not None
        return OrderSolver(nothing_known, self._elimination, self._always + clauses), selectors

    def has_solution(self, positions: Sequence[int]) -> bool:
        solver, selectors = self._solver_with_selectors
        return solver.solve([selectors[position] for position in positions])

    def conflict(self) -> Sequence[int]:
        """Return the positions of a minimal conflict.

        Drop one constraint at a time. If the rest still clash, keep only their unsat core.
        """
        solver, selectors = self._solver_with_selectors
        solver.solve(selectors)
        needed, doubtful = list[int](), solver.core(selectors)
        while doubtful:
            candidate = doubtful.pop()
            if solver.solve(needed + doubtful):
                needed.append(candidate)
            else:
                doubtful = solver.core(doubtful)
        return [selector - selectors[0] for selector in needed]
