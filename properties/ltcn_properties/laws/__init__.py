"""What a law is, and what the laws are written with. The laws are in `ltcn_properties/test_*.py`.

- `law` makes a law of a function, and `draws` lists the kinds of case that a law can take.
- A law about networks receives a `trial`: one case, one engine, and z3 to judge its answers.
- `by_definition`, `completeness`, `encoded`, `invariants` and `networks` hold the longer checks.
- `probing` lets the laws test a solver that only says whether a problem is consistent.

The package `verifying` runs the laws.
"""
