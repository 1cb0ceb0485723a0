"""Why there is no solution: in words, and as a certificate that anyone can check.

Start at `explanation.explain`. `findings` finds the constraints that clash, `refutation` goes
through their cases, and `words` and `certificates` write the result down. `checker` stands alone:
it imports nothing of ours, so that it can be read and run without trusting the rest.
"""

from ltcn_tools.explaining.certificates import CertificateCheck, check_certificate
from ltcn_tools.explaining.explanation import Explanation, explain

__all__ = ["CertificateCheck", "Explanation", "check_certificate", "explain"]
