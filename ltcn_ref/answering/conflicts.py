"""Which constraints clash and which are accepted, given only a test for whether some clash."""

from collections.abc import Callable, Iterable


def minimal_conflict(indexes: Iterable[int], clash: Callable[[list[int]], bool]) -> tuple[int, ...]:
    """Some of the indexes that clash, and no longer do without any one. All of them must clash.

    Large blocks are dropped first, because most constraints take no part in a conflict.
    """
    kept = list(indexes)
    size = len(kept)
    while size:
        size = (size + 1) // 2
        for first in reversed(range(0, len(kept), size)):
            if clash(rest := kept[:first] + kept[first + size :]):
                kept = rest
        if size == 1:
            break
    return tuple(kept)


def accepted_in_order(count: int, fit: Callable[[list[int], range], bool]) -> list[int]:
    """The indexes that are accepted one by one. `fit` says if a block can join those so far.

    Fewer constraints have more solutions, so a block that fits is accepted at once.
    """
    kept: list[int] = []
    pending = [range(count)]
    while pending:
        block = pending.pop()
        if fit(kept, block):
            kept.extend(block)
        elif len(block) > 1:
            middle = len(block) // 2
            pending += [block[middle:], block[:middle]]
    return kept
