"""The paper as executable specs: each example, table and theorem, with what it comes to.

Start with `spec`, which says what one is, and then any module of `specs`. `probes` and
`procedures` are what a spec can ask, `routes` the ways to compute it, and `trials` the generated
networks that theorems are tried on. `telling` puts one spec into words, and `errata` all that
fail. `tracing` tells one update, and `test_specs` runs every spec under pytest.
"""
