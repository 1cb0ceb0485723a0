"""The engine `auto`, which chooses among the exact ones by structure and by counted work.

Start with `choosing`. `racing` runs two methods side by side. `witnesses` is the one method that
only `auto` has, because it uses both z3 and the reference's shortest paths; `differences` writes
its problem for z3, and `coverage` keeps the values that it has seen. `hulls` finds a long
conflict quickly.
"""

from ltcn_tools.auto.choosing import answer

__all__ = ["answer"]
