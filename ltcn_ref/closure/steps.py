"""The record that the closure passes to an observer, such as `ltcn trace`, after each stage.

The calls of `observe` in the code of the paper's figures change nothing, so a reader can skip them.
"""

from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

from ltcn_ref.algebra import LabeledConstraint
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.closure.tcn import TCN


class Step(NamedTuple):
    """One stage of adding a constraint, and the network after that stage."""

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
    """The I-L-Sets that the stage found. The stage "repair" then stores them."""
    pair: tuple[str, ...] = ()
    """In the stage "test", the points n_i and n_j. Later stages are about the same pair."""
    operands: tuple[LabeledConstraint[Any], ...] = ()
    """In the stage "test", the existing constraint and the new one."""


Observer: TypeAlias = Callable[[Step], None]


def unobserved(step: Step) -> None:
    """Do nothing: the default observer."""
