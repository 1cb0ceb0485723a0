"""Updating, closure, contexts and queries (sections 4 and 7)."""

from ltcn_ref.closure.engine import answer

__all__ = ["answer"]
