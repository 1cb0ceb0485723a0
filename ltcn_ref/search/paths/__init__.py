"""The method `paths`: shortest paths in the distance graph of a network without disjunctions.

Start with `graph` and then `method`. They use:

- `earliest`, for the earliest solution or a cycle of negative weight;
- `distances`, for the bounds between chosen points;
- `relations`, for those of intervals, with the transitive closure of `<` and `≤` in `order`;
- `schedule`, which keeps a solution as edges are added and removed;
- `conflicts`, which turns a negative cycle into a minimal conflict.

NumPy is loaded only for large networks (see `rounds`), for many pairs, and for relations.
"""
