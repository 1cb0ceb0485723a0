"""The engine `printed`, and what `ltcn serve` declares for it. Its code is in `ltcn_printed`."""

from dataclasses import replace

from ltcn_printed import answer
from ltcn_properties.subjects.engines import PRINTED

__all__ = ["CAPABILITIES", "answer"]

CAPABILITIES = replace(
    PRINTED.capabilities,
    follows_paper=True,
    # The figures try every pair of elements, so larger problems would outlast a check's time-out.
    max_points=6,
    max_constraints=10,
    max_labels=10,
)
