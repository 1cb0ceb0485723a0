"""Intervals and logic, lowered to labeled constraints and I-L-Sets (sections 5 and 6)."""
