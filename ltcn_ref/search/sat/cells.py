"""Generalising a SAT model to a *cell*: the partial order given by one true literal per clause.

Every arrangement of the points that keeps those orders is a solution too. So each order or relation
that their transitive closure allows is taken by some solution.
"""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from ltcn_ref.search.paths.order import Order, closed
from ltcn_ref.search.sat.clauses import FIRST_ORDER, TRUE, Clause
from ltcn_ref.search.sat.minisat import OrderSolver


class Cells:
    """Extracts the cell of a solver's latest model. The solver must hold these clauses."""

    def __init__(self, solver: OrderSolver, clauses: Sequence[Clause], size: int) -> None:
        self._solver, self._size = solver, size
        variable = solver.as_variables([TRUE, *chain.from_iterable(clauses)])

        def room_taken(literal: int) -> tuple[bool, bool]:
            """Sort first the literals that constrain least: those always true, then ≤, then <."""
            return variable[literal] != TRUE, literal > 0

        literals = [TRUE, *(one for clause in clauses for one in sorted(clause, key=room_taken))]
        self._literals = np.array(literals, np.int64)
        self._variables = np.array([variable[literal] for literal in literals], np.int32)
        self._clause_starts = np.cumsum([0, 1, *map(len, clauses)], dtype=np.intp)[:-1]
        self._orders: dict[int, tuple[int, int, bool]] = {}
        """The order that each literal states, as `closed` takes it. Tseitin variables have none."""
        for literal in variable:
            p, q = divmod(abs(literal) - FIRST_ORDER, size)
            if 0 <= p < size:
                self._orders[literal] = (p, q, True) if literal > 0 else (q, p, False)

    def of_last_model(self) -> Order:
        """Return the transitive closure of the orders given by each clause's first true literal."""
        (true,) = np.nonzero(self._solver.truths(self._variables))
        chosen = set(self._literals[true[true.searchsorted(self._clause_starts)]].tolist())
        return closed(self._size, filter(None, map(self._orders.get, chosen)))
