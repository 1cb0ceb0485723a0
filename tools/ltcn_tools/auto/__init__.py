"""The engine `auto`, which chooses among the exact engines by a problem's size and form.

Start with `choosing`. It gives a problem to the engine `search`. If that takes much work, `racing`
runs it in turns with one of the `fallbacks`, all of which use z3.
"""

from ltcn_tools.auto.choosing import answer

__all__ = ["answer"]
