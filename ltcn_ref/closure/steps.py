"""The stages of an update, for a reader who wants to watch one."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple, TypeAlias

from ltcn_ref.algebra import LabeledConstraint
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.closure.tcn import TCN, Pair


class Step(NamedTuple):
    """One stage, and the network before and after it."""

    stage: Literal[
        "labels", "asserted sets", "test", "update", "first loop", "second loop", "third loop"
    ]
    pair: Pair | None
    before: TCN[Any]
    after: TCN[Any]
    new: LabeledConstraint[Any] | None = None
    """The input, in the stage that tests it."""
    found: tuple[LabelSet, ...] = ()
    """The I-L-Sets that the stage found itself. Any others that it adds come from the repair."""


Observer: TypeAlias = Callable[[Step], None]


def unobserved(step: Step) -> None:
    """The observer when nobody is watching."""
