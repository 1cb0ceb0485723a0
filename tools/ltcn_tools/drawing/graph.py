"""Drawing boxes and arrows. Graphviz places them, given only their sizes, and matplotlib draws."""

from math import ceil
from typing import Any

from matplotlib.patches import FancyArrowPatch, FancyBboxPatch, PathPatch
from matplotlib.path import Path
from pygraphviz import AGraph  # type: ignore[import-untyped]

from ltcn_tools.drawing.page import ACCENT, GREY, PALE, Page, Point, extent
from ltcn_tools.drawing.scenes import Graph

_SETTINGS = {
    "ranksep": 0.3,
    "nodesep": 0.15,
    # Bounds on the search for a tidier layout, which on a dense graph could take minutes.
    "nslimit": 5,
    "nslimit1": 5,
    "mclimit": 0.5,
}

_Cells = dict[int, list[str]]
"""The cells of one Graphviz node, side by side: the lines of text of each, by its port number."""


def draw(graph: Graph) -> Page:
    """Return a page with the graph on it.

    An arrow's text is laid out as a node that the arrow passes through, so that it is clear which
    arrow it belongs to.
    """
    nodes = _nodes(graph)
    layout = _laid_out(graph, nodes)
    _, _, width, height = map(float, layout.graph_attr["bb"].split(","))
    page = Page(max(width, 1), max(height, 1), graph.title)
    for name, cells in enumerate(nodes):
        x, y = _point(layout.get_node(name).attr["pos"])
        widths, cell_height = _sizes(cells)
        left = x - sum(widths) / 2
        for (port, lines), cell_width in zip(cells.items(), widths, strict=True):
            frame = FancyBboxPatch(
                (left, y - cell_height / 2), cell_width, cell_height, "round,pad=0,rounding_size=3"
            )
            frame.set(**_colours(graph, port), linewidth=0.8, zorder=3, clip_on=False)
            page.axes.add_patch(frame)
            page.text((left + cell_width / 2, y), lines)
            left += cell_width
    for edge in layout.edges():
        _curve(page, edge.attr["pos"])
    page.text((0, -10), graph.caption, ha="left", va="top")
    return page


def _nodes(graph: Graph) -> list[_Cells]:
    """Return the nodes: one for each box or row of boxes, and then one for each arrow's text."""
    in_rows = {box for row in graph.rows for box in row}
    groups = [*((box,) for box in range(len(graph.boxes)) if box not in in_rows), *graph.rows]
    nodes = [{box: graph.boxes[box].lines for box in group} for group in groups]
    texts = enumerate(graph.arrows.values(), len(graph.boxes))
    return nodes + [{port: lines} for port, lines in texts if lines]


def _laid_out(graph: Graph, nodes: list[_Cells]) -> Any:
    """Return a Graphviz graph in which every node and edge has its position."""
    direction = "TB" if graph.runs_down else "LR"
    layout = AGraph(directed=True, strict=False, rankdir=direction, **_SETTINGS)
    node_of = {port: name for name, cells in enumerate(nodes) for port in cells}
    for name, cells in enumerate(nodes):
        layout.add_node(name, shape="plain", label=_blank_table(cells))

    def join(tail: int, head: int, **attributes: str) -> None:
        ports = {"tailport": f"p{tail}", "headport": f"p{head}"}
        layout.add_edge(node_of[tail], node_of[head], **ports, **attributes)

    for text, (tail, head) in enumerate(graph.arrows, len(graph.boxes)):
        if text in node_of:
            join(tail, text, dir="none")
            join(text, head)
        else:
            layout.add_edge(node_of[tail], node_of[head], tailport="e", headport="w")
    layout.layout("dot")
    return layout


def _sizes(cells: _Cells) -> tuple[list[int], int]:
    """Return the width of each cell, and their common height."""
    extents = [extent(lines) for lines in cells.values()]
    return [ceil(width) for width, _ in extents], ceil(max(height for _, height in extents))


def _blank_table(cells: _Cells) -> str:
    """Return an empty Graphviz HTML label of the size that the cells need."""
    widths, height = _sizes(cells)
    row = "".join(
        f'<TD PORT="p{port}" FIXEDSIZE="TRUE" WIDTH="{width}" HEIGHT="{height}"></TD>'
        for port, width in zip(cells, widths, strict=True)
    )
    return f'<<TABLE BORDER="0" CELLSPACING="0"><TR>{row}</TR></TABLE>>'


def _colours(graph: Graph, port: int) -> dict[str, Any]:
    if port >= len(graph.boxes):
        return {"facecolor": "white", "edgecolor": "none"}
    if graph.boxes[port].is_pale:
        return {"facecolor": "white", "edgecolor": GREY}
    return {"facecolor": PALE, "edgecolor": ACCENT}


def _point(text: str) -> Point:
    x, y = text.split(",")[-2:]
    return float(x), float(y)


def _curve(page: Page, spline: str) -> None:
    """Draw an edge from Graphviz's spline: any arrow tip as `e,x,y`, and then a cubic curve."""
    points = [_point(text) for text in spline.split()]
    if spline.startswith("e,"):
        tip = points.pop(0)
        head = FancyArrowPatch(points[-1], tip, arrowstyle="-|>", shrinkA=0, shrinkB=0)
        head.set(mutation_scale=13, color=GREY, linewidth=1, clip_on=False)
        page.axes.add_patch(head)
    path = Path(points, [Path.MOVETO] + [Path.CURVE4] * (len(points) - 1))
    page.axes.add_patch(PathPatch(path, fill=False, color=GREY, linewidth=1, clip_on=False))
