"""The cases of `ltcn check` and `ltcn verify`, which depend on a plain seed alone.

Start at `seeded`, which makes them out of the kinds of network in `shapes`. The other modules are
its random parts: `planting` (points and statements), `formulas`, `questions`, `undoing` (steps)
and `twins`. `corpus` reads the fixed cases that are sent first.
"""
