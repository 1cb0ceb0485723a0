"""The paper's running examples, as text that a spec can add lines to."""

from ltcn_properties.generation.corpus import problem_text

EXAMPLE_1 = problem_text("Example 1")
BEFORE_LAST = EXAMPLE_1.rpartition("\n")[0]
"""Example 1 without its last constraint, which is the network of Figure 4."""
EXAMPLE_2 = problem_text("Example 2")
FIGURE_11 = problem_text("Figure 11")
FIGURE_13 = problem_text("Figure 13").replace("points n1, n2", "points n1, n2, n3")

BOTH_LABELS_STAY = """\
b - a in [0, 0] as R1 | [10, 10] as R2
c - b in [0, 0] as R3 | [1, 1] as R4
c - a in [0, 1] as R5 | [10, 11] as R6"""
"""The counterexample to Theorem 8: R2 and R5 can each hold, so both stay on some element of the
network, but they cannot hold together.
"""
