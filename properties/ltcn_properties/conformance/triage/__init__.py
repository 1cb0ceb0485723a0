"""From a run's many failures to one small finding for each fault.

Start at `sorting`. It has a failure made small by `reducing`, and learns by `experiments` which
of the `triggers` it needs, and what else is in its profile (`profiles`). `likeness` weighs two
profiles, and `grouping` puts the failures that are alike together.
"""
