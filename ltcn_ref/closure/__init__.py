"""The paper's algorithm with its repair. Read it in this order.

- Section 4: `tcn` is the network, `updating` is Figures 2 and 3, `repair` is the one step that the
  paper lacks, and `loops` is Figure 5. `batch` closes all inputs at once instead.
- Section 7: `contexts` has get and get-upward, `context_update` is Figure 14, and `context_loops`
  is Figure 15. `other_calculi` is section 7.4. A network without contexts needs none of these.
- Around them: `state` asserts a problem's constraints, and `steps` lets a reader watch. `queries`,
  `solutions`, `scenarios` and `relabeling` read the result, and `engine` makes an answer of it.
"""

from ltcn_ref.closure.engine import answer

__all__ = ["answer"]
