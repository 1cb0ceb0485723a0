"""The tree of contexts, growing to the right."""

from itertools import accumulate

from ltcn_cli.drawing.page import ACCENT, GREY, INK, PALE, Page, extent
from ltcn_cli.drawing.scenes import Tree

_GAP, _SPACE = 36, 10


def draw(tree: Tree) -> Page:
    """Each context gets the height of its children together, and sits in the middle of it."""
    size = {box.name: extent(box.lines) for box in tree.boxes}
    below = dict.fromkeys(size, 0.0)
    for box in reversed(tree.boxes):
        below[box.name] = max(below[box.name], size[box.name][1] + _SPACE)
        if box.parent is not None:
            below[box.parent] += below[box.name]
    height = below[tree.boxes[0].name]
    depth, middle, free = dict[str, int](), {}, dict[str, float]()
    for box in tree.boxes:
        top = height if box.parent is None else free[box.parent]
        depth[box.name] = 0 if box.parent is None else depth[box.parent] + 1
        middle[box.name], free[box.name] = top - below[box.name] / 2, top
        if box.parent is not None:
            free[box.parent] -= below[box.name]
    levels = range(max(depth.values()) + 1)
    widths = (max(size[name][0] for name in size if depth[name] == d) + _GAP for d in levels)
    left = [4.0, *accumulate(widths)]

    page = Page(left[-1], height, tree.title)
    for box in tree.boxes:
        x, y = left[depth[box.name]], middle[box.name]
        fill, edge, ink = ("white", GREY, GREY) if box.is_dead else (PALE, ACCENT, INK)
        page.boxed((x, y), box.lines, fill, edge, ha="left", color=ink)
        if box.parent is not None:
            start, bend = (left[depth[box.parent]], middle[box.parent]), x - _GAP / 2
            page.line([start, (bend, start[1]), (bend, y), (x, y)])
    return page
