"""Generates test cases.

A purely random network is mostly trivial. So each generator first chooses a few solutions, which we
call planted, and then writes bounds that just fit them or just miss them.

`sketches` holds the Hypothesis strategies, `seeded` the cases of `ltcn check`, `large` its large
ones, and `corpus` the fixed ones. They share `builder`, `fitting` and `histories`, which keep a
case within a reasoner's capabilities, and `scale` and `names`, for awkward numbers and names.
"""
