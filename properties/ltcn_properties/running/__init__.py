"""Where work runs. Start at `campaign`, which spreads it over processes or a Dask `cluster`.

`processes` holds the child processes that we speak to, and sees that none outlives us.
"""
