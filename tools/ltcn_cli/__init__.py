"""The command `ltcn`.

Start at `main`, which lists the `commands` and turns every kind of trouble into an exit status.
`options` holds the arguments that they share, and `asking` and `dropping` turn options into
questions. `answers` makes tables, `terminal` prints them, and `streams` notices if that fails.
"""
