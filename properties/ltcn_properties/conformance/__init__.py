"""`ltcn check`: sends cases to someone else's reasoner, and reports what it gets wrong.

Start at `checking`, which is a whole run. It sends the cases in `shards`, and ends with the large
cases of `climbing`. `triage` turns the failures into a few small findings, and `reporting` writes
them out. Sending one case and judging its reply is the job of the package `subjects`.
"""
