"""From a run's many failures to one small finding for each fault.

Start at `grouping`. It has a failure made small by `reducing`, and learns by `experiments` which
of the `triggers` it needs. `likeness` says which failures then have one cause.
"""
