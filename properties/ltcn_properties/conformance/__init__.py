"""`ltcn check`: sends cases to someone else's reasoner, and reports what it gets wrong.

Start at `checking`, which is a whole run. It sends batches of cases (`shards`), then ever larger
cases (`climbing`). `triage` shrinks the failures, `recording` makes findings of them, and
`reporting` writes those out. The package `subjects` sends one case and judges its reply.
"""
