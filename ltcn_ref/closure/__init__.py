"""The paper's algorithm, with the repair that it needs.

One update takes this path:

1. `Network.add` calls `State.add`, in `state`. That translates the user's constraint into inputs,
   each of which is the paper's (n_i c'_ij n_j).
2. Each input goes through `updating` (Figures 2 and 3), and then `loops` (Figure 5). Between the
   two comes `repair`, the one step that the paper lacks. `tcn` is the network that they work on.
3. If there are contexts, `context_update` (Figure 14) and `context_loops` (Figure 15) run instead.
   `contexts` has get and get-upward, and `context_algebra` has their ⊗ and ⊕.

`queries`, `solutions`, `scenarios` and `relabeling` read the result, and `engine` makes an `Answer`
of it. `steps` reports the stages of an update to `ltcn trace`. `batch` is another algorithm, which
closes all inputs at once, and `other_calculi` uses it for section 7.4.
"""

from ltcn_ref.closure.engine import answer

__all__ = ["answer"]
