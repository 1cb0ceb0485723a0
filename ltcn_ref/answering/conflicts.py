"""Which constraints clash, given only a test for whether some clash."""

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
