"""The z3 oracle. It encodes a problem as written, and shares only data with the reference."""

from ltcn_oracle.engine import answer
from ltcn_oracle.evidence import Fault
from ltcn_oracle.judging import judge

__all__ = ["Fault", "answer", "judge"]
