"""Networks without disjunctions, by shortest paths on their sparse graph.

Start with `graph`, and then `method`, which says what each answer comes from:

- `earliest`: the earliest solution, or a cycle of negative weight;
- `distances`: the bounds between chosen points;
- `relations`: those of intervals, all at once from the closure of `<` and `≤` in `order`;
- `schedule`: a solution that is kept as constraints come and go;
- `conflicts`: a minimal conflict, from a negative cycle, which may be one of hulls.

NumPy is loaded only for large networks, and for the relations of intervals with distances: see
`rounds` and `dense`.
"""
