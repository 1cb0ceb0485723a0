"""Cases for Hypothesis: it draws a sketch, which is plain lists, and the sketch is then built.

Any part of a sketch can be deleted or made smaller, and what is left is still the sketch of a case
that may be sent. Start at `parts`; `drawing` has the strategies, and `building` makes the case.
"""
