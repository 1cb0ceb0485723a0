"""Finding a minimal conflict by deletion, given a test for whether constraints have no solution."""

from collections.abc import Callable, Iterable


def minimal_conflict(
    indexes: Iterable[int], has_no_solution: Callable[[list[int]], bool]
) -> tuple[int, ...]:
    """Return a minimal subset of the indexes that has no solution. All together must have none.

    Large blocks are dropped first, because most constraints take no part in a conflict.
    """
    kept = list(indexes)
    size = len(kept)
    while size:
        size = (size + 1) // 2
        for first in reversed(range(0, len(kept), size)):
            if has_no_solution(rest := kept[:first] + kept[first + size :]):
                kept = rest
        if size == 1:
            break
    return tuple(kept)
