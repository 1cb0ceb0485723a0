"""Networks in which only the order of points matters, such as Allen's, on a SAT solver.

There is one Boolean for each "p is before q". The solver is MiniSat, through python-sat, so this
method owes nothing to z3. Start with `method`. It rests on:

- `clauses`: formulas as clauses on those Booleans;
- `minisat`: the solver, with the clauses that make them an order on some `triangles`;
- `cells`: from one model to all that it is a witness of;
- `possible`: what propagation rules out, which the solver need not be asked about.
"""
