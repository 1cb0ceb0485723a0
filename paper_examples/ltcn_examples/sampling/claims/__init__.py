"""The paper's general claims. Each function's docstring is its claim, as `ltcn paper` shows it.

A claim is true or false of one update, or `None` if its premise does not hold there. An *input* is
the constraint that an update adds.
"""
