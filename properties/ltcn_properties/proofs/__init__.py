"""Claims about the reference that hold for all numbers, each a test that `ltcn_oracle` proves.

`test_any_size` and `test_resolution` hold for networks of any size, and the others for small ones.
`templates` says how an input stands for all inputs, and `truth` what the right results are. The
small claims run with the suites. With `LTCN_PROVE=all`, as in `make prove`, the large ones do too.
"""
