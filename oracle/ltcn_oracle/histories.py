"""Tracking the asserted constraints through a history: a sequence of updates and questions."""

from collections.abc import Iterator, Sequence

from ltcn_ref.model import Add, Pop, Push, Retract, Step


def as_replied(
    steps: Sequence[Step], entries: Sequence[object]
) -> Iterator[tuple[int, Step, frozenset[int]]]:
    """Yield each position, its step, and the constraints that are asserted before that step.

    `entries` is the reply, which says whether each `Add` was accepted. An entry is read only after
    its step has been yielded, so a caller can append the entries as it works them out.

    The steps end early at one that adds a constraint which is asserted, or retracts one which is
    not. A reasoner that is not exact can cause that, by accepting what z3 would not.
    """
    asserted = frozenset[int]()
    pushed = []
    for position, step in enumerate(steps):
        if isinstance(step, Add) and step.index in asserted:
            return
        if isinstance(step, Retract) and step.index not in asserted:
            return
        yield position, step, asserted
        match step:
            case Add(index) if entries[position] is True:
                asserted |= {index}
            case Retract(index):
                asserted -= {index}
            case Push():
                pushed.append(asserted)
            case Pop():
                asserted = pushed.pop()
