"""Claims about the reference that hold for all numbers, each a test that `ltcn_oracle` proves.

`test_any_size` and `test_resolution` hold for networks of any size, and the others for small ones.
`templates` makes ranges with symbolic ends, and `truth` states the right results for z3. The
small claims run with the suites. With `LTCN_PROVE=all`, as in `make prove`, the large ones do too.
"""
