"""The command `ltcn`.

Start at `main`, which lists the `commands` and turns exceptions into exit statuses. `options` holds
the arguments that they share, and `asking` and `dropping` turn options into questions. `answers`
makes tables, `terminal` prints them, and `streams` sets up the standard streams.
"""
