"""Intervals and logic, translated into labeled constraints and I-L-Sets (sections 5 and 6).

Start with `lowering`, which takes any constraint. It uses:

- `splits` and `cases`: labeled pieces of a distance, and the label sets that make a formula true;
- `logic`: the connectives of section 6;
- `table1`, the paper's encoding of Allen's relations, and `intervals`, its compact form;
- `end_orders`: the bounds on interval ends that a set of relations implies, which need no label.

`metric_relations` is Table 4, and `allen_algebra` is the calculus of section 7.4.
"""
