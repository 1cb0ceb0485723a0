"""Temporal reasoners as they are usually built, each also with single planted faults.

A model wrote them from the manual alone. Start at `common`; `../unseen.py` runs the check on them.
"""

from . import allen, bellman, chordal, dtp, incremental
from .common import Subject

SUBJECTS: dict[str, Subject] = {
    **bellman.SUBJECTS,
    **chordal.SUBJECTS,
    **dtp.SUBJECTS,
    **allen.SUBJECTS,
    **incremental.SUBJECTS,
}

__all__ = ["SUBJECTS", "Subject"]
