"""The paper's algorithm as printed, kept apart so that each erratum can be shown by running it.

Start with `literal` (the operations of section 3.2) and `figures` (Figures 2, 3 and 5).
`context_figures` adds Figures 14 and 15, and `queries` the rules of sections 4.4 and 6.1. `run`
adds a problem's constraints one by one, and `engine` answers questions from the result.

`changes.figures_with` makes a variant of the algorithm by overriding some of its steps. `slips` has
the overrides that follow a misprint or an omission literally, `readings` those that add a step
which only the paper's examples take, and `repairs` those that fix a fault. A name such as
fig2-branches is the id of an erratum, which `ltcn paper ID` shows.
"""

from ltcn_printed.engine import answer

__all__ = ["answer"]
