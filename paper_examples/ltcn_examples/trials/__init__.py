"""Trying the paper's general claims on generated networks.

`networks` draws the kinds of input that the paper runs its algorithm on. `updates` takes the
figures through a network, beside the brute force of `scenarios`. `samples` does that once for
each kind, and keeps every state. Each module of `claims` says some claims about one update.
"""
