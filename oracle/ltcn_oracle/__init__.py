"""The z3 oracle. It encodes a problem as written, and shares only data with the reference.

`answer` is the engine `z3`, and `judge` lists the faults of anyone's answer. Start reading at
`meaning`, which says what a solution is without z3, and go on to `encoding` and `truth`.
"""

from ltcn_oracle.engine import answer
from ltcn_oracle.evidence import Fault
from ltcn_oracle.judging import judge
from ltcn_oracle.tolerance import TooClose

__all__ = ["Fault", "TooClose", "answer", "judge"]
