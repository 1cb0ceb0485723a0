"""Generates the cases of `ltcn check`, which depend on a seed and an index alone.

Start at `cases`, which builds each from one of the kinds of network in `shapes`. The other modules
make its parts: `planting` the points and statements, `formulas` the logic, `questions` the asks,
`random_histories` the steps, and `twins` a second case that differs in one detail.
"""
