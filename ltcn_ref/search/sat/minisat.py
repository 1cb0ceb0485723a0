"""A SAT solver whose models are orders of points."""

from collections.abc import Sequence
from itertools import chain, permutations

import numpy as np
import pysolvers
from pysat.solvers import Minisat22

from ltcn_ref.model import Undecided
from ltcn_ref.model.work import spend_unwatched
from ltcn_ref.search.matrices import Array
from ltcn_ref.search.sat.clauses import FIRST_ORDER, TRUE, Clause, ordered_pairs
from ltcn_ref.search.sat.possible import BEFORE
from ltcn_ref.search.sat.triangles import Triangles

MAX_CLAUSES = 12_000_000
"""About 600 MB in the solver, and 6 clauses for each triple of 230 points."""
_FIRST_SLICE = 100_000
"""The solver returns after a *slice* of this many propagations, so that it can be stopped."""
_LONGEST_SLICE = 800_000
"""Slices double up to this, because each one begins MiniSat's restarts again.

It takes up to a second, for which Ctrl-C has to wait.
"""
_BYTES_OF_A_NEW_SOLVER = 2**23
_BYTES_PER_VARIABLE_OF_A_MODEL = 64
_PERMUTATIONS = np.array(list(permutations(range(3))), np.intp).T


class OrderSolver:
    """Solves `Clauses` with MiniSat, adding transitivity. Only literals in use get a variable."""

    def __init__(self, possible: Array, elimination: list[int], clauses: Sequence[Clause]) -> None:
        """`possible` is a table of orders (see that module); `elimination` is as in `triangles`."""
        self._size = len(possible)
        self._first_name = FIRST_ORDER + self._size**2
        _check_room(_BYTES_OF_A_NEW_SOLVER)
        self._sat = Minisat22()
        self._sat.add_clause([TRUE])
        self._variables = self._clauses = 1
        self._variable = np.zeros(self._first_name, np.int32)
        """The solver's literal for each order: ±`TRUE` if it is known, and 0 if it has none yet."""
        self._variable[TRUE] = TRUE
        self._before = self._variable[FIRST_ORDER:].reshape(possible.shape)
        self._before[possible == BEFORE] = TRUE
        self._before[possible & BEFORE == 0] = -TRUE
        self._named: dict[int, int] = {}
        self._triangles = Triangles(elimination)
        self.add(clauses)

    def add(self, clauses: Sequence[Clause]) -> None:
        """Assert clauses."""
        own = self.as_variables(list(chain.from_iterable(clauses)))
        for clause in clauses:
            self._sat.add_clause([own[literal] for literal in clause])

    def solve(self, assumed: Sequence[int] = ()) -> bool:
        """Return whether there is an order of the points in which these literals hold."""
        own = self.as_variables(assumed)
        literals = [own[literal] for literal in assumed]
        propagations = _FIRST_SLICE
        while (verdict := self._solve_within(propagations, literals)) is None:
            spend_unwatched(propagations)
            propagations = min(2 * propagations, _LONGEST_SLICE)
        spend_unwatched(self._variables)
        return verdict

    def _solve_within(self, propagations: int, literals: list[int]) -> bool | None:
        # A model takes a propagation for each variable, even if there is no conflict on the way.
        self._sat.prop_budget(propagations + 2 * self._variables)
        # `solve_limited` either replaces the handler of Ctrl-C, or releases the GIL and then
        # crashes if memory runs out. With both flags off, its C function does neither.
        verdict: bool | None = pysolvers.minisat22_solve_lim(self._sat.minisat, literals, 0, 0)
        self._sat.status = verdict
        return verdict

    def is_joined(self, p: int, q: int) -> bool:
        """Return whether the order of two points can be assumed without adding any clause."""
        return self._triangles.has_edge(p, q)

    def core(self, assumed: Sequence[int]) -> list[int]:
        """Return some assumptions of the last failed `solve` that cannot hold together."""
        own, blamed = self.as_variables(assumed), set(self._sat.get_core() or ())
        return [literal for literal in assumed if own[literal] in blamed]

    def as_variables(self, literals: Sequence[int]) -> dict[int, int]:
        """Return the solver's literal for each of ours, adding transitivity for new pairs."""
        self._join(ordered_pairs(literals, self._size))
        own = {}
        for literal in literals:
            name = abs(literal)
            if name < self._first_name:
                variable = self._variable.item(name)
            elif (variable := self._named.get(name, 0)) == 0:
                self._variables += 1
                variable = self._named[name] = self._variables
            own[literal] = variable if literal > 0 else -variable
        return own

    def truths(self, variables: Array) -> Array:
        """Return which of these literals of the solver hold in the last model."""
        _check_room(_BYTES_PER_VARIABLE_OF_A_MODEL * self._variables)
        model = self._sat.get_model()
        # The solver leaves out the last variables if no clause has them. Either value will do.
        holds = np.zeros(self._variables + 1, bool)
        holds[1 : len(model) + 1] = np.array(model, np.int32) > 0
        found: Array = holds[np.abs(variables)] == (variables > 0)
        return found

    def _join(self, pairs: list[tuple[int, int]]) -> None:
        """Add the variables and transitivity clauses that some pairs of points need."""
        gains = list(self._triangles.join(pairs))
        for point, new, _ in gains:
            self._declare(point, new)
        for point, new, old in gains:
            self._add_transitivity(point, new, old)

    def _declare(self, point: int, others: Array) -> None:
        """Give both orders of some pairs a variable. No two points are each before the other."""
        for side in (self._before[point], self._before[:, point]):
            new = others[side[others] == 0]
            side[new] = np.arange(new.size, dtype=np.int32) + self._variables + 1
            self._variables += new.size
        self._add_all(-np.stack([self._before[point, others], self._before[others, point]], 1))

    def _add_transitivity(self, point: int, new: Array, old: Array) -> None:
        """On each new triangle at a point: if p is before r, then q is after p or before r."""
        others = np.concatenate([new, old])
        places = np.arange(others.size, dtype=np.intp)
        first, second = np.nonzero(places[: new.size, None] < places)
        triangles = np.stack([np.full(first.size, point, np.intp), new[first], others[second]])
        p, q, r = triangles[_PERMUTATIONS].reshape(3, -1)
        self._add_all(np.stack([-self._before[p, r], self._before[p, q], self._before[q, r]], 1))

    def _add_all(self, clauses: Array) -> None:
        clauses = clauses[(clauses != TRUE).all(1)]
        spend_unwatched(len(clauses))
        self._clauses += len(clauses)
        if self._clauses > MAX_CLAUSES:
            raise Undecided(f"the orders of {self._size:,} points need too many clauses")
        for clause in clauses.tolist():
            self._sat.add_clause(clause)


def _check_room(size: int) -> None:
    """Raise `MemoryError` unless `size` bytes are free. Short of memory, python-sat would crash."""
    np.empty(size, np.uint8)
