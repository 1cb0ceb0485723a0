"""Making cases. Purely random networks are mostly trivial, so we plant solutions, and then push
bounds onto them and just past them.

Start at `sketches`, which the Hypothesis strategies draw. The other modules also serve the seeded
cases of `conformance.generation`: `builder`, `fitting` and `histories` keep within what an
implementation declares, and `scale` and `names` choose awkward numbers and names.
"""
