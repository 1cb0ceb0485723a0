"""The paper's general claims. Each function's docstring is its claim, as `ltcn paper` shows it.

A claim is true or false of one update, or `None` if the update does not meet its premise.
"""
