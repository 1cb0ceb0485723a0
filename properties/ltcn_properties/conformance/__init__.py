"""`ltcn check`: putting cases to someone else's reasoner, and reporting what it gets wrong.

Start at `checking`, which is a whole run. It sends `shards` of cases to one of the `adapters`,
and `comparing` judges each reply. `triage` then has the failures made small by `reducing`, and
`report` tells of them.
"""
