"""Running work in this process, in others, or on a Dask cluster.

`campaign` runs the *shards* of a run, which are its independent pieces, and adds up their results.
`cluster` is its connection to Dask. `processes` starts the child processes that we send requests
to, and ensures that none outlives us. `time_limits` stops Python code that runs too long.
"""
