"""Networks that are large in one way and small in every other, so that they stay quick to solve.

Fixed arrays, bit masks and cut-offs end at 8, 10, 16, 32 or 64 of something. Each shape goes just
past one of these, and makes the last few count. The number of scenarios stays within 512.
"""

from collections.abc import Callable
from itertools import pairwise

from ltcn_properties.generation.draft import Draft
from ltcn_properties.generation.shapes import ring, sprinkle
from ltcn_ref.model import (
    RELATIONS,
    ROOT,
    Allen,
    AllOf,
    AnyOf,
    Context,
    Distance,
    Formula,
    Not,
    OneOf,
    Range,
)


def _many(draft: Draft, most: int) -> int:
    past = [limit for limit in (8, 8, 10, 16, 16, 32, 64) if limit < most]
    return draft.dice.pick(past) + draft.dice.between(1, 3)


def _slots(draft: Draft, count: int) -> list[Range]:
    """Disjoint ranges in a row. With open ends, only one value may part each from the next."""
    ruler, ranges = draft.ruler, []
    for k in range(count):
        is_open = ruler.is_open(30)
        low = ruler.step * 3 * (k - count // 2)
        high = low + ruler.step * (3 if is_open else draft.dice.between(0, 2))
        ranges.append(ruler.span(low, high, (is_open, is_open)))
    return ranges


def _two_points(draft: Draft) -> tuple[str, str] | None:
    points = draft.add_points(2)
    return (points[0], points[1]) if len(points) == 2 else None


def long(draft: Draft) -> None:
    """Many points or many constraints, with few choices. A miss comes late, or again and again."""
    dice = draft.dice
    points = draft.add_points(dice.pick((3, 3, 6, 9, 12, 17, 22, 34)))
    count = draft.constraints_allowed(max(len(points), _many(draft, 99)) + len(points))
    draft.room, early_misses = min(draft.room, 16), dice.pick((0, 0, 0, 50))
    for done in range(count if points else 0):
        is_late = done >= count - 3
        width = draft.width(2) if dice.chance(30 if is_late else 300 // count) else 1
        one = draft.distance(draft.pair(), width, misses=30 if is_late else early_misses)
        draft.add(one, None if is_late or len(points) <= 12 else ROOT)


def long_ring(draft: Draft) -> None:
    """A ring with so many choices that an I-L-Set can have nine labels."""
    draft.unasked.add("labeled")
    ring(draft, choices=9)


def many_ranges(draft: Draft) -> None:
    """One constraint with many ranges, and perhaps another that leaves only a few of them."""
    dice, pair = draft.dice, _two_points(draft)
    if pair is None:
        return
    draft.room = 99
    slots = _slots(draft, draft.width(_many(draft, 99)))
    written = dice.shuffled(slots) if dice.chance(50) else slots
    draft.add(Distance(*pair, tuple(written)), ROOT)
    if dice.chance(50):
        draft.add(Distance(*pair, (written[-1],)))
    elif len(slots) > 26:
        # Every two of the labels would be an I-L-Set.
        draft.unasked.add("il_sets")


def many_parts(draft: Draft) -> None:
    """A connective with many parts, of which a late one decides."""
    dice, pair = draft.dice, _two_points(draft)
    if pair is None:
        return
    parts = [Distance(*pair, (one,)) for one in dice.shuffled(_slots(draft, _many(draft, 32)))]
    formulas: list[Formula] = [
        AnyOf(tuple(parts)),
        OneOf(tuple(parts)),
        OneOf((*parts, parts[-2])),
        AllOf(tuple(map(Not, parts))),
    ]
    draft.add(dice.pick(formulas), ROOT)
    if dice.chance(70):
        draft.add(dice.pick(parts[-2:]))


def many_contexts(draft: Draft) -> None:
    """Many children of one context, or a long line of them. Each says something of its own."""
    dice, pair = draft.dice, _two_points(draft)
    if pair is None:
        return
    names = [f"W{number + 1}" for number in range(_many(draft, 64))]
    is_line = dice.chance(35)
    parents = [ROOT, *names] if is_line else [ROOT] * len(names)
    draft.contexts = [Context(name, parent) for name, parent in zip(names, parents, strict=False)]
    if not is_line and not draft.plain and dice.chance(65):
        draft.contexts.insert(0, Context(ROOT, complete=True))
    slots = _slots(draft, len(names))
    lowest = slots[0].lower
    for name, slot, earlier in zip(names, slots, reversed(slots), strict=True):
        narrower = draft.ruler.span(lowest, earlier.upper, (False, False))
        draft.add(Distance(*pair, (narrower if is_line else slot,)), name)
    if dice.chance(60):
        draft.add(Distance(*pair, (slots[1 if is_line else -1],)), ROOT)


def many_intervals(draft: Draft) -> None:
    """A star or a line of single relations, any one as likely as another: many compositions."""
    dice = draft.dice
    intervals = draft.add_intervals(dice.pick((6, 7, 7, 9, 11, 12)))
    star = [(intervals[0], other) for other in intervals[1:]]
    for pair in dice.shuffled(star if dice.chance(75) else list(pairwise(intervals))):
        left, right = dice.shuffled(pair)
        draft.add(Allen(left, right, (dice.pick(RELATIONS),)), ROOT)
    draft.room = 4
    sprinkle(draft, dice.between(0, 1))


def odds(draft: Draft) -> dict[Callable[[Draft], None], int]:
    """How often each shape is taken, given the features that a draft has drawn."""
    has = draft.features.__contains__
    return {
        long: 5,
        long_ring: int(has("disjunction")),
        many_ranges: 3 * has("disjunction"),
        many_parts: 4 * (has("logic") and not draft.plain),
        many_contexts: 8 * has("contexts"),
        many_intervals: 16 * has("allen"),
    }
