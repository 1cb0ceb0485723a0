"""The paper's algorithm as printed, kept apart so that each erratum can be shown by running it.

Start with `literal` (the operations of section 3.2) and `figures` (Figures 2, 3 and 5).
`context_figures` adds Figures 14 and 15, and `queries` the rules of sections 4.4 and 6.1.
`run` takes them through a problem, and `engine` answers questions from the result.

The figures can be changed one step at a time, by `changes.figures_with`. `slips` leaves a misprint
in, `readings` puts in a step that only the examples take, and `repairs` mends a fault.
"""

from ltcn_printed.engine import answer

__all__ = ["answer"]
