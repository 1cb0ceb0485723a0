"""The parts of answering a question that the closure and the search share.

- `branches` finds the contexts whose solutions together are a given context's. Start here.
- `conflicts` finds a minimal set of constraints that has no solution.
- `histories` runs a sequence of updates and questions. `subproblems` leaves out some constraints.
- `replies` puts a solution, I-L-Sets or a labeled constraint into the form of an `Answer`.
"""
