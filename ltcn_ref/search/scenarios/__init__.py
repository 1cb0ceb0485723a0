"""The method `scenarios`: backtracking over the disjuncts of any network, in NumPy (section 4.5).

A *scenario* takes one disjunct of each choice. Start with `method`. It splits the network into
`parts`, and `backtracking` enumerates the scenarios of each, with `propagation` for asserted
I-L-Sets and `condensing` for large plans. Collectors gather what is asked for: `distances`,
`relations`, `elements`, and `label_sets` with its decision `diagram`. `chains` joins the results of
different parts.
"""
