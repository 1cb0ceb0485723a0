"""The paper's running examples, as text that a spec can add lines to."""

from ltcn_properties.corpus import written

EXAMPLE_1 = written("Example 1")
BEFORE_LAST = EXAMPLE_1.rpartition("\n")[0]
"""Example 1 before its last update: Figure 4."""
EXAMPLE_2 = written("Example 2")
FIGURE_11 = written("Figure 11")
FIGURE_13 = written("Figure 13").replace("points n1, n2", "points n1, n2, n3")

LOST_LABEL = written("a label that every way out of a choice rules out")
FORBIDDEN_LABEL = written("a label that asserted sets rule out")
