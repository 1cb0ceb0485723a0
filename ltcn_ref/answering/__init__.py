"""What the closure and the search share: all that does not depend on how a network is solved.

- `branches`: the contexts whose solutions together are one context's. Start here.
- `conflicts`: a minimal conflict, given a test for whether some constraints clash.
- `histories` plays updates and questions in turn, on `subproblems` of the asserted constraints.
- `replies`: the canonical form of a solution, of I-L-Sets and of a labeled constraint.
"""
