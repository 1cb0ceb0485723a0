"""A network: nodes round a circle, and each edge's text on it where it covers least."""

from math import cos, hypot, pi, sin

from matplotlib.patches import FancyArrowPatch

from ltcn_cli.drawing.page import ACCENT, GREY, PALE, Page, Point, extent
from ltcn_cli.drawing.scenes import Graph

_PLACES = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.2, 0.8)
_GROWTH, _TRIES = 1.15, 12

_Rectangle = tuple[Point, Point]
"""A centre, and a width and height."""


def draw(graph: Graph) -> Page:
    """The circle grows until no text covers another, or until it is very large."""
    radius = 110.0
    for _ in range(_TRIES):
        radius *= _GROWTH
        nodes = _on_circle(graph.nodes, radius)
        labels, is_clear = _place_labels(graph, nodes)
        if is_clear:
            break
    top = max((y for _, y in nodes.values()), default=0) + 30
    page = Page(2.6 * radius + 60, top, graph.title)
    for node, at in nodes.items():
        page.boxed(at, [node], PALE, ACCENT, fontweight="bold", fontsize=10)
    for (p, q), lines in graph.edges.items():
        ends = {"shrinkA": _rim(p, nodes[p], nodes[q]), "shrinkB": _rim(q, nodes[p], nodes[q])}
        arrow = FancyArrowPatch(nodes[p], nodes[q], arrowstyle="-|>", mutation_scale=13, **ends)  # type: ignore[arg-type]
        arrow.set(color=GREY, linewidth=1, clip_on=False)
        page.axes.add_patch(arrow)
        page.boxed(labels[p, q], lines, "white", GREY)
    lowest = [y - extent(graph.edges[pair])[1] / 2 for pair, (_, y) in labels.items()]
    page.text((0, min([10, *lowest]) - 10), graph.caption, ha="left", va="top")
    return page


def _on_circle(nodes: list[str], radius: float) -> dict[str, Point]:
    """Clockwise from the left, and wider than high, as text is."""
    angles = {node: pi - 2 * pi * k / len(nodes) for k, node in enumerate(nodes)}
    low = min(map(sin, angles.values()), default=0)
    return {
        node: (30 + 1.3 * radius * (1 + cos(angle)), 30 + radius * (sin(angle) - low))
        for node, angle in angles.items()
    }


def _rim(node: str, p: Point, q: Point) -> float:
    """How far from a node's centre an arrow leaves its box."""
    across, up = abs(q[0] - p[0]), abs(q[1] - p[1])
    width, height = extent([node])
    share = min(0.58 * width / max(across, 1e-9), 0.62 * height / max(up, 1e-9))
    return share * hypot(across, up) + 1


def _place_labels(
    graph: Graph, nodes: dict[str, Point]
) -> tuple[dict[tuple[str, str], Point], bool]:
    taken = [(at, (extent([node])[0] + 34, 48.0)) for node, at in nodes.items()]
    placed, is_clear = {}, True
    for pair, lines in graph.edges.items():
        others = [(nodes[p], nodes[q]) for p, q in graph.edges if (p, q) != pair]
        boxes = [
            (_along(nodes[pair[0]], nodes[pair[1]], share), extent(lines)) for share in _PLACES
        ]
        costs = [
            (sum(_meet(box, other) for other in taken), sum(_crosses(box, *e) for e in others))
            for box in boxes
        ]
        best = costs.index(min(costs))
        # In a small graph, text should not lie across another edge either.
        is_clear &= not costs[best][0] and not (costs[best][1] and len(graph.edges) <= 10)
        taken.append(boxes[best])
        placed[pair] = boxes[best][0]
    return placed, is_clear


def _along(p: Point, q: Point, share: float) -> Point:
    return p[0] + (q[0] - p[0]) * share, p[1] + (q[1] - p[1]) * share


def _meet(a: _Rectangle, b: _Rectangle) -> bool:
    return all(2 * abs(a[0][k] - b[0][k]) < a[1][k] + b[1][k] for k in (0, 1))


def _crosses(box: _Rectangle, p: Point, q: Point) -> bool:
    (x, y), (width, height) = box
    across, up = q[0] - p[0], q[1] - p[1]
    offset = abs(across * (y - p[1]) - up * (x - p[0]))
    around = (_along(p, q, 0.5), (abs(across), abs(up)))
    return 2 * offset < abs(across) * height + abs(up) * width and _meet(box, around)
