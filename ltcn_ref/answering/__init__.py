"""What the closure and the search share: the asks that come down to other asks.

`histories` plays updates and questions in turn, on `subproblems` of the asserted constraints.
"""
