"""`ltcn check`: putting cases to someone else's reasoner, and reporting what it gets wrong.

Start at `checking`, which is a whole run. It sends `shards` of cases from `generation` to one of
the `adapters`, and `judging` gives each reply one of the `outcomes`. `triage` turns the failures
into a few small findings, which `saved` keeps and `reporting` tells of. The `ladder` comes last.
"""
