"""Generates cases that are large but easy, for the faults that need size, state or odd names.

Start at `catalogue`, which lists the ladders: each is one family of cases at growing sizes.
`networks` and `histories` build the cases with `row`, and `conformance.climbing` sends them.
"""
