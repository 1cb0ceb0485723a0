"""Turns the many failing cases of a run into a few small ones.

Start at `loop`. It takes failures in the order that `diversity` gives, and has `reducing` shrink
each. `experiments` then finds which `triggers` the small case needs, by sending `rewrites` of it.
"""
