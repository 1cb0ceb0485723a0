"""Testing the paper's theorems on random networks.

`networks` generates each kind of network that the paper runs its algorithm on. `updates` runs the
algorithm on one network, and keeps the truth from the brute force of `scenarios` beside it.
`samples` does that for a few hundred networks of each kind. `claims` has the theorems, each as a
test of one update, which is the adding of one constraint.
"""
