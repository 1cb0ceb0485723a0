"""Cases that are large but easy, for the faults that need size, state or odd names.

Start at `catalogue`, which lists the ladders: each is one kind of case at growing sizes.
`networks` and `histories` build them out of a `row`, and `climbing` sends them for as long as the
replies are quick.
"""
