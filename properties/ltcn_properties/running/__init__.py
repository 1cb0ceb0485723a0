"""Where work runs. Start at `campaign`, which runs shards here, on other processes or on a Dask
`cluster`, and adds up what they give.

`processes` holds the child processes that we speak to, and sees that none outlives us.
"""
