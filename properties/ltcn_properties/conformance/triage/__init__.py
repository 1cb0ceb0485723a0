"""From a run's many failures to one small finding for each fault.

Start at `sorting`. It takes a failure from those `waiting`, has it made small by `reducing`, and
learns by `experiments` which `triggers` it needs and which `changes` it minds. That goes into its
profile (`profiles`), and so does what a cache overlooks (`twins`). `likeness` weighs two profiles,
and `grouping` puts like failures together.
"""
