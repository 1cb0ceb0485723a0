"""Explaining why there is no solution: in words, and as a certificate that anyone can check.

Start at `explanation.explain`. `findings` finds a conflict, which is a set of constraints that have
no solution together. `refutation` proves that case by case, and `words` and `certificates` write
out the proof. `checker` imports nothing of ours, so that it can be read and run without trusting
the rest.
"""

from ltcn_tools.explaining.certificates import CertificateCheck, check_certificate
from ltcn_tools.explaining.explanation import Explanation, explain

__all__ = ["CertificateCheck", "Explanation", "check_certificate", "explain"]
