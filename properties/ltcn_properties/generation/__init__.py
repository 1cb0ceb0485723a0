"""Making cases. Purely random networks are mostly trivial, so these plant solutions, and then push
bounds onto them and just past them.

There are two generators. `seeded` makes the cases of `ltcn check` and `ltcn verify` from a seed,
out of the kinds of network in `shapes`: start there. `sketches` makes the Hypothesis strategies'.

Both keep within what an implementation declares by way of `builder`, `fitting` and `histories`.
The other modules are the seeded generator's random parts: `planting` (points and statements),
`scale` (numbers), `formulas`, `questions`, `undoing` (steps), `twins` and `names`.
"""
