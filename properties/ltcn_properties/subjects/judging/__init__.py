"""Decides whether a reply is right.

Start at `comparing`, which sends one case. `replies` parses the reply, `agreement` compares it with
the answer of our fast search, and `verdicts` has z3 judge whatever differs. `tightness` measures
how much a reasoner that is not exact finds.
"""
