"""The method `witnesses`: distances and relations without going through every scenario.

It asks z3 for a *witness*, a solution with a value not yet seen, until there is none. It is built
from `ltcn_ref.search`, but lies here since the reference never imports z3. The oracle is separate.

Start with `method`. `differences` writes its problem for z3, and `coverage` keeps the values that
have been seen.
"""

from ltcn_tools.witnesses.method import answer, answer_in_steps

__all__ = ["answer", "answer_in_steps"]
