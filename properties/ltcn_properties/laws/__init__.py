"""What the four suites are made of. The laws themselves are in `ltcn_properties/test_*.py`.

- A `law` says what it `draws`, and states its `claims` about that. `catalogue` lists the laws.
- A network is put to one of the `subjects` in a `trial`. The laws lean on `completeness`,
  `invariants`, `encoded` and `by_definition`, and reach a bare solver by `probing`.
- `verification` tries laws on cases and keeps a `tally`. The cases come from Hypothesis in
  `hypothesis_runs`, whose shrinking is `bounded`, and from a seed in `in_process`.
"""
