"""From a run's many failures to one small finding for each fault.

Start at `grouping`, which has each failure that it looks into made small by `reducing`.
"""
