"""The paper's examples, tables and theorems as executable specs.

Start with `spec`, which defines a spec, and then read any module of `specs`. `questions` and
`procedures` build the computations that a spec checks, and `routes` lists the engines that can run
them. `sampling` tests the theorems on random networks. `spec_text` writes the output of `ltcn paper
ID`, and `errata` the page of errata. `tracing` is `ltcn trace`, and `test_specs` runs every spec
under pytest.
"""
