"""Any network, by going through its scenarios in NumPy (section 4.5).

Start with `method`. It splits the network into `parts`, and `backtracking` goes through the
scenarios of each, with `propagation` for asserted I-L-Sets and `condensing` for large plans. What
is asked for is gathered on the way: `distances`, `relations`, `elements`, and `label_sets` with its
decision `diagram`. `chains` joins the results of different parts.
"""
