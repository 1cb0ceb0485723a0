"""The fast engine. It is tested against the closure and against z3.

Start with `engine`, which picks one of three methods by the problem's structure:

- `paths`: shortest paths on a sparse graph, where there is no disjunction;
- `sat`: a SAT solver, where only the order of points matters, as in Allen's networks;
- `scenarios`: backtracking in NumPy, for anything else.

Each is a `branch.Branch`, from which `asks` makes an answer. They share `grid`, which turns bounds
into whole numbers, `matrices`, and `work`, which counts what they do.
"""

from ltcn_ref.search.engine import answer

__all__ = ["answer"]
