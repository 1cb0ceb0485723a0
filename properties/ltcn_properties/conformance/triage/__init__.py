"""From a run's many failures to one small finding for each fault.

Start at `sorting`. It takes a failure from those `waiting`, has it made small by `reducing`, and
learns by `experiments` which `triggers` it needs and which `changes` it minds. That goes into its
profile (`profiles`), and so does what a cache overlooks (`twins`). `observing` compares two
profiles, `likeness` weighs what it sees, and `grouping` puts like failures together. A failure that
waits is tried without the triggers of its `suspects`, which `avoidances` takes out.
"""
