"""`ltcn check`: sends cases to someone else's reasoner, and reports what it gets wrong.

Start at `checking`, which is a whole run. It sends the cases in `shards`, and ends with the large
cases of `climbing`. `triage` shrinks the failures, `recording` makes findings of them, and
`reporting` writes those out. The package `subjects` sends one case and judges its reply.
"""
