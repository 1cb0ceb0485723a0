"""Shrinks a failing case that did not come from Hypothesis, but from a seed, a file or the corpus.

Start at `shrinker`, which tries the changes that `removals` and `simplifications` list.
"""

from ltcn_properties.shrinking.shrinker import shrink, size

__all__ = ["shrink", "size"]
