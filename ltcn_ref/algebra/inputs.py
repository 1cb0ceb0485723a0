"""Inputs: new constraints on one pair of nodes, before Put-Labels labels them (section 4.1)."""

from typing import Generic, NamedTuple

from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.labels import Label
from ltcn_ref.model.formulas import ALWAYS


class Input(NamedTuple, Generic[V]):
    """The paper's (n_i c'_ij n_j): `target - source` lies in exactly one of some disjoint ranges.

    In another calculus than that of distances (section 7.4), its values stand in for the ranges.
    """

    source: str
    target: str
    ranges: tuple[V | None, ...]
    """`None` is a disjunct that holds no value, such as (0 1) in integer time."""
    labels: tuple[Label, ...] = ()
    """The label that each range is to get. A single range needs none."""

    @property
    def disjuncts(self) -> dict[Label, V | None]:
        """Each range under its label. A single range has R0."""
        return dict(zip(self.labels or (ALWAYS,), self.ranges, strict=True))
