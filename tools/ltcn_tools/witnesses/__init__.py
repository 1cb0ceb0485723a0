"""The method `witnesses`: distances and relations without going through every scenario.

It is a fourth method of the search, and is built from the search's parts. It lies here because it
also uses z3, which the reference never imports. It is no part of the oracle.

Start with `method`. `differences` writes its problem for z3, and `coverage` keeps the values that
have been seen.
"""

from ltcn_tools.witnesses.method import answer, answer_in_steps

__all__ = ["answer", "answer_in_steps"]
