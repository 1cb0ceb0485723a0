"""Kinds of network of intervals."""

from itertools import combinations

from ltcn_properties.generation.draft import Draft
from ltcn_properties.generation.shapes import sprinkle
from ltcn_ref.model import (
    ROOT,
    Allen,
    Not,
)
from ltcn_ref.model.formulas import end, start


def allen_network(draft: Draft) -> None:
    """Several intervals, with a few relations on most pairs."""
    dice = draft.dice
    intervals = draft.add_intervals(dice.pick((3, 4, 4, 5, 7)) if draft.large else 3)
    draft.room *= 2
    pairs = list(combinations(intervals, 2))
    for pair in dice.some(pairs, dice.between(len(intervals) - 1, len(pairs))):
        one: Allen = draft.allen(draft.width(dice.pick((1, 2, 2, 3))), dice.shuffled(pair))
        draft.add(one)
    sprinkle(draft, dice.between(0, 2))


def allen_alone(draft: Draft) -> None:
    """Nothing but relations, as a qualitative reasoner takes them, with pairs that come twice."""
    dice = draft.dice
    draft.add_intervals(dice.between(2, 4 if draft.large else 3))
    for _ in range(dice.between(1, dice.pick((2, 6)))):
        one = draft.allen(draft.width(dice.pick((1, 1, 2, 2, 3, 5, 12, dice.between(6, 13)))))
        is_logic = "logic" in draft.features and draft.room > 1 and dice.chance(60)
        draft.room //= 1 + 3 * is_logic
        draft.add(draft.wrapped(Not(one), dice.pick((0, 0, 1))) if is_logic else one)


def durations(draft: Draft) -> None:
    """Intervals whose lengths alone rule out some relations."""
    dice, step = draft.dice, draft.ruler.step
    for interval in draft.add_intervals(dice.between(2, 3)):
        least = dice.between(1, 3)
        lasts = draft.ruler.span(step * least, step * (least + dice.between(0, 1)), (False, False))
        draft.add(draft.either_way(start(interval), end(interval), [lasts]), ROOT)
    for _ in range(dice.between(0, 2)):
        draft.add(draft.allen(draft.width(dice.pick((1, 2, 3)))))
