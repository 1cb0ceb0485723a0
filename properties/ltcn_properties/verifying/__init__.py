"""Running the laws, for `ltcn verify`, for pytest, and on a user's own code.

`shards` decides which cases each law gets. `loop` tries the laws on them, and shrinks a failure.
The results are added up in a `tally`, which `summary` describes.

The other modules serve pytest: `pytest_items` runs the four suites, `external` runs the laws on a
user's reasoner or algebra, and `own_tests` limits the shrinking of a user's own Hypothesis test.
"""
