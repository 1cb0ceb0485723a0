"""The engine `auto`, which chooses among the exact engines by structure and by counted work.

Start with `choosing`. It gives a problem to the search. Once that has cost enough, `racing` runs
one of the `fallbacks` beside it, all of which use z3.
"""

from ltcn_tools.auto.choosing import answer

__all__ = ["answer"]
