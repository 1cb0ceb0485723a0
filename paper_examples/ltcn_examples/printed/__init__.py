"""The paper's algorithm as printed, kept apart so that each erratum can be shown by running it."""

from ltcn_examples.printed.engine import CAPABILITIES, answer

__all__ = ["CAPABILITIES", "answer"]
