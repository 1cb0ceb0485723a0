"""The fast engine. It is tested against the closure and against z3.

Start with `engine`, which picks one of three methods by the problem's structure:

- `paths` finds shortest paths. It serves where there is no disjunction, or where the
  disjunctions conflict even when each is widened to one range (`hulls`).
- `sat` uses a SAT solver. It serves where only the order of points matters (`pure_orders`).
- `scenarios` backtracks in NumPy, and serves for anything else.

Each is a `method.Method`, from which `asks.py` makes an answer. They share `grid`, which turns
bounds into whole numbers, and `matrices`. `auto` and `explain` use only the names below.
"""

from ltcn_ref.search.engine import accepted_by_hulls, answer, answer_by_paths, reports_labels
from ltcn_ref.search.paths.conflicts import (
    MANY_CONSTRAINTS,
    CycleEdge,
    cycle_of_hulls,
    negative_cycle,
)

__all__ = [
    "MANY_CONSTRAINTS",
    "CycleEdge",
    "accepted_by_hulls",
    "answer",
    "answer_by_paths",
    "cycle_of_hulls",
    "negative_cycle",
    "reports_labels",
]
