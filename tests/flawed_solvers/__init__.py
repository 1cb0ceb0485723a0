"""Solvers written as practitioners write them, each with flaws that can be switched on by name.

Without a flaw each is right for its greeting, so it shows that there is no false alarm.
"""

from flawed_solvers import allen, backjumping, caches, incremental, orders, paths, ranges
from flawed_solvers.base import SOLVERS

__all__ = ["SOLVERS", "allen", "backjumping", "caches", "incremental", "orders", "paths", "ranges"]
