"""The paper as executable specs: each example, table and theorem, with what it comes to.

Start with `spec`, which says what one is, and then any module of `specs`. `probes`, `procedures`
and `samples` are the ways to compute a value. `errata` writes the page of errata, `tracing` tells
one update, and `test_specs` runs every spec under pytest.
"""
