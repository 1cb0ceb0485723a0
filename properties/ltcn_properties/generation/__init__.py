"""Generates test cases.

A purely random network is mostly trivial. So each generator first chooses a few solutions, which we
call planted, and then writes bounds that just fit them or just miss them.

`sketches` holds the Hypothesis strategies, `seeded` the cases of `ltcn check`, `large` those of its
ladder, and `corpus` the fixed ones. They share `builder`, `fitting` and `histories`, which keep a
case within an implementation's greeting, and `scale` and `names`, which choose awkward numbers and
names.
"""
