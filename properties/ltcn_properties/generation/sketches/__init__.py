"""The Hypothesis strategies for cases.

Hypothesis draws a *sketch*: nested lists of small numbers that describe a case. The case is then
built from the sketch. Any part of a sketch can be deleted or made smaller, and the rest still
describes a valid case, which is what lets Hypothesis shrink a failure.

Read `parts` first, for what a sketch holds. `drawing` has the strategies, and `weights` their
sizes and odds. `building` turns a sketch into a case, with `formulas` for its statements.
"""
