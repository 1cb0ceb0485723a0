"""The parts of answering a question that the closure and the search share.

- `branches` finds the contexts whose solutions together are a given context's. Start here.
- `conflicts` finds a minimal set of constraints that has no solution.
- `histories` runs the steps of a history, each on one of the `subproblems`.
- `replies` puts a solution, I-L-Sets or a labeled constraint into the form of an `Answer`.
"""
