"""The operations of a labeled algebra as subjects of the laws: the reference's, or a user's.

`reference` calls our own operations, and `wrapping` calls a user's. `meaning` says what each must
give in each scenario, and `judging` compares a result with that.
"""
