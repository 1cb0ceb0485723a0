"""The method `sat`, for networks in which only the order of points matters, such as Allen's.

There is one Boolean for each "p is before q". The solver is MiniSat, through python-sat, so this
method is independent of z3. Start with `method`. It uses:

- `clauses`, which turns formulas into clauses on those Booleans;
- `minisat`, the solver, which adds transitivity on the `triangles` of a chordal graph;
- `cells`, which generalises one model to a set of solutions;
- `possible`, which rules out relations by propagation before the solver is asked.
"""
