"""A network: nodes round a circle, and each edge's text on it where it covers least."""

from math import cos, hypot, pi, sin

from matplotlib.patches import FancyArrowPatch

from ltcn_cli.drawing.page import ACCENT, GREY, PALE, Page, Point, extent
from ltcn_cli.drawing.scenes import Graph

_PLACES = tuple(0.5 + side * 0.04 * step for step in range(9) for side in (-1, 1))[1:]
_RADII = tuple(110 * 1.15**step for step in range(1, 13))
_FEW_EDGES = 21

_Rectangle = tuple[Point, Point]
"""A centre, and a width and height."""


def draw(graph: Graph) -> Page:
    """Where no text can be kept off the other edges, each text says which distance it bounds."""
    radius = _radius(graph, may_cross=False) if len(graph.edges) <= _FEW_EDGES else None
    if radius is None:
        headed = {(p, q): [f"{p} → {q}", *lines] for (p, q), lines in graph.edges.items()}
        graph = graph._replace(edges=headed)
        radius = _radius(graph, may_cross=True) or _RADII[-1]
    nodes = _on_circle(graph.nodes, radius)
    labels, _ = _place_labels(graph, nodes, may_cross=True)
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


def _radius(graph: Graph, *, may_cross: bool) -> float | None:
    """The smallest circle on which no text covers another, if there is one."""
    for radius in _RADII:
        if _place_labels(graph, _on_circle(graph.nodes, radius), may_cross=may_cross)[1]:
            return radius
    return None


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
    graph: Graph, nodes: dict[str, Point], *, may_cross: bool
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
        is_clear &= not costs[best][0] and (may_cross or not costs[best][1])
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
