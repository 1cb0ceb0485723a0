"""The fast engine: backtracking over scenarios, in NumPy. It is tested against the closure."""

from ltcn_ref.search.engine import answer

__all__ = ["answer"]
