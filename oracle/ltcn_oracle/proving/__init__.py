"""A prover by symbolic execution: it runs Python code, unchanged, on all numbers at once.

The code is given `numbers` that are linear terms. Each comparison asks z3 which outcomes are still
possible, and the run is repeated for each of these `paths`. At the end of a path, `proofs` has z3
show that the claim holds for all the numbers that take it. `guards` stops the code from telling
numbers apart without comparing them. The claims are in `ltcn_properties.proofs`.
"""

from ltcn_oracle.proving.numbers import holds
from ltcn_oracle.proving.paths import NotProved, assume
from ltcn_oracle.proving.proofs import Numbers, Refuted, counterexample, prove

__all__ = ["NotProved", "Numbers", "Refuted", "assume", "counterexample", "holds", "prove"]
