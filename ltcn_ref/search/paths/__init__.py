"""Networks without disjunctions, by shortest paths on their sparse graph.

Start with `graph`, and then `branch`, which says what each answer comes from:

- `earliest`: the earliest solution, or a cycle of negative weight;
- `distances`: the bounds between chosen points;
- `relations`: those of intervals, all at once from the closure of `<` and `≤` in `order`;
- `schedule`: a solution that is kept as constraints come and go;
- `conflicts`: a minimal conflict, from a negative cycle.

NumPy is loaded only for large networks, and for the relations of intervals with distances: see
`rounds` and `dense`.
"""

from ltcn_ref.search.paths.conflicts import Bound, negative_cycle

__all__ = ["Bound", "negative_cycle"]
