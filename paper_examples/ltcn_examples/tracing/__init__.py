"""`ltcn trace`: the stages of each update of a network, as in sections 4.1.1 and 4.2.

`engines` runs the reference or the algorithm as printed, and reports each stage. `recording`
collects what the stages changed, and `as_text` and `as_json` write that out.
"""
