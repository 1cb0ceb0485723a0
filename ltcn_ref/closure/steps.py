"""What the figures report to `ltcn trace` after each stage of an update.

The calls of `observe` in the figures change nothing, so a reader can skip them.
"""

from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

from ltcn_ref.algebra import LabeledConstraint
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.closure.tcn import TCN


class Step(NamedTuple):
    """One stage, and the network after it."""

    stage: Literal[
        "labels",
        "asserted sets",
        "test",
        "repair",
        "update",
        "first loop",
        "second loop",
        "third loop",
    ]
    tcn: TCN[Any]
    found: Sequence[LabelSet] = ()
    """The I-L-Sets that the stage found. The repair then stores them."""
    pair: tuple[str, ...] = ()
    """n_i and n_j, in the test. The stages after it are about the same pair."""
    operands: tuple[LabeledConstraint[Any], ...] = ()
    """The existing constraint and the input, in the test."""


Observer: TypeAlias = Callable[[Step], None]


def unobserved(step: Step) -> None:
    """Do nothing: the default observer."""
