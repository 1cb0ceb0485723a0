"""Kinds of network, each made to show certain faults of a reasoner.

A shape is a function that fills a `RandomBuilder` with one kind of network. Start at `catalogue`,
which says what each needs and how often it is chosen.
"""
