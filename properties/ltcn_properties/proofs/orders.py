"""Proving that the closure is right on a shape, in every order and direction of its constraints.

Many orders lead to the same symbolic network. The proof continues from each such network only once,
for all the numbers that lead to it.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from typing import NamedTuple

import z3

from ltcn_oracle.proving import NotProved, Numbers, Refuted, prove
from ltcn_oracle.proving.proofs import symbolic
from ltcn_oracle.proving.terms import Formula
from ltcn_properties.proofs.networks import (
    View,
    choices_of,
    filled_constraint,
    is_right,
    view_of,
)
from ltcn_properties.proofs.templates import joining_ties
from ltcn_ref.closure.state import State
from ltcn_ref.model import Constraint, Forbid, Problem


class Move(NamedTuple):
    """One constraint of the shape, asserted in one direction."""

    constraint: Constraint
    turned: bool


@dataclass
class Reached:
    """A network that some orders and directions lead to."""

    state: State
    moves: tuple[Move, ...]
    """One sequence of updates that leads here, for confirming a refutation."""
    conditions: list[Formula] = field(default_factory=list)
    """The numbers that lead here satisfy one of these."""


class Outcome(NamedTuple):
    """A network after an update, and what it says of each context."""

    state: State
    views: dict[str, View | None]

    def __repr__(self) -> str:
        return repr(self.views)


def prove_in_every_order(shape: Problem) -> None:
    """Prove `is_right` of each context after each update, in all orders and directions."""
    guards = joining_ties()
    # The state keeps the formula that each label names with its numerals unreplaced. That does no
    # harm: it is read only for a label that no element carries, and a shape has no such label.
    start = State.initial(shape)
    level: list[Reached] = [Reached(start, (), [z3.BoolVal(True)])]
    for _ in shape.constraints:
        following: dict[Hashable, Reached] = {}
        for reached in level:
            given = z3.simplify(z3.Or(reached.conditions))
            for move in _moves_after(shape, reached.moves):
                moves = (*reached.moves, move)
                done = tuple(c for c in shape.constraints if any(c is m.constraint for m in moves))
                run = partial(_update, shape, reached, move)
                claim = partial(_all_are_right, shape, done)
                try:
                    endings = prove(run, claim, given=given, guards=guards)
                except (Refuted, NotProved) as failure:
                    failure.add_note(f"The updates, where each numeral n stands for xn: {moves}")
                    raise
                if len(done) < len(shape.constraints):
                    for key, ending in endings.items():
                        next_one = Reached(ending.outcome.state, moves)
                        known = following.setdefault((done, key), next_one)
                        known.conditions.append(z3.And(given, ending.condition()))
        level = list(following.values())


def _moves_after(shape: Problem, moves: Iterable[Move]) -> Iterator[Move]:
    done = [move.constraint for move in moves]
    labels = set(chain(*choices_of(tuple(done))))
    for one in shape.constraints:
        if any(one is other for other in done):
            continue
        if not isinstance(one.formula, Forbid):
            yield from (Move(one, False), Move(one, True))
        elif labels.issuperset(one.formula.labels):
            yield Move(one, False)


def _update(shape: Problem, reached: Reached, move: Move, numbers: Numbers) -> Outcome:
    """Make one more update. A run on plain numbers has to make the earlier ones first."""
    state, moves = reached.state, [move]
    if numbers is not symbolic:
        state, moves = State.initial(shape), [*reached.moves, move]
    for constraint, turned in moves:
        state = state.add(filled_constraint(shape, constraint, numbers, turned=turned))
    views = {context: view_of(state, context, shape.all_points) for context in shape.tree.contexts}
    return Outcome(state, views)


def _all_are_right(shape: Problem, done: tuple[Constraint, ...], outcome: Outcome) -> Formula:
    conditions = []
    for context in shape.tree.contexts:
        holding = tuple(one for one in done if one.context in shape.tree.path(context))
        conditions.append(is_right(replace(shape, constraints=holding), outcome.views[context]))
    return z3.And(conditions)
