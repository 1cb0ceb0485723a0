"""Kinds of network, each hard for a reasoner in its own way.

A shape is a function that fills a `RandomBuilder`. Start at `catalogue`, which lists them all, with
what each needs and how often it is taken. The numbers inside a shape only vary its details.
"""
