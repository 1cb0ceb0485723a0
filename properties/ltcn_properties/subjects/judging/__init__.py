"""Whether a reply is right.

Start at `comparing`, which puts one case. `replies` reads what comes back, `agreement` sets it
beside the search's answer, and `verdicts` has z3 judge what is left in doubt. `tightness` measures
a reasoner that is not exact.
"""
